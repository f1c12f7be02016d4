package agreesets

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/engine/models"
	"github.com/kbase/kbase/internal/engine/words"
	"github.com/kbase/kbase/internal/system/work"
)

// randomRelation draws columns of up to the given number of values; some are functions of earlier ones.
func randomRelation(seed, height, width int, values func(column int) int) [][]int32 {
	rng := oracle.Seeded(seed)
	columns := make([][]int32, width)
	for a := range columns {
		n, derived, b, c := int32(values(a)), a > 1 && rng.IntN(5) == 0, rng.IntN(max(a, 1)), rng.IntN(max(a, 1))
		for row := range height {
			value := rng.Int32N(n)
			if derived {
				value = (columns[b][row]*7 + columns[c][row]) % n
			}
			columns[a] = append(columns[a], value)
		}
	}
	return columns
}

func agreeSet(columns [][]int32, x, y int) (set engine.Set) {
	for a, column := range columns {
		if column[x] == column[y] {
			set = append(set, int32(a))
		}
	}
	return set
}

func TestAgainstAllPairs(t *testing.T) {
	const patient = 1 << 40 // the search never gives way
	for seed := range 1000 {
		rng := oracle.Seeded(-seed)
		height, width := rng.IntN(40), rng.IntN(8)
		tunings := []tuning{usual, {1, 9, 1, 0}, {3, 1, 1, 0}, {1, 9, 1, patient}, {1, 9, 4, patient}, {3, 4, 2, patient}}
		if seed%100 == 0 {
			height, width = 5, 60+seed/10
			tunings = tunings[:4]
		} else if seed%25 == 0 {
			height, width = 200, 9+seed/150
		}
		most := 1 + rng.IntN(30)
		columns := randomRelation(seed, height, width, func(int) int { return 1 + rng.IntN(most) })
		all := engine.NewContext(width)
		for x := range height {
			for y := range x {
				all.Add(agreeSet(columns, x, y))
			}
		}
		want := oracle.ShowSets(oracle.Rows(models.IrreducibleOfContext(work.Unlimited(1), all))...)
		for _, tuning := range tunings {
			got, witnesses := tuning.irreducible(work.Unlimited(1), columns)
			if shown := oracle.ShowSets(oracle.Rows(got)...); shown != want {
				t.Fatalf("%v on %v: got %s, want %s", tuning, columns, shown, want)
			}
			for i, pair := range witnesses {
				if !slices.Equal(agreeSet(columns, int(pair[0]), int(pair[1])), got.Intent(i)) {
					t.Fatalf("%v on %v: rows %v do not agree on %v", tuning, columns, pair, got.Intent(i))
				}
			}
			if seed%10 == 0 {
				if _, again := tuning.irreducible(work.Unlimited(3), columns); !reflect.DeepEqual(again, witnesses) {
					t.Fatalf("%v on %v: the witnesses depend on the threads", tuning, columns)
				}
			}
		}
	}
}

// A wide table has far more dependencies than pairs of rows, and a tall one the reverse.
func TestSearchGivesWayOnlyOnWideTables(t *testing.T) {
	for _, c := range []struct {
		height, width int
		finishes      bool
	}{{40, 100, false}, {2000, 10, true}} {
		r := newRelation(work.Unlimited(2), randomRelation(1, c.height, c.width, func(int) int { return 4 }))
		found, rows := r.newFamily(words.Fill(r.newSet(), c.width)), r.distinctRows()
		found.sampleNeighbours(rows, usual.orders, usual.neighbours)
		if finished := found.search(rows, usual.smallClass, usual.stepsPerPair*pairsOf(len(rows))); finished != c.finishes {
			t.Errorf("%d rows by %d columns: the search finished is %v", c.height, c.width, finished)
		}
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	columns := randomRelation(1, 20000, 12, func(int) int { return 10 })
	if err := work.Run(ctx, work.Limits{}, func(job *work.Job) { Irreducible(job, columns) }); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
}

func BenchmarkIrreducible(b *testing.B) {
	for _, values := range []int{2, 3, 5, 10, 30, 1000, 0} {
		columns := randomRelation(1, 100000, 15, func(a int) int {
			if values == 0 {
				return 2 + a*a*a/8
			}
			return values
		})
		b.Run(fmt.Sprint(values, " values"), func(b *testing.B) {
			for b.Loop() {
				Irreducible(work.Unlimited(2), columns)
			}
		})
	}
}
