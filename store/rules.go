package store

import (
	"encoding/binary"
	"iter"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/written"
)

// A plain rule has no label, and is written without "not", "or" and "<->". Its
// payload is its prose. Its identity is its watch plus one, the number of its other
// premises, those, and its conclusions; each attribute in three bytes. It starts
// with the watch so that the tree by identity is the index for forward chaining.
var plainRules = &table{
	slot: itemSlot, role: axioms, format: 1, what: "rules",
	recode: func(dst *batch, it item, move func(int32) int32) {
		identity, prose := it.split()
		r := new(ruleReader).read(identity)
		r.Premise, r.Conclusion = moved(r.Premise, move), moved(r.Conclusion, move)
		dst.append(appendRule(nil, r), prose)
	},
	derive: func(d *derived, _ int64, it item) {
		identity, prose := it.split()
		if d.addProse(prose); isConstraint(identity) {
			d.constraints++
		}
	},
	watches: func(dst engine.Set, it item) engine.Set { return append(dst, watchOf(it.identity())) },
	rule: func(id int64, it item) written.Rule {
		identity, prose := it.split()
		return written.Rule{Statement: logic.StatementOf(new(ruleReader).read(identity)), ID: id, Prose: readProse(prose)}
	},
	reword:  rewordProse,
	salvage: salvageRules,
}

// falsum is the conclusion of a constraint.
const falsum = 1<<24 - 1

func append24(dst []byte, a int32) []byte { return append(dst, byte(a>>16), byte(a>>8), byte(a)) }

func read24(p []byte) int32 { return int32(p[2]) | int32(p[1])<<8 | int32(p[0])<<16 }

func appendSet(dst []byte, set engine.Set) []byte {
	for _, a := range set {
		dst = append24(dst, a)
	}
	return dst
}

func readSet(dst engine.Set, p []byte) engine.Set {
	for ; len(p) >= 3; p = p[3:] {
		dst = append(dst, read24(p))
	}
	return dst
}

func appendRule(dst []byte, r engine.Rule) []byte {
	others := r.Premise[:max(len(r.Premise)-1, 0)]
	dst = appendSet(binary.AppendUvarint(append24(dst, r.Watch()+1), uint64(len(others))), others)
	if r.Constraint {
		return append24(dst, falsum)
	}
	return appendSet(dst, r.Conclusion)
}

func watchOf(identity []byte) int32 { return read24(identity) - 1 }

func isConstraint(identity []byte) bool { return read24(identity[len(identity)-3:]) == falsum }

// A ruleReader decodes rules into one buffer: each is valid until the next.
type ruleReader struct{ buffer engine.Set }

func (d *ruleReader) read(identity []byte) engine.Rule {
	others, n := binary.Uvarint(identity[3:])
	rest := identity[3+n:]
	set := readSet(d.buffer[:0], rest[:3*others])
	if watch := watchOf(identity); watch >= 0 {
		set = append(set, watch)
	}
	arrow := len(set)
	set = readSet(set, rest[3*others:])
	d.buffer = set
	if arrow < len(set) && set[arrow] == falsum {
		return engine.Rule{Premise: set[:arrow:arrow], Constraint: true}
	}
	return engine.Rule{Premise: set[:arrow:arrow], Conclusion: set[arrow:]}
}

// Rule returns the rule or non-implication with that number, and whether there is one.
func (b *Base) Rule(id int64) (written.Rule, bool) {
	for _, t := range labelledTables {
		if it := b.get(t, id); it != nil {
			return t.rule(id, it), true
		}
	}
	return written.Rule{}, false
}

// From returns the range of all numbers from id on.
func From(id int64) Range { return Range{id, lastID} }

// Rules reads the rules in some ranges, and those of each in the order of their numbers.
func (b *Base) Rules(ranges ...Range) *written.Rules {
	rules := new(written.Rules)
	if len(ranges) > 0 {
		rules.Grow(int(min(int64(b.RuleCount()), b.Items.Next-ranges[0].From)))
	}
	for _, ids := range ranges {
		mergeRules(rules, b.scan(plainRules, ids.From, ids.Before), b.collect(statements, ids.From, ids.Before))
	}
	return rules
}

// RulesWithoutProse reads all rules from the trees that have no prose.
func (b *Base) RulesWithoutProse() *written.Rules {
	rules := new(written.Rules)
	mergeRules(rules, b.withoutProse(plainRules).all, b.withoutProse(statements))
	return rules
}

// mergeRules adds the items of the two tables in the order of their numbers.
func mergeRules(rules *written.Rules, plain iter.Seq2[int64, item], others *batch) {
	var d ruleReader
	next := 0
	addOthersBefore := func(id int64) {
		for ; next < others.len() && others.ids[next] < id; next++ {
			rules.Add(storedStatement(others.ids[next], others.item(next)))
		}
	}
	for id, it := range plain {
		addOthersBefore(id)
		identity, prose := it.split()
		rules.AddStored(d.read(identity), id, readProse(prose))
	}
	addOthersBefore(lastID)
}

// addPlain is [Base.AddRules] where neither the new rules nor the stored ones have labels,
// so that the tree by identity alone tells which are repeats.
func (b *Base) addPlain(list *written.Rules, rules *engine.Base) []Outcome {
	added := &batch{data: make([]byte, 0, 3*rules.Size()+5*rules.Len()), ends: make([]int, 0, rules.Len())}
	var identity, prose []byte
	for i, r := range rules.All() {
		if i%1024 == 0 {
			b.nodes.Poll()
		}
		identity, prose = appendRule(identity[:0], r), appendProse(prose[:0], list.Prose(i))
		added.append(identity, prose)
	}
	next := b.Items.Next
	b.add(plainRules, added)
	outcomes := make([]Outcome, len(added.ids))
	for i, id := range added.ids {
		outcomes[i], next = Outcome{ID: id, Added: id >= next}, max(next, id+1)
	}
	return outcomes
}

// SetProse replaces the prose of a stored rule.
func (b *Base) SetProse(id int64, prose written.Prose) {
	for _, t := range labelledTables {
		if it := b.get(t, id); it != nil {
			b.replace(t, one(id, it.identity(), appendProse(nil, prose)))
		}
	}
}
