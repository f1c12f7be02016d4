package server

import (
	"io"

	"github.com/kbase/kbase/query"
)

func sourceRoutes() []*route {
	return []*route{
		on("source", "GET /source", light, "Sum up the source folder, with the errors that its files have at present",
			func(c *call, _ *nothing) (query.Source, error) { return c.handler.db.Source(c) }),
		on("place", "GET /source/place", light, "Get the file and line of a rule, an attribute, an example or a stated trait", place),
		on("fmt", "POST /fmt", heavy|upload, "Even out the spacing and quotes of the source text that is the body", formatSource),
	}
}

type placeInput struct {
	Rule      int64  `json:"rule,omitempty" about:"The id of a rule or non-implication."`
	Attribute string `json:"attribute,omitempty"`
	Example   string `json:"example,omitempty" about:"With an attribute, for the trait that it states."`
}

func place(c *call, in *placeInput) (query.Place, error) {
	if (in.Rule != 0) == (in.Attribute != "" || in.Example != "") {
		return query.Place{}, refuse(codeInvalid, "give a rule, or an attribute, an example or both")
	}
	item := query.Item{ID: in.Rule, Attribute: in.Attribute, Example: in.Example}
	if in.Example != "" && in.Attribute != "" {
		item = query.Item{Example: in.Example, Traits: []query.Literal{{Attribute: in.Attribute}}}
	}
	return c.handler.db.PlaceOf(c, item)
}

type formatted struct {
	Text string `json:"text"`
}

type formatInput struct {
	Name string `json:"name,omitempty" about:"What messages call the text."`
}

func formatSource(c *call, in *formatInput) (f formatted, err error) {
	text, _ := io.ReadAll(&c.upload)
	f.Text, err = query.FormatSource(in.Name, string(text))
	return f, err
}
