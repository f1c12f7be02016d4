package rewrite

// Where new items go.

import (
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/kbase/kbase/internal/folder"
	"github.com/kbase/kbase/internal/source"
	"github.com/kbase/kbase/internal/written"
)

// firstFile gets the items of a source that has no file.
const firstFile = "main" + folder.Extension

// A place lies between two lines.
type place struct {
	*file
	below int
	like  *source.Line // a neighbour, whose indentation a new item takes
}

func (s spot) after() place { return place{s.file, s.Last, s.Line} }

func (s spot) before() place { return place{s.file, s.Number - 1, s.Line} }

func endOf(f *file) place { return place{f, len(f.File.Lines), nil} }

// fileAt returns the file at a path, and starts one if there is none.
func (r *rewriter) fileAt(path string) *file {
	if i := slices.IndexFunc(r.files, func(f *file) bool { return f.File.Path == path }); i >= 0 {
		return r.files[i]
	}
	f := &file{Patch: source.NewPatch(source.Parse(path, "", nil))}
	r.files = append(r.files, f)
	return f
}

// lastPlace is for an item that has none of its kind to go with.
func (r *rewriter) lastPlace() place {
	for _, f := range slices.Backward(r.files) {
		if f.text != nil && !f.isOfOneItem() {
			return endOf(f)
		}
	}
	return endOf(r.fileAt(firstFile))
}

func (f *file) isOfOneItem() bool {
	return len(f.File.Items) > 0 && spot{f, &f.File.Items[0]}.ownsFile()
}

// placeForDeclarations is for the first "attribute" line of a source.
func (r *rewriter) placeForDeclarations(lists []spot) func() place {
	return func() place {
		if len(lists) > 0 {
			return lists[len(lists)-1].after()
		}
		for _, f := range r.files {
			if len(f.File.Items) > 0 && !f.isOfOneItem() {
				at := spot{f, &f.File.Items[0]}.before()
				above := at.below // a comment stays with its item, unless it heads the file
				for above > 0 && f.File.Lines[above-1].Kind == source.Comment {
					above--
				}
				if above > 0 {
					at.below = above
				}
				return at
			}
		}
		return r.lastPlace()
	}
}

func stemOf(file string) string { return strings.TrimSuffix(path.Base(file), folder.Extension) }

// stemFor returns a name as the stem of a file name that is safe on every system. People
// read it, so it keeps case and accents, which the address of a published page does not.
func stemFor(name string) string {
	const longest = 60
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) && r != '_' && r != '.' })
	runes := []rune(strings.Trim(strings.Join(words, "-"), ".-"))
	stem := string(runes[:min(len(runes), longest)])
	device, _, _ := strings.Cut(strings.ToLower(stem), ".")
	if slices.Contains([]string{"", "con", "prn", "aux", "nul", "com", "lpt"}, strings.TrimRight(device, "123456789")) {
		return "_" + stem
	}
	return stem
}

func isNamedBy(file, name string) bool {
	letters := func(text string) string {
		return strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsNumber(r) {
				return unicode.ToLower(r)
			}
			return -1
		}, text)
	}
	return name != "" && letters(stemOf(file)) == letters(name)
}

// ownsFile reports whether the file is named after the item's label, name or alias.
func (s spot) ownsFile() bool { return isNamedBy(s.File.Path, s.Name.Text) || s.ownsFileByAlias() }

func (s spot) ownsFileByAlias() bool {
	hasAliases := s.Kind == source.Attribute || s.Kind == source.Example
	return hasAliases && slices.ContainsFunc(s.Names, func(alias source.Name) bool { return isNamedBy(s.File.Path, alias.Text) })
}

// A shelf is where the items of one kind stand.
type shelf struct {
	r        *rewriter
	spots    []spot
	fallback func() place // for a shelf without items

	dir     string // if most of their files are named after their first item, where those lie
	byAlias bool   // such files are named after an alias
}

func (r *rewriter) shelfOf(spots []spot) *shelf {
	s := &shelf{r: r, spots: spots, fallback: r.lastPlace}
	files, owned, byAlias := 0, 0, 0
	for i, first := range spots {
		if i > 0 && spots[i-1].file == first.file {
			continue
		}
		if files++; first.ownsFile() {
			owned, s.dir = owned+1, path.Dir(first.File.Path)
		}
		if first.ownsFileByAlias() {
			byAlias++
		}
	}
	if s.byAlias = 2*byAlias > owned; owned < 2 || 2*owned <= files {
		s.dir = ""
	}
	return s
}

// end returns the place after the last item.
func (s *shelf) end() place {
	switch {
	case len(s.spots) == 0:
		return s.fallback()
	case s.dir != "":
		return s.r.lastPlace()
	}
	return s.spots[len(s.spots)-1].after()
}

// placeFor gives a new item a file of its own if the others have one.
func (s *shelf) placeFor(name string, aliases []string) place {
	if s.dir == "" || s.r.Into != "" {
		return s.end()
	}
	if s.byAlias && len(aliases) > 0 {
		name = aliases[0]
	}
	stem := path.Join(s.dir, stemFor(name))
	for n := 1; ; n++ {
		free := stem + folder.Extension
		if n > 1 {
			free = stem + "-" + strconv.Itoa(n) + folder.Extension
		}
		// Some file systems do not tell the case of letters.
		if !slices.ContainsFunc(s.r.files, func(f *file) bool { return strings.EqualFold(f.File.Path, free) }) {
			return endOf(s.r.fileAt(free))
		}
	}
}

// neighbours finds the rules of the files that are most like a new one.
type neighbours struct {
	*shelf
	lines      []*ruleLine
	inPremise  map[int32][]int // by attribute, the lines that have it there
	mentioning map[int32][]int
	series     map[string]place // by the letters of a label such as T12, after the last that has them
}

// seriesOf returns a label without the number that ends it, or "" if none does.
func seriesOf(label string) string {
	if letters := strings.TrimRight(label, "0123456789"); letters != label {
		return letters
	}
	return ""
}

func (r *rewriter) neighbours(lines []*ruleLine) *neighbours {
	n := &neighbours{lines: lines, inPremise: map[int32][]int{}, mentioning: map[int32][]int{}, series: map[string]place{}}
	var spots []spot
	for i, l := range lines {
		spots, n.series[seriesOf(l.Name.Text)] = append(spots, l.spot), l.after()
		for _, name := range l.Premise.Names {
			a := r.number(name.Text)
			n.inPremise[a] = append(n.inPremise[a], i)
		}
		for _, name := range attributesOf(l.Line) {
			a := r.number(name.Text)
			n.mentioning[a] = append(n.mentioning[a], i)
		}
	}
	n.shelf = r.shelfOf(spots)
	return n
}

// placeFor puts a rule after the last of those that share the most with it, where an
// attribute in both premises counts thrice. A label such as T12 goes to the end of its series.
func (n *neighbours) placeFor(rule written.Rule) place {
	if rule.Label != "" && n.dir != "" || len(n.lines) == 0 {
		return n.shelf.placeFor(rule.Label, nil)
	}
	if at, found := n.series[seriesOf(rule.Label)]; found && seriesOf(rule.Label) != "" {
		return at
	}
	const mostTried = 200 // of the lines of one attribute, which keeps a large import linear
	scores, best := map[int]int{}, len(n.lines)-1
	score := func(lines []int, points int) {
		for _, i := range lines[max(0, len(lines)-mostTried):] {
			if scores[i] += points; scores[i] > scores[best] || scores[i] == scores[best] && i > best {
				best = i
			}
		}
	}
	for _, l := range rule.Premise.Literals {
		score(n.inPremise[l.Attribute()], 2)
	}
	for _, l := range slices.Concat(rule.Premise.Literals, rule.Conclusion.Literals) {
		score(n.mentioning[l.Attribute()], 1)
	}
	return n.lines[best].after()
}
