package query

import (
	"cmp"
	"context"

	"github.com/kbase/kbase/store"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/editor"
	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/sourcecache"
)

// PlaceOf returns where an item of a source is written: the declaration of an attribute or
// example, or else its first mention. Of [Item.Traits] it takes the first, whatever its sign.
//
// An item that the files do not have is an [ErrNotFound], and so is any item of a database
// that is no source. Errors in the files are an [ErrSource].
func (db *DB) PlaceOf(ctx context.Context, item Item) (Place, error) {
	if db.folder == nil {
		return Place{}, errNoSource()
	}
	if err := item.validate(); err != nil {
		return Place{}, err
	}
	err := db.KB(sourcecache.Name).source.View(ctx, func(_ *store.Tx, b *store.Base) error {
		if item.Label != "" {
			item.ID = b.FindLabel(item.Label)
		} else if x, found := b.Example(item.Example); found { // perhaps by an alias
			item.Example = string(x.Name)
		}
		return nil
	})
	if err != nil {
		return Place{}, err
	}
	places, err := db.folder.Places(ctx)
	if err != nil {
		return Place{}, err
	}
	if place := placeIn(places, item); place.File != "" {
		return place, nil
	}
	return Place{}, fault.New(ErrNotFound, "the source has no %v", item)
}

// placeIn returns the zero place for an item that is not there. It disregards a label.
func placeIn(places *sourcecache.Places, item Item) Place {
	switch {
	case item.Attribute != "":
		return Place(places.Attributes[places.Names.Lookup(item.Attribute)])
	case item.Example == "":
		return Place(places.Rules[item.ID])
	case len(item.Traits) == 0:
		return Place(places.Examples[item.Example])
	}
	stated, a := places.Traits[item.Example], places.Names.Lookup(item.Traits[0].Attribute)
	return Place(cmp.Or(stated[logic.Has(a)], stated[logic.Lacks(a)]))
}

// placesFor reads the places in a source before a call on kb. What it returns gives none
// if kb is no source, or the call is on another revision.
func (kb *KB) placesFor(ctx context.Context) func(*session) *editor.Places {
	var places *sourcecache.Places
	if kb.db.folder != nil {
		places, _ = kb.db.folder.Places(ctx) // any error shows in the call
	}
	return func(s *session) *editor.Places {
		if places == nil || places.Stamp != s.Header.Text {
			return new(editor.Places)
		}
		return places.Places
	}
}

func (p Place) inMessage() diagnostic.Place { return diagnostic.Place{File: p.File, Line: p.Line} }
