package lint

import (
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/prose/markup"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/written"
)

// A BrokenLink leads to no attribute, example, label or reference.
type BrokenLink struct {
	Target string
	In     string // the item whose prose has it, in the rule syntax
	Place  written.Place
}

func (l *linter) reportLinks() {
	if l.Header.Linkless {
		return
	}
	lists, labels := []*written.Rules{l.rules.Rules, l.NonImplications()}, map[string]bool{}
	for _, list := range lists {
		for _, r := range list.Scan() {
			labels[r.Label] = true
			if dot := strings.LastIndexByte(r.Label, '.'); dot > 0 && written.IsPartOf(r.Label, r.Label[:dot]) {
				labels[r.Label[:dot]] = true
			}
		}
	}
	attributes, examples := l.Names(), l.Examples.Names()
	leadsSomewhere := func(target string) bool {
		_, isReference := markup.ParseReference(target)
		return attributes.Lookup(target) >= 0 || examples.Lookup(target) >= 0 || labels[target] || isReference
	}
	var broken []BrokenLink
	check := func(p written.Prose, place written.Place, item func() []byte) {
		l.Check()
		targets := slices.DeleteFunc(p.Links(), leadsSomewhere)
		for i, target := range targets {
			switch {
			case slices.Index(targets, target) < i:
			case p.Keeps():
				l.found.Kept++
			default:
				broken = append(broken, BrokenLink{target, string(item()), place})
			}
		}
	}
	for _, d := range l.Details() {
		check(d.Prose, l.places.Attributes[d.Attribute], func() []byte { return source.AppendName([]byte("attribute "), attributes.Name(d.Attribute)) })
	}
	for _, list := range lists {
		for _, r := range list.Scan() {
			check(r.Prose, l.places.Rules[r.ID], func() []byte { return r.Append(nil, attributes) })
		}
	}
	for i, name := range examples.All() {
		for _, g := range l.groups(i) {
			line, place := source.AppendName([]byte("example "), name), l.places.Examples[name]
			if len(g.Traits) == 0 {
				check(g.Prose, place, func() []byte { return line })
			} else {
				check(g.Prose, l.places.Traits[name][g.Traits[0]], func() []byte { return syntax.AppendLiterals(append(line, ": "...), attributes, g.Traits) })
			}
		}
	}
	l.found.BrokenLinks = listed(l, brokenLinks, broken, func(link BrokenLink) subject { return subject{link.Target} })
}
