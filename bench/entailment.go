package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/kbase/kbase/engine"
)

var _ = register(table{name: "warm", title: "Warm entailment on one thread, a million rules", run: warmEntailment})
var _ = register(table{name: "batch", title: "`entails --batch`, a million rules", run: batchEntailment})

const million = 1_000_000

// linclosure returns the yardstick's answers and its time for the questions alone.
func (b *bench) linclosure(program string, w workload) (answers string, spent time.Duration) {
	rules, questions := b.files(w)
	return b.selfTimed(run(program, rules, questions))
}

// selfTimed runs a peer that starts its standard error with the seconds it spent.
func (b *bench) selfTimed(c command) (stdout string, spent time.Duration) {
	var times []time.Duration
	for total := time.Duration(0); len(times) < b.runs && total < patience; {
		r := c.once()
		var seconds float64
		must(fmt.Sscan(r.stderr, &seconds))
		stdout, times, total = r.stdout, append(times, time.Duration(seconds*1e9)), total+r.time
	}
	return stdout, median(times)
}

// answerAll returns a line of yes or no for each question.
func answerAll(entails func(engine.Rule) bool, questions *engine.Base) string {
	var lines strings.Builder
	for _, r := range questions.All() {
		if entails(r) {
			lines.WriteString("yes\n")
		} else {
			lines.WriteString("no\n")
		}
	}
	return lines.String()
}

func warmEntailment(b *bench) {
	program, found := b.yardstick("linclosure")
	b.header("workload", "questions", "kbase, each", "linclosure.c, each", "ratio")
	var ratios []ratio
	for _, shape := range shapes {
		if !b.wants(shape) {
			continue
		}
		count := map[string]int{"sparse": 10_000, "dense": 200, "layered": 2000}[shape]
		w := newWorkload(shape, million, count)
		chainer := engine.NewIndex(w.rules).Chainer()
		var answers string
		ours := b.timeOf(func() { answers = answerAll(chainer.Entails, w.questions) })
		each := time.Duration(count)
		if !found {
			b.row(shape, count, ours/each, "", "")
			continue
		}
		want, theirs := b.linclosure(program, w)
		agree(shape, answers, want)
		ratios = append(ratios, over(theirs, ours))
		b.row(shape, count, ours/each, theirs/each, over(theirs, ours))
	}
	b.summary(ratios)
}

func batchEntailment(b *bench) {
	program, found := b.yardstick("linclosure")
	b.header("workload", "questions", "kbase, whole process", "peak", "linclosure.c, questions alone", "ratio")
	var ratios []speedUp
	for i, input := range []struct {
		shape     string
		questions int
	}{{"sparse", 500_000}, {"dense", 2000}, {"layered", 20_000}, {"sparse", 20_000}, {"sparse", 2000}, {"layered", 2000}} {
		if !b.wants(input.shape) {
			continue
		}
		w := newWorkload(input.shape, million, input.questions)
		rules, questions := b.files(w)
		ours := b.measure(b.kbase(b.database(rules), "entails", "--batch", questions))
		if !found {
			b.row(input.shape, input.questions, ours, ours.peak, "", "")
			continue
		}
		want, theirs := b.linclosure(program, w)
		agree(input.shape, ours.stdout, want)
		speed := against(result{time: theirs, cpu: theirs}, ours)
		b.row(input.shape, input.questions, ours, ours.peak, theirs, speed)
		if i < len(shapes) {
			ratios = append(ratios, speed)
		}
	}
	b.speedUps(ratios)
	b.note("That is over the first three rows, which take linclosure.c some seconds each. The others show what starting and loading cost a short batch.")
}
