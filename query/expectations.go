package query

import (
	"cmp"
	"context"
	"slices"

	"github.com/kbase/kbase/internal/batch"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/written"
)

// TestResults say which expectations of [KB.Test] are met.
type TestResults struct {
	Passed int          `json:"passed"`
	Failed []FailedTest `json:"failed"`

	Diagnostics []Diagnostic `json:"diagnostics"` // each failure in words
	Revision    int64        `json:"revision"`
}

// A FailedTest is a rule that does not follow, or a non-implication whose rule does.
type FailedTest struct {
	Place
	Rule Rule `json:"rule"`
}

// An expectation is one line of a test, as the questions from first on.
type expectation struct {
	Place
	denied       bool
	first, count int
}

// Test holds the knowledge base to files of expectations: each line "a -> b" must follow,
// and each "a -/-> b" must not. It takes the options of [KB.EntailsFile]. A line that cannot
// be read, or has an unknown name, is a [*SyntaxError].
func (kb *KB) Test(ctx context.Context, files []File, options ...Option) (TestResults, error) {
	options = kb.taking(options, asking+parsing+"Using")
	o, given := kb.reading(ctx, options), kb.db.settings.with(options)
	o.Format = "rules"
	docs, readings, err := readFiles(ctx, files, o)
	if err != nil {
		return TestResults{}, err
	}
	var expected []expectation
	var questions []Rule
	for i, doc := range docs {
		if err := given.heed(readings[i].Diagnostics); err != nil {
			return TestResults{}, err
		}
		if len(doc.Examples) > 0 {
			return TestResults{}, locate(fault.Invalid("a test is a rule or a non-implication, and this is an example"), readings[i].File, doc.Examples[0].Line)
		}
		var lines []written.Rule
		for _, list := range []*written.Rules{doc.Rules, doc.NonImplications} {
			for _, r := range list.All() {
				lines = append(lines, r)
			}
		}
		slices.SortStableFunc(lines, func(r, s written.Rule) int { return cmp.Or(cmp.Compare(r.File, s.File), r.Line-s.Line) })
		for _, r := range lines {
			x := expectation{Place{cmp.Or(r.File, readings[i].File), r.Line}, r.Denied, len(questions), 0}
			for part := range r.Parts() {
				questions, x.count = append(questions, namedRule(doc.Attributes, part)), x.count+1
			}
			expected = append(expected, x)
		}
	}
	return derive(ctx, kb, options, func(s *session) TestResults { return s.test(expected, questions) })
}

func (s *session) test(expected []expectation, questions []Rule) TestResults {
	b := batch.New(format.Options{})
	for _, x := range expected {
		for _, r := range questions[x.first:][:x.count] {
			r.NonImplication = false
			if _, err := resolveStatement(s.Names(), r); err != nil && !s.allowUnknown {
				s.Fail(locate(err, x.File, x.Line))
			}
			s.Must(enterQuestion(b, r))
		}
	}
	s.verdicts = true
	answers := s.answerAll(b, "")
	results := TestResults{Failed: []FailedTest{}, Diagnostics: []Diagnostic{}, Revision: s.Header.Revision}
	for _, x := range expected {
		at := slices.Index(answers.Entailed[x.first:][:x.count], x.denied)
		if at < 0 {
			results.Passed++
			continue
		}
		rule, answer, place := questions[x.first+at], answers.At(x.first+at), x.inMessage()
		failure := diagnostic.New(SeverityError, "does-not-follow", place, "%v does not follow", rule)
		if x.denied {
			failure = diagnostic.New(SeverityError, "follows", place, "%v fails, since its rule follows", rule)
		} else if answer.Verdict == OutcomeRefuted {
			failure = diagnostic.New(SeverityError, "does-not-follow", place, "%v does not follow, and %s refutes it", rule, fault.Quote((*answer.Examples)[0]))
		}
		results.Failed, results.Diagnostics = append(results.Failed, FailedTest{x.Place, rule}), append(results.Diagnostics, failure)
	}
	return results
}
