package format

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/dev/oracle"
)

func BenchmarkReadRules(b *testing.B) {
	var text []byte
	rng := oracle.Seeded(1)
	for range 1000000 {
		text = fmt.Appendf(text, "a%d, a%d, a%d -> a%d\n", rng.IntN(1e5), rng.IntN(1e5), rng.IntN(1e5), rng.IntN(1e5))
	}
	benchmarkRead(b, text, Options{})
}

// BenchmarkReadContext reads a context of the size of the UCI mushroom data.
func BenchmarkReadContext(b *testing.B) {
	rng, rows := oracle.Seeded(1), engine.NewContext(119)
	for range 8124 {
		rows.Add(oracle.RandomSet(rng, 119, 46))
	}
	for _, format := range []string{"cxt", "csv", "cex", "json", "fimi"} {
		var file bytes.Buffer
		if _, err := Write(&file, new(input).numbered(rows), format, WriteOptions{}); err != nil {
			b.Fatal(err)
		}
		b.Run(format, func(b *testing.B) { benchmarkRead(b, file.Bytes(), Options{}) })
	}
}

func benchmarkRead(b *testing.B, text []byte, o Options) {
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, _, err := Read(b.Context(), "", bytes.NewReader(text), o); err != nil {
			b.Fatal(err)
		}
	}
}
