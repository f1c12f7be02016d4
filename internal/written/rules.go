package written

import (
	"iter"
	"slices"
	"sort"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/renumber"
)

// Rules is a list of rules of any form. The zero value is empty, and any number of
// goroutines may read a list while none adds to it.
//
// Large bases consist of plain rules, which have no "not", "or" and "<->". Those are
// packed, at some twenty bytes each. Without a label they keep their attributes in
// ascending order, and not as written.
type Rules struct {
	plain    *engine.Base // by position; a rule that is not plain has a blank
	notPlain int
	compound int // rules that have several parts
	groups   int

	spellings []spelling
	spelled   column[int32] // one more than the index of a rule's spelling
	ids       column[int64]
	lines     column[int32]
	files     []run
	prose     map[int]Prose
}

// A spelling is what the packed form of a rule does not tell.
type spelling struct {
	logic.Statement
	formula       []logic.Statement
	label         string
	plain, denied bool
}

// A run is the file of the rules from one position on.
type run struct {
	from int
	file string
}

// A column has a value for each position, and takes no room while all are zero.
type column[T comparable] []T

func (c column[T]) at(i int) (value T) {
	if i < len(c) {
		return c[i]
	}
	return value
}

// set takes positions in ascending order.
func (c *column[T]) set(i int, value T) {
	var zero T
	if value == zero {
		return
	}
	if i > len(*c) {
		*c = append(*c, make([]T, i-len(*c))...)
	}
	if len(*c) == cap(*c) {
		*c = slices.Grow(*c, len(*c))
	}
	*c = append(*c, value)
}

// Of returns a list of the rules of b. It shares their memory, so add none to it.
func Of(b *engine.Base) *Rules { return &Rules{plain: b} }

// ListOf returns a list of the given rules.
func ListOf(rules ...Rule) *Rules {
	l := new(Rules)
	for _, r := range rules {
		l.Add(r)
	}
	return l
}

// Len returns the number of rules. A nil list has none.
func (l *Rules) Len() int {
	if l == nil || l.plain == nil {
		return 0
	}
	return l.plain.Len()
}

// Grow makes room for that many more stored rules.
func (l *Rules) Grow(rules int) {
	l.plain = l.packed()
	l.plain.Grow(rules, 3*rules)
	l.ids = slices.Grow(l.ids, rules)
}

// packed returns l.plain, or an empty base in the place of nil.
func (l *Rules) packed() *engine.Base {
	if l == nil || l.plain == nil {
		return engine.NewBase(0)
	}
	return l.plain
}

// Add appends r, and keeps its slices.
func (l *Rules) Add(r Rule) {
	rule, plain := r.Plain()
	if plain = plain && r.Formula == nil && !r.Denied; !plain {
		rule = engine.Rule{}
		l.notPlain++
	}
	if r.Group != 0 {
		l.groups++
	}
	if r.Formula != nil || r.hasDirections() {
		l.compound++
	}
	if !plain || r.Label != "" {
		if len(l.spellings) == cap(l.spellings) { // append alone would copy a long list five times over
			l.spellings = slices.Grow(l.spellings, len(l.spellings))
		}
		l.spellings = append(l.spellings, spelling{r.Statement, r.Formula, r.Label, plain, r.Denied})
		l.spelled.set(l.Len(), int32(len(l.spellings)))
	}
	l.AddStored(rule, r.ID, r.Prose)
	l.place(r.Place)
}

// AddPlain is like Add for a plain rule without a label, which it copies. It is for
// readers of millions, since it allocates nothing for each.
func (l *Rules) AddPlain(r engine.Rule, prose Prose, place Place) {
	if n := l.Len(); n > 0 && n&(n-1) == 0 { // doubling copies far less than append would
		l.plain.Grow(n, l.plain.Size())
	}
	l.AddStored(r, 0, prose)
	l.place(place)
}

// AddStored is like AddPlain for a rule that has an id and no place.
func (l *Rules) AddStored(r engine.Rule, id int64, prose Prose) {
	l.plain = l.packed()
	position := l.plain.Len()
	l.plain.Add(r)
	l.ids.set(position, id)
	if !prose.Empty() {
		if l.prose == nil {
			l.prose = map[int]Prose{}
		}
		l.prose[position] = prose
	}
}

// place notes that of the last rule.
func (l *Rules) place(p Place) {
	last := l.Len() - 1
	l.lines.set(last, int32(p.Line))
	if n := len(l.files); n == 0 && p.File != "" || n > 0 && l.files[n-1].file != p.File {
		l.files = append(l.files, run{last, p.File})
	}
}

// Size returns how many attribute occurrences are packed, of which there may be 2³².
func (l *Rules) Size() int { return l.packed().Size() }

// ID returns the id of rule i, or 0 if it is not stored.
func (l *Rules) ID(i int) int64 { return l.ids.at(i) }

// Label returns that of rule i, which may be empty.
func (l *Rules) Label(i int) string {
	if s := l.spelled.at(i); s > 0 {
		return l.spellings[s-1].label
	}
	return ""
}

// Prose returns that of rule i.
func (l *Rules) Prose(i int) Prose { return l.prose[i] }

// HasProse reports whether any rule has.
func (l *Rules) HasProse() bool { return len(l.prose) > 0 }

// Statement returns what rule i says, unless it is a formula.
func (l *Rules) Statement(i int) logic.Statement {
	if s := l.spelled.at(i); s > 0 {
		return l.spellings[s-1].Statement
	}
	return logic.StatementOf(l.plain.Rule(i))
}

// Plain is [logic.Statement.Plain] of rule i, without a copy.
func (l *Rules) Plain(i int) (engine.Rule, bool) {
	s := l.spelled.at(i)
	return l.plain.Rule(i), s == 0 || l.spellings[s-1].plain
}

// Unadorned returns the rules packed, if all are plain and none has a label.
func (l *Rules) Unadorned() (*engine.Base, bool) { return l.packed(), len(l.spellings) == 0 }

// At returns rule i. Do not change its slices.
func (l *Rules) At(i int) (r Rule) {
	l.read(&r, i, new([]logic.Literal))
	return r
}

// read sets r to rule i. It unpacks a plain rule into the buffer.
func (l *Rules) read(r *Rule, i int, buffer *[]logic.Literal) {
	r.ID, r.Prose, r.Place = l.ids.at(i), l.prose[i], Place{Line: int(l.lines.at(i))}
	if runs := sort.Search(len(l.files), func(k int) bool { return l.files[k].from > i }); runs > 0 {
		r.File = l.files[runs-1].file
	}
	if at := l.spelled.at(i); at > 0 {
		s := &l.spellings[at-1]
		r.Statement, r.Formula, r.Label, r.Denied = s.Statement, s.formula, s.label, s.denied
		return
	}
	rule := l.plain.Rule(i)
	literals := slices.Grow((*buffer)[:0], len(rule.Premise)+len(rule.Conclusion))
	for _, a := range rule.Premise {
		literals = append(literals, logic.Has(a))
	}
	for _, a := range rule.Conclusion {
		literals = append(literals, logic.Has(a))
	}
	arrow := len(rule.Premise)
	r.Statement = logic.Statement{Premise: logic.Side{Literals: literals[:arrow:arrow]}, Conclusion: logic.Side{Literals: literals[arrow:], Any: rule.Constraint}}
	r.Formula, r.Label, r.Denied, *buffer = nil, "", false, literals
}

// All yields the rules with their positions.
func (l *Rules) All() iter.Seq2[int, Rule] {
	return func(yield func(int, Rule) bool) {
		for i := 0; i < l.Len() && yield(i, l.At(i)); i++ {
		}
	}
}

// Scan is like All, but allocates nothing for each rule, which is valid until the next.
func (l *Rules) Scan() iter.Seq2[int, *Rule] {
	return func(yield func(int, *Rule) bool) {
		var r Rule
		var buffer []logic.Literal
		for i := range l.Len() {
			if l.read(&r, i, &buffer); !yield(i, &r) {
				return
			}
		}
	}
}

// Validate returns the position of the first rule that fails [Rule.Validate], and why.
func (l *Rules) Validate() (int, error) {
	if l == nil {
		return 0, nil
	}
	for i, at := range l.spelled {
		if at > 0 && !l.spellings[at-1].plain {
			if err := (&Rule{Statement: l.Statement(i), Denied: l.spellings[at-1].denied}).Validate(); err != nil {
				return i, err
			}
		}
	}
	return 0, nil
}

// Split returns the [Rule.Parts] of all rules. That may be l itself.
func (l *Rules) Split() *Rules {
	if l.Len() == 0 || l.compound == 0 {
		return l
	}
	parts := new(Rules)
	for _, r := range l.All() {
		for part := range r.Parts() {
			parts.Add(part)
		}
	}
	return parts
}

// Renumbered returns the rules with each attribute a replaced by numbers[a]. They may
// share memory with l, so add none to them.
func (l *Rules) Renumbered(numbers []int32) *Rules {
	switch {
	case l.Len() == 0:
		return new(Rules)
	case renumber.IsIdentity(numbers):
		return l
	case len(l.spellings) == 0:
		moved := *l
		moved.plain = renumber.Base(l.plain, numbers, 0)
		return &moved
	}
	moved := new(Rules)
	for _, r := range l.Scan() {
		moved.Add(r.Renumbered(numbers))
	}
	return moved
}

// Horn returns what the Horn rules say, however they are spelled, on that many
// attributes. It leaves out groups, and each rule with a clause that is not Horn. origins has
// the position that each Horn rule comes from, and is nil if that is its own. The list
// must have no formula, and the result may share its memory.
func (l *Rules) Horn(attributes int) (horn *engine.Base, origins []int32) {
	if l.Len() == 0 || l.notPlain == 0 {
		return renumber.Widened(l.packed(), attributes), nil
	}
	horn, origins = engine.NewBase(attributes), make([]int32, 0, l.Len())
	horn.Grow(l.Len(), l.Size())
	for i := range l.Len() {
		if rule, plain := l.Plain(i); plain {
			horn.Add(rule)
			origins = append(origins, int32(i))
		} else if s := l.Statement(i); s.Group == 0 && s.Horn() {
			rules, _ := s.Split()
			for _, rule := range rules {
				horn.Add(rule)
				origins = append(origins, int32(i))
			}
		}
	}
	if len(origins) == l.Len() && renumber.IsIdentity(origins) {
		return horn, nil
	}
	return horn, origins
}

// HasGroups reports whether some rule is one.
func (l *Rules) HasGroups() bool { return l != nil && l.groups > 0 }

// Pairs returns the sum of [logic.Statement.Pairs].
func (l *Rules) Pairs() (pairs int64) {
	for i := 0; l != nil && i < len(l.spellings); i++ {
		pairs += l.spellings[i].Pairs()
	}
	return pairs
}
