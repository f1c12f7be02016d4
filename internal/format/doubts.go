package format

// Warnings about rules that are valid as they stand.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/format/values"
	"github.com/kbase/kbase/internal/source"
)

// doubtNames warns of each kind of name that the text neither declares nor quotes, and that
// may have been meant as something else.
func (r *logicReader) doubtNames(d *Document) {
	var warned []string
	all := func(yield func(string) bool) {
		for a := int32(0); int(a) < d.Attributes.Len() && yield(d.Attributes.Name(a)); a++ {
		}
	}
	for doubt := range syntax.Doubts(all) {
		if r.tools.used || slices.Contains(warned, doubt.Code) {
			continue
		}
		if !doubt.InQuotes && r.parser.IsShown(doubt.Name) || doubt.InQuotes && r.s.Known.has(doubt.Name) {
			continue
		}
		doubt.Line, warned = d.FirstMention(d.Attributes.Lookup(doubt.Name)).Line, append(warned, doubt.Code)
		r.s.report.Diagnostics = append(r.s.report.Diagnostics, doubt.Diagnostic)
	}
}

// doubtConfidence looks in a rule's note for what SPMF prints there: #CONF: 0.6.
func (r *logicReader) doubtConfidence(item source.Item) {
	words := strings.FieldsFunc(strings.ToLower(item.Text), func(r rune) bool { return strings.ContainsRune(" \t#:=(),;", r) })
	at := slices.IndexFunc(words, func(word string) bool { return word == "conf" || word == "confidence" })
	if at < 0 || at+1 == len(words) || r.doubted {
		return
	}
	figure := words[at+1]
	if _, isNumber := values.Number(strings.TrimSuffix(figure, "%")); !isNumber || isCertain(figure) {
		return
	}
	if item.Number == r.at { // it is another tool's line
		r.err = cmp.Or(r.err, error(refusal(item.Number, fmt.Sprintf("a rule with the confidence %s has exceptions, so it is no implication", figure), "keep only the rules with confidence 1")))
		return
	}
	r.doubted = true
	r.s.warnAt(item.Number, "the note gives the confidence %s, but the rule was stored as one without exceptions", figure)
}
