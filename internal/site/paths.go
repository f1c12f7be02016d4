package site

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/kbase/kbase/internal/prose/dom"
)

const longestSlug = 80

// folded returns a text in lower case and without accents.
func folded(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text))
}

// inLetters returns the word for a sign or a Greek letter, or "".
func inLetters(r rune) string {
	const greek = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega"
	if 'α' <= r && r <= 'ω' {
		return strings.Fields(greek)[r-'α']
	}
	if i := slices.Index([]rune("<>=≤≥+*#∞"), r); i >= 0 {
		return strings.Fields("lt gt eq le ge plus star sharp infinity")[i]
	}
	return ""
}

// slug returns a name as small ASCII letters, digits and hyphens, which every file system
// takes and keeps. If that loses a part of it, or is reserved, the name's hash is added.
func slug(name string) string {
	var text strings.Builder
	lossy := false
	for _, r := range folded(name) {
		switch i := slices.Index([]rune("łøđıßæœ"), r); {
		case 'a' <= r && r <= 'z' || '0' <= r && r <= '9':
			text.WriteRune(r)
		case i >= 0:
			text.WriteString(strings.Fields("l o d i ss ae oe")[i])
		case r == '\'' || r == '’':
		default:
			word := inLetters(r)
			lossy = lossy || word == "" && (unicode.IsLetter(r) || unicode.IsDigit(r))
			text.WriteString(" " + word + " ")
		}
	}
	s := strings.Join(strings.Fields(text.String()), "-")
	if lossy || len(s) > longestSlug || isReserved(s) {
		return withHash(s[:min(len(s), longestSlug)], name)
	}
	return s
}

// isReserved knows the names of lists, and those of Windows's devices.
func isReserved(slug string) bool {
	return slices.Contains([]string{"", "index", "con", "prn", "aux", "nul", "com", "lpt"}, strings.TrimRight(slug, "0123456789")) &&
		(slug == "" || slug[0] > '9')
}

// withHash joins by an underscore, which no other slug has.
func withHash(slug, name string) string {
	sum := sha256.Sum256([]byte(name))
	return fmt.Sprintf("%s_%x", cmp.Or(strings.TrimRight(slug, "-"), "x"), sum[:5])
}

// key is what an entry's address is made of: its name or label, or else what its rule says.
func (e *entry) key() string { return cmp.Or(e.Name, e.titleText) }

func (e *entry) pathOf(slug string) string { return e.section.folder + "/" + slug + ".html" }

// anchor is the id of an attribute's row on an example's page.
func (e *entry) anchor() string { return strings.TrimSuffix(path.Base(e.path), ".html") }

// assignPaths gives each entry its address. Those whose slugs are equal all get a hash,
// so that an address never passes from one item to another.
func assignPaths(entries []*entry) {
	sharing := map[string]int{}
	for _, e := range entries {
		e.path = slug(e.key())
		sharing[e.path]++
	}
	for _, e := range entries {
		if sharing[e.path] > 1 {
			e.path = withHash(e.path, e.key())
		}
		e.path = e.pathOf(e.path)
	}
}

// signposts returns the pages that lead on from an alias, or from a slug that several entries share.
func (s *Site) signposts(entries []*entry) (files []file) {
	leadsTo := map[string][]*entry{}
	for _, e := range entries {
		for _, name := range append([]string{e.key()}, e.Aliases...) {
			if at := e.pathOf(slug(name)); !slices.Contains(leadsTo[at], e) {
				leadsTo[at] = append(leadsTo[at], e)
			}
		}
	}
	for _, e := range entries {
		delete(leadsTo, e.path)
	}
	for _, at := range slices.Sorted(maps.Keys(leadsTo)) {
		files = append(files, file{at, false, func(w *worker) []byte {
			p, meant := w.newPage(at, "Several "+entries[0].section.noun+"s"), leadsTo[at]
			if len(meant) == 1 {
				p.title = meant[0].titleText
				p.head.Add(dom.E("meta", dom.A("http-equiv", "refresh"), dom.A("content", "0; url="+p.address(meant[0].path))))
			}
			return p.html(dom.E("h1", p.title), p.index(meant, ""))
		}})
	}
	return files
}
