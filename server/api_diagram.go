package server

import (
	"strings"

	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

type implicationsInput struct {
	Names  string `json:"names,omitempty" about:"The attributes to show, written as in a rule; by default all."`
	Format string `json:"format,omitempty" about:"Also draw it, as svg, dot or mermaid."`
	request.Diagram
}

type implicationDiagram struct {
	*query.Diagram
	Drawing  string `json:"drawing,omitempty" about:"In the format that was asked for."`
	TooLarge bool   `json:"tooLarge,omitempty" about:"It has too many nodes to be read, and should be narrowed."`
}

func implications(c *call, in *implicationsInput) (implicationDiagram, error) {
	among, err := c.kb.ParseSet(c, in.Names, c.reading(false)...)
	if err != nil {
		return implicationDiagram{}, err
	}
	d, err := in.Get(c, c.kb, among, c.options(c.reading(false)...)...)
	if err != nil {
		return implicationDiagram{}, err
	}
	var drawing strings.Builder
	if in.Format != "" {
		err = d.Write(c, &drawing, in.Format)
	}
	return implicationDiagram{d, drawing.String(), len(d.Nodes) > request.ReadableBoxes}, err
}
