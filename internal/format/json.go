package format

import (
	"iter"
	"slices"

	"github.com/kbase/kbase/engine"
	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
)

// readJSON reads the dialects of kbase, conexp-clj, FCApy and concepts, which their keys tell apart.
func readJSON(s *input) (*Document, error) {
	text, err := s.jsonText()
	if err != nil {
		return nil, err
	}
	r := &jsonReader{s: s, text: text}
	top := sequence(text) // several values in JSON Lines
	switch first := firstValues(top, 2); {
	case len(first) == 0:
		return nil, s.fail("the file is empty", "")
	case len(first) == 1 && first[0].is('['):
		top = r.list(first[0])
	}
	d := r.document(top)
	return d, r.err
}

func (r *jsonReader) document(all iter.Seq[value]) *Document {
	top := firstValues(all, 3)
	switch {
	case len(top) == 0:
		return r.rules("rules in JSON", nil, all)
	case top[0].is('['):
		return r.matrix(nil, nil, all)
	}
	first := r.members(top[0])
	switch {
	case first["premise"] != nil:
		return r.rules("rules in JSON", nil, all)
	case len(top) == 2 && (first["objnames"] != nil || first["params"] != nil):
		return r.fcapy(top[0], top[1])
	case isRecord(first) && (len(top) > 1 || trim(r.text)[0] == '['):
		return r.records(all)
	case len(top) > 1:
	case first["rules"].is('[') || first["examples"].is('[') || first["nonimplications"].is('['):
		return r.rules("rules in JSON", first, r.list(first["rules"]))
	case first["context"].is('{'): // conexp-clj's file of a context with its lattice and rules
		if len(first) > 1 {
			r.s.note("only the context was read, not what the file derives from it")
		}
		return r.context(first["context"], r.members(first["context"]))
	case first["implications"] != nil:
		return r.rules("conexp-clj's rules in JSON", first, r.list(first["implications"]))
	default:
		return r.context(top[0], first)
	}
	return r.context(top[0], nil)
}

func (r *jsonReader) names(list value) (all [][]byte) {
	for v := range r.list(list) {
		all = append(all, r.name(v))
	}
	return all
}

func (r *jsonReader) context(v value, members map[string]value) *Document {
	if d, found := r.matrixIn(members); found {
		return d
	}
	b := r.s.contextBuilder()
	r.s.report.Description = "a conexp-clj context in JSON"
	switch {
	case members["properties"] != nil && members["context"] != nil:
		r.s.report.Description = "a concepts context in JSON"
		r.declareAll(members["objects"], b.objects.declare)
		r.declareAll(members["properties"], b.attributes.declare)
		r.indexedRows(b, members["context"], func(row value) value { return row })
	case members["incidence"].is('{'):
		r.fail(members["incidence"], "this is a many-valued context; save it as CSV to have it scaled")
	case members["incidence"] != nil:
		r.declareAll(members["objects"], b.objects.declareOnce)
		r.declareAll(members["attributes"], b.attributes.declareOnce)
		for pair := range r.list(members["incidence"]) {
			if ends := slices.Collect(r.list(pair)); len(ends) == 2 {
				b.cross(int(r.find(b.objects, ends[0], members["objects"])), r.find(b.attributes, ends[1], members["attributes"]))
			} else {
				r.fail(pair, "expected an object and an attribute, and found %s", syntax.Excerpt([]byte(pair)))
			}
		}
	case members["adjacency-list"] != nil:
		r.namedRows(b, members["attributes"], members["adjacency-list"], "object")
	case members["formal_context"] != nil:
		r.namedRows(b, members["attributes"], members["formal_context"], "object")
	case members["objects"].is('['): // as "object list" prints it
		r.s.report.Description = "objects in JSON"
		r.namedRows(b, members["attributes"], members["objects"], "name")
	case members["sets"] != nil: // as "models" prints them
		r.s.report.Description = "sets in JSON"
		return r.sets(b, members["attributes"], members["sets"])
	default:
		r.fail(v, `this JSON holds neither rules nor a context: expected the key "rules", "implications", "incidence", "adjacency-list", "properties" or "ObjNames"`)
	}
	return r.finish(b.finish)
}

func (r *jsonReader) finish(build func() (*Document, error)) (d *Document) {
	if r.err == nil {
		d, r.err = build()
	}
	return d
}

func (r *jsonReader) declareAll(list value, declare func([]byte) error) {
	for v := range r.list(list) {
		r.check(v, declare(r.name(v)))
	}
}

// find returns the number of a name, which must be declared if the file has a declaration.
func (r *jsonReader) find(known *roster, v, declaration value) int32 {
	n, added, err := known.intern(r.name(v))
	if r.check(v, err); added && declaration != nil {
		r.fail(v, "%s is not in the list of %ss", syntax.Excerpt([]byte(v)), known.noun)
	}
	return n
}

func (r *jsonReader) namedRows(b *contextBuilder, attributes, rows value, key string) {
	r.declareAll(attributes, b.attributes.declareOnce)
	for v := range r.list(rows) {
		row := r.members(v)
		r.check(v, b.objects.declare(r.name(r.need(v, row, key))))
		for name := range r.list(r.need(v, row, "attributes")) {
			b.cross(b.objects.Len()-1, r.find(b.attributes, name, attributes))
		}
	}
}

func (r *jsonReader) sets(b *contextBuilder, attributes, sets value) *Document {
	r.declareAll(attributes, b.attributes.declareOnce)
	height := 0
	for set := range r.list(sets) {
		for name := range r.list(set) {
			b.cross(height, r.find(b.attributes, name, attributes))
		}
		height++
	}
	return r.finish(func() (*Document, error) { return b.finishUnnamed(height) })
}

// indexedRows reads one list of attribute indices for each declared object.
func (r *jsonReader) indexedRows(b *contextBuilder, rows value, indices func(row value) value) {
	height := 0
	for row := range r.list(rows) {
		for v := range r.list(indices(row)) {
			b.cross(height, r.index(v, b.attributes.Len()))
		}
		height++
	}
	if height != b.objects.Len() {
		r.fail(rows, "the file names %s, but has %s", fault.Counted(b.objects.Len(), "object"), fault.Counted(height, "row"))
	}
}

func (r *jsonReader) fcapy(header, body value) *Document {
	r.s.report.Description = "an FCApy context in JSON"
	b, head, data := r.s.contextBuilder(), r.members(header), r.members(body)
	params := r.need(header, head, "params")
	r.declareAll(r.need(header, head, "objnames"), b.objects.declare)
	r.declareAll(r.need(params, r.members(params), "attrnames"), b.attributes.declare)
	r.indexedRows(b, r.counted(body, data, "data"), func(row value) value { return r.counted(row, r.members(row), "inds") })
	return r.finish(b.finish)
}

// counted returns a list that must be as long as the Count beside it.
func (r *jsonReader) counted(v value, members map[string]value, key string) value {
	list := r.need(v, members, key)
	length := r.length(list)
	if claim, ok := number([]byte(members["count"])); ok && claim != length {
		r.fail(members["count"], "the Count is %d, but the list has %s", claim, fault.Counted(length, "item"))
	}
	return list
}

// writeJSON writes rules as kbase's commands print them, and a context as conexp-clj does.
func writeJSON(w *sink, d *Document) error {
	quoted := make([][]byte, d.Attributes.Len())
	for a, name := range d.Attributes.All() {
		quoted[a] = appendJSON(nil, name)
	}
	w.Write(appendJSONSet([]byte(`{"attributes":`), quoted, engine.Universe(len(quoted))))
	if d.Rows != nil {
		return w.jsonContext(d, quoted)
	}
	return w.jsonRules(d, quoted)
}

func (w *sink) jsonContext(d *Document, attributes [][]byte) error {
	w.WriteString(",\n" + `"objects":[`)
	for object := range d.Rows.Len() {
		w.Write(appendJSON(append(w.AvailableBuffer(), ","[:min(object, 1)]...), d.objectName(object)))
	}
	w.WriteString("],\n" + `"incidence":[`)
	comma := ""
	for object := range d.Rows.Len() {
		line, name, opening := w.AvailableBuffer(), appendJSON(nil, d.objectName(object)), "\n["
		for _, a := range d.Rows.Intent(object) {
			line = append(append(append(line, comma...), opening...), name...)
			line = append(append(append(line, ','), attributes[a]...), ']')
			comma, opening = ",", "["
		}
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	w.WriteString("]}\n")
	return nil
}
