// Package explore is attribute exploration on two knowledge bases: a context of examples,
// and the rules that have been accepted. It keeps no state but theirs.
package explore

import (
	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/engine/learning"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/store"
)

// Bases returns the two knowledge bases as file sees them, an empty one for one that is
// missing. One that holds rules may be both.
func Bases(file *store.Tx, ofExamples, ofRules *snapshot.Source) (examples, rules *store.Base, err error) {
	examples, noExamples := ofExamples.In(file)
	rules, noRules := ofRules.In(file)
	switch {
	case ofRules.Invalid != nil:
		return nil, nil, noRules
	case ofExamples.Invalid != nil, noExamples != nil && noRules != nil:
		return nil, nil, noExamples
	case ofExamples.Name == ofRules.Name && rules.Kind != store.Context:
		return rules, rules, nil
	case ofExamples.Name == ofRules.Name:
		return nil, nil, fault.Invalid("the examples and the rules need a knowledge base each, and both are %s", fault.Quote(ofRules.Name))
	case noExamples != nil:
		examples = file.NewBase(ofExamples.Name)
	case noRules != nil:
		rules = file.NewBase(ofRules.Name)
	}
	switch {
	case examples.Kind == store.Rules:
		err = fault.Invalid("%s holds rules, so it cannot hold the examples; explore a context, with these as its rules", fault.Quote(ofExamples.Name))
	case rules.Kind == store.Context:
		err = fault.Invalid("%s is a context, so it cannot hold the accepted rules", fault.Quote(ofRules.Name))
	}
	return examples, rules, err
}

// A State is both knowledge bases at one commit, on the attributes of the examples
// followed by those that only the rules have.
type State struct {
	Attributes *names.Table
	Rules      *snapshot.Rules
	NotHorn    error // if some of the rules are not

	pairs    int64 // that the Horn groups are written out in
	objects  *names.Table
	examples *engine.Context
}

// Read reads all of both.
func Read(examples, rules *store.Base) *State {
	s := &State{pairs: rules.Pairs, Attributes: names.Of(examples.AttributeNames().All()...), objects: snapshot.ReadObjects(examples)}
	numbers := make([]int32, rules.Attributes.Count)
	for a, name := range rules.AttributeNames().All() {
		numbers[a], _ = s.Attributes.Add([]byte(name))
	}
	s.Rules = snapshot.ReadRules(rules).Renumbered(numbers, s.Attributes.Len())
	if rules.NonHorn > 0 {
		s.NotHorn = snapshot.NotHorn(&rules.Header)
	}
	s.examples = engine.NewContext(s.Attributes.Len())
	for o := range examples.Objects(0) {
		s.examples.Add(o.Row(nil))
	}
	return s
}

// Usable returns why the rules cannot guide an exploration, or nil. With horn, those that
// are not Horn are left out.
func (s *State) Usable(horn bool) error {
	if s.NotHorn != nil && !horn {
		return s.NotHorn
	}
	return logic.CheckPairs(s.pairs)
}

// known yields what the Horn rules and their duals say, each part with the position of
// its stored rule.
func (s *State) known(yield func(position int, part engine.Rule) bool) {
	for position, statement := range s.Rules.Said() {
		if !statement.Horn() {
			continue
		}
		horn, _ := statement.Split()
		for _, r := range horn {
			if !yield(position, r) {
				return
			}
		}
	}
}

// Breaking returns the first example that breaks a rule, if any.
func (s *State) Breaking(rule engine.Rule) (example string, found bool) {
	if !rule.Constraint && s.examples.Entails(rule) {
		return "", false
	}
	for object := range s.examples.Extent(rule.Premise).EachSet() {
		if learning.Breaks(s.examples.Intent(int(object)), rule) {
			return s.objects.Name(int32(object)), true
		}
	}
	return "", false
}

// BrokenBy returns the position of the first stored rule that a row breaks, if any.
func (s *State) BrokenBy(row engine.Set) (position int, found bool) {
	for position, r := range s.known {
		if learning.Breaks(row, r) {
			return position, true
		}
	}
	return 0, false
}

// Clash finds an example that breaks a stored rule, as an edit from outside can make one.
func (s *State) Clash(job *work.Job) (example string, position int, found bool) {
	for position, r := range s.known {
		job.Check()
		if example, found := s.Breaking(r); found {
			return example, position, true
		}
	}
	return "", 0, false
}

// Next returns a rule that no example breaks and that does not follow, if there is one,
// and the number of examples with its premise. There must be no [State.Clash].
func (s *State) Next(job *work.Job) (question engine.Rule, support int, open bool) {
	if question, open = learning.NextQuestion(job, s.examples, s.Rules.Horn()); open {
		support = s.examples.Support(question.Premise)
	}
	return question, support, open
}
