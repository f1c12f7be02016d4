package source

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"
)

func TestLinesAreFormatted(t *testing.T) {
	for text, want := range map[string]string{
		"a,b->c":                            "a, b -> c",
		"\t\"a\" , not  b ->c or\td #note ": "a, not b -> c or d  # note",
		"true -> C#":                        "-> C#",
		"{ } <-> a":                         "{} <-> a",
		"false -> true":                     "false -> {}",
		`T1 : GO:1 -> "false"`:              `T1: GO:1 -> "false"`,
		`"3":a -/-> b or c`:                 `"3": a -/-> b or c`,
		"-/-> false":                        "-/-> false",
		"-> exactly  one of a,not b":        "exactly one of a, not b",
		"E: a or b->at most one of of, one": "E: a or b -> at most one of of, one",
		"exactly, at -> 0, 1, v, -a, C++":   "",
		"attributes:R&D,and , a.":           "attributes: R&D, and, a.",
		`example "x": "P-space", P-space`:   "",
		"then -> if":                        `"then" -> "if"`,
		"attributes:":                       "",
		"attribute aka aka aka, b  # text":  "",
		"attribute or b -> example":         "",
		"example, b -> attribute":           "",
		"example: a -> b":                   "",
		"example x:a,not b":                 "example x: a, not b",
		"example x :":                       "example x: {}",
		`example x aka "y", "y z"`:          `example x aka y, "y z"`,
		"dual:a=b":                          "dual: a = b",
		`dual: "a="="b"`:                    `dual: "a=" = b`,
		"dual: = = =":                       "",
		"dual: a -> b":                      "",
		"dual:a -> b":                       "",
		"dual: at most one of a, b":         "",
		"e\u0301 -> \"\\u00e9\\t\\u00a0\"":  `é -> "é\t\u00a0"`,
		"#|  $x \\neq y$  ":                 "  #|  $x \\neq y$  ",
		"#@ref : doi:1 a: b ":               "  #@ ref: doi:1 a: b",
		"#@ keep":                           "  #@ keep:",
		"   ## a -> b ":                     "   ## a -> b",
	} {
		if want == "" {
			want = text
		}
		if l := new(Parser).Line(text); l.Kind == Invalid {
			t.Errorf("%s: %v", text, l.Diagnose("", 1, nil))
		} else if l.String() != want {
			t.Errorf("%s: got %s, want %s", text, l, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"black ice, rain -> ice":     `1:1: only a space stands between the names in black ice; write "black ice" for one name, or black, ice for several`,
		"example the reals: a":       `1:9: only a space stands between the names in the reals; write "the reals"`,
		"p v q -> r":                 "for several; if v means or, write p or q -> r",
		"é + b -> c":                 "1:3: + is not in the source syntax; if that is what you mean, write é, b -> c",
		"x -> ~y":                    "1:6: ~y is not",
		"a&b -> c":                   "1:1: a&b is not",
		"a and b -> c":               "1:3: and is not",
		"NOT a -> b":                 "1:1: NOT is not",
		"True -> b":                  "1:1: True is not",
		"a -> b.":                    "1:6: b. is not",
		"a → b":                      "1:3: → is not",
		"a-->b":                      "a sign touches",
		"a ->>b":                     "a sign touches",
		"{a} -> b":                   "1:1: braces",
		"a -> b -> c":                "1:8: this line cannot have an arrow",
		"a":                          "needs an arrow",
		"a ->":                       "1:5: a name is missing",
		"a, -> b":                    "1:4: a name is missing",
		"<-> b":                      "a name is missing",
		"a, b or c -> d":             "1:6: a side is joined",
		"a or b, c -> d":             "1:7: a side is joined",
		"a -> false, b":              "1:6: false is not",
		"not not a -> b":             "1:5: not is not",
		"3: a -> b":                  "3 is no label",
		`"a -> b`:                    "not closed",
		`a -> "b\`:                   "not closed",
		`"a"b -> c`:                  "touches a quote",
		`"\alpha" -> b`:              "1:2: this backslash",
		`"$\theta$" -> b`:            `1:3: \t was read as a tab`,
		`"" -> b`:                    "cannot be empty",
		"a\u00a0-> b":                `1:2: the character "\u00a0"`,
		"# a\rb -> c":                "carriage return",
		"a -> b  # \xff":             "UTF-8",
		"a -> b #| c":                "a line of its own",
		"#@ two words":               "a field needs",
		"example x aka y: a":         "cannot share a line",
		"example x: a or b":          "commas join them",
		"dual: a":                    "pairs two",
		"exactly one of a, b -> c":   "a group is",
		"a <-> at most one of b, c":  "a group is",
		"a or b -/-> c":              "a non-implication",
		"a -/-> b, c":                "a non-implication",
		"<<<<<<< HEAD":               "conflict marker",
		"=======":                    "conflict marker",
		"#| text":                    "need a rule",
		"dual: a = b\n#@ k: v":       "2:1: prose and fields need",
		"a -> b\n# b -> c\n#| text":  "3:1: this belongs to the item on line 1",
		"\xff\xfea\x00\n\x00b\x00\n": "UTF-16",
	} {
		convert := func(line string) string {
			return map[string]string{"p v q -> r": "p or q -> r", "é + b -> c": "é, b -> c"}[line]
		}
		if got := Scan("f", text, convert, func(Item) {}); len(got) != 1 || !strings.Contains(got[0].String(), want) {
			t.Errorf("%q: got %v, want %s", text, got, want)
		}
	}
}

func TestItemsSurviveErrors(t *testing.T) {
	f := Parse("f", "\ufeffa -> b # one\r\n #@ k: v\r\n\r\n# aside\n #| two\n #|\nx y\n #| lost\n=======\nattribute c\n#|  three", nil)
	if len(f.Diagnostics) != 2 || f.Diagnostics[0].Line != 7 || f.Diagnostics[1].Line != 9 {
		t.Errorf("got %v", f.Diagnostics)
	}
	want := []Item{{f.Lines[0], 1, 6, "one\ntwo\n", []Field{{"k", "v"}}}, {f.Lines[9], 10, 11, " three", nil}}
	if !reflect.DeepEqual(f.Items, want) {
		t.Errorf("got %+v", f.Items)
	}
}

var pieces = strings.Split(`a|b|é|not|or|aka|example|attribute|attributes|dual|exactly|at|most|one|of|true|false|and|1|v| | | |,|:|=|->|<->|-/->|"|\|#|@|{|}|(|)|-|+|~|&|.|↛|`+"\t|\r|\n|\u00a0|\u0301", "|")

func randomName(r *rand.Rand) string {
	name := ""
	for range 1 + r.IntN(3)*r.IntN(2) {
		name += pieces[r.IntN(len(pieces))]
	}
	return norm.NFC.String(name)
}

func randomItem(r *rand.Rand) Item {
	some := func(least, most int, signed bool) (names []Name) {
		for range least + r.IntN(most-least+1) {
			names = append(names, Name{Text: randomName(r), Not: signed && r.IntN(3) == 0})
		}
		return names
	}
	side := func() Side {
		s := Side{some(0, 3, true), Join(r.IntN(2))}
		if len(s.Names) == 1 {
			s.Join = All
		}
		return s
	}
	l := &Line{Kind: min(Rule, Attributes+Kind(r.IntN(10)))}
	if l.Kind.TakesProse() && (l.Kind != Rule || r.IntN(2) == 0) {
		l.Name.Text = randomName(r)
	}
	switch l.Kind {
	case Dual:
		l.Names = some(2, 2, false)
	case Rule:
		l.Premise, l.Conclusion = side(), side()
		switch choice := r.IntN(6); {
		case choice == 0:
			l.Conclusion = Side{some(1, 3, true), AtMostOne + Join(r.IntN(2))}
		case choice == 1:
			l.Arrow = Equivalent
		case choice == 2 && IsNonImplication(l.Premise, l.Conclusion):
			l.Arrow = DoesNotImply
		}
	default:
		l.Names = some(0, 3, l.Kind == Traits)
	}
	item := Item{Line: l}
	for l.Kind.TakesProse() && r.IntN(2) == 0 {
		item.Prose += strings.ReplaceAll(randomName(r), "\r", "\r.")
		if f := (Field{randomName(r), randomName(r)}); isPrintable(f) && r.IntN(2) == 0 {
			item.Fields = append(item.Fields, f)
		}
	}
	return item
}

// meaning leaves out all that tells where and how an item was written.
func meaning(item Item) Item {
	bare := func(names []Name) (list []Name) {
		for _, n := range names {
			list = append(list, Name{Text: n.Text, Not: n.Not})
		}
		return list
	}
	return Item{Prose: item.Prose, Fields: item.Fields, Line: &Line{
		Kind: item.Kind, Arrow: item.Arrow, Name: Name{Text: item.Name.Text}, Names: bare(item.Names),
		Premise: Side{bare(item.Premise.Names), item.Premise.Join}, Conclusion: Side{bare(item.Conclusion.Names), item.Conclusion.Join},
	}}
}

func sameItems(a, b []Item) bool {
	return slices.EqualFunc(a, b, func(a, b Item) bool { return reflect.DeepEqual(meaning(a), meaning(b)) })
}

func TestPrintedItemsReadBack(t *testing.T) {
	r := rand.New(rand.NewPCG(22, 1))
	for range 20000 {
		item := randomItem(r)
		text := string(AppendItem(nil, item))
		if f := Parse("f", text, nil); len(f.Diagnostics) > 0 || !sameItems(f.Items, []Item{item}) || f.Formatted() != text {
			t.Fatalf("%q reads as %q: %v", text, f.Formatted(), f.Diagnostics)
		}
	}
}

// checkText holds a text to what is promised of any.
func checkText(t *testing.T, text string) {
	f := Parse("f", text, nil)
	if f.String() != text {
		t.Fatalf("%q comes back as %q", text, f)
	}
	for _, l := range f.Lines {
		alone := new(Parser).Line(l.Raw).Clone()
		alone.End = l.End
		if alone.Kind != l.Kind || l.Kind.IsItem() && !sameItems([]Item{{Line: alone}}, []Item{{Line: l}}) {
			t.Fatalf("in %q, %q means something else than alone", text, l.Raw)
		}
		for _, n := range slices.Concat(l.Names, l.Premise.Names, l.Conclusion.Names) {
			if spelt := new(Parser).Line("attributes: " + l.Raw[n.Start:n.End]); len(spelt.Names) != 1 || spelt.Names[0].Text != n.Text {
				t.Fatalf("in %q, %q is not at %v", l.Raw, n.Text, n.Span)
			}
		}
	}
	if Err(f.Diagnostics) != nil {
		return
	}
	formatted := Parse("f", f.Formatted(), nil)
	if Err(formatted.Diagnostics) != nil || !sameItems(f.Items, formatted.Items) || formatted.Formatted() != f.Formatted() {
		t.Fatalf("%q is formatted as %q, and that as %q", text, f.Formatted(), formatted.Formatted())
	}
}

func TestAnyTextComesBackAndLinesStandAlone(t *testing.T) {
	r := rand.New(rand.NewPCG(22, 2))
	for range 10000 {
		var text []byte
		for range r.IntN(4) {
			text = AppendItem(text, randomItem(r))
		}
		for range r.IntN(3) {
			at := r.IntN(len(text) + 1)
			text = slices.Replace(text, at, min(len(text), at+r.IntN(3)), []byte(pieces[r.IntN(len(pieces))])...)
		}
		checkText(t, string(text))
	}
}

func FuzzParse(f *testing.F) {
	r := rand.New(rand.NewPCG(22, 3))
	for range 40 {
		f.Add(string(AppendItem(nil, randomItem(r))))
	}
	f.Fuzz(checkText)
}

func BenchmarkLine(b *testing.B) {
	var p Parser
	for b.Loop() {
		p.Line("a123456, b23456, c3456 -> d456789")
	}
}

// isPrintable reports whether a field reads back unchanged: its key has no colon, and
// neither part has a line break or space around it.
func isPrintable(f Field) bool {
	isTrimmed := strings.TrimSpace(f.Key) == f.Key && strings.TrimSpace(f.Value) == f.Value
	return f.Key != "" && isTrimmed && !strings.ContainsAny(f.Key, ":\r\n") && !strings.ContainsAny(f.Value, "\r\n")
}
