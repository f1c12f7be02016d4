package query

import (
	"context"
	"strconv"
)

// Stamp returns a text that stands for the present state of the knowledge base. Every
// edit changes it. Unlike a revision's number, it is not given again, to a knowledge base
// that takes this one's name or in another file. It has only the common errors.
func (kb *KB) Stamp(ctx context.Context) (string, error) {
	now, err := kb.source.Latest(ctx)
	if err != nil {
		return "", err
	}
	return strconv.FormatUint(now.Header.Text, 36), nil
}
