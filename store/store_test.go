package store

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/system/locks"
	"github.com/kbase/kbase/internal/written"
)

func tempFile(t *testing.T) *File { return Open(filepath.Join(t.TempDir(), "test.db"), locks.Policy{}) }

// addRules stores rules on n attributes, whose names grow past longKey.
func addRules(t *testing.T, f *File, rules *engine.Base) (ids []int64, err error) {
	err = f.Update(t.Context(), true, func(tx *Tx) error {
		before := tx.Base("main")
		if before == nil {
			before = tx.NewBase("main")
		}
		b, table := before.Fork(), new(names.Table)
		for a := range rules.Attributes() {
			table.Add(fmt.Append(nil, strings.Repeat("x", a%130), a))
		}
		b.SetKind(Rules)
		b.AddAttributes(table)
		for _, o := range b.AddRules(written.Of(rules)) {
			ids = append(ids, o.ID)
		}
		Edit{before, b}.Record("add", false, nil)
		tx.Save(b)
		return nil
	})
	return ids, err
}

func randomRules(seed, count int) *engine.Base {
	rng, rules := oracle.Seeded(seed), engine.NewBase(300)
	for range count {
		r := oracle.RandomRule(rng, []int{3, 300}[rng.IntN(2)], true)
		if rng.IntN(10) == 0 { // long rules that start alike
			r.Premise = engine.Universe(60).Union(oracle.RandomSet(rng, 62, 2)).Union(engine.Set{299})
		}
		rules.Add(r)
	}
	return rules
}

func TestRulesFormASetAndAreIndexed(t *testing.T) {
	f, numbers := tempFile(t), map[string]int64{}
	for seed, count := range []int{3000, 1, 40, 3000} {
		rules := randomRules(seed, count)
		ids, err := addRules(t, f, rules)
		if err != nil {
			t.Fatal(err)
		}
		for i, r := range rules.All() {
			if numbers[fmt.Sprint(r)] == 0 {
				numbers[fmt.Sprint(r)] = int64(len(numbers) + 1)
			}
			if ids[i] != numbers[fmt.Sprint(r)] {
				t.Fatalf("%v has id %d, want %d", r, ids[i], numbers[fmt.Sprint(r)])
			}
		}
	}
	err := f.View(t.Context(), func(tx *Tx) error {
		b, indexed := tx.Base("main"), 0
		for watch := int32(-1); watch < 300; watch++ {
			for r := range b.Watching(nil, watch, watch+1) {
				if indexed++; r.Watch() != watch || b.FindStatement(logic.StatementOf(r))[0] != numbers[fmt.Sprint(r)] {
					t.Fatalf("%v is filed under %d", r, watch)
				}
			}
		}
		long := strings.Repeat("x", 128)
		if found := slices.Sorted(b.AttributesWith(long)); indexed != len(numbers) || len(found) != 4 || b.Attribute(long+"258") != 258 {
			t.Errorf("%d of %d rules are indexed; %d long names", indexed, len(numbers), len(found))
		}
		return tx.Check()
	})
	if err != nil {
		t.Error(err)
	}
}

func TestCheckComparesTheIndexWithTheRules(t *testing.T) {
	f := tempFile(t)
	addRules(t, f, randomRules(1, 50))
	f.Update(t.Context(), false, func(tx *Tx) error {
		b := tx.Base("main")
		b.Items.ByIdentity = b.nodes.Put(b.Items.ByIdentity, lookupKey(b.Items.get(b.nodes, 7).identity()), nil)
		tx.Save(b)
		return nil
	})
	err := f.View(t.Context(), func(tx *Tx) error { return tx.Check() })
	if !errors.Is(err, ErrDamaged) || !strings.Contains(err.Error(), "disagrees") {
		t.Error(err)
	}
}

func TestImportDoesNotFillTheJournal(t *testing.T) {
	f := tempFile(t)
	addRules(t, f, randomRules(1, 5000))
	f.View(t.Context(), func(tx *Tx) error {
		if steps := encode(tx.Base("main").journalSteps(1)); len(steps) > 200 {
			t.Errorf("the journal holds %d bytes", len(steps))
		}
		return nil
	})
}

func TestOtherFilesAreRefusedAndUntouched(t *testing.T) {
	withBolt := func(f *File, bucket, key, value []byte) {
		// Opening such a file for writing would add a list of free pages to it.
		db, _ := bolt.Open(f.path, 0o600, &bolt.Options{NoFreelistSync: true, PageSize: 16384})
		defer db.Close()
		db.Update(func(tx *bolt.Tx) error {
			b, _ := tx.CreateBucketIfNotExists(bucket)
			return b.Put(key, value)
		})
	}
	for want, prepare := range map[string]func(*File){
		"another program's bbolt file": func(f *File) { withBolt(f, []byte("data"), []byte("k"), []byte("v")) },
		"format 99, which is newer":    func(f *File) { withBolt(f, headBucket, formatKey, formatRecord(99)) },
		"not a kbase database":         func(f *File) { os.WriteFile(f.path, bytes.Repeat([]byte("SQLite format 3\x00"), 999), 0o600) },
		"the file is empty":            func(f *File) { os.WriteFile(f.path, nil, 0o600) },
	} {
		f := tempFile(t)
		prepare(f)
		before, _ := os.ReadFile(f.path)
		_, err := addRules(t, f, randomRules(1, 1))
		if after, _ := os.ReadFile(f.path); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), f.path) || !bytes.Equal(before, after) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
