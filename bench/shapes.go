package main

// Plain shapes whose input and output are linear, so that the time should be too.

import (
	"bufio"
	"context"
	"fmt"
	"math/big"
	"os"
	"strconv"
	"strings"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/query"
)

var _ = register(table{name: "growth-shapes", title: "Growth on plain shapes: the last rows of `growth` alone", run: func(b *bench) {
	b.growthHeader()
	growShapes(b)
}})

func growShapes(b *bench) {
	for _, shape := range []struct {
		name string
		grow func(*bench, series, int)
		size int
	}{
		{"star", growStar, 10_000},
		{"chain", growChain, 10_000},
		{"pairs", growChainOfPairs, 10_000},
		{"constrained", growConstrainedChain, 10_000},
		{"knotted", growKnottedChain, 10_000},
		{"cycle", growCycle, 10_000},
		{"group", growGroup, 2000},
		{"premise", growPremise, 10_000},
		{"pibase", growDBasis, 1000},
		{"bases", growBases, 200},
		{"wide", growWide, 1000},
		{"hard", growHard, 1000},
		{"aliases", growAliases, 10_000},
		{"duals", growDuals, 1000},
		{"lint", growLint, 2000},
	} {
		if b.wants(shape.name) {
			s := series{}
			shape.grow(b, s, shape.size)
			shape.grow(b, s, 10*shape.size)
		}
	}
}

// derive times a command without the cache, and checks that its output has want in it.
func (b *bench) derive(db, want string, args ...string) result {
	r := b.measure(b.kbase(db, append(args, "--no-cache")...))
	if !strings.Contains(r.stdout, want) {
		fail("%s printed %.200q, without %.200q", strings.Join(args, " "), r.stdout, want)
	}
	return r
}

// unaryDatabase has a rule to each of n attributes, from the one that premise names.
func (b *bench) unaryDatabase(name string, n int, premise func(a int32) int32) string {
	base := engine.NewBase(n + 1)
	for a := range int32(n) {
		base.Add(engine.Rule{Premise: engine.Set{premise(a + 1)}, Conclusion: engine.Set{a + 1}})
	}
	return b.database(b.rulesFile(fmt.Sprint(name, "-", n), base))
}

func growStar(b *bench, s series, n int) {
	const input = "10,000 rules, a star"
	db := b.unaryDatabase("star", n, func(int32) int32 { return 0 })
	s.minimum(b, input, db, 1)
	s.record(b, "`normalize`", input, b.derive(db, `"form":"BCNF","decompositions"`, "normalize", "--json"))
}

// chainDatabase has n rules, each from so many neighbours to the next, and some more.
func (b *bench) chainDatabase(name string, n int, premises int32, more ...engine.Rule) string {
	base := engine.NewBase(n+3, more...)
	for a := range int32(n) {
		base.Add(engine.Rule{Premise: engine.NewSet(a, a+premises-1), Conclusion: engine.Set{a + premises}})
	}
	return b.database(b.rulesFile(fmt.Sprint(name, "-", n), base))
}

func (s series) minimum(b *bench, input, db string, rules int) {
	minimum := b.derive(db, "", "basis", "minimum", "--count")
	agree(input, minimum.count(), rules)
	s.record(b, "`basis minimum`", input, minimum)
}

func growChain(b *bench, s series, n int) {
	const input = "10,000 rules, a chain"
	db := b.chainDatabase("chain", n, 1)
	s.minimum(b, input, db, n)
	s.record(b, "`normalize`", input, b.derive(db, `"form":"BCNF","tables"`, "normalize", "--json"))
}

func growChainOfPairs(b *bench, s series, n int) {
	s.minimum(b, "10,000 rules, a chain with two premises each", b.chainDatabase("pairs", n, 2), n)
}

func growConstrainedChain(b *bench, s series, n int) {
	constraint := engine.Rule{Premise: engine.Set{int32(n), int32(n) + 2}, Constraint: true}
	s.minimum(b, "10,000 rules, a chain with a constraint", b.chainDatabase("constrained", n, 1, constraint), n+1)
}

func growKnottedChain(b *bench, s series, n int) {
	back := engine.Rule{Premise: engine.Set{int32(n), int32(n) + 1}, Conclusion: engine.Set{int32(n) - 2}}
	s.minimum(b, "10,000 rules, a chain with two premises each and a cycle", b.chainDatabase("knotted", n, 2, back), n+1)
}

func growCycle(b *bench, s series, n int) {
	db := b.chainDatabase("cycle", n, 1, engine.Rule{Premise: engine.Set{int32(n)}, Conclusion: engine.Set{0}})
	s.record(b, "`classify`", "10,000 rules, a cycle", b.derive(db, `"matroid":true`, "classify", "--json"))
}

func growGroup(b *bench, s series, n int) {
	file := b.generate(fmt.Sprint("guarded-group-", n, ".rules"), func(out *bufio.Writer) {
		out.WriteString("p -> exactly one of a0")
		for a := 1; a < n; a++ {
			fmt.Fprint(out, ", a", a)
		}
	})
	sets := new(big.Int).Lsh(big.NewInt(1), uint(n))
	want := sets.Add(sets, big.NewInt(int64(n))).String()
	s.record(b, "`models count`", "a group of 2,000 under a premise", b.derive(b.database(file), want, "models", "count"))
}

func growPremise(b *bench, s series, n int) {
	const input = "one rule of 10,000 premises"
	base := engine.NewBase(n+1, engine.Rule{Premise: engine.Universe(n + 1)[1:], Conclusion: engine.Set{0}})
	db, last := b.database(b.rulesFile(fmt.Sprint("premise-", n), base)), fmt.Sprintf("a%d, a%d", n-1, n)
	sets := new(big.Int).Lsh(big.NewInt(1), uint(n+1)) // of which only the premise is no model
	s.record(b, "`models count`", input, b.derive(db, sets.Sub(sets, big.NewInt(1)).String(), "models", "count"))
	s.record(b, "`stems`", input, b.derive(db, last, "stems", "a0"))
	s.record(b, "`basis direct`", input, b.derive(db, last+" -> a0", "basis", "direct"))
	s.record(b, "`classify`", input, b.derive(db, `"matroid":false`, "classify", "--json"))
}

func growDBasis(b *bench, s series, n int) {
	if file, found := b.findData("rules/pibase.rules"); found {
		r := b.derive(b.database(file), "", "basis", "d", "--count", "--limit", strconv.Itoa(n))
		agree("pibase", r.count(), n)
		s.record(b, "`basis d --limit`", "1,000 rules from pibase", r)
	}
}

func growBases(b *bench, s series, n int) {
	db := b.path("many-bases.db")
	c := run(must(os.Executable()), asPeer, "many-bases", db, strconv.Itoa(n))
	c.before = func() { check(os.RemoveAll(db)) }
	r := b.measure(c)
	agree("the knowledge bases", r.count(), n)
	s.record(b, "creating them, from Go", "200 knowledge bases", r)
}

// createBases makes that many knowledge bases of one rule, and prints how many the file has.
func createBases(path string, n int) {
	ctx, db := context.Background(), must(query.Open(path))
	for i := range n {
		must(db.KB(fmt.Sprint("kb", i)).Add(ctx, "a -> b"))
	}
	fmt.Println(len(must(db.List(ctx))))
}
