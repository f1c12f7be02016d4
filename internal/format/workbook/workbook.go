// Package workbook reads the cells of Office Open XML workbooks (ECMA-376).
//
// A workbook is a zip file of XML parts that point to each other by relationships.
// Reading a sheet takes four of them: the list of sheets, the shared strings, the
// styles, whose number formats mark dates and times, and the sheet itself.
package workbook

import (
	"archive/zip"
	"bytes"
	"cmp"
	"io"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/format/xmlwalk"
)

// A Workbook is an open workbook.
type Workbook struct {
	Sheets []Sheet

	parts    map[string]*zip.File // by name in lower case
	decode   Decoder
	strings  [][]byte
	styles   []numberKind
	stale    bool // it asks to be calculated when it is opened
	from1904 bool // days count from 1904, not from 1900
}

// A Sheet is one tab of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// A Decoder turns the unpacked bytes of a part into UTF-8. It is also the place to
// bound how much is unpacked, and to stop.
type Decoder func(part io.Reader) io.Reader

// Open reads all of a workbook but its sheets.
func Open(packed []byte, decode Decoder) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return nil, damaged(err)
	}
	w := &Workbook{parts: map[string]*zip.File{}, decode: decode}
	for _, f := range archive.File {
		w.parts[strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(f.Name, `\`, "/"), "/"))] = f
	}
	main, err := w.mainPart()
	if err != nil {
		return nil, err
	}
	links, err := w.relationships(main)
	if err != nil {
		return nil, err
	}
	if err := w.readSheetList(main, links); err != nil {
		return nil, err
	}
	if err := w.readStrings(links.byType["sharedStrings"]); err != nil {
		return nil, err
	}
	return w, w.readStyles(links.byType["styles"])
}

func damaged(err error) error {
	return &syntax.Error{Cause: "the workbook is cut short or damaged", Err: err}
}

// mainPart returns the name of the part that lists the sheets, or says what other
// kind of zip file this is.
func (w *Workbook) mainPart() (string, error) {
	main := "xl/workbook.xml"
	if w.parts["_rels/.rels"] != nil {
		links, err := w.relationships("")
		if err != nil {
			return "", err
		}
		main = cmp.Or(links.byType["officeDocument"], main)
	}
	other := ""
	switch {
	case strings.HasSuffix(main, ".bin"):
		other = "a binary .xlsb workbook"
	case strings.HasPrefix(main, "word/"):
		other = "a Word document"
	case strings.HasPrefix(main, "ppt/"):
		other = "a PowerPoint presentation"
	case w.parts["content.xml"] != nil && w.parts["mimetype"] != nil:
		other = "an OpenDocument file, such as .ods"
	default:
		return main, nil
	}
	return "", &syntax.Error{Cause: "the file is " + other, Fix: "save the table as .xlsx or CSV"}
}

// walk visits the elements of a part.
func (w *Workbook) walk(part string, visit func(*xmlwalk.Element) error) error {
	f := w.parts[strings.ToLower(part)]
	if unescaped, err := url.PathUnescape(part); f == nil && err == nil {
		f = w.parts[strings.ToLower(unescaped)]
	}
	if f == nil {
		return &syntax.Error{Cause: "this zip file is no .xlsx workbook: it lacks " + syntax.Excerpt(part), Fix: "unpack it, or save the sheet as .xlsx or CSV"}
	}
	content, err := f.Open()
	if err != nil {
		return damaged(err)
	}
	defer content.Close()
	return xmlwalk.Walk(w.decode(content), visit)
}

// links holds the names of the parts that one part points to.
type links struct{ byID, byType map[string]string }

// relationships reads the links of a part, or with "" those of the whole file.
func (w *Workbook) relationships(part string) (links, error) {
	folder, name := path.Split(part)
	l := links{map[string]string{}, map[string]string{}}
	return l, w.walk(folder+"_rels/"+name+".rels", func(e *xmlwalk.Element) error {
		target, absolute := strings.CutPrefix(e.Attribute("Target"), "/")
		if target == "" {
			return nil
		}
		if !absolute {
			target = path.Join(folder, target)
		}
		l.byID[e.Attribute("Id")], l.byType[path.Base(e.Attribute("Type"))] = target, target
		return nil
	})
}

func (w *Workbook) readSheetList(part string, l links) error {
	return w.walk(part, func(e *xmlwalk.Element) error {
		switch name := string(e.Path); {
		case e.Closed:
		case name == "/workbook/sheets/sheet":
			w.Sheets = append(w.Sheets, Sheet{e.Attribute("name"), strings.HasSuffix(e.Attribute("state"), "idden"), l.byID[e.Attribute("id")]})
		case name == "/workbook/calcPr":
			w.stale = slices.Contains([]string{"1", "true"}, e.Attribute("fullCalcOnLoad")) || e.Attribute("calcMode") == "manual" && e.Attribute("calcOnSave") == "0"
		case name == "/workbook/workbookPr":
			w.from1904 = w.from1904 || e.Attribute("date1904") == "1" || e.Attribute("date1904") == "true"
		}
		return nil
	})
}

func (w *Workbook) readStrings(part string) error {
	if part == "" {
		return nil
	}
	var text []byte
	return w.walk(part, func(e *xmlwalk.Element) error {
		switch name := string(e.Path); {
		case !e.Closed:
		case name == "/sst/si/t", name == "/sst/si/r/t":
			text = append(text, e.Text...)
		case name == "/sst/si":
			w.strings, text = append(w.strings, unescape(text)), nil
		}
		return nil
	})
}

// unescape decodes _x000D_, by which a cell holds what XML cannot. Each escape is a
// unit of UTF-16, so that an emoji takes two.
func unescape(text []byte) (unescaped []byte) {
	for {
		at := bytes.Index(text, []byte("_x"))
		if at < 0 {
			return append(unescaped, text...)
		}
		unescaped, text = append(unescaped, text[:at]...), text[at:]
		var units []uint16
		for len(text) >= 7 && text[0] == '_' && text[1] == 'x' && text[6] == '_' {
			unit, err := strconv.ParseUint(string(text[2:6]), 16, 16)
			if err != nil {
				break
			}
			units, text = append(units, uint16(unit)), text[7:]
		}
		if units == nil {
			unescaped, text = append(unescaped, "_x"...), text[2:]
		}
		unescaped = append(unescaped, string(utf16.Decode(units))...)
	}
}

func (w *Workbook) readStyles(part string) error {
	if part == "" {
		return nil
	}
	custom := map[int]numberKind{}
	return w.walk(part, func(e *xmlwalk.Element) error {
		id := index(e.Attribute("numFmtId"))
		switch name := string(e.Path); {
		case e.Closed:
		case name == "/styleSheet/numFmts/numFmt":
			custom[id] = kindOfCode(e.Attribute("formatCode"))
		case name == "/styleSheet/cellXfs/xf":
			kind, defined := custom[id]
			if !defined {
				kind = builtInKind(id)
			}
			w.styles = append(w.styles, kind)
		}
		return nil
	})
}

// index returns the number that text spells, or -1.
func index(text string) int {
	if text == "" { // which is usual, and an error would cost an allocation
		return -1
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 {
		return -1
	}
	return n
}
