package format

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/names"
)

// show writes a document on one line: "a b | o: a; p: a b" or "a b | a > b; b > !".
func show(d *Document) string {
	set := func(s engine.Set) string {
		return strings.Join(strings.Fields(strings.ReplaceAll(strings.ReplaceAll(strings.Join(d.Attributes.Names(s), "\n"), " ", "_"), "\n", " ")), " ")
	}
	var items []string
	if d.Rows != nil {
		for i := range d.Rows.Len() {
			items = append(items, strings.TrimSpace(d.objectName(i)+": "+set(d.Rows.Intent(i))))
		}
	} else {
		for _, s := range d.Rules.Split().All() {
			r, plain := s.Plain()
			if !plain || s.Label != "" {
				items = append(items, string(syntax.AppendStatement(nil, d.Attributes, s.Label, s.Statement)))
				continue
			}
			item := strings.TrimSpace(set(r.Premise) + " > " + set(r.Conclusion))
			if r.Constraint {
				item += " !"
			}
			if note := s.Note; note != "" {
				item += " #" + note
			}
			items = append(items, item)
		}
	}
	return strings.TrimSpace(set(engine.Universe(d.Attributes.Len())) + " | " + strings.Join(items, "; "))
}

func readText(t testing.TB, text string, o Options) (*Document, Report, error) {
	return Read(t.Context(), "f", strings.NewReader(text), o)
}

func warningsOf(r Report) []string { return diagnostic.Strings(r.Diagnostics, diagnostic.Warning) }

// A reading is a file and what it must give: a document as show writes it, or else
// words of the error. said are words of a note or warning.
type reading struct {
	text, want, said string
	o                Options
}

func checkReadings(t *testing.T, readings []reading) {
	t.Helper()
	for _, c := range readings {
		d, report, err := readText(t, c.text, c.o)
		switch told := fmt.Sprint(report.Description, diagnostic.Strings(report.Diagnostics, diagnostic.Note), warningsOf(report)); {
		case err != nil && (strings.Contains(c.want, "|") || !strings.Contains(err.Error(), c.want)):
			t.Errorf("%q: %v; want %s", c.text, err, c.want)
		case err == nil && show(d) != c.want:
			t.Errorf("%q as %s:\n got %s\nwant %s", c.text, report.Format, show(d), c.want)
		case !strings.Contains(told, c.said):
			t.Errorf("%q: told %s; want %s", c.text, told, c.said)
		}
	}
}

const (
	pets         = "fur barks swims | dog: fur barks; cat: fur; carp: swims"
	numberedPets = "1 2 3 | 1: 1 2; 2: 1; 3: 3"
	petsCex      = `<?xml version="1.0" encoding="UTF-8"?>
<ConceptualSystem><Contexts><Context Type="Binary">
<Attributes><Attribute Identifier="7"><Name>fur</Name></Attribute><Attribute Identifier="0"><Name>barks</Name></Attribute>
<Attribute Identifier="2"><Name> swims </Name></Attribute></Attributes>
<Objects><Object><Name>dog</Name><Intent><HasAttribute AttributeIdentifier="0"/><HasAttribute AttributeIdentifier="7"/></Intent></Object>
<Object><Name>cat</Name><Intent><HasAttribute AttributeIdentifier="7"/></Intent></Object>
<Object><Name>carp</Name><Intent><HasAttribute AttributeIdentifier="2"/></Intent></Object></Objects>
</Context></Contexts>
<Lattices><Lattice><Intent><HasAttribute AttributeIdentifier="2"/></Intent></Lattice></Lattices></ConceptualSystem>
`
)

// petFiles holds one context in each format that names its objects.
var petFiles = map[string]string{
	"cxt":       "B\n\n3\n3\n\ndog\ncat\ncarp\nfur\nbarks\nswims\nXX.\nX..\n..X\n",
	"cxt title": "B\npets\n3\n3\ndog\ncat\ncarp\nfur\nbarks\nswims\nxx.\nx..\n..x\n",
	"cex":       petsCex,
	"slf":       "[LATTICE]\n3\n3\n[objects]\ndog\ncat\ncarp\n[Attributes]\nfur\nbarks\nswims\n[Relation]\n1 1 0\n1 0 0\n0 0 1\n",
	"colibri":   "% pets\n# too\ndog:\tfur barks ;\ncat: fur; # one\ncarp:\n swims ;\n",
	"oal":       "dog:fur;barks\ncat:fur\ncarp:swims\n",
	"oal typed": "dog: fur, barks\ncat: fur\ncarp: swims\n",
	"csv":       ",fur,barks,swims\ndog,X,x,\ncat,X,,\ncarp,,,X\n",
	"csv bits":  "pet,fur,barks,swims\ndog,1,1,0\ncat,1,0,0\ncarp,0,0,1\n",
	"csv R":     "\"fur\",\"barks\",\"swims\"\n\"dog\",TRUE,True,false\n\"cat\",TRUE,FALSE,FALSE\n\"carp\",FALSE,FALSE,TRUE\n",
	"csv yes":   "name;fur;barks;swims\ndog;yes;Yes;no\ncat;YES;no;no\ncarp;no;No;yes\n",
	"csv tabs":  "\tfur\tbarks\tswims\ndog\tX\tX\t\ncat\tX\t\t\ncarp\t\t\tX\n",
	"csv space": "\"fur\" \"barks\" \"swims\"\n\"dog\" 1 1 0\n\"cat\" 1 0 0\n\"carp\" 0 0 1\n",
	"csv pipes": "| | fur | barks | swims |\n|---|:-:|---|---|\n| dog | X | X | |\n| cat | X | | |\n| carp | | | X |\n",
	"pairs":     "dog,fur\ndog,barks\ncat,fur\ncarp,swims\n",
	"pairs too": "Object\tAttribute\ndog\tfur\ndog\tbarks\ncat\tfur\ncarp\tswims\n",
	"json": `{"objects":["dog","cat","carp"],"attributes":["fur","barks","swims"],
"incidence":[["dog","fur"],["dog","barks"],["cat","fur"],["carp","swims"]]}`,
	"json older": `{"attributes":["fur","barks","swims"],"adjacency-list":[{"object":"dog","attributes":["barks","fur"]},
{"object":"cat","attributes":["fur"]},{"object":"carp","attributes":["swims"]}]}`,
	"json FCApy": `[{"ObjNames":["dog","cat","carp"],"Params":{"AttrNames":["fur","barks","swims"]}},
{"Count":3,"Data":[{"Count":2,"Inds":[0,1]},{"Count":1,"Inds":[0]},{"Count":1,"Inds":[2]}]}]`,
	"json concepts": `{"context":[[0,1],[0],[2]],"objects":["dog","cat","carp"],"properties":["fur","barks","swims"]}`,
	"json objects": `{"objects":[{"name":"dog","attributes":["fur","barks"]},{"name":"cat","attributes":["fur"]},
{"name":"carp","attributes":["swims"]}]}`,
}

func TestContextFormats(t *testing.T) {
	for name, text := range petFiles {
		format, _, _ := strings.Cut(name, " ")
		checkReadings(t, []reading{{text: text, want: pets}, {text: text, want: pets, o: Options{Format: format}}})
		if _, report, _ := readText(t, text, Options{}); report.Format != format || len(warningsOf(report)) > 0 {
			t.Errorf("%s: %+v", name, report)
		}
	}
	twoContexts := strings.Replace(petsCex, "<Contexts>", "<Contexts><Context/>", 1)
	checkReadings(t, []reading{
		{text: "B\n\n0\n0\n\n", want: "|"},
		{text: "B\n\n1\n1\n\na\na\nX\n", want: "a | a: a"},
		{text: "A\n3\n3\nXX.\nX..\n..X\n", want: numberedPets},
		{text: "B\n\n2\n2\n\no\no\na\na\nX.\n.X\n", want: "a a_(2) | o: a; o (2): a_(2)", said: "renamed, not merged"},
		{text: twoContexts, want: "|", said: "query.Layout.Sheet"},
		{text: twoContexts, want: pets, o: Options{Sheet: "2"}},
		{text: `{"objects":[1,2],"attributes":[1,["size",3]],"incidence":[[1,1],[2,["size",3]]]}`, want: "1 size=3 | 1: 1; 2: size=3"},
		{text: `{"sets":[["a"],[],["a","b"]],"cached":false}`, want: "a b | 1: a; 2:; 3: a b"},
		{text: "fur barks \n\nswims\tfur", want: "fur barks swims | 1: fur barks; 2:; 3: fur swims"},
		{text: "1 2\n1\n3\n", want: numberedPets},
		{text: "1\t2\n1\n3\n", want: numberedPets},
		{text: "5 7 5\n", want: "5 7 | 1: 5 7", said: `Delimiter = "space"`},
		{text: "10\n11\n", want: "10 11 | 1: 10; 2: 11"},
		{text: "0 1\n1\n0\n", want: "0 1 | 1: 0 1; 2: 1; 3: 0"},
		{text: "a b\n\n", want: "a b | 1: a b; 2:", said: "1 empty line at the end"},
		{text: "whole milk,tea\ntea\n", want: "whole_milk tea | 1: whole_milk tea; 2: tea", o: Options{Format: "fimi", Delimiter: ","}},
		{text: "110\n100\n001\n", want: numberedPets, said: "query.Layout.Complement"},
		{text: "1 1 0\n1 0 0\n0 0 1\n", want: numberedPets},
		{text: "3\n3\n110\n100\n001\n", want: numberedPets},
		{text: "#SRBT v2.0 basis\n3\n3\n210\n100\n001\n", want: numberedPets},
		{text: "#SRBT v2.0 space ASCII\n3\n2\n000\n110\n", want: "1 2 3 | 1: 1 2 3; 2: 3", o: Options{Complement: true}},
		{text: "a:x y;z\nb:\nc:z;\n", want: "x_y z | a: x_y z; b:; c: z"},
		{text: "GO:1,p\nGO:1,q\nGO:2,p\n", want: "p q | GO:1: p q; GO:2: p"},
		{text: "", want: "|", said: "empty"},
	})
}

func TestBrokenContexts(t *testing.T) {
	cut := func(name string, n int) string { return petFiles[name][:len(petFiles[name])-n] }
	change := func(name, old, new string) string { return strings.Replace(petFiles[name], old, new, 1) }
	checkReadings(t, []reading{
		{text: cut("cxt", 4), want: "f:13: the file ends after 2 of 3 rows"},
		{text: cut("cxt", 2), want: "f:14: the row has 2 cells"},
		{text: petFiles["cxt"] + "X..\n", want: "f:15: the file goes on"},
		{text: change("cxt", "3\n3", "2\n3"), want: "f:11: expected a row of crosses"},
		{text: cut("slf", 6), want: "ends after 2 of 3 rows"},
		{text: change("slf", "3\n3", "2\n3"), want: "f:7: expected [Attributes]"},
		{text: cut("cex", 30), want: "f:9: the XML ends inside"},
		{text: change("cex", `Identifier="2"`, `Identifier="3"`), want: `f:7: no attribute has the identifier "2"`},
		{text: change("cex", `Identifier="2"`, `Identifier="7"`), want: "f:4: two attributes"},
		{text: "<html><body/></html>", want: "holds a html"},
		{text: cut("colibri", 3), want: "f:6: the last object does not end"},
		{text: cut("csv bits", 3), want: "f:4: the row has 3 cells, but the header has 4; the file may be cut short"},
		{text: cut("csv", 3), want: "f:4: the row has 3 cells"},
		{text: change("csv bits", "cat,", "cat, big,"), want: "f:3: the row has 5 cells"},
		{text: change("csv bits", "cat", `"cat`), want: "f:3: a quote that opens on this line is never closed"},
		{text: change("csv", "cat,X", "cat,maybe"), want: `f:3: "maybe" in the column "fur" is no cross`},
		{text: cut("json", 5), want: "f:2: the JSON ends inside"},
		{text: change("json", `]]}`, `],]}`), want: "f:2: bad JSON"},
		{text: change("json", `["cat","fur"]`, `["cow","fur"]`), want: `f:2: "cow" is not in the list of objects`},
		{text: change("json", `"cat","carp"`, `"cat","cat"`), want: `f:1: the object "cat" is listed twice`},
		{text: change("json", `"attributes"`, `"objects"`), want: "is repeated"},
		{text: change("json FCApy", `"Count":3`, `"Count":4`), want: "f:2: the Count is 4"},
		{text: change("json concepts", ",[2]", ""), want: "names 3 objects, but has 2 rows"},
		{text: change("json concepts", "[2]", "[3]"), want: "3 is not the index"},
		{text: `{"a":1}`, want: "neither rules nor a context"},
		{text: "3\n4\n110\n100\n001\n", want: "f:5: the header counts 4 rows"},
		{text: "110\n100\n00", want: "f:3: the row has 2 cells"},
		{text: "milk,tea,jam\ntea,jam\nmilk,tea,jam,ham\n", want: "milk tea jam ham | 1: milk tea jam; 2: tea jam; 3: milk tea jam ham"},
		{text: "if a then\n", want: "cannot tell the format"},
		{text: "a > b\n", want: "cannot tell the format"},
		{text: "B\n\n1 1\n\no\na\nX\n", want: "expected the number of objects"},
		{text: "int main() {\nreturn\n}\n", want: "cannot tell the format"},
		{text: "\xd0\xcf\x11\xe0\xa1\xb1", want: "old .xls"},
		{text: "a -> b", want: "needs a context", o: Options{Complement: true}},
		{text: petFiles["cxt"], want: "needs a table", o: Options{As: "dependencies"}},
	})
}

func TestTables(t *testing.T) {
	const bits = "dog,1,1,0\ncat,1,0,0\ncarp,0,0,1\n"
	const sizes = "name,size,kind\nant,1,bug\nbee,10,bug\ncow,2.5,?\n"
	scales := func(column, how string) Options {
		return Options{Scales: map[string]string{column: how, "kind": "skip"}}
	}
	checkReadings(t, []reading{
		{text: "My pets\n\n,fur,barks,swims\n" + bits, want: pets, said: "My pets"},
		{text: "Pets, by habit\n\n,fur,barks,swims\n" + bits, want: pets},
		{text: "My pets,,,\nExported,2020-01-01,,\n,,,\npet,fur,barks,swims\n" + bits, want: pets},
		{text: ",body,habits,\n,fur,barks,swims\n" + bits, want: pets},
		{text: "a,b,c,d\npet,fur,barks,swims\n" + bits, want: "f:2: \"fur\" in the column \"b\" is no cross"},
		{text: "a,b,c,d\npet,fur,barks,swims\n" + bits, want: pets, o: Options{Header: "2"}},
		{text: "sep=;\n;fur;barks;swims\n" + strings.ReplaceAll(bits, ",", ";"), want: pets},
		{text: "pet,fur,barks,swims,\n" + strings.ReplaceAll(bits, "\n", ",\n,,,,\n"), want: pets},
		{text: "pet,fur,barks,swims\n" + strings.ReplaceAll(bits, "\n", ",\n"), want: pets},
		{text: "fur,barks,swims,\n" + strings.ReplaceAll(bits, "\n", ",\n"), want: pets},
		{text: ",,,,\n,,fur,barks,swims\n," + strings.ReplaceAll(bits, "\n", "\n,"), want: pets},
		{text: "pet , “fur” , \"barks\" ,\u00a0swims\n" + strings.ReplaceAll(bits, ",", " , "), want: pets},
		{text: ",fur,barks,swims\n" + bits + "Total,2,1,1\n\nSource: my house\n", want: pets, said: "footer"},
		{text: ",fur,barks,swims\ndog,X,X\ncat,X\ncarp,,,X\n", want: pets},
		{text: "fur,barks,swims,pet\n1,1,0,dog\n1,0,0,cat\n0,0,1,carp\n", want: pets, said: `column 4, "pet"`},
		{text: "1,1,0\n1,0,0\n0,0,1\n", want: numberedPets},
		{text: "X,X,\nX,,\n,,X\n", want: numberedPets},
		{text: "a,b\n1,1\n0,1\n", want: "a b | 1: a b; 2: b"},
		{text: ",a,b\nFish,,\no,1,0\n", want: "a b | Fish:; o: a", said: "heading"},
		{text: "x,y\n1,0\n1,1\n", want: "x y | 1: x; 2: x y"},
		{text: "g,x,y\no,x,\np,x,x\n", want: "x y | o: x; p: x y"},
		{text: "x,y,t\no,1,0,1\n", want: "x y t | o: x t"},
		{text: "name,x\no,x\np,x\n", want: "x | o: x; p: x"},
		{text: "Spring, 2020\n,a,b\no,1,0\n", want: "a b | o: a"},
		{text: "Spring, 2020\nname,a,b\no,r,s\np,r,t\n", want: "a=r b=s b=t | o: a=r b=s; p: a=r b=t"},
		{text: "fur,barks,swims\n\n" + bits, want: pets},
		{text: "name,a\no,y\np,?\nq,n\n", want: "a=y a=n | o: a=y; p:; q: a=n"},
		{text: "n,rule\n1,a -> b\n2,a -> b\n", want: "n rule | rows 1 and 2: rule", o: Options{As: "dependencies"}},
		{text: ",a,b\n", want: "a b |"},
		{text: ",a,b\no,,\n", want: "a b | o:"},
		{text: ",eye color,a->b\no,1,0\n", want: "eye_color a->b | o: eye_color"},
		{text: ",a,a\no,1,0\no,0,1\n", want: "a a_(2) | o: a; o (2): a_(2)", said: "duplicate object"},
		{text: ",\"a, \"\"b\"\"\",5\" disk\no,1,1\n", want: `a,_"b" 5"_disk | o: a,_"b" 5"_disk`},
		{text: bits, want: "2 3 4 | dog: 2 3; cat: 2; carp: 4", said: `Header = "yes"`},
		{text: sizes, want: "size=1 size=10 size=2.5 kind=bug | ant: size=1 kind=bug; bee: size=10 kind=bug; cow: size=2.5", said: `column 1, "name"`},
		{text: sizes, want: "size<=1 size<=2.5 size<=10 | ant: size<=1 size<=2.5 size<=10; bee: size<=10; cow: size<=2.5 size<=10", o: scales("size", "ordinal")},
		{text: "n;v;kind\na;1,5;k\nb;0,5;k\n", want: "v<=0,5 v<=1,5 v>=0,5 v>=1,5 | a: v<=1,5 v>=0,5 v>=1,5; b: v<=0,5 v<=1,5 v>=0,5", o: scales("2", "interordinal")},
		{text: "n,v,kind\na,big,k\nb,small,k\n", want: "v<=small v<=big | a: v<=big; b: v<=small v<=big", o: scales("v", "ordinal:small, big")},
		{text: "n,v,kind\na,big,k\nb,small,k\n", want: `f:2: "big" in the column "v" is no number`, o: scales("v", "ordinal")},
		{text: sizes, want: `no column "weight"`, o: scales("weight", "ordinal")},
		{text: sizes, want: "unknown scale", o: scales("size", "linear")},
		{text: sizes, want: "is no cross", o: scales("size", "boolean")},
		{text: sizes, want: "name=ant name=bee name=cow | 1: name=ant; 10: name=bee; 2.5: name=cow", o: Options{ObjectColumn: "size", Scales: map[string]string{"3": "skip"}}},
		{text: "n,ok,c\na,True,r\nb,TRUE,g\nc,false,G.\n", want: "ok=True ok=false c=r c=g c=G. | a: ok=True c=r; b: ok=True c=g; c: ok=false c=G."},
		{text: ",a,c\no,X,red\np,,blue\n", want: "a c=red c=blue | o: a c=red; p: c=blue"},
		{text: "n,c\na,red\nb,Red\n", want: "c=red c=Red | a: c=red; b: c=Red", said: "kept apart", o: Options{Header: "yes"}},
		{text: "5.1,a,u\n4.9,a,v\n4.9,b,u\n", want: "1=5.1 1=4.9 2=a 2=b 3=u 3=v | 1: 1=5.1 2=a 3=u; 2: 1=4.9 2=a 3=v; 3: 1=4.9 2=b 3=u", said: `Header = "yes"`},
		{text: "hue,size\nred,big\nred,tiny\n", want: "hue=red size=big size=tiny | 1: hue=red size=big; 2: hue=red size=tiny", said: `query.Format("pairs")`},
		{text: "hue,size\nred,big\nred,tiny\n", want: "big tiny | red: big tiny", o: Options{Format: "pairs", Header: "yes"}},
		{text: "o1,a\no2,b\no2,c\n", want: "a b c | o1: a; o2: b c"},
		{text: "id,zip,town\n1,7,Aue\n2,7,Aue\n3,8,Aue\n4,9,Ulm\n", want: "id zip town | rows 3 and 4:; rows 2 and 3: town; rows 1 and 2: zip town", o: Options{As: "dependencies"}},
		{text: "A\n1\n1\n", want: "A |", o: Options{As: "dependencies"}},
	})
}

func TestNotations(t *testing.T) {
	letters := Options{Letters: true}
	known := Options{Known: &Vocabulary{Load: func() *names.Table { return names.Of("black ice", "rain", "wet", "wet road", "road") }}}
	readings := []reading{
		{text: "AB -> C", want: "A B C | A B > C", o: letters},
		{text: "A → BC; C → D.", want: "A B C D | A > B C; C > D", o: letters},
		{text: "F = {AB→C, C→A}", want: "A B C | A B > C; C > A", o: letters},
		{text: "F = {\n  A -> B, C\n  B, C -> D,\n  D -> A\n}\n", want: "A B C D | A > B C; B C > D; D > A"},
		{text: "{A,C}->{D}, {C}->{B}", want: "A C D B | A C > D; C > B"},
		{text: "A <-> B # both", want: "A B | A > B #both; B > A #both"},
		{text: "a,b->c,d, e->f", want: "a b c d e f | a b > c d; e > f"},
		{text: "a -> b, c, d -> e", want: "put a semicolon"},
		{text: "1. a ∧ b ⇒ c\nFD2: (a, c) –> d\n• e ← a & d", want: "a b c d e | a b > c; FD2: a, c -> d; a d > e"},
		{text: "a => false; => b", want: "a b | a > !; > b"},
		{text: "a,b->c; c->a", want: "a b c | a b > c; c > a"},
		{text: "Rule 1: {a b, x is (1, 2]} -> {c}", want: "a_b x_is_(1,_2] c | a_b x_is_(1,_2] > c"},
		{text: "#> Rule 1: {} -> {c}", want: "c | > c"},
		{text: "fc$implications\n#> Implication set with 2 implications.\n#> Rule 1: {a,\n#>   b} ->\n#>   {black\n#>   ice}\n#> Rule 2: {a}\n#>   -> {b}\n",
			want: "a b black_ice | a b > black_ice; a > b"},
		{text: "## Rule 1: {a} -> {b}\n", want: "a b | a > b"},
		{text: "## Rule 1: {a} -> {b}\nc -> d", want: "c d | c > d"},
		{text: "#{a} -> {b}\nc -> d", want: "c d | c > d"},
		{text: "Implication set with 2 implications.\nRule 1: {a} -> {b}\n", want: "counts 2 implications, but there are 1"},
		{text: "Rule 1: {a} -> {b,\nRule 2: {a} -> {b}", want: "1: the rule is not complete"},
		{text: "Rule 1: {a [0.5]} -> {b}", want: "fuzzy"},
		{text: "1 < 5 > a b ==> c;\n2 < 9 > { } ==> d;", want: "a b c d | a b > c; > d"},
		{text: "1< 5 > [a b, c] ==> [d];\n2< 0 > [] ==> [c];", want: "a_b c d | a_b c > d; > c"},
		{text: "1 < 5 > black ice rain ==> wet;", want: "black_ice rain wet | black_ice rain > wet", o: known},
		{text: "attributes: \"a b\", c\n1 < 5 > a b c ==> d;", want: "a_b c d | a_b c > d"},
		{text: "1 < 5 > wet road ==> rain;", want: "more than one way", o: known},
		{text: "1 < 5 > a =[80%]=> < 4 > b;", want: "no implication"},
		{text: "1 < 5 > a =[100%]=> < 5 > b;", want: "a b | a > b"},
		{text: "<5> a b, c => d, e\n<7>  => f", want: "a_b c d e f | a_b c > d e; > f"},
		{text: `(#{"a b" "c"} ⟶  #{"d"})`, want: "a_b c d | a_b c > d"},
		{text: "[(#{} ⟶ #{:a}) (#{b 1}\n ⟶ #{[x 2]})]", want: "a b 1 [x_2] | > a; b 1 > [x_2]"},
		{text: "#{(#{a} ==> #{b})}", want: "a b | a > b"},
		{text: "[Room Term] -> Course Name\n[Course Name Term] -> Room\n[] -> Year", want: "Room Term Course_Name Year | Room Term > Course_Name; Term Course_Name > Room; > Year"},
		{text: "[x y, z]->w\n[x y]->z", want: "x_y z w | x_y z > w; x_y > z"},
		{text: "# TABLES\nt.csv\t1\n# COLUMN\n1.b c\t2\n1.a\t1\n# RESULTS\n1,2->1\n->2\n", want: "a b_c | a b_c > a; > b_c"},
		{text: "# COLUMN\n1.a\t1\n# RESULTS\n1->2\n", want: `4: "2" is not the number of a column`},
		{text: "c :- a, b.", want: "a b c | a b > c"},
		{text: "a.", want: "a | > a"},
		{text: ":- a, b.", want: "a b | a b > !"},
		{text: "/* x */ :- dynamic a/0.\np(tom, 'B b') :-\n  q(1), % why\n  true.\nfalse :- 'it''s'. % note\n", want: "q(1) p(tom,B_b) it's | q(1) > p(tom,B_b); it's > ! #note"},
		{text: "a.\np(X) :- q(X).", want: "2: X is a variable"},
		{text: "a :- b ; c.", want: "disjunction"},
		{text: `a :- \+ b.`, want: "negation"},
		{text: "c x\np cnf 4 4\n-1 2 -3 0 1 0\n-1\n-2 0\n0\n%\n0\n", want: "1 2 3 4 | 1 3 > 2; > 1; 1 2 > !; > !"},
		{text: "c 1 a\nc 2 b c\np cnf 2 1\n-1 2 0\n", want: "a b_c | a > b_c"},
		{text: "c 2 variables\np cnf 2 1\n-1 2 0\n", want: "1 2 | 1 > 2"},
		{text: "p cnf 2 2\n1 0\n1 2 0\n", want: "1 2 | > 1; -> 1 or 2"},
		{text: "p cnf 2 2\n1 0\n", want: "2: the header counts 2 clauses"},
		{text: "p cnf 2 1\n-1 2", want: "does not end in 0"},
		{text: "p cnf 2 1\n-3 0", want: "variable 3 is beyond"},
		{text: `{"implications":[{"premise":["a",1],"conclusion":["b"]}]}`, want: "a 1 b | a 1 > b"},
		{text: `{"premise":["a"],"conclusion":[],"constraint":true}`, want: "a | a > !"},
		{text: `{"rules":[{"premise":["a"]}]}`, want: `no "conclusion"`},
		{text: `{"a", "b"} -> {"c"}`, want: "a b c | a b > c"},
		{text: "a -> a", want: "a | a > a"},
		{text: "a, b -> c\nd, e\n", want: "a rule needs an arrow"},
		{text: "a -> b -> c", want: "a second arrow"},
		{text: "a -> b,", want: "missing after"},
		{text: "a ->> b", want: "multivalued"},
		{text: "a -> b or c", want: "a b c | a -> b or c"},
		{text: "black ice, rain -> ice", want: "ambiguous"},
		{text: "{a -> b\nc -> d", want: "is not closed"},
	}
	checkReadings(t, readings)
	for _, c := range readings {
		if strings.Contains(c.want, "|") {
			if d, err := ParseRules(c.text, c.o); err != nil || show(d) != c.want {
				t.Errorf("as an argument, %q gives %v, %v", c.text, d, err)
			}
		}
	}
	checkReadings(t, []reading{
		{text: "AB -> C\nC -> A", want: "AB C A | AB > C; C > A", said: "query.Letters()"},
		{text: "1 < 5 > black ice ==> wet;", want: "black ice wet | black ice > wet", said: "split at spaces"},
		{text: "1 < 5 > a ==> b", want: "cut short"},
		{text: "((#{a} ⟶ #{b})\n", want: "cut short"},
		{text: "a :- b.\nc :- d", want: "f:2: the text ends inside a clause"},
		{text: "a -> b.\nb -> c", want: "a b. b c | a > b.; b > c", said: "full stop"},
		{text: "FDs:\n[a] -> b", want: "a b | a > b"},
		{text: "Table : t\nColumns : A, B, C\n\nFunctional Dependencies: \n{A} -> {B}\n\nKeys: \n{A, C}\n\nRow count: 7", want: "A B C | A > B"},
		{text: "```text\na -> b\nc ->\n```\n", want: "f:3:5: nothing follows"},
	})
}
