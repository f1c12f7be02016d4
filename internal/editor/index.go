package editor

import (
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/written"
)

// Places says where each part of a knowledge base is first written. The zero value
// knows of none.
type Places struct {
	Rules      map[int64]written.Place // by id
	Examples   map[string]written.Place
	Traits     map[string]map[logic.Literal]written.Place // by example
	Attributes map[int32]written.Place                    // a line that describes it, or else just the file

	Repeats []Repeat
}

// A Repeat is a rule or trait that was stored already when its line was loaded.
type Repeat struct {
	Text string
	written.Place
}

// Places returns those of all that was loaded into a knowledge base of rules, which
// was empty before.
func (e *Editor) Places() *Places {
	p := &Places{Rules: map[int64]written.Place{}, Examples: map[string]written.Place{}, Traits: map[string]map[logic.Literal]written.Place{}, Attributes: map[int32]written.Place{}}
	for _, l := range e.loaded {
		numbers := e.Base.FindAttributes(l.Attributes)
		for _, a := range numbers {
			putFirst(p.Attributes, a, l.at(written.Place{}))
		}
		for _, d := range l.Details {
			if a := numbers[d.Attribute]; p.Attributes[a].Line == 0 {
				p.Attributes[a] = l.at(d.Place)
			}
		}
		for i, r := range l.rules.Scan() {
			if l.ids[i] == 0 || !putFirst(p.Rules, l.ids[i], l.at(r.Place)) {
				p.Repeats = append(p.Repeats, Repeat{e.spell(*r), l.at(r.Place)})
			}
		}
		for _, x := range l.Examples {
			if len(x.Traits) == 0 && !x.Empty() { // the line with its own prose
				delete(p.Examples, x.Name)
			}
			if putFirst(p.Examples, x.Name, l.at(x.Place)); p.Traits[x.Name] == nil {
				p.Traits[x.Name] = map[logic.Literal]written.Place{}
			}
			for _, t := range logic.Renumbered(x.Traits, numbers) {
				if !putFirst(p.Traits[x.Name], t, l.at(x.Place)) {
					text := "example " + syntax.FormatSet([]string{x.Name}) + ": " + syntax.FormatLiterals(e.spellLiterals([]logic.Literal{t}))
					p.Repeats = append(p.Repeats, Repeat{text, l.at(x.Place)})
				}
			}
		}
	}
	return p
}

// putFirst notes a place, unless the key has one. It reports whether it did.
func putFirst[K comparable](places map[K]written.Place, key K, p written.Place) bool {
	_, has := places[key]
	if !has {
		places[key] = p
	}
	return !has
}
