package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

func askRoutes() []*route {
	return []*route{
		on("entails", "POST /kbs/{kb}/entails", light, "Ask whether a rule follows", entails),
		on("entailsBatch", "POST /kbs/{kb}/batch", heavy, "Ask whether each of many rules follows, on one revision", entailsBatch),
		on("closure", "POST /kbs/{kb}/closure", light, "Find all that follows from a set", closure),
		on("consistent", "POST /kbs/{kb}/consistent", light, "Ask whether some model has all of a set", consistent),
		on("why", "POST /kbs/{kb}/why", light, "Get a rule's proof, or a counterexample", why),
		on("repair", "POST /kbs/{kb}/repair", heavy, "Find the minimal sets of stored rules whose removal ends an entailment", repair),
		on("equivalent", "POST /kbs/{kb}/equivalent", heavy, "Ask whether another knowledge base has the same models", equivalent),
	}
}

// naming says how a question is read.
type naming struct {
	strictness
	Letters bool `json:"letters,omitempty" about:"In text, read each character as a name: AB -> C."`
	request.Asking
}

func (n naming) options(c *call, more query.Option) []query.Option {
	return c.options(n.Options(more)...)
}

type asking struct {
	naming
	Method query.Method `json:"method,omitempty" about:"auto, forward, models, direct or d. All but auto build the artifact that they need."`
}

func (a asking) isHeavy() bool { return a.Method != "" && a.Method != query.MethodAuto }

func (a asking) options(c *call) []query.Option {
	return a.naming.options(c, query.Using(cmp.Or(a.Method, query.MethodAuto)))
}

type entailsInput struct {
	Rule writtenRule `json:"rule"`
	asking
}

func entails(c *call, in *entailsInput) (query.Answer, error) {
	rules, err := in.Rule.parseAll(c, in.Letters)
	if err != nil {
		return query.Answer{}, err
	}
	answer, _, err := request.Entails(c, c.kb, rules, in.options(c)...)
	return answer, err
}

type batchInput struct {
	Rules []writtenRule `json:"rules"`
	asking
}

// entailsBatch gives one answer for each item: whether all of its rules follow.
func entailsBatch(c *call, in *batchInput) (query.Answers, error) {
	c.vocabulary = c.kb.Vocabulary(c)
	rules, ends := make([]query.Rule, 0, len(in.Rules)), make([]int, len(in.Rules))
	for i, item := range in.Rules {
		if c.Err() != nil {
			return query.Answers{}, context.Cause(c)
		}
		parsed, err := item.parseAll(c, in.Letters)
		if err != nil {
			return query.Answers{}, inItem(err, "rules", i, len(in.Rules))
		}
		rules = append(rules, parsed...)
		ends[i] = len(rules)
	}
	answers, err := c.kb.EntailsAll(c, rules, append(in.options(c), query.WithVerdicts())...)
	if err != nil {
		return query.Answers{}, err
	}
	byItem, start := query.Answers{Entailed: make([]bool, len(ends)), Plan: answers.Plan}, 0
	for i, end := range ends {
		answer, _ := request.Conjunction(answers, start, end)
		byItem.Entailed[i], start = answer.Entailed, end
		if answer.Verdict != "" {
			byItem.Verdicts, byItem.Examples = append(byItem.Verdicts, answer.Verdict), append(byItem.Examples, answer.RefutedBy())
		}
	}
	return byItem, nil
}

// inItem says in which of a list's n items an error lies.
func inItem(err error, list string, i, n int) error {
	p := problemOf(err)
	if n > 1 {
		p.Message = fmt.Sprintf("%s[%d]: %s", list, i, p.Message)
	}
	return p
}

type setInput struct {
	Set   writtenSet `json:"set,omitzero"`
	Lacks []string   `json:"lacks,omitempty" about:"Attributes that the models lack. A set that is text may say so with not."`
	asking
}

func (in *setInput) traits(c *call) (query.Traits, error) {
	if in.Set.text == nil {
		set, err := in.Set.parse(c, in.Letters)
		return query.Traits{Has: set, Lacks: in.Lacks}, err
	}
	literals, err := c.kb.ParseLiterals(c, *in.Set.text, c.reading(in.Letters)...)
	traits := query.TraitsOf(literals)
	traits.Lacks = append(traits.Lacks, in.Lacks...)
	return traits, err
}

type closureInput struct {
	setInput
	Excluded bool `json:"excluded,omitempty" about:"Also list the attributes that the set rules out."`
}

func closure(c *call, in *closureInput) (request.Closure, error) {
	traits, err := in.traits(c)
	if err != nil {
		return request.Closure{}, err
	}
	return request.Close(c, c.kb, traits, append(in.options(c), when(in.Excluded, query.Excluded()))...)
}

type consistentInput struct {
	setInput
	Explain bool `json:"explain,omitempty" about:"Give a model, or a conflict with its proof and the ways out."`
	Limit   int  `json:"limit,omitempty" about:"The most ways out to list; 100 by default."`
}

func (in *consistentInput) isHeavy() bool { return in.Explain || in.setInput.isHeavy() }

type consistency struct {
	query.Consistency
	Method query.Method `json:"method"`
}

func consistent(c *call, in *consistentInput) (consistency, error) {
	traits, err := in.traits(c)
	if err != nil {
		return consistency{}, err
	}
	if in.Explain {
		explained, err := c.kb.ExplainChoices(c, traits, append(in.options(c), query.Limit(cmp.Or(in.Limit, 100)))...)
		return consistency{explained, query.MethodSearch}, err
	}
	closed, err := c.kb.ClosureOf(c, traits, in.options(c)...)
	if errors.Is(err, query.ErrInconsistent) { // that is the question here
		err = nil
	}
	return consistency{query.Consistency{Consistent: closed.Consistent, Revision: closed.Revision}, closed.Method}, err
}

type explainInput struct {
	Rule  writtenRule `json:"rule"`
	Limit int         `json:"limit,omitempty" about:"The most objects, or repairs, to list; 100 by default."`
	naming
}

func (in *explainInput) options(c *call) []query.Option {
	return in.naming.options(c, query.Limit(cmp.Or(in.Limit, 100)))
}

type explanation struct {
	Rule query.Rule `json:"rule" about:"The question, as it was read."`
	query.Explanation
}

func why(c *call, in *explainInput) (e explanation, err error) {
	if e.Rule, err = in.Rule.parse(c, in.Letters); err == nil {
		e.Explanation, err = c.kb.Why(c, e.Rule, in.options(c)...)
	}
	return e, err
}

func repair(c *call, in *explainInput) (query.Repairs, error) {
	rule, err := in.Rule.parse(c, in.Letters)
	if err != nil {
		return query.Repairs{}, err
	}
	return c.kb.Repair(c, rule, in.options(c)...)
}

type equivalentInput struct {
	Other string `json:"other" about:"A knowledge base in the same database."`
}

func equivalent(c *call, in *equivalentInput) (query.Equivalence, error) {
	return c.kb.Equivalent(c, c.handler.db.KB(in.Other), c.options()...)
}
