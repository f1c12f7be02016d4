package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/kbase/kbase/internal/engine/lattices"
	"github.com/kbase/kbase/internal/snapshot"
)

// classifyLimit is the most members of M(F) that [KB.Classify] lists unless told otherwise.
const classifyLimit = 10000

// A Verdict says whether the models are in a class. If Holds is false, it has
// either a witness or a reason why the answer is unknown.
type Verdict struct {
	Class   string
	Holds   bool
	Witness *Witness
	Unknown error // an [ErrLimit], or [context.DeadlineExceeded]
}

// A Witness shows that a law of a class fails. Its sets stand for their closures.
// docs/structure.md says what the fields hold for each law.
type Witness struct {
	Law        string     `json:"law"`
	Sets       [][]string `json:"sets,omitempty"`
	Attributes []string   `json:"attributes,omitempty"`
	Rules      []Rule     `json:"rules,omitempty"`
}

// Classify decides these classes, in this order: acyclic, quasi-acyclic,
// component-wise-quadratic (3.5); topological, matroid, convex-geometry,
// distributive, modular (4.1); meet-distributive, join-distributive,
// meet-semidistributive, join-semidistributive (Expansion 16); d-cycle-free
// (Expansion 18); t0, t-half, t1 (Expansion 14).
//
// On rules, four of them may need M(F), and are unknown if that has more members
// than [Limit], or than 10,000 without one. A deadline or the memory budget that
// stops the tests is no error either: the classes that are left are unknown.
//
// It takes [Horn] too, without which rules that are not Horn are an [ErrNotHorn].
func (kb *KB) Classify(ctx context.Context, options ...Option) ([]Verdict, error) {
	return derive(ctx, kb, kb.taking(options, "Horn Limit"), func(s *session) []Verdict {
		attributes := s.Names()
		var found []lattices.Verdict
		if k := s.Table(); k != nil && !k.Constrained() {
			found = lattices.ClassifyContext(s.Job, k)
		} else {
			found = lattices.Classify(s.Job, s.Base(), cmp.Or(s.limit, classifyLimit))
		}
		if errors.Is(ctx.Err(), context.Canceled) {
			s.Fail(context.Cause(ctx))
		}
		verdicts := make([]Verdict, len(found))
		for i, v := range found {
			verdicts[i] = Verdict{Class: v.Class, Holds: v.Witness == nil && v.Unknown == nil, Unknown: v.Unknown}
			if v.Witness != nil {
				verdicts[i].Witness = namedWitness(attributes, v.Witness)
			}
		}
		return verdicts
	})
}

func namedWitness(d snapshot.Dictionary, w *lattices.Witness) *Witness {
	witness := &Witness{Law: string(w.Law), Attributes: d.Names(w.Attributes)}
	for _, set := range w.Sets {
		witness.Sets = append(witness.Sets, d.Names(set))
	}
	for _, r := range w.Rules {
		witness.Rules = append(witness.Rules, named(d, r))
	}
	return witness
}

// witnessWording has the sets as s1…, the attributes as a1…, the first rule as r1
// and all rules as r*.
var witnessWording = map[lattices.Law]string{
	lattices.Acyclic:              "a cycle of prime implicates: r*",
	lattices.QuasiAcyclic:         "a1 and a2 are not equivalent, but on a cycle: r*",
	lattices.Quadratic:            "in r1, both a1 and a2 are on a cycle with the conclusion",
	lattices.DCycleFree:           "a cycle of minimal join covers: r*",
	lattices.Topological:          "r1 needs all of its premises",
	lattices.Exchange:             "given s1, a1 brings a2, but a2 does not bring a1",
	lattices.AntiExchange:         "given s1, a1 and a2 bring each other",
	lattices.Distributive:         "x ∧ (y ∨ z) ≠ (x ∧ y) ∨ (x ∧ z) for x = s1, y = s2, z = s3",
	lattices.Modular:              "x ≤ z but x ∨ (y ∧ z) ≠ (x ∨ y) ∧ z for x = s1, y = s2, z = s3",
	lattices.Semimodular:          "y covers x ∧ y but x < z < x ∨ y for x = s1, y = s2, z = s3",
	lattices.MeetSemidistributive: "x ∧ y = x ∧ z ≠ x ∧ (y ∨ z) for x = s1, y = s2, z = s3",
	lattices.JoinSemidistributive: "x ∨ y = x ∨ z ≠ x ∨ (y ∧ z) for x = s1, y = s2, z = s3",
	lattices.T0:                   "a1 and a2 are equivalent",
	lattices.THalf:                "a1 is equivalent to s1",
	lattices.T1:                   "a1 gives a2",
}

// String explains the witness in one line.
func (w *Witness) String() string {
	var pairs, rules []string
	for i, set := range w.Sets {
		written := "{}"
		if len(set) > 0 {
			written = "{" + FormatSet(set) + "}"
		}
		pairs = append(pairs, fmt.Sprint("s", i+1), written)
	}
	for i, a := range w.Attributes {
		pairs = append(pairs, fmt.Sprint("a", i+1), FormatSet([]string{a}))
	}
	for _, r := range w.Rules {
		rules = append(rules, r.String())
	}
	if len(rules) > 0 {
		pairs = append(pairs, "r1", rules[0], "r*", strings.Join(rules, "; "))
	}
	return strings.NewReplacer(pairs...).Replace(witnessWording[lattices.Law(w.Law)])
}
