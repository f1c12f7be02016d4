package query

import (
	"encoding/json"
	"iter"
	"math"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/bases"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/written"
)

// An Origin says where a list came from.
type Origin struct {
	Revision  int64 `json:"revision"`
	Cached    bool  `json:"cached"`              // nothing had to be computed or updated
	Truncated bool  `json:"truncated,omitempty"` // there are more than [Limit]
}

// origin says where the call's result comes from. Call it when all is computed.
func (s *session) origin() Origin { return Origin{Revision: s.Header.Revision, Cached: !s.Computed} }

// page returns which of that many items the call lists, and the origin of that list.
func (s *session) page(total int) (o Origin, from, to int) {
	o, from, to = s.origin(), min(s.offset, total), total
	if s.limit > 0 && to-from > s.limit {
		o.Truncated, to = true, from+s.limit
	}
	return o, from, to
}

// pageEnd returns how many items it takes to fill the page, or 0 for all.
func (s *settings) pageEnd() int {
	if s.limit == 0 || s.limit > math.MaxInt-s.offset {
		return 0
	}
	return s.offset + s.limit
}

// searchLimit is where a search may stop: one past the limit, to learn whether there
// are more, or 0 for never. What it has by then is not the start of the whole list.
func (s *session) searchLimit() int {
	if s.limit == 0 || s.paged {
		return 0
	}
	return s.limit + 1
}

// capped returns how many of count items the call would list.
func (s *session) capped(count int64) int64 {
	count = max(count-int64(s.offset), 0)
	if s.limit > 0 {
		return min(count, int64(s.limit))
	}
	return count
}

// A List holds its items compactly, and names each when it is asked for. It holds
// no lock, and stays as it is whatever happens to the database. As JSON it is an object
// with its fields and "items".
type List[T any] struct {
	Origin
	Total int // the items before [Offset] and [Limit], or if the search stopped early those found

	names        *names.Table
	at           func(int) T // by position before the offset
	from, length int
}

// newList returns the call's page of that many items. It outlives the
// session, so at must not use that.
func newList[T any](s *session, total int, at func(int) T) *List[T] {
	origin, from, to := s.page(total)
	return &List[T]{origin, total, s.Names(), at, from, to - from}
}

// Len returns the number of items.
func (l *List[T]) Len() int { return l.length }

// At returns item i.
func (l *List[T]) At(i int) T {
	if i < 0 || i >= l.length {
		panic("query: index out of a list's range")
	}
	return l.at(l.from + i)
}

// All yields the items in order.
func (l *List[T]) All() iter.Seq[T] {
	return func(yield func(T) bool) {
		for i := 0; i < l.length && yield(l.At(i)); i++ {
		}
	}
}

// Attributes returns all attributes of the knowledge base, in order.
func (l *List[T]) Attributes() []string { return l.names.All() }

// listJSON is how every list is marshalled.
type listJSON[T any] struct {
	Origin
	Total int
	Items []T `json:"items"`
}

func (l *List[T]) whole() listJSON[T] {
	return listJSON[T]{l.Origin, l.Total, slices.AppendSeq([]T{}, l.All())}
}

// MarshalJSON implements [json.Marshaler].
func (l List[T]) MarshalJSON() ([]byte, error) { return json.Marshal(l.whole()) }

// A RuleList is a list of rules that can also be measured, and stored by [Tx.AddList].
type RuleList struct {
	List[Rule]
	Optimality *Optimality // of [BasisOptimum]; otherwise nil

	rules *written.Rules
	picks []int32 // the positions in rules of the whole list; nil for all
}

// MarshalJSON implements [json.Marshaler].
func (l RuleList) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		listJSON[Rule]
		Optimality *Optimality
	}{l.whole(), l.Optimality})
}

// ruleList returns the call's page of derived rules.
func (s *session) ruleList(b *engine.Base) *RuleList {
	var examples *engine.Context
	if b.Attributes() == s.Width() {
		examples = s.Examples.Rows()
	}
	return s.pageOfRules(derivedList(s.Names(), b, examples))
}

// pageOfRules cuts a whole list down to the call's page.
func (s *session) pageOfRules(list *RuleList) *RuleList {
	origin, from, to := s.page(list.Total)
	list.Origin, list.from, list.length = origin, from, to-from
	return list
}

// derivedList lists all of b, with supports if there are examples.
func derivedList(table *names.Table, b *engine.Base, examples *engine.Context) *RuleList {
	list := &RuleList{List: List[Rule]{Total: b.Len(), names: table, length: b.Len()}, rules: written.Of(b)}
	list.at = func(i int) Rule {
		r := named(table, b.Rule(i))
		if examples != nil {
			r.Support = new(examples.Support(b.Rule(i).Premise))
		}
		return r
	}
	return list
}

func (l *RuleList) position(i int) int {
	if l.picks != nil {
		return int(l.picks[l.from+i])
	}
	return l.from + i
}

// document returns the listed rules alone, with their labels and notes.
func (l *RuleList) document() *format.Document {
	if l.picks == nil && l.length == l.rules.Len() {
		return &format.Document{Attributes: l.names, Rules: l.rules}
	}
	doc := format.NewRules(l.names)
	for i := range l.length {
		doc.Add(l.rules.At(l.position(i)))
	}
	return doc
}

// Measures are the sizes of a list of rules (3.4.4).
type Measures struct {
	Rules    int `json:"rules"`
	Size     int `json:"size"`     // Left and Right together
	Left     int `json:"left"`     // attributes in premises
	Right    int `json:"right"`    // attributes in conclusions
	Literals int `json:"literals"` // of the clauses, one for each attribute concluded
}

// Measures returns the sizes of the listed rules.
func (l *RuleList) Measures() Measures {
	var m Measures
	rules := l.document().Rules
	for i, r := range rules.Scan() {
		left, right := len(r.Premise.Literals), len(r.Conclusion.Literals)
		m.Rules, m.Size, m.Left, m.Right = m.Rules+1, m.Size+left+right, m.Left+left, m.Right+right
		if plain, isPlain := rules.Plain(i); isPlain {
			m.Literals += bases.Literals(plain)
			continue
		}
		m.Literals += r.Literals()
	}
	return m
}

// setList returns the call's page of the sets that a search has found.
func (s *session) setList(sets []engine.Set) *List[[]string] {
	return s.listOf(len(sets), func(i int) engine.Set { return sets[i] })
}

// listOf is setList for sets that are kept in some other way.
func (s *session) listOf(length int, at func(int) engine.Set) *List[[]string] {
	table := s.Names()
	return newList(s, length, func(i int) []string { return table.Names(at(i)) })
}

// An Object is a row of a context.
type Object struct {
	Name       string   `json:"name"`
	Attributes []string `json:"attributes"`
}

// mapped returns what name makes of each item. The result is never nil.
func mapped[T, Named any](items []T, name func(T) Named) []Named {
	list := make([]Named, len(items))
	for i, item := range items {
		list[i] = name(item)
	}
	return list
}
