package foreign

// Logic and code, which any reader of tables or transactions could cut into cells.

import (
	"cmp"
	"regexp"
	"strings"
	"sync"
)

// A sign is something that a line of logic or of code has, and a row of data has not.
type sign struct {
	what    string
	pattern *regexp.Regexp
}

// signs holds those that count in any text, and those that count among words, where
// there is no cell that could hold a phrase or a number with its unit.
var signs = sync.OnceValues(func() (anywhere, amongWords []sign) {
	s := func(what, pattern string) sign { return sign{what, regexp.MustCompile(pattern)} }
	anywhere = []sign{
		s("an operator", `[∧∨¬⊕⊻⊢⊨∀∃]|\s(&&|\|\||/\\|\\/|:-|:=|==|!=|=/=>|~>|implies|iff|xor)\s|\w<-\pL`),
		s("a negation", `(?:^|[\s,;(&|])[!~][\pL(]\w*`),
		s("a call", `^[\pL_][\w.]*\(.*\)[.;,]?$`),
	}
	return anywhere, append([]sign{
		s("a word of logic", `(?i)\S+\s+(or|and|xor|nand|nor|implies|iff|requires|excludes)\s+\S+|(?:^|\s)not\s+\S+`),
		s("a negation", `(?:^|\s)[-−]\pL\w*`),
		s("an operator", `\s[&|^=<>]\s|\w[&|]\w+[&|]\w+`),
	}, anywhere...)
})

var quotedText = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"`) })

// Logic looks for the signs, words and brackets of logic or of code in lines whose cells
// are between delimiters, or with 0 between spaces. If a third of the lines have some,
// it returns the first such line, what it has, and that piece of it.
func Logic(lines []string, delimiter byte) (line int, what, piece string) {
	const mostLines, longest = 100, 1000
	lines = lines[:min(len(lines), mostLines)]
	all := strings.Join(lines, "\n")
	hasWord := strings.Contains(all, " implies ") || strings.Contains(all, " iff ") || strings.Contains(all, " xor ")
	if delimiter != 0 && !hasWord && !strings.ContainsAny(all, "([{!~&|\\:=<∧∨¬⊕⊻⊢⊨∀∃") || strings.Trim(all, "0123456789 \t\n") == "" {
		return -1, "", "" // which spares compiling the patterns
	}
	wanted, amongWords := signs()
	if delimiter == 0 {
		wanted = amongWords
	}
	line = -1
	count := 0
	for i, text := range lines {
		text = quotedText().ReplaceAllString(text[:min(len(text), longest)], "x")
		itsWhat, itsPiece := "a bracket that spans several cells", spanning(text, delimiter)
		for _, s := range wanted {
			if found := s.pattern.FindString(text); found != "" {
				itsWhat, itsPiece = s.what, found
				break
			}
		}
		if itsPiece == "" {
			continue
		}
		if count++; line < 0 {
			line, what, piece = i, itsWhat, strings.Trim(itsPiece, " \t,;")
		}
	}
	if 3*count < len(lines) {
		return -1, "", ""
	}
	return line, what, piece
}

// spanning returns the first cell that opens a bracket which it does not close, or "".
func spanning(line string, delimiter byte) string {
	for cell := range strings.SplitSeq(line, string(rune(cmp.Or(delimiter, ' ')))) {
		for _, pair := range [...]string{"()", "[]", "{}"} {
			if strings.Count(cell, pair[:1]) > strings.Count(cell, pair[1:]) && !strings.ContainsAny(cell, ")]") {
				return cell
			}
		}
	}
	return ""
}
