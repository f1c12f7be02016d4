package main

import (
	"fmt"
	"os"
)

var _ = register(table{name: "formats", title: "Importing the mushroom context, 8,124 × 119, in each format", run: importFormats})

func importFormats(b *bench) {
	original, found := b.data("contexts/mushroom.cxt")
	if !found {
		return
	}
	db := b.database(original)
	b.header("format", "file", "kbase", "peak")
	for _, extension := range []string{"cxt", "csv", "fimi", "json", "cex"} {
		file := b.path("exported-mushroom." + extension)
		b.kbase(db, "export", file).once()
		r, imported := b.timeImport(file)
		agree(extension, b.kbase(imported, "object", "list", "--count").once().count(), 8124)
		b.row(extension, fileSize(file), r.time, r.peak)
	}
}

var _ = register(table{name: "notations", title: "Importing 200,000 rules in each notation", run: importNotations})

func importNotations(b *bench) {
	const rules, attributes = 200000, 50000
	b.header("rule", "file", "kbase", "peak")
	for i, notation := range []string{"a%d, a%d -> a%d", "a%d a%d -> a%d", `"a %d", "a %d" -> "a %d"`, "{a%d, a%d} -> {a%d}", "a%d & a%d => a%d", "a%d&a%d=>a%d", "¬a%d ∨ ¬a%d ∨ a%d"} {
		var text []byte
		for r := range rules {
			text = fmt.Appendf(text, notation+"\n", r%attributes, attributes+r/attributes, (r*7+1)%attributes)
		}
		file := b.path(fmt.Sprintf("notation-%d.rules", i))
		check(os.WriteFile(file, text, 0o666))
		r, imported := b.timeImport(file)
		agree(notation, b.kbase(imported, "rules", "--count").once().count(), rules)
		b.row("`"+fmt.Sprintf(notation, 1, 2, 3)+"`", fileSize(file), r.time, r.peak)
	}
}
