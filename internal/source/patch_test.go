package source

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPatchesKeepTheLayout(t *testing.T) {
	for _, c := range []struct {
		text, want string
		change     func(next *Item)
	}{
		{"\t\"a\" ,not  b->c   #x\r\n", "\t\"a\" ,not  \"b c\"->c   #x\r\n", func(n *Item) { n.Premise.Names[1].Text = "b c" }},
		{"a->b", "C++ -> b", func(n *Item) { n.Premise.Names[0].Text = "C++" }},
		{"a->b", "L: a->b", func(n *Item) { n.Name.Text = "L" }},
		{"L :  a->b", "a->b", func(n *Item) { n.Name.Text = "" }},
		{"example x:a ,b,  c", "example x:b,  c", func(n *Item) { n.Names = n.Names[1:] }},
		{"attribute  a aka b # x", "attribute  a # x", func(n *Item) { n.Names = nil }},
		{"example x # x", "example x aka y # x", func(n *Item) { n.Names = []Name{{Text: "y"}} }},
		{"a -> b     # old\n", "a -> b     # new\n  #| more\n", func(n *Item) { n.Prose = "new\nmore" }},
		{"a -> b\r\n\t#|one\r\n# aside\r\n\t#|two", "a -> b\r\n\t#@ k: v\r\n\t#|one\r\n\t#| new\r\n# aside\r\n\t#|two", func(n *Item) {
			n.Prose, n.Fields = "one\nnew\ntwo", []Field{{"k", "v"}}
		}},
	} {
		f := Parse("f", c.text, nil)
		next, p := f.Items[0], NewPatch(f)
		next.Line = next.Clone()
		c.change(&next)
		if p.Revise(f.Items[0], next); p.String() != c.want {
			t.Errorf("got %q, want %q", p, c.want)
		}
	}
}

func TestPatchedFilesSayWhatWasAsked(t *testing.T) {
	r := rand.New(rand.NewPCG(22, 4))
	for range 4000 {
		var text []byte
		for range 1 + r.IntN(4) {
			text = AppendItem(text, randomItem(r))
		}
		f := Parse("f", string(text[:len(text)-r.IntN(2)]), nil)
		p := NewPatch(f)
		var want []Item
		for _, old := range f.Items {
			next := randomItem(r)
			switch choice := r.IntN(4); {
			case choice == 0:
				p.Delete(old)
			case choice == 1 && old.Kind.TakesProse() == next.Kind.TakesProse():
				p.Revise(old, next)
				want = append(want, next)
			default:
				want = append(want, old)
			}
			if added := randomItem(r); r.IntN(3) == 0 {
				p.Insert(old.Last, added, old.Line)
				want = append(want, added)
			}
		}
		if got := Parse("f", p.String(), nil); len(got.Diagnostics) > 0 || !sameItems(got.Items, slices.Clip(want)) {
			t.Fatalf("%q became %q: %v", f, p, got.Diagnostics)
		}
	}
}
