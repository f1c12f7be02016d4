// Package batch answers many questions on one revision. They are collected on names
// of their own, so that reading them needs no knowledge base.
package batch

import (
	"bytes"
	"iter"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/engine/renumber"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/planner"
	"github.com/kbase/kbase/internal/source"
)

// A Batch is questions in order. A question is one rule, or all that one line gives.
type Batch struct {
	Names names.Table
	rules
	joined    []int // the positions of rules that belong to the question of the one before
	firstLine []int // of each name, if the questions are from a text

	reading       format.Options
	lines         source.Parser
	parser, fresh syntax.Parser // each line is a text of its own
	numbers       []int32       // scratch
}

// rules packs those that a closure operator answers directly, which are nearly all.
type rules struct {
	packed *engine.Base
	others map[int]logic.Statement // by position; packed has a blank there
}

func newRules(attributes int) rules {
	return rules{engine.NewBase(attributes), map[int]logic.Statement{}}
}

func (r rules) at(i int) logic.Statement {
	if s, found := r.others[i]; found {
		return s
	}
	return logic.StatementOf(r.packed.Rule(i))
}

// New returns an empty batch, whose lines are read as the options say.
func New(reading format.Options) *Batch {
	reading.Question = true
	return &Batch{rules: newRules(0), reading: reading, fresh: *reading.Parser()}
}

// AddHorn adds a question on the numbers of b.Names.
func (b *Batch) AddHorn(r engine.Rule) { b.packed.Add(r) }

// Add is AddHorn for any rule.
func (b *Batch) Add(s logic.Statement) {
	r, packs := s.Plain()
	if !packs {
		b.others[b.packed.Len()], r = s, engine.Rule{}
	}
	b.packed.Add(r)
}

// AddLine adds the question on a line of text, unless it is blank or a comment.
func (b *Batch) AddLine(number int, text []byte) (remarks []diagnostic.Diagnostic, err error) {
	switch line := b.lines.Line(string(text)); {
	case line.Kind == source.Blank, line.Kind < source.Invalid && !mayHideRules(text):
	case line.Kind == source.Rule && b.isSettled(line):
		b.addParsed(line)
	default:
		remarks, err = b.addPasted(text)
	}
	for len(b.firstLine) < b.Names.Len() {
		b.firstLine = append(b.firstLine, number)
	}
	return remarks, err
}

// isSettled reports whether a rule in the source syntax is a question, and gets no remark.
func (b *Batch) isSettled(line *source.Line) bool {
	b.parser = b.fresh
	return line.Arrow != source.DoesNotImply && !b.parser.Rereads(line) && b.parser.Remarks() == nil
}

func (b *Batch) addParsed(line *source.Line) {
	if !format.IsPlain(line) {
		b.Add(format.Statement(&b.Names, line))
		return
	}
	b.numbers = b.numbers[:0]
	for _, side := range [...][]source.Name{line.Premise.Names, line.Conclusion.Names} {
		for i := range side {
			a, _ := b.Names.Add([]byte(side[i].Text))
			b.numbers = append(b.numbers, a)
		}
	}
	arrow := len(line.Premise.Names)
	b.AddHorn(engine.Rule{Premise: engine.NewSet(b.numbers[:arrow]...), Conclusion: engine.NewSet(b.numbers[arrow:]...), Constraint: line.Conclusion.Join == source.Any})
}

// mayHideRules reports whether a comment could be a rule of fcaR or conexp-clj.
func mayHideRules(comment []byte) bool {
	comment = bytes.TrimSpace(comment)
	return len(comment) > 1 && comment[0] == '#' && bytes.ContainsAny(comment[1:2], ">#{")
}

// addPasted adds a line in another tool's notation, which is slower to read.
func (b *Batch) addPasted(text []byte) ([]diagnostic.Diagnostic, error) {
	doc, err := format.ParseRules(string(text), b.reading)
	if err != nil {
		return nil, err
	}
	if len(doc.Examples)+len(doc.Details) > 0 {
		return nil, &syntax.Error{Cause: "expected only rules, and found an example or a detail of an attribute"}
	}
	if doc.NonImplications.Len() > 0 {
		return nil, &syntax.Error{Cause: "a non-implication is no question", Fix: "write it with -> to learn whether that follows"}
	}
	first, numbers := b.packed.Len(), make([]int32, doc.Attributes.Len())
	for a, name := range doc.Attributes.All() {
		numbers[a], _ = b.Names.Add([]byte(name))
	}
	for _, s := range doc.Rules.Split().All() {
		if b.packed.Len() > first {
			b.joined = append(b.joined, b.packed.Len())
		}
		b.Add(s.Statement.Renumbered(numbers))
	}
	return doc.Remarks, nil
}

// continues reports whether the rule at a position belongs to the question of the one before.
func (b *Batch) continues(position int) bool {
	_, found := slices.BinarySearch(b.joined, position)
	return found
}

// A Resolved batch is on the numbers of one revision.
type Resolved struct {
	rules
	batch   *Batch
	planner planner.Planner

	// Unknown is the first name that is no attribute, or "", and Line is where it first
	// stands, or 0.
	Unknown string
	Line    int
}

// Resolve numbers the batch for the planner's revision, which takes unknown names as
// a [snapshot.Numbering] does.
func (b *Batch) Resolve(p planner.Planner) *Resolved {
	numbers, r := p.NumberAll(&b.Names), &Resolved{rules: newRules(p.Width()), batch: b, planner: p}
	for i, other := range b.others {
		r.others[i] = other.Renumbered(numbers)
	}
	all := renumber.Base(b.packed, numbers, p.Width())
	isUnknown := func(a int32) bool { return int(a) >= p.Width() }
	first := slices.IndexFunc(numbers, isUnknown)
	if first < 0 {
		r.packed = all
		return r
	}
	r.Unknown = b.Names.Name(int32(first))
	if b.firstLine != nil {
		r.Line = b.firstLine[first]
	}
	for i, rule := range all.All() {
		if slices.ContainsFunc(rule.Premise, isUnknown) || slices.ContainsFunc(rule.Conclusion, isUnknown) {
			r.others[i], rule = logic.StatementOf(rule), engine.Rule{}
		}
		r.packed.Add(rule)
	}
	return r
}

// Answer says for each question whether all of its rules follow.
func (r *Resolved) Answer() (entailed []bool, plan planner.Plan) {
	byRule, plan := r.planner.EntailsAll(r.packed, r.others)
	if len(r.batch.joined) == 0 {
		return byRule, plan
	}
	for i, follows := range byRule {
		if r.batch.continues(i) {
			entailed[len(entailed)-1] = entailed[len(entailed)-1] && follows
		} else {
			entailed = append(entailed, follows)
		}
	}
	return entailed, plan
}

// Questions yields the index and the rules of each question. The slice is reused.
func (r *Resolved) Questions() iter.Seq2[int, []logic.Statement] {
	return func(yield func(int, []logic.Statement) bool) {
		var question []logic.Statement
		for i, index := 0, 0; i < r.packed.Len(); i++ {
			r.planner.Check()
			if question = append(question, r.at(i)); r.batch.continues(i + 1) {
				continue
			}
			if !yield(index, question) {
				return
			}
			question, index = question[:0], index+1
		}
	}
}

// FirstImpossible finds the first rule whose premise no model has. It returns the index
// of its question, or -1, and the rule on the numbers of the batch's own names.
func (r *Resolved) FirstImpossible() (question int, rule logic.Statement) {
	constraints := newRules(r.packed.Attributes())
	for _, rule := range r.packed.All() {
		constraints.packed.Add(engine.Rule{Premise: rule.Premise, Constraint: true})
	}
	for i, other := range r.others {
		constraints.others[i] = planner.Impossibility(other)
	}
	impossible, _ := r.planner.EntailsAll(constraints.packed, constraints.others)
	i := slices.Index(impossible, true)
	if i < 0 {
		return -1, rule
	}
	joined, _ := slices.BinarySearch(r.batch.joined, i+1)
	return i - joined, r.batch.at(i)
}
