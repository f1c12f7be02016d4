package store

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/written"
)

// Prose lies in the payload of its item, so that it moves and goes with that. The tree
// by identity has none, and is what a question reads where there is much.
//
// A note of one line without fields is its own bytes, in every format. Other prose
// needs format 3: it is proseMark, and then the note and each key and value as texts.

// Neither mark can start UTF-8.
const (
	proseMark   = 0xff
	aliasesMark = 0xfe
)

const proseFormat = 3

// appendText appends the length of a text and its bytes.
func appendText[T string | []byte](dst []byte, text T) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(text))), text...)
}

func readTexts(p []byte) (texts []string) {
	for len(p) > 0 {
		var text []byte
		text, p = item(p).split()
		texts = append(texts, string(text))
	}
	return texts
}

func appendProse(dst []byte, p written.Prose) []byte {
	if len(p.Fields) == 0 && !strings.Contains(p.Note, "\n") {
		return append(dst, p.Note...)
	}
	dst = appendText(append(dst, proseMark), p.Note)
	for _, f := range p.Fields {
		dst = appendText(appendText(dst, f.Key), f.Value)
	}
	return dst
}

func isMarked(payload []byte, mark byte) bool { return len(payload) > 0 && payload[0] == mark }

func readProse(payload []byte) written.Prose {
	if !isMarked(payload, proseMark) {
		return written.Prose{Note: string(payload)}
	}
	texts := readTexts(payload[1:])
	p := written.Prose{Note: texts[0]}
	for pair := range slices.Chunk(texts[1:], 2) {
		p.Fields = append(p.Fields, written.Field{Key: pair[0], Value: pair[1]})
	}
	return p
}

var linkOpening = []byte("[[")

// addProse notes what encoded prose needs.
func (d *derived) addProse(payload []byte) {
	if isMarked(payload, proseMark) {
		d.format, d.prose = max(d.format, proseFormat), d.prose+len(payload)
	}
	d.links = d.links || len(payload) > 0 && bytes.Contains(payload, linkOpening)
}

// HasMuchProse reports whether reading the items without their prose is the cheaper way,
// though it must sort them.
func (h *Header) HasMuchProse() bool { return h.ProseBytes > 16*(h.RuleCount()+h.Examples.Count) }

// withoutProse returns the items of t without payloads, in the order of their numbers.
func (b *Base) withoutProse(t *table) *batch {
	found := new(batch)
	for id, identity := range b.content(t).withPrefix(b.nodes, nil) {
		found.appendAs(id, identity, nil)
	}
	return found.ascending()
}

// rewordProse is the reword of a table whose payloads are prose.
func rewordProse(payload []byte, change func(written.Prose) written.Prose) []byte {
	old := readProse(payload)
	if now := change(old); !now.Same(old) {
		return appendProse(nil, now)
	}
	return payload
}

// Relink replaces the target of each link in all prose by what rename makes of it.
func (b *Base) Relink(rename func(target string) string) {
	for _, t := range b.tables() {
		if t.reword == nil || b.Linkless {
			continue
		}
		changed := new(batch)
		for id, it := range b.scan(t, 0, lastID) {
			if identity, payload := it.split(); bytes.Contains(payload, linkOpening) {
				changed.appendAs(id, identity, t.reword(payload, func(p written.Prose) written.Prose { return p.Relinked(rename) }))
			}
		}
		b.replace(t, changed)
	}
}
