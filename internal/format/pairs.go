package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/option"
)

// isPairs decides whether two columns list the crosses of a context, one a row. Such
// a list has no header, so its first row is like the others.
func (t *table) isPairs() bool {
	if strings.EqualFold(t.s.Format, "pairs") || t.s.ItemColumn != "" {
		return true
	}
	if len(t.columns) != 2 || t.s.As != "" || t.s.ObjectColumn != "" || len(t.s.Scales) > 0 {
		return false
	}
	first, objects, attributes := t.firstRow(), t.columns[0], t.columns[1]
	unlike, recurs, _ := t.evidence()
	alike := !slices.ContainsFunc(t.columns, func(c *column) bool {
		return !slices.ContainsFunc(c.cells[1:], func(value int32) bool { return shape(t.text(value)) == shape(t.text(c.cells[0])) })
	})
	namesSales := mentions(first[0], basketWords) && mentions(first[1], itemWords) && recurs == 0
	isHeaded := (t.headed || isNameWord(first[0])) && t.s.Header != "no"
	hasCrosses := t.allMarks(t.columns) || t.all(attributes, isMark) && slices.Contains(attributes.values, 0)
	startsWithPair := recurs > 0 || unlike == 0 && alike
	switch {
	case isPairsHeader(first), t.s.Header == "" && namesSales && !objects.isDistinct():
		return !t.all(&column{values: attributes.values[1:]}, isMark)
	case first[0] == "" || isHeaded || isRuleHeader(first) || hasCrosses:
		return false
	case t.s.Header == "no" || t.s.Header == "" && startsWithPair:
		return true
	}
	if len(objects.values) < len(objects.cells) || unlike == 0 {
		t.s.warn("the two columns were read as a table with a header; for pairs of object and attribute, give %v", option.Format.With("pairs"))
	}
	return false
}

// hasPairsHeader decides whether the first row of pairs names their columns.
func (t *table) hasPairsHeader(first []string, unlike, recurs int) bool {
	switch {
	case isPairsHeader(first), t.s.ItemColumn != "" && unlike > 0:
		return true
	case t.s.ItemColumn != "":
		_, isNumber := number(t.s.ItemColumn)
		return !isNumber || recurs == 0
	case recurs > 0 || len(first) != 2:
		return false
	case unlike > 0, (isNameWord(first[0]) || mentions(first[0], basketWords)) && shape(first[0]) == first[0]:
		t.s.note("line %d was taken for the header", t.body[0].line)
		return true
	case shape(first[0]) == first[0]:
		t.s.warnAt(t.body[0].line, "this was read as a pair, though neither name comes again; if it is a header, give %v", option.Header.With("yes"))
	}
	return false
}

// pairColumns returns the columns of the objects and of their attributes.
func (t *table) pairColumns() (objects, attributes *column, err error) {
	if t.s.As != "" {
		return nil, nil, diagnostic.Errorf("pairs of object and attribute take no %v", option.As)
	}
	if t.s.ObjectColumn != "" {
		objects, err = t.find(t.s.ObjectColumn, option.Objects)
	}
	if t.s.ItemColumn != "" && err == nil {
		attributes, err = t.find(t.s.ItemColumn, option.Items)
	}
	if len(t.columns) == 2 {
		objects = cmp.Or(objects, t.without(attributes)[0])
		attributes = cmp.Or(attributes, t.without(objects)[0])
	}
	if err == nil && (objects == nil || attributes == nil || objects == attributes) {
		err = diagnostic.Advise(diagnostic.Errorf("pairs of object and attribute need 2 columns, and the table has %d", len(t.columns)),
			"name two with %v and %v", option.Objects.With("COLUMN"), option.Items.With("COLUMN"))
	}
	return objects, attributes, err
}

// shape reduces o1 and o27 to one text, and so all single letters of one case.
func shape(text string) string {
	if letters := []rune(text); len(letters) == 1 && unicode.IsLetter(letters[0]) {
		return fmt.Sprint(unicode.IsUpper(letters[0]))
	}
	return strings.TrimRight(text, "0123456789")
}

func isPairsHeader(row []string) bool {
	return len(row) == 2 && strings.HasPrefix(strings.ToLower(row[0]), "object") && strings.HasPrefix(strings.ToLower(row[1]), "attribut") &&
		!strings.ContainsAny(row[0]+row[1], "0123456789")
}

func (t *table) pairs() (*Document, error) {
	objects, attributes, err := t.pairColumns()
	if err != nil {
		return nil, err
	}
	t.s.report.Format, t.s.report.Description = "pairs", "pairs of object and attribute"
	if t.s.Format == "" && t.header == nil {
		t.s.note("line %d is a pair too; for a table of values with a header, give %v", t.body[0].line, option.Header.With("yes"))
	}
	b := t.s.contextBuilder()
	pairs, cells := make([][2]int32, len(t.body)), make([][]int32, len(t.body))
	for i, row := range t.body {
		t.s.line, pairs[i], cells[i] = row.line, [2]int32{objects.cells[i], attributes.cells[i]}, pairs[i][:]
		object, attribute := t.text(objects.cells[i]), t.text(attributes.cells[i])
		if object == "" {
			return nil, t.s.fail("the pair has no object", "")
		}
		n, _, err := b.objects.intern([]byte(object))
		if err == nil && attribute != "" {
			err = b.give(int(n), []byte(attribute))
		}
		if err != nil {
			return nil, err
		}
	}
	t.doubtLoneRows(t.body, cells, true, "a pair")
	t.warnOfItems(b.attributes)
	return b.finish()
}
