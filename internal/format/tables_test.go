package format

import (
	"fmt"
	"strings"
	"testing"
)

var asRelation = Options{As: "dependencies"}

// checkQuiet requires each text to give want without a warning.
func checkQuiet(t *testing.T, want string, o Options, texts ...string) {
	t.Helper()
	for _, text := range texts {
		d, report, err := readText(t, text, o)
		switch {
		case err != nil:
			t.Errorf("%q: %v", text, err)
		case show(d) != want || len(warningsOf(report)) > 0:
			t.Errorf("%q as %s:\n got %s %v\nwant %s", text, report.Format, show(d), warningsOf(report), want)
		}
	}
}

const (
	psqlTowns  = " id | name  | town\n----+-------+------\n  1 | Al B  | York\n  2 | Bo|Cy | York\n(2 rows)\n"
	mysqlTowns = "+----+-------+------+\n| id | name  | town |\n+----+-------+------+\n|  1 | Al B  | York |\n|  2 | Bo|Cy | York |\n+----+-------+------+\n"
	fcaRPets   = "FormalContext with 3 objects and 3 attributes.\n       fur  barks  swims  \n  dog   X     X           \n  cat   X                 \n carp                X    \n"
	arffPets   = "% pets\n@RELATION pets\n@attribute name string\n@attribute fur {0, 1}\n@attribute 'barks'\t{0,1} % loudly\n@ATTRIBUTE swims NUMERIC\n\n@data\n"
)

func TestPrintedTables(t *testing.T) {
	checkQuiet(t, "id name town | rows 1 and 2: town", asRelation,
		psqlTowns,
		"shop=> select * from people;\n"+psqlTowns+"\nTime: 0.3 ms\nshop=> ",
		mysqlTowns,
		"mysql> select * from people;\n"+mysqlTowns+"2 rows in set (0.00 sec)\n\nmysql>\n",
		"┌────┬──────┬──────┐\n│ id │ name │ town │\n├────┼──────┼──────┤\n│ 1  │ 太郎 │ York │\n│ 2  │ Bo   │ York │\n└────┴──────┴──────┘\n",
		"┌───────┬─────────┬─────────┐\n│  id   │  name   │  town   │\n│ int32 │ varchar │ varchar │\n├───────┼─────────┼─────────┤\n│     1 │ Al      │ York    │\n"+
			"│     2 │ Bo      │ York    │\n├───────┴─────────┴─────────┤\n│ 2 rows          3 columns │\n└───────────────────────────┘\n",
		"id  name  town\n--  ----  ----\n1   太郎  York\n2         York\n",
		"\n        id name  town\n---------- ----- ----\n         1 Al B  York\n\n        id name  town\n---------- ----- ----\n         2 Bo    York\n\n2 rows selected.\n\nSQL> \n",
		"id|name|town\n1|Al|York\n2|Bo|York\n(2 rows)\n",
		"id name town\n1 Al York\n2  Bo  York\n",
		"id name town\n1 \"Al B\" York\n2 Bo York\n",
		"id  name    town\n1   Al B C  New York\n2           New York\n",
		`[{"id":1,"name":"Al","town":"York"},{"id":2,"town":"York","name":null}]`,
		"{\"id\":1,\"name\":\"Al\",\"town\":\"York\"}\n{\"id\":2,\"town\":\"York\"}\n",
		`{"columns":["id","name","town"],"index":[0,1],"data":[[1,"Al","York"],[2,"Bo","York"]]}`)
	checkQuiet(t, pets, Options{},
		fcaRPets,
		"print(fc)\n#> "+strings.ReplaceAll(strings.TrimSpace(fcaRPets), "\n", "\n#> "),
		"     |fur barks swims \n-----+----------------\ndog  |x   x     .     \ncat  |x   .     .     \ncarp |.   .     x     \n",
		"        fur  barks  swims\ndog    True   True  False\ncat    True  False  False\ncarp  False  False   True\n",
		" name | fur | barks | swims\n------+-----+-------+-------\n dog  | t   | t     | f\n cat  | t   | f     | f\n carp | f   | f     | t\n(3 rows)\n")
	checkReadings(t, []reading{
		{text: "  |has fur b \n--+----------\no |x       . \n", want: "has_fur b | o: has_fur"},
		{text: " id\n----\n  1\n  2\n(2 rows)\n", want: "id | rows 1 and 2:", o: asRelation},
		{text: strings.Replace(mysqlTowns, "York", "NULL", 1), want: "name=Al_B name=Bo|Cy town=York | 1: name=Al_B; 2: name=Bo|Cy town=York", said: "NULL"},
		{text: strings.Replace(psqlTowns, "2 rows", "3 rows", 1), want: "counts 3 rows, and shows 2"},
		{text: "-[ RECORD 1 ]\nid   | 1\nname | Al\n", want: "one record at a time"},
		{text: psqlTowns + psqlTowns, want: "f:6: the text goes on"},
		{text: psqlTowns[:len(psqlTowns)-25], want: "f:4: the line has 0 bars"},
		{text: mysqlTowns[:len(mysqlTowns)-22], want: "lacks its lower border"},
		{text: mysqlTowns + "only showing top 2 rows\n", want: "not printed whole"},
		{text: strings.Replace(fcaRPets, "3 objects", "30 objects", 1), want: "counts 30 rows, and shows 3"},
		{text: strings.Replace(fcaRPets, "3 attributes", "9 attributes", 1), want: "counts 9 attributes, and shows 3"},
		{text: strings.Replace(fcaRPets, " X ", "0.5", 1), want: `f:3: "0.5" in the column "fur" is no cross`},
	})
}

func TestMoreCrossTables(t *testing.T) {
	marked := func(yes, no string) string {
		return strings.NewReplacer("1", yes, "0", no).Replace(petFiles["csv bits"])
	}
	const names = `"objects":["dog","cat","carp"],"properties":["fur","barks","swims"]`
	checkQuiet(t, pets, Options{},
		marked("✓", "✗"), marked("✔\ufe0f", "✘"), marked("✅", "❌"), marked(":white_check_mark:", ":x:"), marked("☑", "☐"), marked("☒", "☐"), marked("✓", "x"), marked("√", "×"), marked("✕", ""), marked("Yes", "❌"), marked("✓", "🗴"), marked("🟢", "🔴"), marked("○", "×"), marked("●", "○"),
		arffPets+"dog,1,1,0\n'cat', 1, 0, 0, {1}\n{0 carp, 3 1}\n",
		`{`+names+`,"context":[[true,true,false],[true,false,false],[false,false,true]]}`,
		`{`+names+`,"incidence":[[1,1,0],[1,0,0],[0,0,1]]}`,
		`[{"name":"dog","fur":true,"barks":true},{"name":"cat","fur":true},{"name":"carp","swims":true}]`,
		"# pets\n[Relational Context]\nDefault Name\n[Binary Relation]\npets\ndog | cat | carp |\nfur | barks | swims\n1 1 0\n1 0 0\n0 0 1\n[END Relational Context]\n")
	checkQuiet(t, numberedPets, Options{}, "[[true,true,false],\n[true,false,false],[false,false,true]]", "[\n [\n  1,1,0],[1,0,0],[0,0,1]]")
	checkReadings(t, []reading{
		{text: ",a,b\no,✓,x\np,,✓\n", want: "a b | o: a; p: b", said: "if both mean yes"},
		{text: `{"objects":["o","p"],"properties":["a","b"],"context":[[1,1],[0,1]]}`, want: "a b | o: a b; p: b"},
		{text: `{"objects":["o","p"],"properties":["a","b"],"context":[[0,1],[0,1]]}`, want: "a b | o: a b; p: a b"},
		{text: `{"objects":["o"],"properties":["a","b"],"context":[` + "\n[true]]}", want: "f:2: the row has 1 cell"},
		{text: `{"objects":["o","p"],"properties":["a"],"context":[[true]]}`, want: "names 2 objects, but has 1 row"},
		{text: `[{"a":1,"b":2},{"a":1,"a":3}]`, want: "is repeated"},
		{text: arffPets + "dog,1,1\n", want: "f:9: the row has 3 values, but the file declares 4 columns"},
		{text: arffPets + "dog,1,2,0\n", want: `f:9: "2" is not a value that the column "barks" declares`},
		{text: arffPets + "{4 1}\n", want: "f:9: a sparse row"},
		{text: arffPets[:60], want: "f:4: expected @attribute"},
		{text: "@relation r\n@attribute size {small,'very big'}\n@data\n'very big'\nsmall\n?\n", o: Options{Scales: map[string]string{"size": "ordinal"}},
			want: "size<=small size<=very_big | 1: size<=very_big; 2: size<=small size<=very_big; 3:", said: "as its values are declared"},
		{text: "[Binary Relation]\nr\no | p\na\n1\n0\n1\n", want: "f:7: the relation goes on"},
		{text: "0,0,7,ab\n1,5,8,cd\n1,6,8,cd\n", want: "1=0 1=1 4=ab 4=cd | 1: 1=0 4=ab; 2: 1=1 4=cd; 3: 1=1 4=cd", said: "looks like data",
			o: Options{Scales: map[string]string{"2": "skip", "3": "skip"}}},
		{text: "P Q\n5 5\n2 5\n", want: "P=5 P=2 Q=5 | 1: P=5 Q=5; 2: P=2 Q=5", said: "separated by ' '"},
	})
}

func TestTablesOfRules(t *testing.T) {
	checkQuiet(t, "a b_c d | a b_c > d; > a", Options{},
		",premise,conclusion,support\n0,\"{'a', 'b c'}\",{'d'},2\n1,set(),{'a'},9\n",
		"antecedents;consequents;confidence\n\"frozenset({'a', 'b c'})\";frozenset({'d'});1.0\nfrozenset();('a',);1\n",
		"LHS\tRHS\n[a, b c]\td\n[]\ta\n")
	checkReadings(t, []reading{
		{text: "premise,conclusion\na,b\nb,c\n", want: "a b c | a > b; b > c"},
		{text: "lhs,rhs,confidence\n{a},{b},1\n{b},{a},0.8\n", want: "f:3: a rule with the confidence"},
		{text: "id,premise,conclusion\n1,it rains,wet\n", want: "premise=it_rains conclusion=wet | 1: premise=it_rains conclusion=wet", said: "is no set"},
		{text: "lhs,rhs,support\n{a},{b},1\n,,%\n", want: "f:3: the row has neither"},
		{text: ",premise,conclusion\no,1,0\n", want: "premise conclusion | o: premise"},
	})
}

func TestRelationsSayWhatTheyDo(t *testing.T) {
	checkReadings(t, []reading{
		{text: "day,room\nMon,1\nTue,1\nMon,1\n", want: "day room | rows 1 and 2: room", said: "line 4 is a duplicate of line 2", o: asRelation},
		{text: "n,town\n1,York\n2,YORK\n", want: "n town | rows 1 and 2:", said: `both "York" and "YORK"`, o: asRelation},
		{text: "n,size\nab,2\ncd,2.0\n", want: "n size | rows 1 and 2:", said: `both "2" and "2.0"`, o: asRelation},
		{text: "\" code\",town\n\"x \",York\n\"x\",Leeds\n", want: "code town | rows 1 and 2:", said: "spaces inside their quotes", o: asRelation},
		{text: "code,town\nx ,York\n\"x\",Leeds\n", want: "code town | rows 1 and 2: code", o: asRelation},
		{text: "code,town\n", want: "code town |", said: "no row", o: asRelation},
		{text: `{"rules":[]}`, want: "needs a table", o: asRelation},
	})
}

func TestOrdinalScales(t *testing.T) {
	for _, c := range []struct{ cells, scale, want, said string }{
		{"1,250.50|3.25|80", "", "3.25|80|1,250.50", ""},
		{"1.250,5|3,25|80", "", "3,25|80|1.250,5", ""},
		{"1 250|12 000|980", "", "980|1 250|12 000", ""},
		{"$1,200.00|$80|-$5", "", "-$5|$80|$1,200.00", ""},
		{"1.250|980|12.000", "", "980|1.250|12.000", "was read with a separator of thousands"},
		{"1.250|980|12.000", ":decimal-point", "1.250|12.000|980", ""},
		{"1,250|980", "", "1,250|980", "was read with a decimal sign"},
		{"1.250|0.5|980", "", "0.5|1.250|980", ""},
		{"2.250|1.125", "", "1.125|2.250", ""},
		{"NA|5|n/a|3|NULL", "", "3|5", ""},
		{"big|NA|small", ":small,big", "small|big", ""},
		{"15.03.2024|02.04.2024|01.12.2023", "", "01.12.2023|15.03.2024|02.04.2024", ""},
		{"01.02.2024|02.01.2024", "", "02.01.2024|01.02.2024", ""},
		{"3/15/2024|4/2/24|12/1/2023", "", "12/1/2023|3/15/2024|4/2/24", ""},
		{"01/02/2024|02/01/2024", "", `f:2: "01/02/2024" in the column "v" is ambiguous`, ""},
		{"01/02/2024|02/01/2024", ":month-first", "01/02/2024|02/01/2024", ""},
		{"15/01/2024|01/15/2024", "", `f:3: "01/15/2024" in the column "v" is written in another way`, ""},
		{"March 5, 2024|2nd Feb 2024|2024-02-03 10:00", "", "2nd Feb 2024|2024-02-03 10:00|March 5, 2024", ""},
		{"2:30 PM|9:30|12:15 am", "", "12:15 am|9:30|2:30 PM", ""},
		{"5%|$5", "", "is written in another way", ""},
		{"5|2024-01-01", "", "is written in another way", ""},
	} {
		text := "name;v\n"
		for i, cell := range strings.Split(c.cells, "|") {
			text += fmt.Sprintf("o%d;%s\n", i, cell)
		}
		d, report, err := readText(t, text, Options{Scales: map[string]string{"v": "ordinal" + c.scale}})
		if err != nil {
			if !strings.Contains(err.Error(), c.want) || strings.Contains(c.want, "|") {
				t.Errorf("%s: %v", c.cells, err)
			}
			continue
		}
		got, warned := strings.ReplaceAll(strings.Join(d.Attributes.All(), "|"), "v<=", ""), strings.Join(warningsOf(report), "\n")
		if got != c.want || !strings.Contains(warned, c.said) || c.said == "" && warned != "" {
			t.Errorf("%s%s is ordered %s, with the warnings %q", c.cells, c.scale, got, warned)
		}
	}
}

func TestExamples(t *testing.T) {
	const want = "dog: fur barks; cat: fur -barks -swims; eel: -fur swims"
	for _, c := range []struct{ text, want, said string }{
		{",fur,barks,swims\ndog,yes,Yes,?\ncat,yes,no,no\neel,no,,yes\n", want + " from line 2", ""},
		{"Pets\n\npet;fur;barks;swims\ndog;✓;✓;n/a\ncat;✓;✗;✗\neel;✗;unknown;✓\n", want + " from line 4", ""},
		{"fur,barks,swims,pet\n1,1,-,dog\n1,0,0,cat\n0,-,1,eel\n", want + " from line 2", "read as unknown"},
		{"B\n\n3\n3\n\ndog\ncat\neel\nfur\nbarks\nswims\nXX?\nX..\n.?X\n", want + " from line 12", ""},
		{`[{"name":"dog","fur":true,"barks":true},{"name":"cat","fur":true,"barks":false,"swims":false},{"name":"eel","fur":false,"barks":null,"swims":true}]`, want + " from line 1", ""},
		{workbookOf(petStrings, petSheet), "dog: fur barks; cat: fur -barks; carp: swims from line 4", "both were read as yes"},
		{petFiles["oal"], "dog: fur barks -swims; cat: fur -barks -swims; carp: -fur -barks swims from line 0", ""},
		{"name,a\no,?\n", "o: from line 2", ""},
		{"name,a,b\no,yes,maybe\np,no,no\n", `f:2: "maybe" in the column "b" is neither yes, no nor unknown`, ""},
		{"a -> b\n", "needs a table", ""},
	} {
		d, report, err := readText(t, c.text, Options{As: "examples"})
		if err != nil {
			if !strings.Contains(err.Error(), c.want) {
				t.Errorf("%q: %v", c.text, err)
			}
			continue
		}
		var all []string
		for _, e := range d.Examples {
			text := e.Name + ":"
			for _, l := range e.Traits {
				text += map[bool]string{false: " ", true: " -"}[l.Negative()] + d.Attributes.Name(l.Attribute())
			}
			all = append(all, text)
		}
		got, warned := fmt.Sprintf("%s from line %d", strings.Join(all, "; "), d.Examples[0].Line), strings.Join(warningsOf(report), "\n")
		if got != c.want || d.Rules.Len() > 0 || !strings.Contains(warned, c.said) || c.said == "" && warned != "" {
			t.Errorf("%q gives %s, with the warnings %q", c.text, got, warned)
		}
	}
	checkReadings(t, []reading{{text: "B\n\n1\n2\n\no\na\nb\nX?\n", want: `f:9: the row has a ?, and a context has no unknown cells; to read the objects as examples, give query.As("examples")`}})
}

func TestDetectionNeedsEvidence(t *testing.T) {
	for text, want := range map[string]string{
		"The quick brown fox jumps over the lazy dog\n":                                         "seems to be prose",
		"Dear Ada, thank you for the parcel.\nIt came today, and it is whole.\nYours, Ben\n":    "seems to be prose",
		"Note: this is the first draft\nWarning: it has not been read by the editor\n":          "seems to be prose",
		"lorem ipsum dolor\nsit amet\n":                                                         "a list of words",
		"name: kbase\nversion: 1.0\nlicence: MIT\n":                                             "key: value",
		"debug: true\nverbose: true\n":                                                          "key: value",
		"server:\n  host: here\nclient:\n  host: here\n":                                        "YAML",
		"steps:\n- build\n- test\n":                                                             "YAML",
		"[core]\neditor = vi\nbare = no\n":                                                      "INI",
		"root:x:0:0:root:/root:/bin/sh\nada:x:7:7:Ada:/home/ada:/bin/sh\n":                      "between colons",
		"12:00:01 server started\n12:00:02 server stopped\n":                                    "a log",
		"2024-01-01 12:00:00,123 INFO server started\n2024-01-01 12:00:01,456 INFO server up\n": "a log",
		"import os\ndef main():\n    return 1\n":                                                "source code",
		"#include <stdio.h>\nint main(void) {\n  p->x = 1;\n  return 0;\n}\n":                   "source code",
		"#!/bin/sh\necho one\necho two\n":                                                       "a script",
		"INSERT INTO t VALUES (1,'a');\nINSERT INTO t VALUES (2,'b');\n":                        "SQL",
		"body {\n  color: red;\n  margin: 0;\n}\n":                                              "a style sheet",
		"digraph g {\n  a -> b [label=x];\n}\n":                                                 "Graphviz",
		"1 1:0.5 3:1\n-1 2:0.5 3:1\n":                                                           "LIBSVM",
		"1 2 -1 3 -1 -2\n1 -1 -2\n":                                                             "SPMF's sequences",
		"1 2 3:10:2 3 5\n2 3:8:3 5\n":                                                           "with utilities",
		"% two\nfof(r1, axiom, (a & b) => c).\n":                                                "TPTP",
		"SQLite format 3\x00\x10\x00":                                                           "an SQLite database",
	} {
		if _, report, err := readText(t, text, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q was taken for %s: %v; want %s", text, report.Description, err, want)
		}
	}
	checkReadings(t, []reading{
		{text: "lorem ipsum\n", want: "lorem ipsum | 1: lorem ipsum", o: Options{Format: "fimi"}},
		{text: "hue size\nred big\nred tiny\n", want: "hue size red big tiny | 1: hue size; 2: red big; 3: red tiny", said: "looks like a header"},
		{text: "# nothing yet\n", want: "|", said: "has no rule"},
		{text: "attributes: a\n", want: "a |", said: "has no rule"},
		{text: ",a,b\n", want: "a b |", said: "has no object"},
		{text: "B\n\n0\n0\n\n", want: "|", said: "has no object"},
	})
}

func TestLongFirstLine(t *testing.T) {
	var many []string
	for i := range 30000 {
		many = append(many, fmt.Sprint("a", i))
	}
	for _, separator := range []string{", ", " "} {
		long := strings.Join(many, separator)
		d, _, err := readText(t, "\n"+long+" -> z\n"+long+" -> y\nz -> y\n", Options{})
		if err != nil || d.Rules == nil || d.Rules.Len() != 3 || len(d.Horn().Rule(0).Premise) != len(many) {
			t.Errorf("between %q: %v", separator, err)
		}
		if _, _, err := readText(t, "\n"+long+" -> z\nz ->\n", Options{}); err == nil || !strings.HasPrefix(err.Error(), "f:3:") {
			t.Error(err)
		}
	}
	d, _, err := readText(t, ","+strings.Join(many, ",")+"\no"+strings.Repeat(",1", len(many)), Options{})
	if err != nil || d.Rows.Len() != 1 || d.Attributes.Len() != len(many) {
		t.Error(err)
	}
}
