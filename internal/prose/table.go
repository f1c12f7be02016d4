package prose

import (
	"bytes"

	"github.com/kbase/kbase/internal/prose/dom"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// A tablePart is a table as GitHub writes it, or one of its rows or cells.
type tablePart struct {
	ast.BaseBlock
	tag   string
	class any // a dom.Attr, or nil
}

var tablePartKind = ast.NewNodeKind("TablePart")

func (*tablePart) Kind() ast.NodeKind              { return tablePartKind }
func (t *tablePart) Dump(source []byte, level int) { ast.DumpHelper(t, source, level, nil, nil) }

// A tableFinder turns the end of a paragraph into a table, from the line above a row of dashes.
type tableFinder struct{}

func (tableFinder) Transform(paragraph *ast.Paragraph, reader text.Reader, _ parser.Context) {
	lines, source := paragraph.Lines(), reader.Source()
	for i := 1; i < lines.Len(); i++ {
		classes := alignments(lines.At(i), source)
		if len(classes) != len(cells(lines.At(i-1), source)) {
			continue
		}
		table := &tablePart{tag: "table"}
		table.AppendChild(table, tableRow("th", lines.At(i-1), classes, source))
		for j := i + 1; j < lines.Len(); j++ {
			table.AppendChild(table, tableRow("td", lines.At(j), classes, source))
		}
		parent := paragraph.Parent()
		parent.InsertAfter(parent, paragraph, table)
		if lines.SetSliced(0, i-1); i == 1 {
			parent.RemoveChild(parent, paragraph)
		}
		return
	}
}

func tableRow(tag string, line text.Segment, classes []string, source []byte) ast.Node {
	row := &tablePart{tag: "tr"}
	for i, content := range cells(line, source) {
		cell := &tablePart{tag: tag, class: dom.Class(classes[min(i, len(classes)-1)])}
		cell.Lines().Append(content)
		row.AppendChild(row, cell)
	}
	return row
}

// alignments returns the class of each column if the line is a row of dashes.
func alignments(line text.Segment, source []byte) (classes []string) {
	if !bytes.ContainsRune(line.Value(source), '|') {
		return nil
	}
	for _, cell := range cells(line, source) {
		dashes, left := bytes.CutPrefix(cell.Value(source), []byte(":"))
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
