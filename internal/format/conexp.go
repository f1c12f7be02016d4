package format

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kbase/kbase/internal/fault"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/format/xmlwalk"
	"github.com/kbase/kbase/internal/names"
	"github.com/kbase/kbase/internal/option"
)

// A conExpReader reads one context of a .cex file. Its crosses first refer to
// identifiers, which may come in any order and be declared after their use.
type conExpReader struct {
	*contextBuilder
	s           *input
	identifiers names.Table
	attributeOf []int32 // by identifier; -1 until it is declared
	firstUse    []int   // by identifier: a line
	name        []byte  // of the open object or attribute
}

func readConExp(s *input) (*Document, error) {
	wanted := 1
	if s.Sheet != "" {
		wanted, _ = number(s.Sheet)
	}
	r := &conExpReader{contextBuilder: s.contextBuilder(), s: s}
	const context = "/ConceptualSystem/Contexts/Context"
	contexts, above := 0, s.line
	err := xmlwalk.Walk(s.in, func(e *xmlwalk.Element) error {
		s.line = above + e.Line
		if root := string(e.Path[1:]); !e.Closed && contexts == 0 && !strings.Contains(root, "/") && root != "ConceptualSystem" {
			return s.fail(fmt.Sprintf("this XML file holds a %s, not ConExp's ConceptualSystem", syntax.Excerpt(root)), "save the context as .cex or .cxt")
		}
		if len(e.Path) < len(context) || string(e.Path[:len(context)]) != context {
			return nil
		}
		if len(e.Path) == len(context) && !e.Closed {
			contexts++
		}
		if contexts != wanted {
			return nil
		}
		return r.visit(e.Path[len(context):], e)
	})
	switch {
	case err != nil:
		return nil, err
	case contexts == 0:
		return nil, s.fail("the file holds no context", "")
	case wanted < 1 || wanted > contexts:
		return nil, &syntax.Error{Cause: fmt.Sprintf("the file holds %s, and none is number %s", fault.Counted(contexts, "context"), s.Sheet)}
	case contexts > 1 && s.Sheet == "":
		s.warn("the file holds %d contexts, and only the first was read; choose another with %v", contexts, option.Sheet.With("N"))
	}
	if missing := slices.Index(r.attributeOf, -1); missing >= 0 {
		s.line = r.firstUse[missing]
		return nil, s.fail(fmt.Sprintf("no attribute has the identifier %q", syntax.Excerpt(r.identifiers.Name(int32(missing)))), "")
	}
	for i, cross := range r.crosses {
		r.crosses[i][1] = r.attributeOf[cross[1]]
	}
	return r.finish()
}

func (r *conExpReader) visit(path []byte, e *xmlwalk.Element) error {
	if e.Closed {
		switch string(path) {
		case "/Attributes/Attribute/Name", "/Objects/Object/Name":
			r.name = append(r.name[:0], tidy(e.Text)...)
		case "/Attributes/Attribute":
			return r.attributes.declare(r.name)
		case "/Objects/Object":
			return r.objects.declare(r.name)
		}
		return nil
	}
	switch string(path) {
	case "":
		if kind := e.Attribute("Type"); kind != "" && !strings.EqualFold(kind, "Binary") {
			return r.s.fail(fmt.Sprintf("the context is of type %q, not Binary", syntax.Excerpt(kind)), "")
		}
	case "/Objects/Object":
		r.name = r.name[:0]
	case "/Attributes/Attribute":
		r.name = r.name[:0]
		spelling := e.Attribute("Identifier")
		if spelling == "" {
			spelling = strconv.Itoa(r.attributes.Len())
		}
		identifier := r.identifier(spelling)
		if r.attributeOf[identifier] >= 0 {
			return r.s.fail(fmt.Sprintf("two attributes have the identifier %q", syntax.Excerpt(spelling)), "")
		}
		r.attributeOf[identifier] = int32(r.attributes.Len())
	case "/Objects/Object/Intent/HasAttribute":
		r.cross(r.objects.Len(), r.identifier(e.Attribute("AttributeIdentifier")))
	}
	return nil
}

func (r *conExpReader) identifier(spelling string) int32 {
	identifier, added := r.identifiers.Add([]byte(spelling))
	if added {
		r.attributeOf, r.firstUse = append(r.attributeOf, -1), append(r.firstUse, r.s.line)
	}
	return identifier
}

func writeConExp(w *sink, d *Document) error {
	name := func(name string) {
		w.WriteString("<Name>")
		xml.EscapeText(w, []byte(w.spell(name)))
		w.WriteString("</Name>")
	}
	w.WriteString(xml.Header + "<ConceptualSystem>\n<Version MajorNumber=\"1\" MinorNumber=\"0\"/>\n" +
		"<Contexts>\n<Context Identifier=\"0\" Type=\"Binary\">\n<Attributes>\n")
	for a, attribute := range d.Attributes.All() {
		fmt.Fprintf(w, `<Attribute Identifier="%d">`, a)
		name(attribute)
		w.WriteString("</Attribute>\n")
	}
	w.WriteString("</Attributes>\n<Objects>\n")
	for object := range d.Rows.Len() {
		w.WriteString("<Object>")
		name(d.objectName(object))
		w.WriteString("<Intent>")
		for _, a := range d.Rows.Intent(object) {
			fmt.Fprintf(w, `<HasAttribute AttributeIdentifier="%d"/>`, a)
		}
		if _, err := w.WriteString("</Intent></Object>\n"); err != nil {
			return err
		}
	}
	w.WriteString("</Objects>\n</Context>\n</Contexts>\n<RecalculationPolicy Value=\"Clear\"/>\n<Lattices/>\n</ConceptualSystem>\n")
	return nil
}
