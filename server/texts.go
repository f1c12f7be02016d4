package server

import (
	"reflect"
	"sync"

	"github.com/kbase/kbase/query"
)

// withTexts returns value with the Text of every rule in it filled in, for JSON. It writes
// through pointers and into slices. The library leaves Text empty, since printing each
// rule of a list would double what a list costs a caller who does not need it.
func withTexts(value any) any {
	v := reflect.ValueOf(value)
	if !v.IsValid() || !mayHaveRules(v.Type()) {
		return value
	}
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	fillTexts(copied)
	return copied.Interface()
}

var ruleType = reflect.TypeFor[query.Rule]()

func fillTexts(v reflect.Value) {
	if !mayHaveRules(v.Type()) {
		return
	}
	switch kind := v.Kind(); {
	case v.Type() == ruleType && v.CanSet():
		r := v.Addr().Interface().(*query.Rule)
		unlabelled := *r
		unlabelled.Label = ""
		r.Text = unlabelled.String()
	case kind == reflect.Struct:
		for i := range v.NumField() {
			fillTexts(v.Field(i))
		}
	case kind == reflect.Slice:
		for i := range v.Len() {
			fillTexts(v.Index(i))
		}
	case kind == reflect.Pointer && !v.IsNil():
		fillTexts(v.Elem())
	case kind == reflect.Interface && !v.IsNil() && v.CanSet():
		v.Set(reflect.ValueOf(withTexts(v.Interface())))
	}
}

var havingRules sync.Map // by reflect.Type, a bool

func mayHaveRules(t reflect.Type) bool {
	has, known := havingRules.Load(t)
	if !known {
		has = reaches(t, map[reflect.Type]bool{})
		havingRules.Store(t, has)
	}
	return has.(bool)
}

func reaches(t reflect.Type, seen map[reflect.Type]bool) bool {
	if seen[t] {
		return false
	}
	seen[t] = true
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice:
		return reaches(t.Elem(), seen)
	case reflect.Struct:
		for field := range t.Fields() {
			if (field.IsExported() || field.Anonymous) && reaches(field.Type, seen) {
				return true
			}
		}
	}
	return t == ruleType || t.Kind() == reflect.Interface
}
