// Package deductions writes all that is known of the examples of a knowledge base as
// one JSON document, with a proof of each trait that is not stated. Attributes and
// rules are listed once, and referred to by their positions in those lists.
package deductions

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"io"
	"slices"
	"strconv"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/snapshot"
	"github.com/kbase/kbase/internal/system/work"
	"github.com/kbase/kbase/internal/written"
)

// Schema is the JSON Schema of the document.
//
//go:embed schema.json
var Schema string

// A Base is what is written. No part of it changes.
type Base struct {
	Name            string
	Revision        int64
	Attributes      *names.Table
	Details         []written.Detail
	Rules           *snapshot.Rules
	NonImplications *written.Rules
	Examples        *names.Table
	Stated          func(example int) []written.Stated
	Aliases         map[int][]string // of the examples
	Known           *logic.Traits
	Citing          bool // proofs cite earlier deduced traits
}

type attribute struct {
	Name        string          `json:"name"`
	Aliases     []string        `json:"aliases,omitempty"`
	Description string          `json:"description,omitempty"`
	Dual        *int32          `json:"dual,omitempty"`
	Fields      []written.Field `json:"fields,omitempty"`
}

type literal struct {
	Attribute int32 `json:"attribute"`
	Not       bool  `json:"not,omitempty"`
}

type rule struct {
	ID            int64           `json:"id"`
	Label         string          `json:"label,omitempty"`
	DualOf        *int32          `json:"dualOf,omitempty"`
	Text          string          `json:"text"`
	Premise       []literal       `json:"premise"`
	Conclusion    []literal       `json:"conclusion"`
	PremiseAny    bool            `json:"premiseAny,omitempty"`
	ConclusionAny bool            `json:"conclusionAny,omitempty"`
	Both          bool            `json:"both,omitempty"`
	Group         string          `json:"group,omitempty"`
	Note          string          `json:"note,omitempty"`
	Fields        []written.Field `json:"fields,omitempty"`
}

type writer struct {
	Base
	job    *work.Job
	out    io.Writer
	theory *logic.Theory
}

// Write writes the document, an attribute, rule or example to a line. An error of
// out stops the job.
func Write(job *work.Job, out io.Writer, b Base) {
	w := &writer{Base: b, job: job, out: out, theory: b.Rules.Clauses(job)}
	head := appendJSON([]byte(`{"format":"kbase-deductions","version":1,"name":`), b.Name)
	w.write(strconv.AppendInt(append(head, `,"revision":`...), b.Revision, 10))
	if b.Citing {
		w.write([]byte(`,"citing":true`))
	}

	w.list("attributes", b.Attributes.Len(), func(dst []byte, _, a int) []byte { return appendJSON(dst, w.attribute(int32(a))) })
	w.list("rules", w.theory.Sources(), func(dst []byte, _, i int) []byte { return appendJSON(dst, w.rule(int32(i))) })
	if n := b.NonImplications.Len(); n > 0 {
		w.list("nonImplications", n, func(dst []byte, _, i int) []byte { return appendJSON(dst, w.described(b.NonImplications.At(i))) })
	}
	provers := make([]*logic.Prover, job.Threads())
	w.list("examples", b.Examples.Len(), func(dst []byte, worker, example int) []byte {
		if provers[worker] == nil {
			provers[worker] = w.theory.Prover(job)
		}
		return w.appendExample(dst, provers[worker], example)
	})
	w.write([]byte("}\n"))
}

func (w *writer) write(text []byte) {
	if _, err := w.out.Write(text); err != nil {
		w.job.Fail(err)
	}
}

// list writes a field of n items, which are made on all cores, a batch at a time.
func (w *writer) list(key string, n int, appendItem func(dst []byte, worker, i int) []byte) {
	const batch = 64
	w.job.Stage(key, int64(n))
	w.write([]byte(",\n\"" + key + `":[`))
	var items [batch][]byte
	var joined []byte
	for start := 0; start < n; start += batch {
		size := min(batch, n-start)
		w.job.Each(size, func(worker, i int) { items[i] = appendItem(items[i][:0], worker, start+i) })
		joined = joined[:0]
		for i, item := range items[:size] {
			if start+i > 0 {
				joined = append(joined, ',')
			}
			joined = append(append(joined, '\n'), item...)
		}
		w.write(joined)
		w.job.Advance(int64(size))
	}
	w.write([]byte("]"))
}

func (w *writer) attribute(a int32) attribute {
	described := attribute{Name: w.Attributes.Name(a)}
	if i, found := slices.BinarySearchFunc(w.Details, a, func(d written.Detail, a int32) int { return int(d.Attribute - a) }); found {
		d := w.Details[i]
		described.Aliases, described.Description, described.Fields = d.Aliases, d.Note, d.Fields
		if d.Dual >= 0 {
			described.Dual = &d.Dual
		}
	}
	return described
}

func (w *writer) rule(source int32) rule {
	of, dual := w.theory.Rule(source)
	stored := w.Rules.At(int(of))
	if !dual {
		return w.described(stored)
	}
	r := w.described(written.Rule{Statement: w.theory.Statement(source), ID: stored.ID, Label: stored.Label})
	r.DualOf = &of
	return r
}

func (w *writer) described(r written.Rule) rule {
	unlabelled := written.Rule{Statement: r.Statement, Denied: r.Denied}
	return rule{
		ID: r.ID, Label: r.Label, Note: r.Note, Fields: r.Fields, Text: string(unlabelled.Append(nil, w.Attributes)),
		Premise: literals(r.Premise), PremiseAny: r.Premise.Any, Conclusion: literals(r.Conclusion), ConclusionAny: r.Conclusion.Any,
		Both: r.Both, Group: r.Group.String(),
	}
}

func literals(side logic.Side) []literal {
	list := make([]literal, len(side.Literals))
	for i, l := range side.Literals {
		list[i] = literal{l.Attribute(), l.Negative()}
	}
	return list
}

// appendExample writes by hand, since examples hold nearly all of the document.
func (w *writer) appendExample(dst []byte, prover *logic.Prover, example int) []byte {
	groups := w.Stated(example)
	dst = appendJSON(append(dst, `{"name":`...), w.Examples.Name(int32(example)))
	if aliases := w.Aliases[example]; len(aliases) > 0 {
		dst = appendJSON(append(dst, `,"aliases":`...), aliases)
	}
	dst = append(appendFields(dst, written.OwnProse(groups).Fields), `,"notes":[`...)
	for _, g := range groups {
		if len(g.Traits) == 0 && g.Note != "" {
			dst = append(appendJSON(dst, g.Note), ',')
		}
	}

	dst = append(endList(dst), `,"stated":[`...)
	for _, g := range groups {
		var note []byte
		if g.Note != "" {
			note = appendJSON([]byte(`,"note":`), g.Note)
		}
		note = appendFields(note, g.Fields)
		for _, l := range g.Traits {
			dst = append(append(appendTrait(dst, l), note...), "},"...)
		}
	}

	stated := slices.Sorted(slices.Values(snapshot.Traits(groups)))
	deduced := slices.DeleteFunc(w.Known.Literals(example), func(l logic.Literal) bool {
		_, isStated := slices.BinarySearch(stated, l)
		return isStated
	})
	slices.Sort(deduced)
	dst = append(endList(dst), `,"deduced":[`...)
	prove := prover.Traits
	if w.Citing {
		prove = prover.Citing
	}
	for l, proof := range prove(stated, deduced) {
		dst = append(w.appendProof(appendTrait(dst, l), proof), "},"...)
	}

	dst = append(endList(dst), `,"unknown":[`...)
	for _, a := range w.Known.Unknown(example) {
		dst = appendItem(dst, a)
	}
	return append(endList(dst), '}')
}

func appendFields(dst []byte, fields []written.Field) []byte {
	if len(fields) == 0 {
		return dst
	}
	return appendJSON(append(dst, `,"fields":`...), fields)
}

// appendTrait leaves the object open.
func appendTrait(dst []byte, l logic.Literal) []byte {
	dst = strconv.AppendInt(append(dst, `{"attribute":`...), int64(l.Attribute()), 10)
	return strconv.AppendBool(append(dst, `,"has":`...), !l.Negative())
}

func (w *writer) appendProof(dst []byte, proof *logic.Proof) []byte {
	dst = append(dst, `,"rules":[`...)
	for _, source := range proof.Sources {
		dst = appendItem(dst, source)
	}
	dst = append(endList(dst), `,"from":[`...)
	for _, l := range proof.Stated {
		dst = appendItem(dst, l.Attribute())
	}
	dst = endList(dst)
	if proof.TooLong || slices.ContainsFunc(proof.Steps, func(s logic.Step) bool { return s.Depth > 0 }) {
		dst = append(dst, `,"indirect":true`...)
	}
	return dst
}

func appendItem(dst []byte, n int32) []byte { return append(strconv.AppendInt(dst, int64(n), 10), ',') }

// endList closes a list of which each item is followed by a comma.
func endList(dst []byte) []byte { return append(bytes.TrimSuffix(dst, []byte(",")), ']') }

func appendJSON(dst []byte, value any) []byte {
	buffer := bytes.NewBuffer(dst)
	encoder := json.NewEncoder(buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err) // only for a type that JSON cannot hold
	}
	return bytes.TrimSuffix(buffer.Bytes(), []byte("\n"))
}
