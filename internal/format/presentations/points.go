package presentations

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/algebra"
	"github.com/kbase/kbase/internal/fault"
)

const pointFix = `write a point of the plane like "A 1.5 2/3" or "A = (1.5, 2/3)"`

// convexSets reads a point a line: two coordinates, and a name before or after
// them if wanted.
func (r *reader) convexSets() *engine.Base {
	var rows []row
	for _, l := range r.lines {
		if !strings.HasPrefix(l.text, "sep=") {
			rows = append(rows, row{l, r.fieldsOfPoint(l)})
		}
	}
	if len(rows) > 1 && r.isHeaderOfPoints(rows[0]) {
		rows = r.byHeader(rows[0], rows[1:])
	} else {
		r.nameFirst(rows)
	}
	points := make([]algebra.Point, len(rows))
	for i, row := range rows {
		if len(row.cells) == 2 {
			row.cells = slices.Insert(row.cells, 0, strconv.Itoa(i+1))
		}
		r.declare(row.line, "point", row.cells[0])
		points[i] = algebra.Point{X: r.coordinate(row.line, row.cells[1]), Y: r.coordinate(row.line, row.cells[2])}
	}
	r.report.Description = fault.Counted(len(points), "point") + " in the plane"
	r.note("the closure of a set is the points in its convex hull")
	return algebra.ConvexSets(r.job, points)
}

// fieldsOfPoint cuts a line into words. Between semicolons or tabs a comma is a
// decimal one, as spreadsheets write it in much of the world.
func (r *reader) fieldsOfPoint(l line) []string {
	l.text = strings.TrimRight(l.text, ",;")
	symbols := []string{"(", ")", "[", "]", "=", ":", ";", ","}
	if (strings.Contains(l.text, ";") || strings.Contains(l.text, "\t")) && !strings.Contains(l.text, ", ") &&
		(strings.Contains(l.text, ";") || !strings.ContainsAny(l.text, "([")) {
		symbols = symbols[:len(symbols)-1]
	}
	var fields []string
	delimited := strings.ContainsAny(l.text, ",;")
	inName := false
	for _, t := range r.tokens(l, symbols...) {
		switch isWord := !t.symbol && !isNumber(t.text); {
		case isWord && inName && delimited: // a name with spaces, as in CSV
			fields[len(fields)-1] += " " + t.text
		case t.symbol:
			inName = false
		default:
			fields, inName = append(fields, t.text), isWord
		}
	}
	return fields
}

func (r *reader) isHeaderOfPoints(first row) bool {
	return len(first.cells) > 1 && !slices.ContainsFunc(first.cells, isNumber)
}

// byHeader returns the name, if there is one, and the coordinates from each row.
func (r *reader) byHeader(header row, rows []row) []row {
	column := func(choices ...string) int {
		return slices.IndexFunc(header.cells, func(cell string) bool { return among(cell, choices...) })
	}
	x, y := column("x", "lon", "long", "longitude"), column("y", "lat", "latitude")
	switch {
	case column("z") >= 0:
		r.fail(header.line, "the points have three coordinates", "only the plane is supported")
	case x < 0 || y < 0:
		r.fail(header.line, "this is neither a point nor a header with the columns x and y", pointFix)
	}
	name := column("name", "label", "point", "id")
	for i := range header.cells {
		if name < 0 && i != x && i != y {
			name = i
		}
	}
	for i, row := range rows {
		// R and pandas leave the column of row names without a title.
		extra := len(row.cells) - len(header.cells)
		if extra != 0 && (extra != 1 || name >= 0 || len(row.cells) != len(rows[len(rows)-1].cells) || i > 0 && len(rows[0].cells) != 3) {
			r.fail(row.line, "this line has "+fault.Counted(len(row.cells), "field")+", and the header "+strconv.Itoa(len(header.cells)), "")
		}
		rows[i].cells = []string{row.cells[x+extra], row.cells[y+extra]}
		if name+extra >= 0 {
			rows[i].cells = slices.Insert(rows[i].cells, 0, row.cells[name+extra])
		}
	}
	return rows
}

// nameFirst moves each row's name to its front. A number counts as a name only if
// it numbers the rows, since it may as well be a third coordinate.
func (r *reader) nameFirst(rows []row) {
	from := 1
	if len(rows) > 0 && slices.Index(rows[0].cells, "0") == 0 {
		from = 0
	}
	for i, row := range rows {
		switch cells := row.cells; {
		case len(cells) == 2:
		case len(cells) != 3:
			r.fail(row.line, "a point has two coordinates and at most one name, and this line has "+fault.Counted(len(cells), "field"), pointFix)
		case !isNumber(cells[0]):
		case !isNumber(cells[2]):
			rows[i].cells = []string{cells[2], cells[0], cells[1]}
		case cells[0] != strconv.Itoa(from+i):
			r.fail(row.line, "this line has three numbers, and only the plane is supported", `if the first is a name, add the header "name x y"`)
		}
	}
}

// Exact arithmetic slows with the digits, so their number and the exponent are bounded.
const maxDigits = 100

func isNumber(text string) bool {
	text = strings.TrimLeft(text, "+-−")
	return strings.ContainsAny(text, "0123456789") && strings.Trim(text, "0123456789.,/eE+-") == "" && text[0] != 'e' && text[0] != 'E'
}

// coordinate reads a decimal or a fraction of decimals, exactly.
func (r *reader) coordinate(at line, text string) *big.Rat {
	above, below, fraction := strings.Cut(text, "/")
	if !fraction {
		below = "1"
	}
	// Rat.SetString would read the parts of a fraction with a leading 0 as octal.
	numerator, denominator := r.decimal(at, above, text), r.decimal(at, below, text)
	if denominator.Sign() == 0 {
		r.fail(at, show(text)+" divides by zero", "")
	}
	return numerator.Quo(numerator, denominator)
}

func (r *reader) decimal(at line, text, whole string) *big.Rat {
	text = strings.ToLower(strings.ReplaceAll(strings.ReplaceAll(text, "−", "-"), ",", "."))
	if isNumber(text) && !strings.Contains(text, "/") {
		digits, power, _ := strings.Cut(text, "e")
		if exponent, _ := strconv.Atoi(power); len(digits) > maxDigits || exponent > maxDigits || exponent < -maxDigits {
			r.fail(at, show(whole)+" has more than "+fault.Counted(maxDigits, "digit"), "")
		}
		if number, ok := new(big.Rat).SetString(text); ok {
			return number
		}
	}
	r.fail(at, show(whole)+" is not a decimal number or a fraction", pointFix)
	return nil
}
