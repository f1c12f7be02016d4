package request

import (
	"context"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/query"
)

// An Explore says where the rules of an exploration go.
type Explore struct {
	Rules string `json:"rules,omitempty" about:"The knowledge base of background and accepted rules; by default the context's name with -rules. A knowledge base of rules is its own."`
}

// An Exploration is of a context or, with Open, of the open questions of a base of rules.
type Exploration struct {
	*query.Exploration
	Open bool
}

// Of returns the exploration that suits the kind of kb. One that has only attributes
// becomes a context, unless it is named for the rules too.
func (r Explore) Of(ctx context.Context, kb *query.KB) Exploration {
	status, err := kb.Status(ctx)
	holdsTheRules := r.Rules == kb.Name() || r.Rules == "" && status.Rules+status.Examples+status.NonImplications > 0
	if err == nil && status.Kind == query.KindRules && holdsTheRules {
		return Exploration{kb.Explore(kb.Name()), true}
	}
	return Exploration{kb.Explore(r.Rules), false}
}

// A Question is the next of an exploration.
type Question struct {
	Done     bool        `json:"done"`
	Question *query.Rule `json:"question,omitempty"`

	Open    int `json:"open,omitempty" about:"On a base of rules, how many questions are left to ask."`
	IfTrue  int `json:"ifTrue,omitempty" about:"How many open questions this one would settle as a rule."`
	IfFalse int `json:"ifFalse,omitempty" about:"And how many a counterexample would."`
}

// Ask returns the next question. Only open questions can be narrowed or skipped.
func (x Exploration) Ask(ctx context.Context, scope Scope, about []string, skipped []query.Rule, options ...query.Option) (Question, error) {
	if !x.Open {
		if len(about)+len(skipped) > 0 {
			return Question{}, fault.Invalid("the questions about a context build on each other, so none can be left out")
		}
		if scope != (Scope{}) {
			return Question{}, fault.Invalid("signs and assumptions are for the open questions of a base of rules, and this explores a context")
		}
		rule, open, err := x.Next(ctx, options...)
		if !open {
			return Question{Done: true}, err
		}
		return Question{Question: &rule}, nil
	}
	options, err := scope.Options(ctx, x.Rules(), about, options...)
	if err != nil {
		return Question{}, err
	}
	questions, err := x.Rules().OpenQuestions(ctx, append(options, query.Skipping(skipped...))...)
	if err != nil || questions.Len() == 0 {
		return Question{Done: true}, err
	}
	best := questions.At(0)
	return Question{Question: new(best.Rule()), Open: questions.Total, IfTrue: best.IfTrue, IfFalse: best.IfFalse}, nil
}

// Deny stores a counterexample with the traits given. On a context it may lack none by name.
func (x Exploration) Deny(ctx context.Context, question query.Rule, name string, traits []query.Literal, options ...query.Option) (query.Change, error) {
	object := query.Object{Name: name}
	for _, l := range traits {
		if l.Not {
			return x.Refute(ctx, question, name, traits, options...)
		}
		object.Attributes = append(object.Attributes, l.Attribute)
	}
	return x.Reject(ctx, question, object, options...)
}
