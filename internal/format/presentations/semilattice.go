package presentations

// A presentation of a semilattice is a base already (4.2.1, Theorem 5): the
// relation a ∨ b ≥ c is the rule a, b → c, and an equation is a rule each way.
// With meets for joins the order turns round.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/fault"
)

var (
	joins   = []string{"∨", "+", "|", `\/`, `\vee`, `\lor`, "∪", "⊔"}
	meets   = []string{"∧", "^", "&", `/\`, `\wedge`, `\land`, "∩", "⊓", "*", "·"}
	atLeast = []string{">=", "≥", "⩾", `\geq`, `\ge`}
	atMost  = []string{"<=", "≤", "⩽", `\leq`, `\le`}
	refused = []string{"->", "=>", "→", "!=", "≠", "<", ">"}
	equals  = []string{"==", "=", "≈"}
)

// A presentation collects relations, each as the rule greater → smaller.
type presentation struct {
	*reader
	relations []engine.Rule
	operation string // "join" or "meet", once one has been used
	listed    bool   // the generators were listed, so another name is a typo
}

func (r *reader) semilattice() *engine.Base {
	p := presentation{reader: r}
	symbols := slices.Concat(joins, meets, atLeast, atMost, refused, equals, []string{",", ";", ":", "(", ")", "$"})
	written := 0
	for _, l := range r.lines {
		// An associative operation needs no brackets.
		tokens := slices.DeleteFunc(r.tokens(l, symbols...), func(t token) bool { return t.is("(", ")", "$") })
		if len(tokens) > 1 && tokens[1].is(":") {
			if among(tokens[0].text, "generators", "elements") {
				p.generators(l, tokens[2:])
				continue
			}
			if among(tokens[0].text, "relations") {
				tokens = tokens[2:]
			}
		}
		for _, relation := range cut(tokens, ",", ";") {
			if len(relation) > 0 {
				p.relation(l, relation)
				written++
			}
		}
	}
	r.report.Description = fmt.Sprintf("a %s-semilattice with %s and %s",
		cmp.Or(p.operation, "join"), fault.Counted(r.attributes.Len(), "generator"), fault.Counted(written, "relation"))
	r.note("the models other than the empty set are the elements of the free semilattice with these relations")
	return p.base()
}

func (p *presentation) generators(l line, tokens []token) {
	p.listed = true
	for _, t := range tokens {
		if !t.symbol {
			p.intern(p.attributes, l, t.text)
		} else if !t.is(",", ";") {
			p.fail(l, show(t.text)+" cannot stand in a list of generators", "put relations on lines of their own")
		}
	}
}

// relation reads a chain of terms, such as a ≤ b ∨ c = d.
func (p *presentation) relation(l line, tokens []token) {
	if at := slices.IndexFunc(tokens, func(t token) bool { return t.is(refused...) }); at >= 0 {
		p.fail(l, "a presentation cannot say "+show(tokens[at].text), "write <=, >= or =")
	}
	signs := slices.Concat(atLeast, atMost, equals)
	terms := cut(tokens, signs...)
	if len(terms) == 1 {
		p.fail(l, "expected a relation with <=, >= or =", `write one like "a v b >= c", or list names after "generators:"`)
	}
	left, at := p.term(l, terms[0]), len(terms[0])
	for _, next := range terms[1:] {
		right := p.term(l, next)
		if !tokens[at].is(atMost...) {
			p.relations = append(p.relations, engine.Rule{Premise: left, Conclusion: right})
		}
		if !tokens[at].is(atLeast...) {
			p.relations = append(p.relations, engine.Rule{Premise: right, Conclusion: left})
		}
		left, at = right, at+1+len(next)
	}
}

// term reads generators with the operation between them. Their places tell the
// letter v for a join from a generator of that name.
func (p *presentation) term(l line, tokens []token) engine.Set {
	var generators []int32
	for i, t := range tokens {
		if i%2 == 1 {
			p.operator(l, t)
			continue
		}
		if t.symbol {
			p.fail(l, "expected a generator, not "+show(t.text), "")
		}
		generator, added := p.intern(p.attributes, l, t.text)
		if added && p.listed {
			p.fail(l, show(t.text)+" is not among the generators", "")
		}
		generators = append(generators, generator)
	}
	if len(tokens)%2 == 0 {
		p.fail(l, "a generator is missing", `write a relation like "a v b >= c"`)
	}
	return engine.NewSet(generators...)
}

func (p *presentation) operator(l line, t token) {
	operation := "join"
	switch {
	case t.is(meets...) || strings.EqualFold(t.text, "meet"):
		operation = "meet"
	case !t.is(joins...) && !among(t.text, "v", "join"):
		p.fail(l, "expected a join before "+show(t.text), "write v or + between generators, and quote a name with spaces")
	}
	if p.operation = cmp.Or(p.operation, operation); p.operation != operation {
		p.fail(l, "the relations have both joins and meets", "a semilattice has one operation")
	}
}

func (p *presentation) base() *engine.Base {
	b := engine.NewBase(p.attributes.Len())
	for _, r := range p.relations {
		if p.operation == "meet" {
			r.Premise, r.Conclusion = r.Conclusion, r.Premise
		}
		if r.Conclusion = r.Conclusion.Minus(r.Premise); len(r.Conclusion) > 0 {
			b.Add(r)
		}
	}
	return b
}
