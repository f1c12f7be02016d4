// Package request holds what the command and the server both do between reading
// their input and calling package query: the defaults, the checks of one parameter
// against another, and the choice of the call.
//
// A request is a struct. The command binds its flags to the fields, and the server
// embeds it in the input of a route, where the tags name and describe its parameters.
// So a field that is added here reaches the API and its description at once.
package request

import (
	"context"
	"errors"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/query"
)

// When returns option, or else nil, which query ignores.
func When(condition bool, option query.Option) query.Option {
	if condition {
		return option
	}
	return nil
}

// A Destination is a new knowledge base for something derived.
type Destination struct {
	To      string `json:"to" about:"The name of the new knowledge base."`
	Replace bool   `json:"replace,omitempty" about:"Take the place of a knowledge base of that name."`
}

// Fill calls add on the destination, and gives the log that message.
func (d Destination) Fill(ctx context.Context, db *query.DB, message string, add func(*query.Tx) error, options ...query.Option) (query.Change, error) {
	fresh := query.IfRevision(0)
	if d.Replace {
		fresh = query.Replace()
	}
	change, err := db.KB(d.To).Edit(ctx, add, append(options, fresh, query.Message(message))...)
	if errors.Is(err, query.ErrConflict) {
		err = fault.New(query.ErrExists, "there is a knowledge base %s already; choose another name, or add %v", spelled(d.To), option.Replace)
	}
	return change, err
}

// spelled returns a name as the rule syntax has it.
func spelled(name string) string { return query.FormatSet([]string{name}) }
