package server

// An input is a struct, filled from a JSON body or from the query string. Its
// fields have the tags json and about; one without omitempty is required.

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

// A field is a member of a JSON object, or a parameter.
type field struct {
	reflect.StructField
	name     string
	required bool
}

// fieldsOf returns the fields that encoding/json would write.
func fieldsOf(t reflect.Type) (fields []field) {
	for _, f := range reflect.VisibleFields(t) {
		name, flags, _ := strings.Cut(f.Tag.Get("json"), ",")
		if f.IsExported() && !f.Anonymous && name != "-" {
			fields = append(fields, field{f, cmp.Or(name, f.Name), flags == ""})
		}
	}
	return fields
}

// decode returns a pointer to the route's input. It refuses what it does not know,
// so that a misspelt "dryRun" cannot edit.
func (r *route) decode(parameters url.Values, body []byte) (any, error) {
	input := reflect.New(r.input)
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		i := slices.IndexFunc(r.fields, func(f field) bool { return f.name == name })
		switch {
		case i < 0:
			return nil, refuse(codeInvalid, "unknown parameter %q; %s", name, r.takes())
		case r.takesJSON():
			return nil, refuse(codeInvalid, "%q belongs in the JSON body", name)
		}
		for _, text := range parameters[name] {
			if err := setParameter(input.Elem().FieldByIndex(r.fields[i].Index), text); err != nil {
				return nil, refuse(codeInvalid, "%s cannot be %q: %v", name, text, err)
			}
		}
	}
	if len(bytes.TrimSpace(body)) > 0 {
		if !r.takesJSON() {
			return nil, refuse(codeInvalid, "%s takes no body; use the query string", r.method)
		}
		if err := decodeStrictly(body, input.Interface()); err != nil {
			return nil, r.explain(err)
		}
	}
	for _, f := range r.fields {
		switch value := input.Elem().FieldByIndex(f.Index); {
		case f.required && value.IsZero():
			return nil, refuse(codeInvalid, "%q is missing", f.name)
		case reflect.Indirect(value).CanInt() && reflect.Indirect(value).Int() < 0:
			return nil, refuse(codeInvalid, "%s cannot be negative", f.name)
		}
	}
	return input.Interface(), nil
}

// setParameter stores text in v. Its error says what text should have been.
func setParameter(v reflect.Value, text string) error {
	if value, ok := v.Addr().Interface().(interface{ Set(string) error }); ok {
		return value.Set(text)
	}
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return setParameter(v.Elem(), text)
	case reflect.Slice:
		v.Set(reflect.Append(v, reflect.ValueOf(text)))
	case reflect.Map:
		if json.Unmarshal([]byte(text), v.Addr().Interface()) != nil {
			return errors.New("write a JSON object of strings")
		}
	case reflect.String:
		v.SetString(text)
	case reflect.Bool:
		b, err := strconv.ParseBool(cmp.Or(text, "true"))
		if err != nil {
			return errors.New("write true or false")
		}
		v.SetBool(b)
	case reflect.Float64:
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return errors.New("write a number")
		}
		v.SetFloat(x)
	case reflect.Uint64:
		n, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			return errors.New("write a whole number from 0 on")
		}
		v.SetUint(n)
	default:
		n, err := strconv.ParseInt(text, 10, v.Type().Bits())
		if err != nil {
			return errors.New("write a whole number")
		}
		v.SetInt(n)
	}
	return nil
}

func decodeStrictly(data []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if err == nil && len(bytes.TrimSpace(data[decoder.InputOffset():])) > 0 {
		return errors.New("more follows the first value")
	}
	return err
}

// explain words an error of package json without the names of Go types.
func (r *route) explain(err error) error {
	if errors.Is(err, query.ErrInvalid) {
		return err
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		name := wrong.Field[strings.LastIndex(wrong.Field, ".")+1:]
		return refuse(codeInvalid, "%s cannot be a JSON %s", cmp.Or(name, "the body"), wrong.Value)
	}
	// Package json has no type for this one.
	if name, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
		return refuse(codeInvalid, "unknown field %s; %s", name, r.takes())
	}
	return refuse(codeInvalid, "the body is no valid JSON: %v", err)
}

func (r *route) takes() string {
	var names []string
	for _, f := range r.fields {
		names = append(names, f.name)
	}
	return "this route takes " + cmp.Or(strings.Join(names, ", "), "none")
}

// A textOr comes either as text in the rule syntax, or as the JSON of T.
type textOr[T any] struct {
	text  *string
	value *T
}

type (
	writtenRule   struct{ textOr[query.Rule] }
	writtenSet    struct{ textOr[[]string] }
	writtenTraits struct{ textOr[[]query.Literal] }
)

func (w *textOr[T]) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		return json.Unmarshal(data, &w.text)
	}
	return decodeStrictly(data, &w.value)
}

// parse returns the one rule that w must be.
func (w writtenRule) parse(c *call, letters bool) (query.Rule, error) {
	if w.text != nil {
		return request.ParseRule(c, c.kb, *w.text, c.reading(letters)...)
	}
	return w.object()
}

// parseToStore is like parse for a rule that is no question, so that a bare name is refused.
func (w writtenRule) parseToStore(c *call, letters bool) (query.Rule, error) {
	if w.text != nil {
		return c.kb.ParseRule(c, *w.text, c.reading(letters)...)
	}
	return w.object()
}

// parseAll is like parse where a text may stand for several rules, as p <-> q does.
func (w writtenRule) parseAll(c *call, letters bool) ([]query.Rule, error) {
	if w.text != nil {
		return request.ParseRules(c, c.kb, *w.text, c.reading(letters)...)
	}
	rule, err := w.object()
	return []query.Rule{rule}, err
}

// edit hands w to whichever of two methods of a transaction takes its form.
func (w writtenRule) edit(text func(string) error, rules func(...query.Rule) error) error {
	if w.text != nil {
		return text(*w.text)
	}
	rule, err := w.object()
	if err != nil {
		return err
	}
	return rules(rule)
}

func (w writtenRule) object() (query.Rule, error) {
	if w.value == nil || w.value.Conclusion == nil && !w.value.Constraint {
		return query.Rule{}, refuse(codeInvalid, `a rule is text such as "a, b -> c", or an object with a premise and a conclusion`)
	}
	r := *w.value
	r.Premise, r.Conclusion = append([]string{}, r.Premise...), append([]string{}, r.Conclusion...)
	return r, nil
}

func (w writtenSet) parse(c *call, letters bool) ([]string, error) {
	switch {
	case w.text != nil:
		return c.kb.ParseSet(c, *w.text, c.reading(letters)...)
	case w.value != nil:
		return *w.value, nil
	}
	return nil, nil
}

func (w writtenTraits) parse(c *call, letters bool) ([]query.Literal, error) {
	switch {
	case w.text != nil:
		return c.kb.ParseLiterals(c, *w.text, c.reading(letters)...)
	case w.value != nil:
		return *w.value, nil
	}
	return nil, nil
}
