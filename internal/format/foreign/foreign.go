// Package foreign recognizes texts that hold neither rules nor a context, so that a
// refusal can say what a file seems to be.
package foreign

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// The kinds of text that callers tell apart. [Name] knows more.
const (
	Code     = "source code"
	Features = "a feature model in UVL, whose own tools write DIMACS"
	Graphviz = "a Graphviz graph"
	Log      = "a log"
	Prose    = "prose"
	Script   = "a script"
	SQL      = "SQL"
	YAML     = "YAML"
)

// A kind is recognized by its opening, or by the share of its lines that match.
type kind struct {
	name    string
	opening string // a pattern for the first line that is no comment
	line    string
	percent int // of the lines, and at least two
}

// kinds go from the most particular to the most general.
var kinds = []kind{
	{name: Script, opening: `^#! ?/`},
	{name: "a Matrix Market file", opening: `^%%MatrixMarket`},
	{name: Graphviz, opening: `^(strict )?(di)?graph\b[^>]*\{`},
	{name: "a patch", opening: `^(diff --git |--- a/|Index: \S+$)`},
	{name: "a Git LFS pointer, not the file that it stands for", opening: `^version https://git-lfs`},
	{name: "an RTF document", opening: `^\{\\rtf`},
	{name: "a key or a certificate", opening: `^-----BEGIN `},
	{name: "a calendar or an address card", opening: `^BEGIN:V`},
	{name: "a BibTeX file", opening: `(?i)^@(article|book|inproceedings|incollection|misc|techreport|phdthesis|string) ?\{`},
	{name: "RDF in Turtle", opening: `(?i)^@?(prefix \S*:|base) <`},
	{name: "RDF triples", line: `^(<\S+>|_:\S+) <\S+> .*\.$`, percent: 80},
	{name: "an OBO ontology", opening: `^(format-version: |\[Term\]$)`},
	{name: "a relational context family in the format of RCAexplore", opening: `^FormalContext \S+$`},
	{name: Features, opening: `^(features|namespace \S+|imports)$`},
	{name: "DIMACS clauses without their line p cnf", line: `^(-?[1-9]\d* +)*-[1-9]\d* +(-?[1-9]\d* +)*0$`, percent: 40},
	{name: "a FASTA file", line: `^[ACGTUN]{30,}$`, percent: 40},
	{name: "LIBSVM data", line: `^[-+]?[\d.,]+( \d+:[-+\d.e]+){2,}$`, percent: 80},
	{name: SQL, opening: `(?i)^(create (table|database|schema|view|index) .*[(;]|insert into |drop table |begin transaction|pragma \w+ ?=|select .+ from .*;$)`},
	{name: Log, percent: 60, line: `^\[?(\d{4}[-/]\d\d[-/]\d\d[ T]|[A-Z][a-z]{2} +\d+ )?\d\d:\d\d:\d\d([.,]\d+)?(Z|[-+][\d:]+)?\]? +[^\s,;]+ +\S|^\S+ \S+ \S+ \[\d+/\w+/\d+:` +
		`|^\[?(INFO|WARN|WARNING|ERROR|DEBUG|TRACE)\]?[: ]`},
	{name: "SPMF's sequences", line: `^(\d+ |-1 )+-1 -2$`, percent: 80},
	{name: "SPMF's transactions with utilities", line: `^\d+( \d+)*:-?\d+:-?\d+( -?\d+)*$`, percent: 80},
	{name: "a style sheet", percent: 20, line: `^(color|margin|padding|display|width|height|border|background|font)[-a-z]*: ?[^;]+;$`},
	{name: Code, percent: 15, line: `^(#include [<"]|#define \w|import [\w."(]+( as \w+)?;?$|import .* from |from [\w.]+ import |package [\w.]+;?$|using [\w. ]+;$|library\(\w+\)` +
		`|(def|func|fn|function|class|public|private|static|void|int) .*[:{)]$|(if|for|while) ?\(.*\) ?\{?$|(if|elif|for|while) .*:$|return\b.*;$|return( \S+)?$|(let|var|const) \w+ ?=|print(f|ln)?\(.*\);?$|\((defn|ns|define) )`},
	{name: "settings in the INI or TOML format", percent: 80, line: `^(\[\[?[\w. "-]+\]\]?|(export )?[\w.-]+ = [^=>].*|(export )?[A-Z_]{3,}=\S*)$`},
	{name: "the header of an e-mail or of an HTTP message", percent: 20, line: `^(From|To|Subject|Received|Message-I[Dd]|MIME-Version|Content-Type|Content-Length|User-Agent|Host): `},
	{name: "a list of web addresses", percent: 80, line: `^https?://[^\s,;]+$`},
	{name: "a list of files", percent: 80, line: `^([A-Za-z]:\\|\.{0,2}/)[^,;\t]*[\\/][^,;\t]*$`},
	{name: YAML, percent: 15, line: `^(---|- [\w.-]+:( .*)?|- [^\s:]+|[\w.-]+: [|>\[{].*)$`},
	{name: "Markdown", percent: 15, line: "^(#{2,6} \\w|```|[-*] \\w+ \\w|.*\\]\\(\\S+\\))"},
}

type patterns struct{ opening, line *regexp.Regexp }

// compiled is filled on first use, since a file that is read well never needs it.
var compiled = sync.OnceValue(func() (all []patterns) {
	compile := func(pattern string) *regexp.Regexp {
		if pattern == "" {
			return nil
		}
		return regexp.MustCompile(pattern)
	}
	for _, k := range kinds {
		all = append(all, patterns{compile(k.opening), compile(k.line)})
	}
	return all
})

// Name returns what a text seems to be, such as "source code", or "". It takes the
// text's first lines that are not blank, trimmed.
func Name(lines []string) string {
	const mostLines, longest = 100, 300
	lines = slices.Clone(lines[:min(len(lines), mostLines)])
	for i, line := range lines {
		lines[i] = line[:min(len(line), longest)]
	}
	content := slices.DeleteFunc(slices.Clone(lines), isComment)
	if len(content) == 0 {
		return ""
	}
	for i, p := range compiled() {
		if p.opening != nil && (p.opening.MatchString(lines[0]) || p.opening.MatchString(content[0])) {
			return kinds[i].name
		}
		matches := 0
		for _, line := range content {
			if p.line != nil && p.line.MatchString(line) {
				matches++
			}
		}
		if matches >= 2 && 100*matches >= kinds[i].percent*len(content) {
			return kinds[i].name
		}
	}
	if IsProse(content) {
		return Prose
	}
	return ""
}

func isComment(line string) bool {
	return slices.ContainsFunc([]string{"# ", "% ", "//", "-- ", "; ", "/*"}, func(mark string) bool { return strings.HasPrefix(line+" ", mark) })
}

// functionWords are the commonest words of English, German, French and Spanish. Those
// that are as often a code, such as a, in and de, count for nothing.
const functionWords = " the of and to is are was were that this these with for from have has not but you your which will would been they there it its by over" +
	" der die das und ist nicht mit ein eine den von sich auf für wird sind les des est une dans que pour pas sur avec los las del por para con una "

// IsProse reports whether lines are sentences: function words join their words, or
// they start with a capital and end in a full stop.
func IsProse(lines []string) bool {
	words, joining, sentences := 0, 0, 0
	for _, line := range lines {
		length := 0
		for word := range strings.FieldsSeq(line) {
			length++
			if strings.Contains(functionWords, " "+strings.ToLower(word)+" ") {
				joining++
			}
		}
		words += length
		first, _ := utf8.DecodeRuneInString(line)
		last, _ := utf8.DecodeLastRuneInString(line)
		if unicode.IsUpper(first) && length > 1 && strings.ContainsRune(".!?", last) && !strings.HasSuffix(line, " "+string(last)) || last == '。' {
			sentences++
		}
	}
	return joining >= 2 && 8*joining >= words || sentences > 0 && 3*sentences >= len(lines)
}
