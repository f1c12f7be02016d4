package counting

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/system/work"
)

func counter(attributes int, said ...logic.Statement) *Counter {
	f := NewFormula(attributes)
	for _, s := range said {
		f.Add(s)
	}
	return New(work.Unlimited(1), f)
}

func counterOf(b *engine.Base) *Counter {
	var said []logic.Statement
	for _, r := range b.All() {
		said = append(said, logic.StatementOf(r))
	}
	return counter(b.Attributes(), said...)
}

func all(literals ...logic.Literal) logic.Side   { return logic.Side{Literals: literals} }
func anyOf(literals ...logic.Literal) logic.Side { return logic.Side{Literals: literals, Any: true} }

// drawRules draws statements of every form, and often the tree of a feature model below them.
func drawRules(rng *rand.Rand, n int) (said []logic.Statement) {
	imply := func(premise, conclusion logic.Side) {
		said = append(said, logic.Statement{Premise: premise, Conclusion: conclusion})
	}
	for first, tree := int32(1), rng.IntN(3) > 0; tree && int(first) < n; {
		parent := logic.Has(rng.Int32N(first))
		var children []logic.Literal
		for size := 1 + rng.IntN(4); len(children) < size && int(first) < n; first++ {
			children = append(children, logic.Has(first)+logic.Literal(rng.IntN(8)/7))
		}
		imply(anyOf(children...), all(parent))
		if rng.IntN(3) > 0 {
			imply(all(parent), anyOf(children...))
		}
		switch rng.IntN(4) {
		case 0:
			said = append(said, logic.Statement{Premise: all(parent), Conclusion: all(children...), Group: drawGroup(rng)})
		case 1:
			for i, child := range children {
				imply(anyOf(children[:i]...), all(child.Not()))
			}
		}
	}
	side := func(sizes ...int) (s logic.Side) {
		for range sizes[rng.IntN(len(sizes))] {
			if l := logic.Literal(rng.IntN(2 * n)); !slices.Contains(s.Literals, l) {
				s.Literals = append(s.Literals, l)
			}
		}
		s.Any = rng.IntN(3) == 0
		return s
	}
	for range rng.IntN(1 + rng.IntN(2*n)) {
		s := logic.Statement{Premise: side(0, 1, 1, 2, 2, 2, 2, 3, 3, 4), Conclusion: side(1, 1, 1, 2, 2, 3, 5), Both: rng.IntN(12) == 0}
		s.Conclusion.Any = rng.IntN(3) > 0
		if rng.IntN(5) == 0 {
			s.Conclusion, s.Both, s.Group = all(side(1, 2, 3, 4, 5, 7).Literals...), false, drawGroup(rng)
		}
		said = append(said, s)
	}
	return said
}

func drawGroup(rng *rand.Rand) logic.Group {
	return [...]logic.Group{logic.AtMostOne, logic.ExactlyOne}[rng.IntN(2)]
}

func modelsOf(n int, said []logic.Statement) (models []oracle.Mask) {
	for m := range oracle.Mask(1) << n {
		set := m.Set()
		if !slices.ContainsFunc(said, func(s logic.Statement) bool { return !s.Holds(set) }) {
			models = append(models, m)
		}
	}
	return models
}

func TestCountsAndSamplesUnderAllSettings(t *testing.T) {
	settings := []*int{&maxDensity, &maxWidth, &maxMatrix, &maxRepeats, &maxList, &trialLength}
	for _, setting := range settings {
		defer func(value int) { *setting = value }(*setting)
	}
	rng := oracle.Seeded(1)
	for range 4000 {
		maxDensity, maxWidth, maxMatrix = rng.IntN(8), rng.IntN(8), rng.IntN(30)
		maxRepeats, maxList, trialLength = rng.IntN(8), 2+rng.IntN(4), rng.IntN(2)
		n := 1 + rng.IntN(10)
		said := drawRules(rng, n)
		want, got := modelsOf(n, said), new(big.Int)
		c := counter(n, said...)
		if c != nil {
			c.cache.room = 1 << rng.IntN(16)
			got = c.Count()
		}
		if got.Int64() != int64(len(want)) {
			t.Fatalf("%v on %d attributes: %v models, want %d", said, n, got, len(want))
		}
		if len(want) > 0 && len(want) < 60 && rng.IntN(4) == 0 {
			c.cache.room = 1 << 20
			drawsEvenly(t, c, rng, want)
		}
	}
}

// drawsEvenly is Pearson's test, at six standard deviations.
func drawsEvenly(t *testing.T, c *Counter, rng *rand.Rand, want []oracle.Mask) {
	t.Helper()
	const expected = 30
	seen := map[oracle.Mask]float64{}
	for range expected * len(want) {
		seen[oracle.MaskOf(c.Sample(rng))]++
	}
	chiSquare, cells := 0.0, float64(len(want))
	for _, m := range want {
		chiSquare += (seen[m] - expected) * (seen[m] - expected) / expected
	}
	if len(seen) != len(want) || chiSquare > cells+6*math.Sqrt(2*cells)+6 {
		t.Fatalf("drew %v, want each of %v", seen, want)
	}
}

func TestTree(t *testing.T) {
	const n = 5000
	rng, b := oracle.Seeded(1), engine.NewBase(n)
	below := make([]*big.Int, n) // the models of a subtree that have its root
	for a := range below {
		below[a] = big.NewInt(1)
	}
	for a := int32(n - 1); a > 0; a-- {
		parent := max(0, a-1-rng.Int32N(200))
		b.Add(engine.Rule{Premise: engine.Set{a}, Conclusion: engine.Set{parent}})
		below[parent].Mul(below[parent], new(big.Int).Add(below[a], big.NewInt(1)))
	}
	b.Add(engine.Rule{Conclusion: engine.Set{0}})
	c := counterOf(b)
	if got := c.Count(); got.Cmp(below[0]) != 0 {
		t.Errorf("%v models, want %v", got, below[0])
	}
	model := c.Sample(rng)
	if closure, _ := engine.NewIndex(b).Chainer().Close(nil, model); len(closure) != len(model) {
		t.Errorf("drew %v, which is no model", model)
	}
}

// No two neighbours on a path: Fibonacci many models, and an end is in 1/φ² of them.
func TestPath(t *testing.T) {
	const n, draws = 150, 1500
	b, want, before := engine.NewBase(n), big.NewInt(2), big.NewInt(1)
	for a := range int32(n - 1) {
		b.Add(engine.Rule{Premise: engine.Set{a, a + 1}, Constraint: true})
		want, before = before.Add(before, want), want
	}
	c, rng := counterOf(b), oracle.Seeded(1)
	if got := c.Count(); got.Cmp(want) != 0 {
		t.Errorf("%v models, want %v", got, want)
	}
	var shares [n]float64
	for range draws {
		for _, a := range c.Sample(rng) {
			shares[a] += 1.0 / draws
		}
	}
	for a := range n {
		want := 1 / (1 + math.Phi*math.Phi) // far from the ends
		if a == 0 {
			want = 1 / (math.Phi * math.Phi)
		}
		if (a == 0 || a > 5 && a < n-5) && math.Abs(shares[a]-want) > 0.05 {
			t.Errorf("attribute %d is in %.3f of the samples, want %.3f", a, shares[a], want)
		}
	}
}

func TestLongPremise(t *testing.T) {
	const k = 10000
	c := counterOf(engine.NewBase(k+1, engine.Rule{Premise: engine.Universe(k), Conclusion: engine.Set{k}}))
	want := new(big.Int).Lsh(big.NewInt(1), k+1)
	if got := c.Count(); got.Cmp(want.Sub(want, big.NewInt(1))) != 0 || c.variables > 3 {
		t.Errorf("%d variables were left to search, and %v models found", c.variables, got)
	}
}

// Under p, exactly one of k members holds. In the second case each also needs a partner.
func TestLongGroups(t *testing.T) {
	const k, p = 2000, 4000
	var members []logic.Literal
	var needs []logic.Statement
	for a := range int32(k) {
		members = append(members, logic.Has(a))
		needs = append(needs, logic.Statement{Premise: all(logic.Has(a)), Conclusion: anyOf(logic.Has(k+a), logic.Has(p))})
	}
	group := logic.Statement{Premise: all(logic.Has(p)), Conclusion: all(members...), Group: logic.ExactlyOne}
	power := func(base int64) *big.Int { return new(big.Int).Exp(big.NewInt(base), big.NewInt(k), nil) }
	withP := new(big.Int).Mul(big.NewInt(k), power(2))
	for withoutP, said := range map[int64][]logic.Statement{4: {group}, 3: append(needs, group)} {
		c := counter(p+1, said...)
		if got := c.Count(); got.Cmp(plus(withP, power(withoutP))) != 0 {
			t.Errorf("%d statements have %v models", len(said), got)
		}
	}
}

// Exactly one product is chosen, and gives two of 120 features.
func TestACatalogue(t *testing.T) {
	const features = 120
	for _, products := range []int32{100, 1500} {
		rng, group := oracle.Seeded(1), logic.Statement{Group: logic.ExactlyOne}
		var said []logic.Statement
		for a := range products {
			gives := all(logic.Has(products+rng.Int32N(features/2)), logic.Has(products+features/2+rng.Int32N(features/2)))
			said = append(said, logic.Statement{Premise: all(logic.Has(a)), Conclusion: gives})
			group.Conclusion.Literals = append(group.Conclusion.Literals, logic.Has(a))
		}
		got := counter(int(products)+features, append(said, group)...).Count()
		if want := new(big.Int).Lsh(big.NewInt(int64(products)), features-2); got.Cmp(want) != 0 {
			t.Errorf("%d products have %v models, want %v", products, got, want)
		}
	}
}
