package format

import (
	"slices"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/written"
)

// FirstMention returns the place of the first rule, example or detail that has an
// attribute. It takes time linear in the document, and serves messages.
func (d *Document) FirstMention(a int32) (first written.Place) {
	isIn := func(literals []logic.Literal) bool {
		return slices.ContainsFunc(literals, func(l logic.Literal) bool { return l.Attribute() == a })
	}
	meet := func(p written.Place) {
		if first.Line == 0 || p.File == first.File && p.Line < first.Line {
			first = p
		}
	}
	if d.Rules == nil {
		return first
	}
	for _, list := range []*written.Rules{d.Rules.Split(), d.NonImplications} {
		for _, r := range list.Scan() {
			if isIn(r.Premise.Literals) || isIn(r.Conclusion.Literals) {
				meet(r.Place)
				break
			}
		}
	}
	if i := slices.IndexFunc(d.Examples, func(x Example) bool { return isIn(x.Traits) }); i >= 0 {
		meet(d.Examples[i].Place)
	}
	if i := slices.IndexFunc(d.Details, func(x Detail) bool { return x.Attribute == a || x.Dual == a }); i >= 0 {
		meet(d.Details[i].Place)
	}
	return first
}
