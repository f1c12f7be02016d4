package format

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/kbase/kbase/internal/diagnostic"
	"github.com/kbase/kbase/internal/format/syntax"
	"github.com/kbase/kbase/internal/option"
	"github.com/kbase/kbase/internal/system/work"
)

// Text returns the content of r unpacked, in UTF-8 and with LF line ends. It
// passes each line on as soon as it has arrived, and fails as soon as ctx ends.
func Text(ctx context.Context, r io.Reader, o Options) (io.Reader, error) {
	raw, err := unpack(interruptible(ctx, r))
	if err != nil {
		return nil, err
	}
	return decode(raw, o.Encoding)
}

// opening returns the first bytes of r: at least n, unless a line ends before.
func opening(r *bufio.Reader, n int) []byte {
	for size := 1; ; size++ {
		start, err := r.Peek(size)
		if err != nil || size >= n || start[size-1] == '\n' {
			start, _ = r.Peek(r.Buffered())
			return start
		}
	}
}

// unpack removes gzip compression, if there is any.
func unpack(r io.Reader) (*bufio.Reader, error) {
	raw := bufio.NewReader(&stickyReader{r: r})
	if !bytes.HasPrefix(opening(raw, 2), []byte("\x1f\x8b")) {
		return raw, nil
	}
	packed := &stickyReader{r: raw}
	unpacked, err := gzip.NewReader(packed)
	if err != nil {
		return nil, damaged(err)
	}
	return bufio.NewReader(&stickyReader{r: &expansion{r: unpacked, packed: &packed.count}}), nil
}

// refuseBinary names the kinds of file that people may take for readable.
func refuseBinary(start []byte) error {
	for _, kind := range [...]struct{ magic, name, fix string }{
		{"\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password", "save it as .xlsx or CSV"},
		{"BZh91AY", "packed with bzip2", "unpack it first"},
		{"\xfd7zXZ", "packed with xz", "unpack it first"},
		{"\x28\xb5\x2f\xfd", "packed with zstd", "unpack it first"},
		{"SQLite format 3\x00", "an SQLite database", "export the table as CSV"},
		{"PAR1\x15", "a Parquet file", "save the table as CSV"},
		{"\x89PNG", "a PNG image", ""},
		{"\xff\xd8\xff", "a JPEG image", ""},
		{"\x7fELF", "a program", ""},
		{"7z\xbc\xaf", "packed with 7-Zip", "unpack it first"},
		{"%PDF-", "a PDF document", "copy the rules or the table into a text file"},
	} {
		if bytes.HasPrefix(start, []byte(kind.magic)) {
			return &syntax.Error{Cause: "the file is " + kind.name, Fix: kind.fix}
		}
	}
	return nil
}

// A stickyReader counts bytes and repeats its first error, which a Peek would swallow.
type stickyReader struct {
	r     io.Reader
	count int64
	err   error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
		s.count += int64(n)
	}
	return n, s.err
}

// Compressed data may grow to freeExpansion bytes plus maxExpansion times its size.
// Real tables shrink 5 to 50 times, and bombs several hundred times.
const (
	freeExpansion = 4 << 20
	maxExpansion  = 150
)

// An expansion reads from a decompressor and stops it if it yields too much.
type expansion struct {
	r      io.Reader
	packed *int64
	count  int64
}

func (e *expansion) Read(p []byte) (int, error) {
	n, err := e.r.Read(p)
	if e.count += int64(n); e.count > freeExpansion+maxExpansion**e.packed {
		return 0, overLimit(fmt.Sprintf("the compressed data grows more than %d-fold", maxExpansion),
			"if you trust the file, unpack it or save it as CSV first")
	}
	if err != nil && err != io.EOF {
		err = damaged(err)
	}
	return n, err
}

func damaged(err error) error {
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, work.ErrLimit) {
		return err // the reading was stopped, and the file is not at fault
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || err == io.EOF {
		return &syntax.Error{Cause: "the compressed file is cut short"}
	}
	return &syntax.Error{Cause: "the compressed file is damaged: " + err.Error(), Err: err}
}

func overLimit(cause string, fix advice) *syntax.Error {
	return diagnostic.Advise(&syntax.Error{Cause: cause, Err: work.ErrLimit}, "%v", fix)
}

// decode returns the text of raw in the named encoding or, if none is named, in
// the one that its first bytes show.
func decode(raw *bufio.Reader, name string) (*textReader, error) {
	if marked := markedEncoding(opening(raw, 4)); marked != "" && (name == "" || strings.HasPrefix(marked, squeeze(name))) {
		name = marked
	}
	if name == "" {
		name = declaredEncoding(opening(raw, 5))
	}
	t := &textReader{r: raw, line: 1, strict: name != ""}
	if name == "" || squeeze(name) == "utf8" {
		return t, nil
	}
	e := encodingNamed(name)
	if e == nil {
		return nil, fmt.Errorf("unknown encoding %q; use utf-8, utf-16le, utf-16be, windows-125N, iso-8859-N, "+
			"macintosh, koi8-r or cpN, or convert the file with iconv", name)
	}
	t.r = e.NewDecoder().Reader(raw)
	return t, nil
}

// decodeWide returns XML in UTF-8, which is what it is unless it is in UTF-16.
func decodeWide(raw *bufio.Reader) io.Reader {
	if name := markedEncoding(opening(raw, 4)); name != "" && name != "utf8" {
		return encodingNamed(name).NewDecoder().Reader(raw)
	}
	return raw
}

// markedEncoding recognizes a byte-order mark, and wide text by its zero bytes.
func markedEncoding(start []byte) string {
	for _, mark := range [...]struct{ bytes, name string }{
		{"\xef\xbb\xbf", "utf8"}, {"\xff\xfe\x00\x00", "utf32le"}, {"\x00\x00\xfe\xff", "utf32be"},
		{"\xff\xfe", "utf16le"}, {"\xfe\xff", "utf16be"},
	} {
		if bytes.HasPrefix(start, []byte(mark.bytes)) {
			return mark.name
		}
	}
	var zeros [2]int
	start = start[:min(len(start), 512)]
	for i, b := range start {
		if b == 0 {
			zeros[i&1]++
		}
	}
	switch {
	case zeros[1] > len(start)/8 && zeros[0] <= zeros[1]/16:
		return "utf16le"
	case zeros[0] > len(start)/8 && zeros[1] <= zeros[0]/16:
		return "utf16be"
	}
	return ""
}

// declaredEncoding returns the code page that an XML declaration names. Western and
// Unicode ones are left to the content, since editors change them and not the claim.
func declaredEncoding(start []byte) string {
	declaration, _, _ := bytes.Cut(start, []byte("?>"))
	_, rest, found := bytes.Cut(declaration, []byte("encoding="))
	quoted := strings.FieldsFunc(string(rest), func(r rune) bool { return r == '"' || r == '\'' })
	if !found || !bytes.HasPrefix(start, []byte("<?xml")) || len(quoted) == 0 {
		return ""
	}
	if name := squeeze(quoted[0]); strings.HasPrefix(name, "utf") || name == "cp1252" || name == "iso88591" {
		return ""
	}
	return quoted[0]
}

// squeeze reduces the spellings of an encoding's name to one.
func squeeze(name string) string {
	name = strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
	for _, vendor := range [...]string{"windowscodepage", "ibmcodepage", "windows", "ibm"} {
		if number, found := strings.CutPrefix(name, vendor); found {
			return "cp" + number
		}
	}
	switch name {
	case "latin1":
		return "iso88591"
	case "latin2":
		return "iso88592"
	case "macroman":
		return "macintosh"
	case "ascii", "usascii":
		return "utf8"
	}
	return name
}

func encodingNamed(name string) encoding.Encoding {
	switch name = squeeze(name); name {
	case "utf16", "utf16le":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case "utf16be":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case "utf32", "utf32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case "utf32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	}
	for _, e := range charmap.All {
		if page, ok := e.(*charmap.Charmap); ok && squeeze(page.String()) == name {
			return e
		}
	}
	return nil
}

// A textReader turns UTF-8 or Windows-1252 with any line ends into UTF-8 with LF.
// The first byte outside ASCII decides between the two.
type textReader struct {
	r      io.Reader
	strict bool // only UTF-8 will do
	legacy bool // the text turned out not to be UTF-8

	in, out []byte // read but not converted; converted but not delivered
	spare   []byte
	err     error
	line    int
	started bool
	afterCR bool
	run     int // legacy bytes in a row
}

func (t *textReader) Read(p []byte) (int, error) {
	for len(t.out) == 0 {
		if t.err != nil {
			return 0, t.err
		}
		held := copy(p, t.in)
		if held == len(p) { // p is too small to work in
			p := make([]byte, 64)
			n, _ := t.Read(p)
			t.out = append(p[:n], t.out...)
			continue
		}
		n, err := t.r.Read(p[held:])
		chunk := p[:held+n]
		t.in, t.err = t.in[:0], err
		if len(chunk) > 0 && t.isClean(chunk) {
			t.line += bytes.Count(chunk, []byte("\n"))
			return len(chunk), nil
		}
		t.convert(chunk)
	}
	n := copy(p, t.out)
	t.out = t.out[n:]
	return n, nil
}

// isClean reports whether chunk can pass as it is.
func (t *textReader) isClean(chunk []byte) bool {
	if !t.started || t.legacy || t.afterCR || bytes.IndexByte(chunk, '\r') >= 0 || bytes.IndexByte(chunk, 0) >= 0 {
		return false
	}
	if t.strict {
		return utf8.Valid(chunk)
	}
	return isASCII(chunk)
}

// convert sets t.out from chunk, and keeps in t.in an end that needs more bytes.
func (t *textReader) convert(chunk []byte) {
	out, more := t.spare[:0], t.err == nil
	for len(chunk) > 0 {
		b, size := chunk[0], 1
		if more && (b >= utf8.RuneSelf && !utf8.FullRune(chunk) || b == '\r' && t.afterCR && len(chunk) == 1) {
			break
		}
		switch {
		case t.afterCR && (b == '\n' || bytes.HasPrefix(chunk, []byte("\r\n"))): // CR CR LF is one line end too
		case b == '\r' || b == '\n':
			out = append(out, '\n')
			t.line++
		case b == 0:
			t.err, chunk = t.refuse("a zero byte: this is not a text file", diagnostic.Textf("if it is UTF-16, say so with %v", option.Encoding)), chunk[:1]
		case b < utf8.RuneSelf:
			out, t.run = append(out, b), 0
		default:
			var r rune
			if r, size = t.character(chunk); r < 0 {
				size = len(chunk)
			} else if t.started || r != '\ufeff' {
				out = utf8.AppendRune(out, r)
			}
		}
		t.started, t.afterCR, chunk = true, b == '\r', chunk[size:]
	}
	t.in, t.out, t.spare = append(t.in, chunk...), out, out
}

// character decodes the character outside ASCII that starts text, or sets t.err and returns -1.
func (t *textReader) character(text []byte) (r rune, size int) {
	r, size = utf8.DecodeRune(text)
	switch valid := size > 1; {
	case valid && !t.legacy:
		t.strict = true
		return r, size
	case valid && (text[0] == 0xc3 || size == 3 && text[0] == 0xe2): // Ã¤ or â€™ is never meant
		t.err = t.refuse("the text mixes UTF-8 with another encoding", diagnostic.Textf("repair it, or name the encoding with %v", option.Encoding))
		return -1, 0
	case t.strict:
		t.err = t.refuse("this line is not UTF-8, unlike the text before it", diagnostic.Textf("repair the line, or name the file's encoding with %v", option.Encoding))
		return -1, 0
	}
	t.legacy = true
	r = charmap.Windows1252.DecodeByte(text[0])
	// Western words have no long runs of accented letters; Cyrillic, Greek and CJK ones do.
	if t.run++; r == '\u00a0' {
		t.run = 0
	}
	if r == utf8.RuneError || t.run > 4 {
		t.err = t.refuse("the text is neither UTF-8 nor Windows-1252", diagnostic.Textf("name its encoding with %v, such as windows-1251", option.Encoding))
		return -1, 0
	}
	return r, 1
}

func (t *textReader) refuse(cause string, fix advice) error {
	return refusal(t.line, cause, fix)
}

func isASCII(text []byte) bool {
	var all uint64
	for ; len(text) >= 8; text = text[8:] {
		all |= binary.LittleEndian.Uint64(text)
	}
	for _, b := range text {
		all |= uint64(b)
	}
	return all&0x8080808080808080 == 0
}
