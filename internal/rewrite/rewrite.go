// Package rewrite turns an edit of a knowledge base into changes of its source files. It
// works from the content before and after, so it need not know what kind of edit that was.
//
// Each item of the files is kept, revised or deleted by what the content after says of it.
// What is left of that content is then inserted where a maintainer would look for it.
package rewrite

import (
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/folder"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
)

// An Edit is the way from what some files say to what they are to say.
type Edit struct {
	Before, After *format.Document // as the store gives them

	// Attributes and Examples have the new name of each that was renamed.
	Attributes, Examples map[string]string

	Into string // if not empty, the file that gets all new items
}

// Changes returns the changes that make the files say what the edit wants. The files must
// be free of errors.
func Changes(job *work.Job, files []folder.File, edit Edit) []folder.Change {
	r := newRewriter(job, files, edit)
	r.rules()
	r.examples()
	r.attributes()
	var changes []folder.Change
	for _, f := range r.files {
		if f.isTouched {
			changes = f.appendChange(changes)
		}
	}
	slices.SortFunc(changes, func(a, b folder.Change) int { return strings.Compare(a.Path, b.Path) })
	return changes
}

// A rewriter numbers attributes as the content after the edit does. Those that have gone
// get numbers beyond all of that.
type rewriter struct {
	Edit
	job   *work.Job
	files []*file

	names     *names.Table
	numbers   []int32          // by attribute before
	byName    map[string]int32 // by alias before
	aliases   map[string]int32 // by alias after
	mentioned []bool           // by an item that stays or comes
	orphans   map[int32]spot   // the first item that has stopped mentioning an attribute
}

func newRewriter(job *work.Job, files []folder.File, edit Edit) *rewriter {
	r := &rewriter{Edit: edit, job: job, names: edit.After.Attributes, orphans: map[int32]spot{}}
	r.numberAttributes()
	for _, f := range files {
		job.Check()
		r.files = append(r.files, &file{Patch: source.NewPatch(source.Parse(f.Path, f.Text, nil)), text: &f.Text})
	}
	return r
}

type file struct {
	*source.Patch
	text      *string // nil if the file is new
	isTouched bool
	lostOwner bool // the item that it is named after is deleted
}

func (f *file) appendChange(changes []folder.Change) []folder.Change {
	switch text := f.String(); {
	case f.lostOwner && strings.TrimSpace(strings.TrimPrefix(text, f.File.Mark)) == "":
		return append(changes, folder.Change{Path: f.File.Path, Before: f.text})
	case f.text == nil || text != *f.text:
		return append(changes, folder.Change{Path: f.File.Path, Before: f.text, After: &text})
	}
	return changes
}

// A spot is an item in its file.
type spot struct {
	*file
	*source.Item
}

// items returns the items of some kinds, in the order of the source.
func (r *rewriter) items(kinds ...source.Kind) (spots []spot) {
	for _, f := range r.files {
		for i := range f.File.Items {
			if item := &f.File.Items[i]; slices.Contains(kinds, item.Kind) {
				spots = append(spots, spot{f, item})
			}
		}
	}
	return spots
}

func renamed(name string, renames map[string]string) string {
	if to, found := renames[name]; found {
		return to
	}
	return name
}

func (r *rewriter) numberAttributes() {
	r.mentioned = make([]bool, r.names.Len())
	taken := map[string]bool{}
	for _, to := range r.Attributes {
		taken[to] = true
	}
	for a, name := range r.Before.Attributes.All() {
		to := renamed(name, r.Attributes)
		number := r.names.Lookup(to)
		if number < 0 || r.names.Name(number) != to || to == name && taken[name] {
			number = int32(r.names.Len() + a)
		}
		r.numbers = append(r.numbers, number)
	}
	r.byName, r.aliases = map[string]int32{}, map[string]int32{}
	for _, d := range r.Before.Details {
		for _, alias := range d.Aliases {
			r.byName[alias] = r.numbers[d.Attribute]
		}
	}
	for _, d := range r.After.Details {
		for _, alias := range d.Aliases {
			r.aliases[alias] = d.Attribute
		}
	}
}

// number returns the attribute that a name in the files stands for.
func (r *rewriter) number(name string) int32 {
	if a, isAlias := r.byName[name]; isAlias {
		return a
	}
	return r.numbers[r.Before.Attributes.Lookup(name)]
}

func (r *rewriter) stays(a int32) bool { return int(a) < r.names.Len() }

func (r *rewriter) literal(name source.Name) logic.Literal {
	if name.Not {
		return logic.Lacks(r.number(name.Text))
	}
	return logic.Has(r.number(name.Text))
}

// mention returns a name of an attribute that stays, as it is to be spelled. An alias is
// left alone for as long as it holds.
func (r *rewriter) mention(name source.Name) source.Name {
	a := r.number(name.Text)
	_, wasAlias := r.byName[name.Text]
	if meant, isAlias := r.aliases[name.Text]; !wasAlias || !isAlias || meant != a {
		name.Text = r.names.Name(a)
	}
	return name
}

// mentions is mention for a list, less the attributes that have gone.
func (r *rewriter) mentions(list []source.Name) (kept []source.Name) {
	for _, name := range list {
		if r.stays(r.number(name.Text)) {
			kept = append(kept, r.mention(name))
		}
	}
	return kept
}

// attributesOf returns the names on a line that stand for attributes.
func attributesOf(l *source.Line) []source.Name {
	switch l.Kind {
	case source.Rule:
		return slices.Concat(l.Premise.Names, l.Conclusion.Names)
	case source.Attribute:
		return []source.Name{l.Name}
	case source.Example:
		return nil
	}
	return l.Names
}

// markMentions notes the attributes of a line that the files will have.
func (r *rewriter) markMentions(l *source.Line) {
	for _, name := range attributesOf(l) {
		a, isAlias := r.aliases[name.Text]
		if !isAlias {
			a = r.names.Lookup(name.Text)
		}
		r.mentioned[a] = true
	}
}

// revise makes an item say what a line and prose do, which it may already.
func (r *rewriter) revise(s spot, l *source.Line, prose written.Prose) {
	r.markMentions(l)
	if sameCode(s.Line, l) && prose.Same(format.ProseOf(*s.Item)) {
		return
	}
	r.touch(s)
	s.Revise(*s.Item, format.ItemOf(l, prose))
}

func sameCode(a, b *source.Line) bool {
	same := func(a, b []source.Name) bool {
		return slices.EqualFunc(a, b, func(a, b source.Name) bool { return a.Text == b.Text && a.Not == b.Not })
	}
	sameSide := func(a, b source.Side) bool { return a.Join == b.Join && same(a.Names, b.Names) }
	sameShape := a.Kind == b.Kind && a.Arrow == b.Arrow && a.Name.Text == b.Name.Text
	return sameShape && same(a.Names, b.Names) && sameSide(a.Premise, b.Premise) && sameSide(a.Conclusion, b.Conclusion)
}

func (r *rewriter) delete(s spot) {
	r.touch(s)
	s.lostOwner = s.lostOwner || s.ownsFile()
	s.Delete(*s.Item)
}

func (r *rewriter) touch(s spot) {
	s.isTouched = true
	for _, name := range attributesOf(s.Line) {
		if a := r.number(name.Text); r.orphans[a].file == nil {
			r.orphans[a] = s
		}
	}
}

// insert adds an item at a place, unless the caller has named a file for it.
func (r *rewriter) insert(at place, l *source.Line, prose written.Prose) {
	if r.Into != "" && (at.file == nil || at.File.Path != r.Into) {
		at = endOf(r.fileAt(r.Into))
	}
	r.insertAt(at, l, prose)
}

func (r *rewriter) insertAt(at place, l *source.Line, prose written.Prose) {
	r.markMentions(l)
	at.isTouched = true
	at.Insert(at.below, format.ItemOf(l, prose), at.like)
}
