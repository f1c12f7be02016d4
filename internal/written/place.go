package written

import "github.com/kbase/kbase/internal/diagnostic"

// A Place is where something was written. Either part may be missing.
type Place struct {
	File string
	Line int
}

// InMessage returns p as a message gives it. That is nothing for the first line of a text
// without a name, which is usually all of it.
func (p Place) InMessage() diagnostic.Place {
	if p.File == "" && p.Line <= 1 {
		return diagnostic.Place{}
	}
	return diagnostic.Place{File: p.File, Line: p.Line}
}

// Locate returns err as one about p, which [errors.Is] still takes for err.
func (p Place) Locate(err error) error {
	if at := p.InMessage(); err != nil && at != (diagnostic.Place{}) {
		return diagnostic.At(at, err)
	}
	return err
}
