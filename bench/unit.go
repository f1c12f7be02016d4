package main

// Peers that are hard to build, such as FDHits and LCM, were timed once beside a
// yardstick. Where they are absent, timing the yardstick again carries their figures
// over to this machine.

import (
	"os/exec"
	"strings"
	"time"
)

// units is a time as a multiple of what lincbo.c takes on the mushroom context.
type units float64

// unit returns how long one unit is here. It is measured once a run.
func (b *bench) unit() (unit time.Duration, found bool) {
	if b.unitTime == 0 {
		program, built := b.yardstick("lincbo")
		file, there := b.findData("contexts/mushroom.cxt")
		if !built || !there {
			return 0, false
		}
		r := b.measure(command{args: []string{program, file}, leastRuns: b.runs})
		agree("mushroom", r.count(), 2323)
		b.unitTime = r.time
	}
	return b.unitTime, true
}

// inUnits returns the run on one thread that a peer's recorded figure stands for on this
// machine, and notes the method below the table.
func (b *bench) inUnits(peer string, figure units) (estimate result, found bool) {
	unit, found := b.unit()
	if found {
		b.note("%s is not run. Its times are recorded multiples of a unit, the time of lincbo.c on mushroom, which is %s in this run.",
			peer, showDuration(unit))
	}
	took := time.Duration(float64(figure) * float64(unit))
	return result{time: took, cpu: took}, found
}

// runOrEstimate times a peer if it is on PATH, under its name in lower case, and checks
// the count that it prints first. Of several ways to run it, the fastest counts. Without
// the peer it falls back on the recorded figure.
func (b *bench) runOrEstimate(peer string, figure units, count int, ways func(program string) []command) (best result, found bool) {
	program, err := exec.LookPath(strings.ToLower(peer))
	if err != nil {
		return b.inUnits(peer, figure)
	}
	for i, way := range ways(program) {
		r := b.measure(way)
		r.stdout, _, _ = strings.Cut(r.stdout, "\n")
		if agree(peer, r.count(), count); i == 0 || r.time < best.time {
			best = r
		}
	}
	return best, true
}
