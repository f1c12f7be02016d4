package server

import (
	"slices"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func exploreRoutes() []*route {
	return []*route{
		on("nextQuestion", "GET /kbs/{kb}/exploration", heavy, "Get the next question about a context of examples, or the best open question of a base of rules", nextQuestion),
		on("acceptRule", "POST /kbs/{kb}/exploration/accept", writes, "Accept a rule", acceptRule),
		on("rejectRule", "POST /kbs/{kb}/exploration/reject", writes, "Reject a rule, by a counterexample", rejectRule),
		on("undoAnswer", "POST /kbs/{kb}/exploration/undo", writes, "Take back the last answer", undoAnswer),
	}
}

type questionInput struct {
	request.Explore
	narrowing
	Skip []string `json:"skip,omitempty" about:"Open questions not to ask, each written as a rule."`
}

func nextQuestion(c *call, in *questionInput) (request.Question, error) {
	about, err := in.attributes(c)
	if err != nil {
		return request.Question{}, err
	}
	skipped := make([]query.Rule, len(in.Skip))
	for i, text := range in.Skip {
		skipped[i], err = request.ParseRule(c, c.kb, text, c.reading(false)...)
		if err != nil {
			return request.Question{}, inItem(err, "skip", i, len(in.Skip))
		}
	}
	return in.Of(c, c.kb).Ask(c, in.Scope, about, skipped, c.options(c.reading(false)...)...)
}

type acceptInput struct {
	Rule writtenRule `json:"rule"`
	request.Explore
	request.Expectation
}

func acceptRule(c *call, in *acceptInput) (query.Change, error) {
	rule, err := in.Rule.parse(c, false)
	if err != nil {
		return query.Change{}, err
	}
	return in.Of(c, c.kb).Accept(c, rule, c.options(in.Option())...)
}

type rejectInput struct {
	acceptInput
	Counterexample query.Object `json:"counterexample" about:"Of a context, with all attributes that it has. On a base of rules, with those that it is known to have."`
	Lacks          []string     `json:"lacks,omitempty" about:"On a base of rules, the attributes that the counterexample is known to lack."`
}

func rejectRule(c *call, in *rejectInput) (query.Change, error) {
	rule, err := in.Rule.parse(c, false)
	if err != nil {
		return query.Change{}, err
	}
	var traits []query.Literal
	for i, name := range slices.Concat(in.Counterexample.Attributes, in.Lacks) {
		traits = append(traits, query.Literal{Attribute: name, Not: i >= len(in.Counterexample.Attributes)})
	}
	return in.Of(c, c.kb).Deny(c, rule, in.Counterexample.Name, traits, c.options(in.Option())...)
}

func undoAnswer(c *call, in *request.Explore) (query.Change, error) { return in.Of(c, c.kb).Undo(c) }
