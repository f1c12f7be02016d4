package request

// What a front end adds to an answer: warnings about its arguments, and how many rules it leaves out.

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/query"
)

// WithWarnings adds warnings, if there are any, to the lists "warnings" and "diagnostics"
// of an encoded JSON object.
func WithWarnings(object []byte, warnings []query.Diagnostic) []byte {
	if len(warnings) == 0 {
		return object
	}
	texts, _ := json.Marshal(diagnostic.Strings(warnings, query.SeverityWarning))
	data, _ := json.Marshal(warnings)
	return withItems(withItems(object, "warnings", texts), "diagnostics", data)
}

// withItems adds the items of an encoded list to the list under a key, which the object may
// not have yet. Of two members with one key, a reader would see only one.
func withItems(object []byte, key string, items []byte) []byte {
	members := json.NewDecoder(bytes.NewReader(object))
	for start, _ := members.Token(); start == json.Delim('{') && members.More(); {
		name, _ := members.Token()
		var list json.RawMessage
		if members.Decode(&list) != nil {
			break
		}
		if name != key || list[0] != '[' {
			continue
		}
		end, comma := int(members.InputOffset()), []byte(",")
		if len(list) == len("[]") || len(items) == len("[]") {
			comma = nil
		}
		return slices.Concat(object[:end-1], comma, items[1:], object[end:])
	}
	return withMembers(object, fmt.Appendf(nil, "%q:%s", key, items))
}

// WithLeftOut adds the member "leftOut" to an encoded JSON object, if its answer leaves out
// any rules for not being Horn.
func WithLeftOut(object []byte, rules int) []byte {
	if rules == 0 {
		return object
	}
	return withMembers(object, fmt.Appendf(nil, `"leftOut":%d`, rules))
}

// withMembers leaves any JSON but an object as it is.
func withMembers(object, members []byte) []byte {
	end := bytes.LastIndexByte(object, '}')
	if end < 0 || object[0] != '{' {
		return object
	}
	if end > 1 {
		members = append([]byte{','}, members...)
	}
	return slices.Concat(object[:end], members, object[end:])
}

// Warned returns the outcome of an edit with the warnings about its arguments put first.
func Warned(change query.Change, warnings []query.Diagnostic) query.Change {
	change.Warnings = append(diagnostic.Strings(warnings, query.SeverityWarning), change.Warnings...)
	change.Diagnostics = append(append([]query.Diagnostic{}, warnings...), change.Diagnostics...)
	return change
}

// Hear adds a warning to a list, unless it is there or the list is long. It reports whether it did.
func Hear(list *[]query.Diagnostic, d query.Diagnostic) bool {
	const most = 20
	if len(*list) == most || slices.ContainsFunc(*list, func(other query.Diagnostic) bool { return other.String() == d.String() }) {
		return false
	}
	*list = append(*list, d)
	return true
}
