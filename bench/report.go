package main

// What a table prints, as Markdown and a row at a time.

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A bench is what a table works with.
type bench struct {
	dir      string // scratch
	dataDir  string // the public data sets; "" if there are none
	program  string // kbase, once built
	only     *regexp.Regexp
	runs     int
	notes    []string      // to print below the current table
	unitTime time.Duration // once measured
}

// failure unwinds a table that cannot go on.
type failure string

func (b *bench) runTable(t table) (ok bool) {
	fmt.Printf("\n### %s (`%s`)\n", t.title, t.name)
	defer func() {
		switch r := recover().(type) {
		case nil:
		case failure:
			b.note("FAILED: %s", r)
		default:
			panic(r)
		}
		b.flushNotes()
	}()
	t.run(b)
	return true
}

// fail ends the table, and makes the run fail.
func fail(format string, args ...any) { panic(failure(fmt.Sprintf(format, args...))) }

// check fails on an error.
func check(err error) {
	if err != nil {
		fail("%v", err)
	}
}

// must returns value, or fails.
func must[T any](value T, err error) T {
	check(err)
	return value
}

// agree fails unless kbase and a peer gave the same answer.
func agree[T comparable](input string, ours, theirs T) {
	if ours != theirs {
		fail("the answers on %s differ: %.200q against %.200q", input, fmt.Sprint(ours), fmt.Sprint(theirs))
	}
}

// wants reports whether -only lets this input through.
func (b *bench) wants(input string) bool { return b.only.MatchString(input) }

// header begins a grid.
func (b *bench) header(columns ...string) {
	b.flushNotes()
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}

// row prints cells: durations, results, sizes, ratios and ints in their own ways.
func (b *bench) row(cells ...any) {
	for _, cell := range cells {
		switch c := cell.(type) {
		case time.Duration:
			cell = showDuration(c)
		case result:
			cell = showDuration(c.time) + " (" + showDuration(c.cpu) + ")"
			b.note("In brackets is the CPU time, on all cores.")
		case int:
			cell = showCount(c)
		}
		fmt.Printf("| %v ", cell)
	}
	fmt.Println("|")
}

// note prints a paragraph below the current grid, once.
func (b *bench) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(b.notes, text) {
		b.notes = append(b.notes, text)
	}
}

func (b *bench) flushNotes() {
	for _, text := range b.notes {
		fmt.Printf("\n%s\n", text)
	}
	b.notes = nil
}

// summary notes the geometric mean of some speed-ups, and the least of them.
func (b *bench) summary(ratios []ratio) {
	if len(ratios) > 0 {
		b.note("Geometric mean %v, least %v.", geometricMean(ratios), slices.Min(ratios))
	}
}

// A ratio is how many times one figure holds another.
type ratio float64

// over returns a / b. For a speed-up, a is the peer's time.
func over[T ~int | ~int64 | ~float64](a, b T) ratio { return ratio(float64(a) / float64(b)) }

func (r ratio) String() string { return significant(float64(r)) + "×" }

// A speedUp compares a peer's run with kbase's, by the clock and in CPU time.
type speedUp struct{ wall, cpu ratio }

func against(theirs, ours result) speedUp {
	return speedUp{over(theirs.time, ours.time), over(theirs.cpu, ours.cpu)}
}

func (s speedUp) String() string { return fmt.Sprintf("%v (%v)", s.wall, s.cpu) }

// speedUps is like summary.
func (b *bench) speedUps(all []speedUp) {
	var wall, cpu []ratio
	for _, s := range all {
		wall, cpu = append(wall, s.wall), append(cpu, s.cpu)
	}
	if len(all) > 0 {
		b.note("Geometric mean %v, least %v.", speedUp{geometricMean(wall), geometricMean(cpu)}, speedUp{slices.Min(wall), slices.Min(cpu)})
	}
}

func geometricMean(ratios []ratio) ratio {
	sum := 0.0
	for _, r := range ratios {
		sum += math.Log(float64(r))
	}
	return ratio(math.Exp(sum / float64(len(ratios))))
}

// A size is a number of bytes.
type size int64

func (s size) String() string { return significant(float64(s)/1e6) + " MB" }

func showDuration(d time.Duration) string {
	switch {
	case d < time.Microsecond:
		return fmt.Sprintf("%d ns", d.Nanoseconds())
	case d < time.Millisecond:
		return significant(d.Seconds()*1e6) + " µs"
	case d < time.Second:
		return significant(d.Seconds()*1e3) + " ms"
	}
	return significant(d.Seconds()) + " s"
}

func showCount(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", showCount(n/1000), n%1000)
}

// significant keeps no more digits than timings can bear.
func significant(x float64) string {
	if x >= 9.95 {
		return showCount(int(math.Round(x)))
	}
	if x >= 0.995 {
		return fmt.Sprintf("%.1f", x)
	}
	return fmt.Sprintf("%.2f", x)
}
