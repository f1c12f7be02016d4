package main

import (
	"os"
	"runtime"
	"time"

	"github.com/kbase/kbase/internal/engine/bases"
	"github.com/kbase/kbase/internal/engine/stems"
	"github.com/kbase/kbase/internal/system/work"
)

var _ = register(table{name: "gd", title: "`basis gd --count` of a context", run: gdOfContexts})

var publicContexts = []string{
	"zoo", "vote", "spect", "dbdata0", "flare", "breast-w", "tic-tac-toe", "18x18-17", "20x100-50", "900x100-4",
	"mushroom", "chess-first600", "rand30x100-50", "rand100x100-25", "rand1000x100-10",
}

func gdOfContexts(b *bench) {
	program, found := b.yardstick("lincbo")
	var files []string
	for _, name := range publicContexts {
		if file, found := b.data("contexts/" + name + ".cxt"); found {
			files = append(files, file)
		}
	}
	if b.wants("table-2000") {
		files = append(files, b.contextFile("table-2000", tableContext(2000, 12, 4)))
	}
	defer b.note("Contexts that take lincbo.c under 0.1 s are checked, but not shown.")
	var ratios []speedUp
	b.header("context", "rules", "kbase", "peak", "lincbo.c", "ratio")
	for _, file := range files {
		ours := b.firstAnswer(b.database(file), "basis", "gd", "--count")
		if !found {
			b.row(stem(file), ours.count(), ours, ours.peak, "", "")
			continue
		}
		theirs := b.measure(run(program, file))
		agree(stem(file), ours.count(), theirs.count())
		if theirs.time >= 100*time.Millisecond {
			ratios = append(ratios, against(theirs, ours))
			b.row(stem(file), ours.count(), ours, ours.peak, theirs, against(theirs, ours))
		}
	}
	b.speedUps(ratios)
}

var _ = register(table{name: "gd-rules", title: "`basis gd` of Σ_cd, given as rules", run: gdOfRules})

func gdOfRules(b *bench) {
	b.header("Σ_cd of", "rules", "Σ_GD", "kbase", "peak", "Day over counters", "ratio", "ratio in memory")
	var ratios []speedUp
	var inMemory []ratio
	for _, name := range []string{"spect", "flare", "breast-w"} {
		file, found := b.data("contexts/" + name + ".cxt")
		if !found {
			continue
		}
		job := work.Unlimited(runtime.GOMAXPROCS(0))
		direct := stems.DirectOfContext(job, load(file).Rows, bases.All)
		rules := b.rulesFile(name+"-direct", direct)
		ours := b.firstAnswer(b.database(rules), "basis", "gd", "--count")
		theirs := b.measure(run(must(os.Executable()), asPeer, "day", rules))
		agree(name, ours.count(), theirs.count())
		warm := over(b.timeOf(func() { day(direct) }), b.timeOf(func() { bases.GD(job, direct) }))
		ratios, inMemory = append(ratios, against(theirs, ours)), append(inMemory, warm)
		b.row(name, direct.Len(), ours.count(), ours, ours.peak, theirs, against(theirs, ours), warm)
	}
	b.speedUps(ratios)
	if len(inMemory) > 0 {
		b.note("In memory, without starting and reading, the geometric mean is %v.", geometricMean(inMemory))
	}
}
