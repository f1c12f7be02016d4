package rewrite

import (
	"path/filepath"
	"slices"

	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/folder"
	"github.com/kbase/kbase/internal/format"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
)

// Locate returns where each part of a stored document stands in the files that say it,
// which lie in dir. That is the line that an edit of the part would change.
func Locate(job *work.Job, dir string, files []folder.File, stored *format.Document) *editor.Places {
	r := newRewriter(job, files, Edit{Before: stored, After: stored})
	at := func(s spot) written.Place {
		return written.Place{File: filepath.Join(dir, filepath.FromSlash(s.File.Path)), Line: s.Number}
	}
	p := &editor.Places{Rules: map[int64]written.Place{}, Examples: map[string]written.Place{}, Traits: map[string]map[logic.Literal]written.Place{}, Attributes: map[int32]written.Place{}}
	_, lines := r.matchRules()
	for _, l := range lines {
		for _, x := range l.wanted {
			if x != nil {
				p.Rules[x.ID] = at(l.spot)
			}
		}
	}
	// Backwards, so that the first line wins, and a declaration wins over any mention.
	for _, s := range slices.Backward(slices.Concat(r.items(source.Attribute), r.items(source.Attributes), r.items(source.Dual, source.Rule, source.Traits))) {
		for _, name := range attributesOf(s.Line) {
			p.Attributes[r.number(name.Text)] = at(s)
		}
	}
	_, examples := examplesOf(stored, nil)
	for _, s := range slices.Backward(slices.Concat(r.items(source.Example), r.items(source.Traits))) {
		name := examples[s.Name.Text].name
		if p.Examples[name] = at(s); p.Traits[name] == nil {
			p.Traits[name] = map[logic.Literal]written.Place{}
		}
		for _, trait := range attributesOf(s.Line) {
			p.Traits[name][r.literal(trait)] = at(s)
		}
	}
	return p
}
