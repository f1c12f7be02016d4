package lattices

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/engine/models"
	"github.com/kbase/kbase/internal/engine/propagation"
	"github.com/kbase/kbase/internal/engine/sets"
	"github.com/kbase/kbase/internal/system/work"
)

const noLimit = 1 << 20

// checkClasses classifies the models of base by way of it, of Σ_GD and of M(F).
func checkClasses(t *testing.T, base *engine.Base) map[string]bool {
	t.Helper()
	b := newBrute(oracle.OfBase(base))
	want := b.classes()
	all := [][]Verdict{Classify(job, base, noLimit), Classify(job, b.GD(), noLimit)}
	if !b.Constrained() {
		all = append(all, ClassifyContext(job, b.Context()))
	}
	for way, verdicts := range all {
		for _, v := range verdicts {
			if v.Unknown != nil || (v.Witness == nil) != want[v.Class] || v.Witness != nil && !b.shows(v.Witness) {
				t.Fatalf("%s on %d attributes, way %d: %s should be %v: %+v, %v", oracle.ShowBase(base), b.N, way, v.Class, want[v.Class], v.Witness, v.Unknown)
			}
		}
	}
	return want
}

func TestClassesOfRandomSystems(t *testing.T) {
	defer func(long int) { propagation.Long = long }(propagation.Long)
	for b := range oracle.Bases(500, 6) {
		propagation.Long = 1 + b.Len()%2*100
		checkClasses(t, b)
	}
	for k := range oracle.Contexts(300, 6) {
		checkClasses(t, oracle.OfContext(k).Direct())
	}
}

// Random systems are rarely in the narrow classes, so these are, and the systems
// with one irreducible model or one rule less nearly are.
func TestClassesOfKnownSystemsAndTheirNeighbours(t *testing.T) {
	for _, c := range []struct {
		name, rules string
		n           int
		in, out     string
	}{
		{"(38)", oracle.Examples[0].Rules, 6, "acyclic convex-geometry", "matroid distributive modular"},
		{"3.2.1", oracle.Examples[1].Rules, 7, "distributive modular", "acyclic matroid convex-geometry"},
		{"(15)", oracle.Examples[2].Rules, 9, "distributive modular", "acyclic matroid convex-geometry"},
		{"3.5.1", oracle.Examples[3].Rules, 6, "acyclic convex-geometry", "matroid distributive modular"},
		{"(35)", oracle.Examples[4].Rules, 6, "", "acyclic matroid convex-geometry distributive modular"},
		{"pentagon", "2 → 1, 13 → 2", 3, "meet-semidistributive d-cycle-free", "modular join-distributive"},
		{"diamond on a stalk", "12 → 3, 13 → 2, 23 → 1, 1 → 4, 2 → 4, 3 → 4, 5 → 4", 5, "modular", "matroid distributive"},
		{"two diamonds", "12 → 3, 13 → 2, 23 → 1, 4 → 1, 5 → 1, 24 → 5, 25 → 4, 45 → 2", 5, "modular", "distributive"},
		{"Fano plane", lines("123", "145", "167", "246", "257", "347", "356"), 7, "matroid modular", "join-semidistributive"},
		{"three lines of it", lines("123", "145", "246"), 6, "t1", "matroid modular"},
		{"dual of a convex geometry", "3 → 1, 4 → 2, 14 → 3, 23 → 4", 4, "join-distributive", "distributive"},
		{"four points in a plane", "123 → 4, 124 → 3, 134 → 2, 234 → 1", 4, "matroid", "modular"},
		{"points on a line", "13 → 2, 14 → 23, 15 → 234, 24 → 3, 25 → 34, 35 → 4", 5, "convex-geometry join-semidistributive", "d-cycle-free"},
	} {
		base := oracle.ParseBase(c.n, c.rules)
		is := checkClasses(t, base)
		for _, class := range strings.Fields(c.in + " " + c.out) {
			if is[class] != slices.Contains(strings.Fields(c.in), class) {
				t.Errorf("%s: %s is %v", c.name, class, is[class])
			}
		}
		irreducible := oracle.OfBase(base).Context()
		checkClasses(t, oracle.OfContext(Transpose(engine.NewContext(c.n, oracle.Rows(irreducible)[:min(irreducible.Len(), 7)]...))).GD())
		for i := range irreducible.Len() {
			checkClasses(t, oracle.OfContext(engine.NewContext(c.n, slices.Delete(oracle.Rows(irreducible), i, i+1)...)).Direct())
		}
		for i := range min(base.Len(), 6) {
			fewer := engine.NewBase(c.n)
			for j, r := range base.All() {
				if j != i {
					fewer.Add(r)
				}
			}
			checkClasses(t, fewer)
		}
	}
}

// lines returns the rules by which two points of a line give the third.
func lines(all ...string) string {
	var rules []string
	for _, l := range all {
		rules = append(rules, l[:2]+" → "+l[2:], l[1:]+" → "+l[:1], l[:1]+l[2:]+" → "+l[1:2])
	}
	return strings.Join(rules, ", ")
}

// diamonds returns a product of n lattices M₃, which is a modular matroid.
func diamonds(n int32) *engine.Base {
	b := engine.NewBase(int(3 * n))
	for a := range 3 * n {
		line := engine.Set{a / 3 * 3, a/3*3 + 1, a/3*3 + 2}
		b.Add(engine.Rule{Premise: sets.Without(line, a), Conclusion: engine.Set{a}})
	}
	return b
}

func TestOnlyAHardClassMeetsTheLimit(t *testing.T) {
	for _, limit := range []int{131, 132} {
		for _, v := range Classify(job, diamonds(44), limit) {
			yes := slices.Contains([]string{"matroid", "modular", "t0", "t-half", "t1"}, v.Class)
			if (v.Witness == nil) != yes || errors.Is(v.Unknown, work.ErrLimit) != (v.Class == "matroid" && limit < 132) {
				t.Errorf("limit %d: %+v", limit, v)
			}
		}
	}
}

func TestAStoppedJobLeavesClassesUnknown(t *testing.T) {
	stop := errors.New("stop")
	var verdicts []Verdict
	ctx, cancel := context.WithCancelCause(t.Context())
	work.Run(ctx, work.Limits{}, func(job *work.Job) {
		cancel(stop)
		verdicts = Classify(job, diamonds(2), noLimit)
	})
	if len(verdicts) != len(classes) || slices.ContainsFunc(verdicts, func(v Verdict) bool { return v.Unknown != stop }) {
		t.Errorf("got %+v", verdicts)
	}
}

func TestAWideContextAgreesWithItsRules(t *testing.T) {
	b := diamonds(44)
	k := models.Irreducible(job, b)
	fromRules := Classify(job, b, noLimit)
	for _, threads := range []int{1, 3} {
		for i, v := range ClassifyContext(work.Unlimited(threads), k) {
			if v.Unknown != nil || (v.Witness == nil) != (fromRules[i].Witness == nil) {
				t.Errorf("%+v, but from rules %+v", v, fromRules[i])
			}
		}
		for p, related := range DRelation(work.Unlimited(threads), k) {
			if want := b.Rule(p).Premise; !slices.Equal(related, want) {
				t.Errorf("%d D %v, want %v", p, related, want)
			}
		}
	}
}

// walks counts the questions to an operator that may walk all along a chain.
type walks struct {
	engine.Operator
	count int
}

func (w *walks) Close(dst, set engine.Set) (engine.Set, bool) {
	w.count += min(len(set), 1)
	return w.Operator.Close(dst, set)
}

func (w *walks) Entails(r engine.Rule) bool {
	if len(r.Premise) > 0 && !slices.Equal(r.Conclusion, engine.Set{r.Premise[0] + 1}) {
		w.count++
	}
	return w.Operator.Entails(r)
}

func TestALongCycleTakesFewClosures(t *testing.T) {
	const n = 2000
	for _, back := range []int32{0, n / 2, n - 1} {
		b, w := engine.NewBase(n+1, engine.Rule{Premise: engine.Set{n}, Conclusion: engine.Set{back}}), new(walks)
		for a := range int32(n) {
			b.Add(engine.Rule{Premise: engine.Set{a}, Conclusion: engine.Set{a + 1}})
		}
		verdicts := classify(work.Unlimited(1), 0, func(job *work.Job, limit *int) *classifier {
			s := systemOfBase(job, b, limit)
			w.Operator, s.op = s.op, w
			return &classifier{horn: s, whole: s}
		})
		if w.count > 100 || slices.ContainsFunc(verdicts, func(v Verdict) bool { return v.Unknown != nil }) {
			t.Errorf("a cycle back to %d took %d closures", back, w.count)
		}
	}
}

func TestAChainWithAConstraintTakesFewClosuresForEachAttribute(t *testing.T) {
	const n = 200
	b, w := engine.NewBase(n+2, engine.Rule{Premise: engine.Set{n, n + 1}, Constraint: true}), new(walks)
	for a := range int32(n) {
		b.Add(engine.Rule{Premise: engine.Set{a}, Conclusion: engine.Set{a + 1}})
	}
	job := work.Unlimited(1)
	s := systemOfBase(job, systemOfBase(job, b, new(int)).unconstrained(), new(int))
	w.Operator, s.op = s.op, w
	if witness := s.joinDistributive(); witness == nil || witness.Law != Semimodular || w.count > 20*n {
		t.Errorf("got %v after %d closures", witness, w.count)
	}
}
