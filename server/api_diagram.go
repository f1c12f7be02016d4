package server

import (
	"encoding/xml"
	"strings"

	"github.com/kbase/kbase/internal/prose/dom"
	"github.com/kbase/kbase/internal/request"
	"github.com/kbase/kbase/query"
)

type implicationsInput struct {
	Names  string `json:"names,omitempty" about:"The attributes to show, written as in a rule; by default all."`
	Format string `json:"format,omitempty" about:"Also draw it, as svg, dot or mermaid; or as elements, which is the SVG as a tree."`
	request.Diagram
}

type implicationDiagram struct {
	*query.Diagram
	Drawing  string    `json:"drawing,omitempty" about:"In the format that was asked for."`
	Elements *dom.Node `json:"elements,omitempty" about:"In the place of drawing, for a page that parses no markup."`
	TooLarge bool      `json:"tooLarge,omitempty" about:"It has too many nodes to be read, and should be narrowed."`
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
	answer := implicationDiagram{Diagram: d, TooLarge: len(d.Nodes) > request.ReadableBoxes}
	var drawing strings.Builder
	switch in.Format {
	case "":
	case "elements":
		if err = d.Write(c, &drawing, "svg"); err == nil {
			answer.Elements, err = elementsOf(drawing.String())
		}
	default:
		err = d.Write(c, &drawing, in.Format)
		answer.Drawing = drawing.String()
	}
	return answer, err
}

// elementsOf returns the root of an XML document.
func elementsOf(document string) (*dom.Node, error) {
	open := []*dom.Node{dom.Group()}
	for decoder := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := decoder.RawToken()
		if err != nil {
			return nil, err
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			element := dom.E(token.Name.Local)
			for _, a := range token.Attr {
				element.Add(dom.A(a.Name.Local, a.Value))
			}
			parent.Add(element)
			open = append(open, element)
		case xml.CharData:
			parent.Add(string(token))
		case xml.EndElement:
			if open = open[:len(open)-1]; len(open) == 1 {
				return parent, nil
			}
		}
	}
}
