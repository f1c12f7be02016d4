package format

import (
	"fmt"
	"strings"
	"testing"
)

func TestBaskets(t *testing.T) {
	const want = "tea milk jam | 1: tea milk jam; 2: tea jam; 3: milk; 4: milk jam"
	checkQuiet(t, want, Options{},
		"tea,milk,jam\njam,tea\nmilk\nmilk,jam\n",
		"tea;milk;jam\njam;tea;\nmilk;;\nmilk;jam;\n",
		"item 1,item 2,item 3\ntea,milk,jam\njam,tea,\nmilk,,\nmilk,jam,\n",
		"Items,Item 1,Item 2,Item 3\n3,tea,milk,jam\n2,jam,tea,\n1,milk,,\n2,milk,jam,\n",
		"1\ttea\tmilk\tjam\n2\tjam\ttea\n3\tmilk\n4\tmilk\tjam\n",
		"receipt,product\n1,tea\n1,milk\n1,jam\n2,jam\n2,tea\n3,milk\n4,milk\n4,jam\n",
		"# sold\n\ntea milk jam\njam tea\nmilk\nmilk jam\n",
		"@ITEM=7=tea\n@ITEM=8=milk\n@ITEM=9=jam\n7 8 9\n7 9\n8\n8 9\n")
	const sales = "day,product,order\nMon,tea,A\nMon,jam,A\nTue,tea,B\n"
	checkReadings(t, []reading{
		{text: "a,b,c\na,b\na\nd,b\n", want: "a b c d | 1: a b c; 2: a b; 3: a; 4: b d"},
		{text: sales, want: "tea jam | A: tea jam; B: tea", o: Options{ObjectColumn: "order", ItemColumn: "product"}},
		{text: sales, want: "name two with", o: Options{ItemColumn: "product"}},
		{text: "a,b,c\nb,c,a\n", want: "a b c | 1: a b c; 2: a b c", o: Options{Format: "baskets"}},
		{text: "name,town,zip\nAl,York\nBo,Ulm,7\nCy,York\n", want: "f:2: the row has 2 cells"},
	})
	checkWarned(t, map[string]string{
		sales:                              `query.Layout.Items = "product"`,
		"id,items\n1,\"a,b\"\n2,\"b,c\"\n": "seem to be lists",
		"a,b,c\nb,c,a\nc,a,d\n":            `query.Format("baskets")`,
		"tea,jam\nTea\njam,tea,ham\nham\n": `"tea" and "Tea" were kept apart`,
		"!a>(a>b)\n":                       "was read as one name",
		"a b\n\nb a\n":                     "line 2: an empty line",
	})
}

func checkWarned(t *testing.T, warnings map[string]string) {
	t.Helper()
	for text, warning := range warnings {
		if _, report, err := readText(t, text, Options{}); !strings.Contains(strings.Join(warningsOf(report), "\n"), warning) {
			t.Errorf("%q: %v, %v; want the warning %s", text, err, warningsOf(report), warning)
		}
	}
}

func TestTitlesAmongBasketsAndPairs(t *testing.T) {
	const (
		header  = "item 1,item 2,item 3\n"
		baskets = "tea,milk,jam\njam,tea,\nmilk,,\nmilk,jam,\n"
		pairs   = "1,tea\n1,milk\n1,jam\n2,jam\n2,tea\n3,milk\n4,milk\n4,jam\n"
		lines   = "tea milk jam\njam tea\nmilk\nmilk jam\n"
		want    = "tea milk jam | 1: tea milk jam; 2: tea jam; 3: milk; 4: milk jam"
	)
	checkQuiet(t, want, Options{}, "Sales\n"+header+baskets, "Sales,,\nMay,,\n"+header+baskets, "Sales,\nreceipt,product\n"+pairs)
	checkQuiet(t, "tea milk jam ham | 1: tea milk jam; 2: tea jam; 3: milk; 4: milk jam; 5: ham", Options{},
		baskets+"ham,,\n", "receipt,product\n"+pairs+"5,ham\n", lines+"ham\n")
	checkQuiet(t, "a b c | T1: a b; T2: b c; T3: a c", Options{}, "T1: a b\nT2: b c\nT3: a c\n")
	checkWarned(t, map[string]string{
		"Sales\n" + baskets:                                       `line 1: "Sales" shares nothing`,
		"sales,,\n" + baskets:                                     `line 1: "sales" shares nothing`,
		header + "text,text,text\n" + baskets:                     `line 2: "text, text, text" shares nothing`,
		baskets + "Tuesday,,\n" + baskets:                         `line 5: "Tuesday" shares nothing`,
		baskets + "\nlater\n" + baskets:                           `line 6: "later" shares nothing`,
		baskets + "total,8,\n":                                    `line 5: "total, 8" shares nothing`,
		header + baskets + header + baskets:                       `"item 1, item 2, item 3" shares nothing`,
		"Sales\nT1,tea,jam\nT2,jam\nT3,ham,jam,tea\nT4,tea\n":     `line 1: "Sales" shares nothing`,
		"receipt,product\nno.,text\n" + pairs:                     `line 2: "no., text" shares nothing`,
		"receipt,product\n" + pairs + "later,\n" + pairs:          `line 10: "later" shares nothing`,
		"receipt,product\n" + pairs + "receipt,product\n" + pairs: `"receipt, product" shares nothing`,
		"T1 a b\nT2 b c\nT3 a c d\nT4 a b\n":                      "the first words count the lines, up to T4",
		"pet\ndog\ncat\ndog\ncarp\n":                              "if it is the header of a column",
		"Corner shop\n" + lines:                                   `line 1: "Corner shop" shares nothing`,
		"4\n1 2\n2 3\n1 3\n3\n":                                   `line 1: "4" was read as an object`,
	})
}

func TestConfidenceAfterComma(t *testing.T) {
	checkWarned(t, map[string]string{
		"28 ==> 14,0.33\n91 ==> 67,0.29\n": "line 1: 0.33 was read as a name",
		"a -> b\nb -> c, 80%\n":            "line 2: 80% was read as a name",
		"{a} => {b}, conf=0.5\n":           "conf=0.5 was read as a name",
	})
	checkQuiet(t, "a 0.5 dose=0.5 | a > 0.5 dose=0.5", Options{}, `a -> "0.5", dose=0.5`)
}

func TestTicksAmongText(t *testing.T) {
	const header = "| pet | fur | barks |\n|-|-|-|\n"
	checkWarned(t, map[string]string{
		header + "| dog | ✅ | loudly |\n| cat | partly | no |\n":           `"fur=partly"`,
		header + "| dog | :heavy_check_mark: (all) | a |\n| cat | | b |\n": "ticks stand among other text in fur,",
		header + "| dog | Yes, long | a |\n| cat | No | b |\n":             `"fur=Yes, long"`,
		"pet,fur\ndog,✔\ncat,✔(short)\n":                                   `"fur=✔(short)"`,
	})
	checkQuiet(t, "fur=yes fur=maybe age=1 age=2 | dog: fur=yes age=1; cat: fur=maybe age=2", Options{}, "name,fur,age\ndog,yes,1\ncat,maybe,2\n")
}

func TestCellsOfSeveralLines(t *testing.T) {
	for _, cell := range []string{"tags:\n- a\n- b\n- c", "a -> b\nb -> c\nc -> d", "a :- b.\nb :- c.", "if (x) {\nreturn y;\nreturn z;\n}", "!a && b\n!c || d"} {
		text := fmt.Sprintf("full name,text\nAl,\"%s\"\nBo,\"%[1]s\"\nCy,none\n", cell)
		if d, _, err := readText(t, text, Options{}); err != nil || d.Rows == nil || d.Rows.Len() != 3 || d.Attributes.Lookup("text="+cell) < 0 {
			t.Errorf("%q is not read as a table of three rows: %v", text, err)
		}
	}
}

func TestMarkdownTables(t *testing.T) {
	const table = "| pet | **fur** | `barks` | [swims](s.md) |\n|:--|:-:|---|---|\n" +
		"| [![dog](d.png)](dog.md) | :heavy_check_mark:¹ | Yes[^1] | ❌ |\n| *cat* | &#10003; | | No\\* |\n| <b>carp</b> | 🗴 | no<sup>2</sup> | ✅ |\n"
	checkQuiet(t, pets, Options{}, table, "<p align=\"center\">Pets</p>\n\n# Pets\n\nSome, not all.\n"+table+"Checked in May.\n\n[^1]: loudly\n")
	checkReadings(t, []reading{
		{text: "a | b\n--|--\n1 | 2\n\n" + table, want: pets, o: Options{Sheet: "2"}},
		{text: table + "\n" + table, want: pets, said: "2 tables"},
		{text: table + "| a | b | c | d | e |\n", want: "f:6: the row has 5 cells"},
		{text: "|n|a\\|b|\n|-|-|\n|snake_case_name|x|\n", want: "a|b | snake_case_name: a|b"},
	})
}

func TestLogicAndCodeAreNoData(t *testing.T) {
	for _, text := range []string{
		"rain or snow\nwind or rain\n", "a nand b\nb nand c\n", "wet -rain\nrain\n", "1 -2 0\n2 -3 0\n", "Implies(a, b)\nImplies(b, c)\n",
		"edge(a, b)\nedge(b, c)\n", "features\n\tBike\n\t\toptional\n\t\t\tLight\n", "Bike\n\tBrakes\n\t\tDisc\n\t\tRim\n",
		"c:\\my files\\a.exe\nc:\\my files\\b.exe\n", "/my files/a\n/my files/b\n",
		"<a/1>=<b/2>,<c>\n<d>=<b/2>,<e>,<c>\n<c>\n",
	} {
		if d, report, err := readText(t, text, Options{}); err == nil && d.Rows != nil {
			t.Errorf("%q was taken for %s", text, report.Description)
		}
	}
	checkQuiet(t, "kind=Food_&_Drink kind=Toys_(old) | a: kind=Food_&_Drink; b: kind=Toys_(old)", Options{}, "name,kind\na,Food & Drink\nb,Toys (old)\n")
}

func TestLongGroupIsNoTable(t *testing.T) {
	group := "exactly one of a"
	for i := range 1000 {
		group += fmt.Sprintf(", %0200d", i)
	}
	for _, text := range []string{group, group + "\na -> b\n", "# c\n" + group + "\n", "a -> b\n" + group} {
		if d, _, err := readText(t, text, Options{}); err != nil || d.Rules == nil {
			t.Errorf("%.30q: %v", text, err)
		}
	}
}

func TestWhatAFileDeclares(t *testing.T) {
	ordinal := Options{Scales: map[string]string{"v": "ordinal"}, ObjectColumn: "none"}
	checkReadings(t, []reading{
		{text: "@relation r\n@attribute v {'?',a}\n@data\n'?'\n?\n", want: "v=? | 1: v=?; 2:"},
		{text: "@relation r\n@attribute v {a}\n@data\na,{3}\n", want: "v=a | 1: v=a", said: "no weights"},
		{text: "@relation r\n@attribute v {a}\n@data\na,{0}\n", want: "f:4: the row has the weight 0"},
		{text: "@relation r\n@attribute v date ddMMyy\n@data\n010224\n020124\n", want: "v<=020124 v<=010224 | 1: v<=010224; 2: v<=020124 v<=010224", o: ordinal},
		{text: strings.Repeat("% long\n", 600) + "@relation r\n@attribute v {a}\n@data\na\n", want: "v=a | 1: v=a"},
		{text: "v\n90071992547409931\n90071992547409930\n", o: Options{Scales: ordinal.Scales, Format: "csv", Header: "yes"},
			want: "v<=90071992547409930 v<=90071992547409931 | 1: v<=90071992547409931; 2: v<=90071992547409930 v<=90071992547409931"},
		{text: "c 1 A\nc 2 B\np cnf 3 1\n-1 3 0\n", want: "A B 3 | A > 3"},
		{text: "c ind 1 0\np cnf 2 1\n-1 2 0\n", want: "1 2 | 1 > 2", said: "projection"},
		{text: `{"rules":[{"premise":["a"],"conclusion":["b"],"confidence":0.8}]}`, want: "has exceptions"},
		{text: `{"rules":[{"premise":["a"],"conclusion":["b"],"unless":"c"}]}`, want: `does not know the member "unless"`},
		{text: `{"rules":[{"premise":["a"],"conclusion":["b"],"author":"c"}]}`, want: "a b | a > b", said: `"author", so it was left out`},
		{text: workbookOf("", `<row><c t="inlineStr"><is><t>at</t></is></c></row><row><c s="1"><v>45000.5000028935</v></c></row>`), o: Options{Header: "yes"},
			want: "at=2023-03-15_12:00:00.250 | 1: at=2023-03-15_12:00:00.250"},
	})
}

func TestNumbersNameBasketsOnlyInOrder(t *testing.T) {
	checkQuiet(t, "9 1 2 7 8 6 | 1: 9 1 2; 2: 1 7; 3: 1 2 8; 4: 2 6", Options{}, "9,1,2\n7,1\n8,2,1\n6,2\n")
	checkQuiet(t, "7 8 9 4 5 | 1: 7 8 9; 2: 4 5; 3: 5; 4: 4 5", Options{}, "7,8,9\n4,5\n5\n5,4\n")
}

func TestClausesAmongTransactionsWarn(t *testing.T) {
	_, report, err := readText(t, "1 2 3\n1 ~2\n~1 ~3\n", Options{})
	if err != nil || len(warningsOf(report)) != 1 {
		t.Errorf("got %v and the warnings %v, want one warning", err, warningsOf(report))
	}
}
