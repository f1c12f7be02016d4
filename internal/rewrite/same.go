package rewrite

// Comparing documents from the store by what they say.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/written"
)

// Difference returns a fact that only one of two documents has, or "".
func Difference(a, b *format.Document) string {
	x, y := Facts(a), Facts(b)
	if only := slices.Concat(Without(x, y), Without(y, x)); len(only) > 0 {
		return only[0]
	}
	return ""
}

// Without returns the facts of a list that no other has.
func Without(facts []string, others ...[]string) []string {
	has := map[string]bool{}
	for _, fact := range slices.Concat(others...) {
		has[fact] = true
	}
	return slices.DeleteFunc(slices.Clone(facts), func(fact string) bool { return has[fact] })
}

// Facts returns all that a document says, in the smallest parts that can be lost by
// themselves, each as text. Those do not depend on any order, or on which traits share a line.
func Facts(d *format.Document) []string {
	var f facts
	if d.Rows != nil {
		for i := range d.Rows.Len() {
			row := source.Line{Kind: source.Traits, Name: source.Name{Text: d.Objects.Name(int32(i))}, Names: format.NamesOf(d.Attributes.Names(d.Rows.Intent(i))...)}
			f.add(&row, written.Prose{})
			f[i] = "object" + strings.TrimPrefix(f[i], "example")
		}
	}
	var l source.Line
	for _, list := range [...]*written.Rules{d.Rules, d.NonImplications} {
		for _, r := range list.Scan() {
			format.SetRule(&l, d.Attributes, r).Name.Text = ""
			if f.add(&l, r.Prose); r.Label != "" {
				l.Name.Text = r.Label
				f.add(&l, written.Prose{})
			}
		}
	}
	examples, _ := examplesOf(d, nil)
	for _, x := range examples {
		for _, g := range x.groups {
			for _, t := range g.Traits {
				f.add(&source.Line{Kind: source.Traits, Name: source.Name{Text: x.name}, Names: format.AppendNames(nil, d.Attributes, []logic.Literal{t})}, g.Prose)
			}
		}
		f.addSubject(x, source.Example)
	}
	details, duals := detailsOf(d, func(a int32) int32 { return a })
	for a, name := range d.Attributes.All() {
		if dual, has := duals[int32(a)]; has && int(dual) >= a {
			f.add(&source.Line{Kind: source.Dual, Names: format.NamesOf(name, d.Attributes.Name(dual))}, written.Prose{})
		}
		f.addSubject(cmp.Or(details[int32(a)], &subject{name: name}), source.Attribute)
	}
	return f
}

type facts []string

func (f *facts) add(l *source.Line, prose written.Prose) {
	for _, list := range [...][]source.Name{l.Names, l.Premise.Names, l.Conclusion.Names} {
		slices.SortStableFunc(list, func(a, b source.Name) int {
			if a.Text == b.Text && a.Not && !b.Not {
				return -1
			}
			return strings.Compare(a.Text, b.Text)
		})
	}
	if *f = append(*f, string(source.AppendCode(nil, l))); !prose.Empty() {
		*f = append(*f, strings.TrimSuffix(string(source.AppendItem(nil, format.ItemOf(l, prose))), "\n"))
	}
}

func (f *facts) addSubject(x *subject, kind source.Kind) {
	name := source.Name{Text: x.name}
	for _, alias := range x.aliases {
		f.add(&source.Line{Kind: kind, Name: name, Names: format.NamesOf(alias)}, written.Prose{})
	}
	f.add(&source.Line{Kind: kind, Name: name}, x.prose)
}
