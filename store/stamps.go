package store

import "math/rand/v2"

// newStamp never returns 0, which stands for no stamp.
func newStamp() uint64 { return max(rand.Uint64(), 1) }

// advance starts the next revision, and stamps the tables that it changed.
func (h *Header) advance(changed func(*table) bool) {
	if h.Attributes.Stamp == 0 {
		h.stampTables(func(t *table) bool { return t.format == oldestVersion })
	}
	h.Revision, h.Text = h.Revision+1, newStamp()
	h.stampTables(changed)
}

func (h *Header) stampTables(changed func(*table) bool) {
	for _, t := range h.tables() {
		if r := h.relation(t); changed(t) {
			r.Changed, r.Stamp = h.Revision, h.Text
		}
	}
}

// TheoryStamp stands for the attributes, the rules or objects as written, and the
// duals. It is the stamp of whichever of those tables changed last.
func (h *Header) TheoryStamp() uint64 {
	last := &h.Attributes
	if last.Stamp == 0 {
		return h.Text // the first release leaves the stamps of tables out when it writes a header
	}
	for _, t := range h.tables() {
		if r := h.relation(t); t.role != annotation && r.Changed > last.Changed {
			last = r
		}
	}
	return last.Stamp
}

// ExamplesStamp stands for the examples and the non-implications. It is the stamp of
// whichever table changed last, so what depends on either is stale after a change of
// either. It is never 0.
func (h *Header) ExamplesStamp() uint64 {
	switch {
	case h.Witnesses() == 0:
		return 1
	case h.NonImplications.Changed > h.Examples.Changed:
		return h.NonImplications.Stamp
	}
	return h.Examples.Stamp
}

// SameNames reports whether [Base.AttributeNames] is sure to give the same for both.
func (h *Header) SameNames(other *Header) bool {
	return h.Attributes == other.Attributes && h.Aliases == other.Aliases
}

// An Origin is the state of a knowledge base that an artifact is true of.
type Origin struct {
	OfText bool `msgpack:"ofText"` // it depends on the rules as written, not on the models alone

	// Stamp is that of the models or the theory, xor Examples. So it alone tells
	// whether the artifact is fresh, also to a release that knows no examples.
	Stamp    uint64 `msgpack:"stamp"`
	Examples uint64 `msgpack:"examples,omitempty"` // their stamp, if it depends on them

	Lineage    uint64 `msgpack:"lineage"`
	NextItem   int64  `msgpack:"nextItem"`
	Attributes int    `msgpack:"attributes"`
}

// Origin returns the origin of an artifact of the theory that is built now.
func (h *Header) Origin(ofText bool) Origin {
	o := Origin{OfText: ofText, Stamp: h.Models, Lineage: h.Lineage, NextItem: h.Items.Next, Attributes: h.Attributes.Count}
	if ofText {
		o.Stamp = h.TheoryStamp()
	}
	return o
}

// OriginWithExamples is like Origin for an artifact that depends on the examples too.
func (h *Header) OriginWithExamples(ofText bool) Origin {
	o := h.Origin(ofText)
	o.Examples = h.ExamplesStamp()
	o.Stamp ^= o.Examples
	return o
}

// Renewed returns the origin of an artifact that is built now, and depends on the
// same tables as one of the origin o.
func (h *Header) Renewed(o Origin) Origin {
	if o.Examples != 0 {
		return h.OriginWithExamples(o.OfText)
	}
	return h.Origin(o.OfText)
}

// Fresh reports whether a is not nil and true of the knowledge base.
func (h *Header) Fresh(a *Artifact) bool { return a != nil && a.Stamp == h.Renewed(a.Origin).Stamp }

// SameTheory is like Fresh, but disregards any change of the examples.
func (h *Header) SameTheory(a *Artifact) bool {
	return a != nil && a.Stamp^a.Examples == h.Origin(a.OfText).Stamp
}

// Extends reports whether the models are those that a is true of, changed only
// by the rules or objects from a.NextItem on. It disregards the examples.
func (h *Header) Extends(a *Artifact) bool {
	return a != nil && !a.OfText && a.Lineage == h.Lineage && a.Attributes == h.Attributes.Count
}
