package query

import (
	"context"
	"iter"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/compare"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
)

// A Difference is what it takes to get from one knowledge base or revision to another.
//
// A rename changes no meaning. An attribute or example is taken for renamed if one side
// has the other's name as an alias. Between revisions it also is if an edit renamed it, if
// it keeps an alias or, for an example, if it keeps two thirds of its stated traits.
type Difference struct {
	// By text. A changed label, note, row or detail counts as removed and added.
	AddedAttributes   []string       `json:"addedAttributes"`
	RemovedAttributes []string       `json:"removedAttributes"`
	Renamed           []Rename       `json:"renamed"`
	RenamedExamples   []Rename       `json:"renamedExamples"` // the other lists have their later names
	AddedRules        []Rule         `json:"addedRules"`
	RemovedRules      []Rule         `json:"removedRules"`
	AddedObjects      []Object       `json:"addedObjects"`
	RemovedObjects    []Object       `json:"removedObjects"`
	AddedStated       []StatedTraits `json:"addedStated"`
	RemovedStated     []StatedTraits `json:"removedStated"`
	AddedDetails      []Detail       `json:"addedDetails"`
	RemovedDetails    []Detail       `json:"removedDetails"`

	AddedNonImplications   []Rule `json:"addedNonImplications"`
	RemovedNonImplications []Rule `json:"removedNonImplications"`

	// By meaning, as in [KB.Equivalent]. Gained has rules that follow only from the
	// second, and Lost rules that follow only from the first.
	Equivalent bool   `json:"equivalent"`
	Gained     []Rule `json:"gained"`
	Lost       []Rule `json:"lost"`

	// Impossible has the attributes that no model of the second has, but that are
	// possible in the first, or new.
	Impossible []string `json:"impossibleAttributes"`

	// The traits of examples that are known only in the second, and only in the first.
	TraitsGained []ExampleTrait `json:"traitsGained"`
	TraitsLost   []ExampleTrait `json:"traitsLost"`

	// The rules a -> b that are open only in the first, and only in the second, each with
	// its verdict in the other. They are compared where there are examples, among the
	// attributes that both have, and up to 20,000 attributes.
	QuestionsSettled  []JudgedRule `json:"questionsSettled"`
	QuestionsReopened []JudgedRule `json:"questionsReopened"`

	Summary   *Summary `json:"summary,omitempty"`   // nil without examples
	Truncated bool     `json:"truncated,omitempty"` // a list has more than [Limit]
}

// A Summary counts what a [Difference] means for examples, whatever the [Limit].
type Summary struct {
	TraitsGained    int `json:"traitsGained"`
	ExamplesGaining int `json:"examplesGaining"`
	TraitsLost      int `json:"traitsLost"`
	ExamplesLosing  int `json:"examplesLosing"`

	QuestionsCompared bool `json:"questionsCompared"`
	QuestionsSettled  int  `json:"questionsSettled"`
	QuestionsReopened int  `json:"questionsReopened"`
	QuestionsAdded    int  `json:"questionsAdded"` // the open ones that mention a new attribute
}

// A Rename is a change of the name of an attribute or an example.
type Rename struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// StatedTraits are some that are stated of an example, with their prose. Without
// traits, that is the prose of the example itself, which comes with its aliases.
type StatedTraits struct {
	Example string `json:"example"`
	Traits
	Note    string   `json:"note,omitempty"`
	Fields  []Field  `json:"fields,omitempty"`
	Aliases []string `json:"aliases,omitempty"`
}

// An ExampleTrait says that an example has an attribute, or lacks it.
type ExampleTrait struct {
	Example   string `json:"example"`
	Attribute string `json:"attribute"`
	Has       bool   `json:"has"`
}

// A JudgedRule is a rule with a verdict on it.
type JudgedRule struct {
	Rule
	Verdict Outcome `json:"verdict"`
}

// Compare returns what it takes to get from kb to other. It takes [Limit]. It has only
// the common errors, of either knowledge base.
func (kb *KB) Compare(ctx context.Context, other *KB, options ...Option) (*Difference, error) {
	sides, err := pair(ctx, kb, other)
	if err != nil {
		return nil, err
	}
	return difference(ctx, kb.db.settings.with(kb.taking(options, "Limit")), sides[0], sides[1], nil)
}

// difference compares two whole snapshots. origins is as for [compare.Align].
func difference(ctx context.Context, s settings, before, after *snapshot.Snapshot, origins []int32) (*Difference, error) {
	d := &Difference{Renamed: []Rename{}, RenamedExamples: []Rename{}, QuestionsSettled: []JudgedRule{}, QuestionsReopened: []JudgedRule{}}
	err := work.Run(ctx, s.limits, func(job *work.Job) {
		x, y, union := compare.Align(job, before, after, origins)
		for from, to := range x.Renamed(union) {
			d.Renamed = append(d.Renamed, Rename{from, to})
		}
		for from, to := range x.RenamedExamples() {
			d.RenamedExamples = append(d.RenamedExamples, Rename{from, to})
		}
		added, removed := &surplus{y, x, union, s.limit, &d.Truncated}, &surplus{x, y, union, s.limit, &d.Truncated}
		d.AddedAttributes, d.RemovedAttributes = added.attributes(), removed.attributes()
		d.AddedRules, d.RemovedRules = added.rules(), removed.rules()
		d.AddedNonImplications, d.RemovedNonImplications = added.nonImplications(), removed.nonImplications()
		d.AddedObjects, d.RemovedObjects = added.objects(), removed.objects()
		d.AddedStated, d.RemovedStated = added.stated(), removed.stated()
		d.AddedDetails, d.RemovedDetails = added.details(), removed.details()
		d.Gained, d.Lost = added.entailed(), removed.entailed()
		d.Equivalent = len(d.Gained)+len(d.Lost) == 0
		if d.Impossible = []string{}; len(d.Gained) > 0 {
			d.Impossible = listOf(added, slices.Values(y.OwnImpossible(x)), union.Name)
		}

		sum := Summary{QuestionsCompared: compare.HaveQuestions(x, y)}
		d.TraitsGained, sum.TraitsGained, sum.ExamplesGaining = added.traits()
		d.TraitsLost, sum.TraitsLost, sum.ExamplesLosing = removed.traits()
		if sum.QuestionsCompared {
			d.QuestionsSettled, sum.QuestionsSettled = removed.questions()
			d.QuestionsReopened, sum.QuestionsReopened = added.questions()
			sum.QuestionsAdded = y.CountOwnQuestions(x)
		}
		if before.Header.Witnesses()+after.Header.Witnesses() > 0 {
			d.Summary = &sum
		}
	})
	if err != nil {
		return nil, err
	}
	return d, nil
}

// A surplus names what one side has and the other has not, in lists up to a limit.
type surplus struct {
	side, other *compare.Side
	union       *names.Table
	limit       int
	truncated   *bool
}

// room reports whether a list of that length may grow, and notes it if not.
func (s *surplus) room(length int) bool {
	full := s.limit > 0 && length >= s.limit
	*s.truncated = *s.truncated || full
	return !full
}

// listOf names items until the list is full.
func listOf[T, Named any](s *surplus, items iter.Seq[T], name func(T) Named) []Named {
	list := []Named{}
	for item := range items {
		if !s.room(len(list)) {
			break
		}
		list = append(list, name(item))
	}
	return list
}

// listOfPairs is listOf for items that come with a name.
func listOfPairs[T, Named any](s *surplus, items iter.Seq2[string, T], name func(string, T) Named) []Named {
	list := []Named{}
	for key, item := range items {
		if !s.room(len(list)) {
			break
		}
		list = append(list, name(key, item))
	}
	return list
}

func (s *surplus) attributes() []string {
	return listOf(s, s.side.OwnAttributes(s.other), s.union.Name)
}

func (s *surplus) rules() []Rule {
	return listOf(s, s.side.OwnRules(s.other), func(position int32) Rule {
		return storedRule(s.side.Names(), s.side.Theory.Rules(), int(position))
	})
}

func (s *surplus) nonImplications() []Rule {
	return listOf(s, s.side.OwnNonImplications(s.other), func(position int32) Rule {
		return namedRule(s.side.Names(), s.side.NonImplications().At(int(position)))
	})
}

func (s *surplus) objects() []Object {
	return listOfPairs(s, s.side.OwnObjects(s.other), func(name string, row engine.Set) Object { return Object{name, s.union.Names(row)} })
}

func (s *surplus) stated() []StatedTraits {
	return listOfPairs(s, s.side.OwnStated(s.other), func(name string, g compare.ExampleLine) StatedTraits {
		return StatedTraits{name, namedTraits(s.union, g.Traits), g.Note, g.Fields, g.Aliases}
	})
}

func (s *surplus) details() []Detail {
	return listOf(s, s.side.OwnDetails(s.other), func(d written.Detail) Detail { return namedDetail(s.union, d) })
}

func (s *surplus) entailed() []Rule {
	return listOf(s, s.side.Beyond(s.other), func(r logic.Statement) Rule { return namedRule(s.union, written.Rule{Statement: r}) })
}

// traits also counts all of them, and the examples that they belong to.
func (s *surplus) traits() (list []ExampleTrait, traits, examples int) {
	list, last := []ExampleTrait{}, ""
	for example, l := range s.side.OwnTraits(s.other) {
		traits++
		if example != last {
			examples, last = examples+1, example
		}
		if s.room(len(list)) {
			list = append(list, exampleTrait(s.union, example, l))
		}
	}
	return list, traits, examples
}

// questions also counts all of them.
func (s *surplus) questions() (list []JudgedRule, count int) {
	list = []JudgedRule{}
	for a, b := range s.side.OwnQuestions(s.other) {
		count++
		if !s.room(len(list)) {
			continue
		}
		judged := JudgedRule{Rule{Premise: []string{s.union.Name(a)}, Conclusion: []string{s.union.Name(b)}}, OutcomeFollows}
		if s.other.Refutes(a, b) {
			judged.Verdict = OutcomeRefuted
		}
		list = append(list, judged)
	}
	return list, count
}
