package prose

import (
	"bytes"

	"github.com/kbase/kbase/internal/prose/dom"
	"github.com/yuin/goldmark/v2/ast"
	"github.com/yuin/goldmark/v2/parser"
	"github.com/yuin/goldmark/v2/text"
)

// A tablePart is a table as GitHub writes it, or one of its rows or cells.
type tablePart struct {
	ast.BaseBlock
	tag   string
	class any // a dom.Attr, or nil
}

var tablePartKind = ast.NewNodeKind("TablePart")

func (*tablePart) Kind() ast.NodeKind          { return tablePartKind }
func (t *tablePart) Dump([]byte) *ast.NodeDump { return ast.NewNodeDump(t, nil) }

func newTablePart(tag string, class any) *tablePart {
	t := &tablePart{tag: tag, class: class}
	t.Init(t)
	return t
}

// A tableFinder turns the end of a paragraph into a table, from the line above a row of dashes.
type tableFinder struct{}

func (tableFinder) Transform(paragraph *ast.Paragraph, reader text.Reader, _ parser.Context) {
	lines, source := paragraph.Source(), reader.Source()
	for i := 1; i < len(lines); i++ {
		classes := alignments(lines[i], source)
		if len(classes) != len(cells(lines[i-1], source)) {
			continue
		}
		table := newTablePart("table", nil)
		table.AppendChild(tableRow("th", lines[i-1], classes, source))
		for j := i + 1; j < len(lines); j++ {
			table.AppendChild(tableRow("td", lines[j], classes, source))
		}
		parent := paragraph.Parent()
		parent.InsertAfter(paragraph, table)
		if paragraph.SetSource(lines[:i-1]); i == 1 {
			parent.RemoveChild(paragraph)
		}
		return
	}
}

func tableRow(tag string, line text.Segment, classes []string, source []byte) ast.Node {
	row := newTablePart("tr", nil)
	for i, content := range cells(line, source) {
		cell := newTablePart(tag, dom.Class(classes[min(i, len(classes)-1)]))
		cell.AppendSource(content)
		row.AppendChild(cell)
	}
	return row
}

// alignments returns the class of each column if the line is a row of dashes.
func alignments(line text.Segment, source []byte) (classes []string) {
	if !bytes.ContainsRune(line.Bytes(source), '|') {
		return nil
	}
	for _, cell := range cells(line, source) {
		dashes, left := bytes.CutPrefix(cell.Bytes(source), []byte(":"))
		dashes, right := bytes.CutSuffix(dashes, []byte(":"))
		switch {
		case len(dashes) == 0 || len(bytes.Trim(dashes, "-")) > 0:
			return nil
		case left && right:
			classes = append(classes, "align-c")
		case right:
			classes = append(classes, "align-r")
		default:
			classes = append(classes, "align-l")
		}
	}
	return classes
}

// cells splits a line at its bars, into one cell at least.
func cells(line text.Segment, source []byte) (found []text.Segment) {
	trimmed := func(start, stop int) text.Segment {
		s := text.NewSegment(start, stop)
		s = s.TrimLeftSpace(source)
		return s.TrimRightSpace(source)
	}
	line = trimmed(line.Start, line.Stop)
	start := line.Start
	for at := line.Start; at < line.Stop; at++ {
		if source[at] == '\\' {
			at++
		} else if source[at] == '|' {
			if at > line.Start {
				found = append(found, trimmed(start, at))
			}
			start = at + 1
		}
	}
	if start < line.Stop || len(found) == 0 {
		found = append(found, trimmed(start, line.Stop))
	}
	return found
}
