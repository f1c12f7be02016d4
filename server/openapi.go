package server

// The OpenAPI 3.1 description, made from the table of routes and their Go types so
// that the two cannot drift apart.

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/kbase/kbase/internal/prose/dom"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

type object = map[string]any

const introduction = `Edit and ask the knowledge bases of one database file.

A rule is text in the rule syntax, such as "a, b -> c", or an object. A set is text, or an array of names.
Where text may have been meant otherwise than it was read, the answer has "warnings", an array of strings, and "diagnostics", the same as data.
Unknown parameters and fields are refused. An answer names the revision that it was made on.
An edit is one transaction, and with ifRevision it fails unless the knowledge base is at that revision.

With the header "Prefer: respond-async", work that is not done within 150 ms, or within "wait=SECONDS",
goes on as a job. Without it, closing the connection cancels the work.`

// A describer collects the schemas of named types.
type describer struct{ schemas object }

func describe(routes []*route) object {
	d, paths := describer{object{}}, map[string]object{}
	for _, r := range routes {
		if paths[r.path] == nil {
			paths[r.path] = object{}
		}
		paths[r.path][strings.ToLower(r.method)] = d.operation(r)
	}
	var statuses []string
	for _, c := range codes {
		statuses = append(statuses, fmt.Sprintf("%s %d", c.code, c.status))
	}
	text := object{"type": "string"}
	return object{
		"openapi":  "3.1.0",
		"info":     object{"title": "kbase", "version": "1", "description": introduction},
		"servers":  []object{{"url": "."}}, // beside this document, under whatever prefix a proxy serves it
		"paths":    paths,
		"security": []object{{}, {"token": []string{}}},
		"components": object{
			"schemas":         d.schemas,
			"securitySchemes": object{"token": object{"type": "http", "scheme": "bearer", "description": "Needed if the server was given one."}},
			"parameters": object{
				"horn":    object{"name": "horn", "in": "query", "schema": object{"type": "boolean"}, "description": "Leave out the rules that are not Horn. The answer then has their number as leftOut, or a file as the header Kbase-Left-Out. Without it, bases and the other notions of Horn theory fail on such rules with the code not-horn."},
				"timeout": object{"name": "timeout", "in": "query", "schema": text, "description": "Stop the work after this long, such as 30s, or at the server's limit."},
				"prefer":  object{"name": "Prefer", "in": "header", "schema": text, "description": "respond-async, perhaps with wait=SECONDS."},
			},
			"responses": object{
				"job":     d.response("The work goes on as this job.", reflect.TypeFor[job]()),
				"failure": d.response("A failure. The status goes by its code: "+strings.Join(statuses, ", ")+".", reflect.TypeFor[failure]()),
			},
		},
	}
}

func reference(kind, name string) object { return object{"$ref": "#/components/" + kind + "/" + name} }

func content(mediaType string, schema object) object {
	return object{mediaType: object{"schema": schema}}
}

func (d describer) operation(r *route) object {
	parameters := []object{}
	for _, name := range []string{"kb", "name"} {
		if before, _, found := strings.Cut(r.path, "/{"+name+"}"); found {
			schema := object{"type": "string"}
			if strings.HasSuffix(before, "/basis") {
				schema = d.schema(reflect.TypeFor[query.Basis]())
			}
			parameters = append(parameters, object{"name": name, "in": "path", "required": true, "schema": schema})
		}
	}
	responses := object{"200": d.response("Done.", r.output), "default": reference("responses", "failure")}
	operation := object{"operationId": r.id, "summary": r.summary, "tags": []string{r.group}, "responses": responses}
	if r.takesJSON() {
		required := slices.ContainsFunc(r.fields, func(f field) bool { return f.required })
		operation["requestBody"] = object{"required": required, "content": content("application/json", d.structure(r.input, true))}
	} else {
		for _, f := range r.fields {
			parameter := object{"name": f.name, "in": "query", "required": f.required, "description": f.Tag.Get("about")}
			if f.Type.Kind() == reflect.Map {
				parameter["content"] = content("application/json", d.schema(f.Type))
			} else {
				parameter["schema"] = d.schema(f.Type)
			}
			parameters = append(parameters, parameter)
		}
	}
	if r.traits&upload != 0 {
		operation["requestBody"] = object{"required": true, "content": content("application/octet-stream", object{})}
	}
	if r.takesHorn() {
		parameters = append(parameters, reference("parameters", "horn"))
	}
	if r.traits&events != 0 {
		parameters = append(parameters, reference("parameters", "timeout"))
	} else if r.traits&control == 0 {
		parameters = append(parameters, reference("parameters", "timeout"), reference("parameters", "prefer"))
		responses["202"] = reference("responses", "job")
	}
	operation["parameters"] = parameters
	return operation
}

func (d describer) response(about string, t reflect.Type) object {
	switch t {
	case reflect.TypeFor[reply]():
		return object{"description": about, "content": content("*/*", object{})}
	case reflect.TypeFor[revisions]():
		about = `An event with the data {"revision":N} for each. The stream ends at the request's timeout, or after an event "failure" whose code is not "source".`
		return object{"description": about, "content": content("text/event-stream", object{"type": "string"})}
	case reflect.TypeFor[download]():
		leftOut := object{"description": "How many rules the parameter horn has left out, if any.", "schema": object{"type": "integer"}}
		warnings := object{"description": "What the format could not hold, as a JSON array of strings.", "schema": object{"type": "string"}}
		return object{"description": "The file.", "content": content("application/octet-stream", object{}), "headers": object{"Kbase-Warnings": warnings, "Kbase-Left-Out": leftOut}}
	}
	return object{"description": about, "content": content("application/json", d.schema(t))}
}

func enumeration[T ~string](values ...T) object { return object{"type": "string", "enum": values} }

func (d describer) schema(t reflect.Type) object {
	text := object{"type": "string", "description": "In the rule syntax."}
	switch value := reflect.Zero(t).Interface().(type) {
	case writtenRule:
		rule := d.structure(reflect.TypeOf(value.value).Elem(), true)
		delete(rule, "required")
		d.schemas["WrittenRule"] = object{"oneOf": []object{text, rule}}
		return reference("schemas", "WrittenRule")
	case writtenSet:
		return object{"oneOf": []object{text, d.schema(reflect.TypeOf(value.value))}}
	case writtenTraits:
		return object{"oneOf": []object{text, d.schema(reflect.TypeOf(value.value))}}
	case request.Support:
		return object{"oneOf": []object{{"type": "integer"}, {"type": "string"}}}
	case request.Share:
		return object{"type": "string"}
	case dom.Node:
		return object{"type": []string{"string", "array"}, "description": "A text, or an element as [tag, {attributes}, children…]. The tag \"\" is a mere group."}
	case time.Time:
		return object{"type": "string", "format": "date-time"}
	case query.Kind:
		return enumeration(query.KindRules, query.KindContext)
	case query.Basis:
		return enumeration(query.Bases()...)
	case operation:
		return enumeration(operations()...)
	case code:
		var all []code
		for _, c := range codes {
			all = append(all, c.code)
		}
		return enumeration(all...)
	}
	switch t.Kind() {
	case reflect.Pointer:
		return d.schema(t.Elem())
	case reflect.Slice, reflect.Array:
		return object{"type": "array", "items": d.schema(t.Elem())}
	case reflect.Map:
		return object{"type": "object", "additionalProperties": d.schema(t.Elem())}
	case reflect.String:
		return object{"type": "string"}
	case reflect.Bool:
		return object{"type": "boolean"}
	case reflect.Float64:
		return object{"type": "number"}
	case reflect.Int, reflect.Int64, reflect.Uint64:
		return object{"type": "integer"}
	case reflect.Struct:
		name := strings.ToUpper(t.Name()[:1]) + t.Name()[1:]
		if t == reflect.TypeFor[query.Explanation]() {
			name = "Reasoning" // "Explanation" is this with its question
		}
		d.schemas[name] = d.structure(t, false)
		return reference("schemas", name)
	}
	panic("server: no schema for " + t.String())
}

// structure describes a struct. Only inputs are closed, since answers may gain fields.
func (d describer) structure(t reflect.Type, closed bool) object {
	properties, required := object{}, []string{}
	for _, f := range fieldsOf(t) {
		property := d.schema(f.Type)
		if about := f.Tag.Get("about"); about != "" {
			property["description"] = about
		}
		if properties[f.name] = property; f.required {
			required = append(required, f.name)
		}
	}
	schema := object{"type": "object", "properties": properties, "required": required}
	if closed {
		schema["additionalProperties"] = false
	}
	return schema
}
