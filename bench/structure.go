package main

var _ = register(table{name: "structure", title: "`classify`, and a diagram of at most 200 closed sets", run: timeStructure})

func timeStructure(b *bench) {
	b.header("knowledge base", "classify", "lattice --fit --format svg")
	for _, name := range []string{"rules/pibase.rules", "rules/etp.rules", "rules/wordnet-nouns.rules"} {
		if file, found := b.data(name); found {
			b.row(stem(file), b.firstAnswer(b.database(file), "classify"), "")
		}
	}
	for _, name := range []string{"zoo", "flare", "mushroom"} {
		if file, found := b.data("contexts/" + name + ".cxt"); found {
			db := b.database(file)
			b.row(name, b.firstAnswer(db, "classify"), b.firstAnswer(db, "lattice", "--fit", "--format", "svg"))
		}
	}
}
