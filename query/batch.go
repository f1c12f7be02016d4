package query

import (
	"context"
	"fmt"

	"github.com/kbase/kbase/internal/batch"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
)

// Answers say, in order, which of many rules follow.
type Answers struct {
	Entailed []bool `json:"entailed"`

	// Under [WithVerdicts], where there are examples: for each rule its verdict, and the
	// names of the examples that refute it.
	Verdicts []Outcome  `json:"verdicts,omitempty"`
	Examples [][]string `json:"examples,omitempty"`

	NonImplications []int `json:"nonImplications,omitempty"` // as in [Answer]; nil if none is stored
	Plan
}

// WithVerdicts makes a batch of questions give verdicts too, as [KB.Entails] does.
func WithVerdicts() Option { return func(s *settings) { s.verdicts = true } }

// At returns the answer for one rule.
func (a Answers) At(i int) Answer {
	answer := Answer{Entailed: a.Entailed[i], Plan: a.Plan}
	if a.Verdicts != nil {
		answer.Verdict, answer.Examples = a.Verdicts[i], &a.Examples[i]
	}
	if a.NonImplications != nil {
		answer.NonImplications = a.NonImplications[i]
	}
	return answer
}

// EntailsAll is [KB.Entails] for many rules on one revision, on all cores. It takes
// [WithVerdicts] too. One question that fails makes all fail.
func (kb *KB) EntailsAll(ctx context.Context, rules []Rule, options ...Option) (Answers, error) {
	b := batch.New(format.Options{})
	for _, r := range rules {
		if err := enterQuestion(b, r); err != nil {
			return Answers{}, err
		}
	}
	return derive(ctx, kb, kb.taking(options, asking+"Using WithVerdicts"), func(s *session) Answers { return s.answerAll(b, "") })
}

func enterQuestion(b *batch.Batch, r Rule) error {
	if r.isPlain() {
		rule, err := enterRule(&b.Names, r)
		b.AddHorn(rule)
		return err
	}
	statement, err := enterStatement(&b.Names, r)
	b.Add(statement)
	return err
}

// EntailsFile is [KB.EntailsAll] for a text with one rule a line. Blank lines and
// comments get no answer. It takes [Letters], [OnWarning] and [Strict] too. A line that
// cannot be read is a [*SyntaxError].
func (kb *KB) EntailsFile(ctx context.Context, file File, options ...Option) (Answers, error) {
	options = kb.taking(options, asking+parsing+"Using WithVerdicts LaidOut")
	b, s := batch.New(kb.reading(ctx, options)), kb.db.settings.with(options)
	heard := 0
	err := eachLine(ctx, file, s.reading, func(number int, text []byte) error {
		remarks, err := b.AddLine(number, text)
		for i := 0; i < len(remarks) && err == nil && heard < mostRemarks; i++ {
			if remarks[i].Severity == SeverityWarning {
				heard++
				err = s.heed([]Diagnostic{inFile(remarks[i], file.Name, number-1)})
			}
		}
		return err
	})
	if err != nil {
		return Answers{}, err
	}
	return derive(ctx, kb, options, func(s *session) Answers { return s.answerAll(b, file.Name) })
}

// answerAll answers a batch, which may be from a file.
func (s *session) answerAll(b *batch.Batch, file string) Answers {
	resolved := b.Resolve(s.planner())
	if resolved.Unknown != "" && !s.allowUnknown {
		err := fault.Unknown("attribute", resolved.Unknown, s.Names())
		if resolved.Line > 0 {
			err = locate(err, file, resolved.Line)
		}
		s.Fail(err)
	}
	if s.requireConsistent {
		if i, rule := resolved.FirstImpossible(); i >= 0 {
			s.Fail(fmt.Errorf("question %d: %w", i+1, errImpossible(new(namedStatement(&b.Names, rule)))))
		}
	}
	entailed, plan := resolved.Answer()
	answers := Answers{Entailed: entailed, Plan: planOf(plan)}
	if s.verdicts && s.Header.Witnesses() > 0 {
		for i, rules := range resolved.Questions() {
			verdict, examples, nonImplications := s.verdict(entailed[i], rules...)
			answers.Verdicts, answers.Examples = append(answers.Verdicts, verdict), append(answers.Examples, examples)
			if s.Header.NonImplications.Count > 0 {
				answers.NonImplications = append(answers.NonImplications, nonImplications)
			}
		}
	}
	return answers
}
