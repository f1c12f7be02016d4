package format

// Any text can be cut into words, and much of it has commas or colons. So the formats
// that announce nothing are chosen only if the content behaves like them.

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/format/foreign"
	"github.com/kbase/kbase/internal/format/printed"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/format/values"
	"github.com/kbase/kbase/internal/option"
)

// seemsToBe refuses a file, and says what it seems to be.
func seemsToBe(what string, fix advice) error {
	return refusal(0, "cannot tell the format: the file seems to be "+what+", not rules, a table or a context", fix)
}

func nameTheFormat() advice {
	return give("if kbase should read it all the same", option.Format)
}

// suspect adds what a file seems to be to the error of a reader that was only guessed.
func suspect(err error, lines []string) error {
	located, ok := errors.AsType[*syntax.Error](err)
	if !ok || located.Err != nil {
		return err
	}
	if what := foreign.Name(lines); what == foreign.Code || what == foreign.Script || what == foreign.Graphviz || what == foreign.SQL {
		located.Cause, located.Fix = "the file seems to be "+what+": "+located.Cause, ""
	}
	return err
}

// refuseLogic keeps logic in a notation that we do not read, and code, from passing for data.
func (s *input) refuseLogic(lines, content []string, delimiter byte) error {
	if delimiter == ' ' {
		delimiter = 0
	}
	line, what, piece := foreign.Logic(content, delimiter)
	if line < 0 || s.isNamedFIMI() {
		return nil
	}
	data := "csv"
	if delimiter == 0 {
		data = "fimi"
	}
	if kind := foreign.Name(lines); kind != "" && (kind != foreign.Prose || len(strings.Fields(content[line])) > 5) {
		return seemsToBe(kind, give("if it is data", option.Format.With(data)))
	}
	cause := fmt.Sprintf("cannot tell the format: %q has %s, %s, so it seems to be logic or code, but not in a notation that kbase reads",
		syntax.Excerpt(content[line]), what, syntax.Excerpt(piece))
	return refusal(s.lineOf(content[line]), cause, give("write a rule as a, not b -> c, and a clause as -> a or not b; or if it is data", option.Format.With(data)))
}

// lineOf returns the number of the first line of the head that is text, once it is trimmed.
func (s *input) lineOf(text string) int {
	return s.line + 1 + slices.IndexFunc(strings.Split(string(s.head), "\n"), func(line string) bool { return trimText(line) == text })
}

// isNamedFIMI recognizes our export, in which any words may stand.
func (s *input) isNamedFIMI() bool { return strings.EqualFold(filepath.Ext(s.name), ".fimi") }

// tableEvidence confirms that lines with a delimiter in them are a table.
func (s *input) tableEvidence(lines, content []string, table tableSample) error {
	if table.delimiter == '\t' && !slices.ContainsFunc(content, func(line string) bool { return strings.Contains(line, "\t") }) {
		return seemsToBe("an indented outline", give("if it is a table", option.Format.With("csv")))
	}
	if table.delimiter == '|' && !table.crosses && !strings.HasPrefix(content[0], "|") && strings.Contains(content[0], " | ") {
		s.warn(`the bars were taken to separate cells; if they mean "or", give %v`, option.Format.With("rules"))
	}
	firstCell, _, _ := strings.Cut(content[0], string(table.delimiter))
	text := strings.Join(content[:min(len(content), 20)], "\n") + "\n"
	punctuated := table.delimiter == ',' && strings.Count(text, ",") == strings.Count(text, ", ")+strings.Count(text, ",\n")
	doubtful := !table.regular || punctuated
	if !doubtful && strings.Count(firstCell, " ") == 0 {
		return nil
	}
	// Titles above a table may be sentences, so the lower half has to agree.
	switch what := foreign.Name(lines); {
	case what == "":
	case what == foreign.Log, what == foreign.SQL, doubtful && (what != foreign.Prose || foreign.IsProse(content[len(content)/2:])):
		return seemsToBe(what, give("if it is a table", option.Format.With("csv")))
	}
	return nil
}

// listEvidence confirms that lines with a colon give objects their attributes. Settings
// look the same, but have one value a line, and share none but true or a number.
func (s *input) listEvidence(format string, lines, content []string) error {
	separated := strings.ContainsAny(strings.Join(content, ""), ";,")
	isSpaced := !separated || format == "colibri"
	separates := func(r rune) bool { return r == ';' || r == ',' || isSpaced && syntax.IsSpace(r) }
	met := map[string]bool{}
	recurs, lists, colons := false, 0, 0
	for _, line := range content {
		_, list, _ := strings.Cut(line, ":")
		items := strings.FieldsFunc(list, separates)
		for _, item := range items {
			item = trimText(item)
			isWord := len(item) == 1 && kindOf(item)&isNumeric == 0 || kindOf(item) == 0
			recurs = recurs || met[item] && (len(items) > 1 || isWord)
			met[item] = true
		}
		if len(items) > 1 && separated {
			lists++
		}
		if strings.Count(line, ":") > 2 && !strings.Contains(line, ";") && !strings.Contains(line, " ") {
			colons++
		}
	}
	fix := give("if each line gives an object its attributes", option.Format.With(format))
	areLists := separated && (recurs || format == "colibri")
	switch what := foreign.Name(lines); {
	case what != "" && (what != foreign.Prose || !areLists):
		return seemsToBe(what, fix)
	case format == "colibri":
	case isNested(s.headAsPrinted()):
		return seemsToBe(foreign.YAML, fix)
	case 2*colons > len(content):
		return refusal(0, "cannot tell the format: the file seems to have fields between colons", give("if it is a table", option.Delimiter.With(":")))
	case !recurs && 2*lists < len(content):
		return seemsToBe("settings or notes of the form key: value", fix)
	}
	return nil
}

// isNested reports whether a line that ends in a colon has an indented line below it.
func isNested(lines []string) bool {
	indentation := func(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }
	for i := 1; i < len(lines); i++ {
		if strings.HasSuffix(trimText(lines[i-1]), ":") && trimText(lines[i]) != "" && indentation(lines[i]) > indentation(lines[i-1]) {
			return true
		}
	}
	return false
}

// A wordSample counts how the words of some lines recur. Transactions share items,
// and have none twice.
type wordSample struct {
	rows      [][]string
	words     int
	distinct  int
	natural   int  // distinct words of three letters or more, and nothing else
	repeating int  // lines that have a word twice
	counts    bool // all words are whole numbers without a sign
	headed    bool // no word of the first line comes again
}

func sampleWords(lines []string) wordSample {
	w := wordSample{counts: true, headed: true}
	lastLine := map[string]int{}
	for i, line := range lines {
		row, repeats := strings.Fields(line), false
		for _, word := range row {
			last, met := lastLine[word]
			_, isCount := number(word)
			lastLine[word], repeats = i, repeats || met && last == i
			w.counts, w.headed = w.counts && isCount, w.headed && !(met && last == 0)
			if !met && len([]rune(word)) > 2 && strings.TrimFunc(word, unicode.IsLetter) == "" {
				w.natural++
			}
		}
		if repeats {
			w.repeating++
		}
		w.rows, w.words = append(w.rows, row), w.words+len(row)
	}
	w.distinct = len(lastLine)
	return w
}

// isRegular reports whether all lines have as many words, but for a header without a corner.
func (w wordSample) isRegular() bool {
	width := len(w.rows[len(w.rows)-1])
	firstFits := len(w.rows[0]) == width || len(w.rows[0]) == width-1 && len(w.rows) > 2
	return len(w.rows) > 1 && width > 1 && firstFits &&
		!slices.ContainsFunc(w.rows[1:], func(row []string) bool { return len(row) != width })
}

// isTable reports whether regular lines have what transactions lack: values that come
// twice in a row, or a column of measurements, or one of numbers under a name.
func (w wordSample) isTable() bool {
	if !w.isRegular() {
		return false
	}
	if w.repeating >= 2 && 4*w.repeating >= len(w.rows) {
		return true
	}
	for fromEnd := 1; fromEnd <= len(w.rows[0]) && len(w.rows) > 2; fromEnd++ {
		numbers, measured := true, false
		for _, row := range w.rows[1:] {
			cell := row[len(row)-fromEnd]
			_, isNumber := values.Number(cell)
			numbers, measured = numbers && isNumber, measured || strings.ContainsAny(cell, ".-")
		}
		_, unnamed := values.Number(w.rows[0][len(w.rows[0])-fromEnd])
		if numbers && (measured || !unnamed && w.headed) {
			return true
		}
	}
	return false
}

// detectWords tells transactions from a table between spaces, and both from other text.
func (s *input) detectWords(lines, content []string) (string, error) {
	if strings.HasPrefix(content[0], "@CONVERTED") || strings.HasPrefix(content[0], spmfItem) {
		content = withoutComments(content, "@")
		if lines = content; len(content) == 0 {
			return "fimi", nil
		}
	}
	w := sampleWords(content)
	if w.counts && !w.isTable() || s.isNamedFIMI() {
		return "fimi", nil
	}
	fix := give("if each line lists the attributes of an object", option.Format.With("fimi"))
	shared := w.repeating == 0 && w.words >= 2*w.distinct
	if what := foreign.Name(lines); what != "" && (what != foreign.Prose || !shared) {
		return "", seemsToBe(what, nameTheFormat())
	}
	if w.isTable() || w.headed && len(content) > 2 && printed.Aligned(s.headAsPrinted()) != nil {
		return "csv", nil
	}
	for i, row := range w.rows {
		if slices.ContainsFunc(row, func(word string) bool { return !couldBeItem(word) }) {
			return "", refusal(s.lineOf(content[i]), fmt.Sprintf("cannot tell the format: %q is no rule, no row of a table and no list of items", syntax.Excerpt(content[i])),
				diagnostic.Textf("write rules as a, b -> c, or give %v or %v", option.Format, option.Delimiter))
		}
	}
	mayBeHeader := w.headed && len(content) > 2 && !strings.Contains(content[0], "=")
	switch natural := 2*w.natural > w.distinct && ForPath(s.name) != "fimi"; {
	case w.words == w.distinct && ForPath(s.name) != "fimi" && (natural || len(content) > 2):
		return "", seemsToBe("a list of words, none of which comes twice", fix)
	case ForPath(s.name) != "fimi" && 10*(w.words-w.distinct) < w.words:
		s.warn("few words come twice, so the file may be plain text; %s", fix)
	case w.isRegular() && mayBeHeader && w.words > w.distinct:
		s.warn("the first line looks like a header, and was read as an object; if the file is a table, give %v", option.Delimiter.With("space"))
	}
	return "fimi", nil
}
