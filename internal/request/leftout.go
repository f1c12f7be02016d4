package request

import (
	"bytes"
	"fmt"
	"slices"
)

// WithLeftOut adds the member "leftOut" to an encoded JSON object, if its answer leaves out
// any rules for not being Horn.
func WithLeftOut(object []byte, rules int) []byte {
	end := bytes.LastIndexByte(object, '}')
	if rules == 0 || end < 0 || object[0] != '{' {
		return object
	}
	return slices.Concat(object[:end], fmt.Appendf(nil, `%s"leftOut":%d`, ","[:min(1, end-1)], rules), object[end:])
}
