package editor

// New attributes that may be mistakes.

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/store"
)

// fewNames is how many new attributes a person can be asked to look over.
const fewNames = 10

// mostCompared is how many names are searched for one that is close to another.
const mostCompared = 20000

// Intend records that attributes are new on purpose, so that they get no warning.
func (e *Editor) Intend(attributes ...string) { e.intended = append(e.intended, attributes...) }

// intendDeclared does that for the attributes that a source declares.
func (e *Editor) intendDeclared(s Source, numbers []int32) {
	for a, number := range numbers {
		if s.Rows != nil && s.File != "" || a < len(s.Declared) && s.Declared[a] {
			name := s.Attributes.Name(int32(a))
			if e.Base.Alias(name) >= 0 {
				name = e.Base.AttributeName(number)
			}
			e.intended = append(e.intended, name)
		}
	}
}

// ReviewNames returns the attributes that are new since before, if they are few. It
// warns of those that look like a stored name mistyped, or like several run together.
func (e *Editor) ReviewNames(before *store.Base) []string {
	added, count := []string{}, e.Base.Attributes.Count
	defer e.compareNewNames(before)
	if e.NewAttributes > fewNames {
		return added
	}
	for a := max(0, count-e.NewAttributes); a < count; a++ {
		added = append(added, e.Base.AttributeName(int32(a)))
	}
	for _, name := range added {
		if slices.Contains(e.intended, name) || before.Attributes.Count == 0 || before.Attribute(name) >= 0 {
			continue
		}
		if joinsLetters(name, before) {
			if !slices.ContainsFunc(e.Diagnostics, func(d diagnostic.Diagnostic) bool { return d.Code == "letters" }) {
				e.warn("letters", e.PlaceOfAttribute(name), syntax.LettersWarning, name, option.Letters)
			}
		} else if near := e.nearName(name, before); near != "" {
			e.warnOfTypo(name, near)
		}
	}
	return added
}

func (e *Editor) warnOfTypo(name, near string) {
	e.warn("near-name", e.PlaceOfAttribute(name), "the new attribute %s is close to %s; if it is meant, declare it first", fault.Quote(name), fault.Quote(near))
}

// compareNewNames warns of new attributes that are close to others of the same edit. Among
// many undeclared names some are close by chance. So there it takes another case, accent
// or spacing, or else a name that is used once beside one that is used more often.
func (e *Editor) compareNewNames(before *store.Base) {
	if e.NewAttributes < 2 || e.NewAttributes > mostCompared || e.Base.Kind != store.Rules {
		return
	}
	first, intended := max(0, e.Base.Attributes.Count-e.NewAttributes), names.Of(e.intended...)
	all, undeclared := make([]string, e.Base.Attributes.Count-first), 0
	for i := range all {
		if all[i] = e.Base.AttributeName(int32(first + i)); intended.Lookup(all[i]) < 0 {
			undeclared++
		}
	}
	if undeclared == 0 {
		return
	}
	uses := sync.OnceValue(e.countUses)
	var sure, likely [][2]string
	for earlier, later := range names.Typos(all, len(all) <= mostCompared/4) {
		name, near := all[later], all[earlier]
		if intended.Lookup(name) >= 0 || intended.Lookup(near) < 0 && uses()[first+earlier] < uses()[first+later] {
			name, near, earlier, later = near, name, later, earlier
		}
		switch {
		case intended.Lookup(name) >= 0 || before.Attribute(name) >= 0:
		case undeclared <= fewNames || names.Skeleton(name) == names.Skeleton(near):
			sure = append(sure, [2]string{name, near})
		case uses()[first+later] == 1 && (uses()[first+earlier] > 1 || intended.Lookup(near) >= 0):
			likely = append(likely, [2]string{name, near})
		}
	}
	if len(likely) <= fewNames { // more are a vocabulary of similar names
		sure = append(sure, likely...)
	}
	for _, pair := range sure[:min(len(sure), mostWarnings)] {
		e.warnOfTypo(pair[0], pair[1])
	}
}

// countUses returns how often the edit's rules and examples mention each attribute.
func (e *Editor) countUses() []int {
	uses := make([]int, e.Base.Attributes.Count)
	for _, l := range e.loaded {
		numbers := e.Base.FindAttributes(l.Attributes)
		count := func(literals []logic.Literal) {
			for _, literal := range literals {
				if a := numbers[literal.Attribute()]; a >= 0 {
					uses[a]++
				}
			}
		}
		for _, r := range l.Rules.Split().Scan() {
			count(r.Premise.Literals)
			count(r.Conclusion.Literals)
		}
		for _, x := range l.Examples {
			count(x.Traits)
		}
	}
	return uses
}

// joinsLetters reports whether nearly all stored names are single letters, and name looks like several.
func joinsLetters(name string, before *store.Base) bool {
	const alphabets = 100
	if before.Attributes.Count > alphabets || utf8.RuneCountInString(name) < 2 || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) }) {
		return false
	}
	stored := slices.DeleteFunc(before.AttributeNames().All(), func(s string) bool { return utf8.RuneCountInString(s) > 1 })
	if 4*len(stored) < 3*before.Attributes.Count {
		return false
	}
	known := 0
	for _, letter := range name {
		if slices.Contains(stored, string(letter)) {
			known++
		}
	}
	isUpper := name == strings.ToUpper(name) && name != strings.ToLower(name)
	return isUpper || 2*known >= utf8.RuneCountInString(name)
}

// nearName returns an attribute that name may be a slip for, and that stays, or "".
func (e *Editor) nearName(name string, before *store.Base) string {
	if !names.CouldBeTypo(name) {
		return ""
	}
	// Among very many names, only other spellings of the case can be found quickly.
	first, size := utf8.DecodeRuneInString(name)
	candidates := []string{strings.ToLower(name), strings.ToUpper(name), string(unicode.ToUpper(first)) + name[size:]}
	if before.Attributes.Count <= mostCompared {
		stored := before.AttributeNames()
		candidates = stored.All()
		for alias := range stored.Aliases() {
			candidates = append(candidates, alias)
		}
		slices.Sort(candidates[stored.Len():])
	}
	for _, candidate := range candidates {
		if names.IsTypo(name, candidate) && before.Attribute(candidate) >= 0 && e.Base.Attribute(candidate) >= 0 {
			return candidate
		}
	}
	return ""
}
