package site_test

import (
	"fmt"
	"html"
	"io/fs"
	"iter"
	"maps"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kbase/kbase/internal/dev/oracle"
	"github.com/kbase/kbase/query"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, text string, options ...query.Option) *query.KB {
	t.Helper()
	db, err := query.OpenMemory()
	check(t, err)
	t.Cleanup(func() { db.Close() })
	kb := db.KB("main")
	_, _, err = kb.Import(t.Context(), []query.File{{Name: "base.rules", Content: strings.NewReader(text)}}, options...)
	check(t, err)
	return kb
}

// read returns the files of a folder by their paths.
func read(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			content, _ := fs.ReadFile(os.DirFS(dir), path)
			files[path] = string(content)
		}
		return err
	}))
	return files
}

func publish(t *testing.T, kb *query.KB, about query.Site) map[string]string {
	t.Helper()
	dir := t.TempDir()
	_, err := kb.Publish(t.Context(), dir, about)
	check(t, err)
	return read(t, dir)
}

// functions returns the sample in examples, and what stands beside its rules.
func functions(t *testing.T) (text string, about query.Site) {
	files := read(t, "../../examples/functions")
	return files["properties.rules"] + files["theorems.rules"] + files["examples.rules"], query.Site{Readme: files["README.md"], Macros: files["macros.tex"]}
}

var (
	tag     = regexp.MustCompile(`<[^>]*>`)
	safe    = regexp.MustCompile(`^([a-z-]+/)?\.?[a-z0-9_-]{1,100}(\.[a-z]+)?$`)
	devices = regexp.MustCompile(`(^|/)(con|prn|aux|nul|com\d|lpt\d)\.`)
)

// words returns what a reader without a script sees of a page.
func words(page string) string {
	page = strings.NewReplacer("</th>", " ", "</td>", " ", "</li>", " ", "</h2>", " ", "<p", " <p", "</p>", " ", "</summary>", " ").Replace(page)
	return strings.Join(strings.Fields(html.UnescapeString(tag.ReplaceAllString(page, ""))), " ")
}

// addresses yields each element that has an address, with that address.
func addresses(page string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for piece := range strings.SplitSeq(page, "<") {
			start, _, _ := strings.Cut(piece, ">")
			for _, attribute := range [...]string{` href="`, ` src="`, ` action="`} {
				if _, rest, found := strings.Cut(start, attribute); found && !yield(start[:strings.IndexByte(start, ' ')], rest[:strings.IndexByte(rest, '"')]) {
					return
				}
			}
		}
	}
}

// checkWhole checks what holds of every site: its files have safe names, every link within
// it leads somewhere, nothing comes from elsewhere, and no item's page is heavy.
func checkWhole(t *testing.T, files map[string]string) {
	t.Helper()
	frame := len(files["assets/style.css"]) + len(files["assets/frame.js"]) + len(files["assets/icon.svg"])
	checked := map[[2]string]bool{}
	for name, page := range files {
		if !safe.MatchString(name) || devices.MatchString(name) {
			t.Errorf("the name %q is not safe", name)
		}
		if !strings.HasSuffix(name, ".html") {
			continue
		}
		if strings.Contains(name, "/") && !strings.Contains(name, "/index") && frame+len(page) > 150_000 {
			t.Errorf("%s loads %d bytes", name, frame+len(page))
		}
		for element, address := range addresses(page) {
			if checked[[2]string{path.Dir(name), address}] && address[0] != '#' {
				continue
			}
			checked[[2]string{path.Dir(name), address}] = true
			target, err := url.Parse(html.UnescapeString(address))
			if err == nil && element == "a" && slices.Contains([]string{"http", "https", "mailto"}, target.Scheme) {
				continue
			}
			if err != nil || target.Scheme != "" || path.IsAbs(target.Path) {
				t.Fatalf("%s has the address %s", name, address)
			}
			to, found := page, true
			if target.Path != "" {
				to, found = files[path.Join(path.Dir(name), target.Path)]
			}
			if !found || target.Fragment != "" && !strings.Contains(to, ` id="`+target.Fragment+`"`) {
				t.Fatalf("%s links to %s, which is missing", name, address)
			}
		}
	}
}

func checkWords(t *testing.T, files map[string]string, wanted map[string][]string) {
	t.Helper()
	for name, parts := range wanted {
		for _, part := range parts {
			if page := words(files[name]); !strings.Contains(page, part) {
				t.Errorf("%s lacks %q:\n%.1500s", name, part, page)
			}
		}
	}
}

func TestPagesCanBeReadWithoutAScript(t *testing.T) {
	text, about := functions(t)
	dir := t.TempDir()
	_, err := load(t, text).Publish(t.Context(), dir, about, query.Strict())
	check(t, err)
	files := read(t, dir)
	checkWhole(t, files)
	checkWords(t, files, map[string][]string{
		"index.html":                            {"Functions on the unit interval", "a function f:[0,1]→ℝ be", "13 attributes", "Best open questions"},
		"attributes/absolutely-continuous.html": {"Also called AC", "Implied by 2 C1 Lipschitz", "Implies 7 bounded", "That have it 5", "Absolute continuity Wikipedia"},
		"attributes/continuous.html":            {"Equivalent to 1 uniformly continuous", "the converse is refuted"},
		"examples/cantor-function.html":         {"not Luzin's property N It maps the Cantor set", "not absolutely continuous by T4 from not Luzin", "3 stated · 10 deduced"},
		"rules/t4.html":                         {"Rule T4: The Banach–Zarecki theorem", "both directions"},
		"rules/t7.html":                         {"The sums telescope", "Refuted bounded variation → monotone By 2 counterexamples"},
		"rules/t9.html":                         {"Refuted", "Dirichlet function"},
		"rules/t5.html":                         {"uniformly continuous → Hölder"},
		"rules/t11.html":                        {"Refuted"},
		"non-implications/n1.html":              {"Darboux ↛ bounded", "every real value"},
		"bibliography/index.html":               {"Cantor function Wikipedia Cited at Cantor function"},
	})
	if !strings.Contains(files["attributes/ac.html"], `content="0; url=absolutely-continuous.html"`) {
		t.Errorf("an alias does not lead on: %s", files["attributes/ac.html"])
	}
}

func TestConversesDualsAndGroups(t *testing.T) {
	files := publish(t, load(t, "dual: a = b\ndual: c = c\nA: a -> c\nB: c -> b\nd -> e\nG: e -> exactly one of x, y, not z\nnever -> false\n"), query.Site{})
	checkWhole(t, files)
	checkWords(t, files, map[string][]string{
		"rules/a.html":           {"Dual b → c", "Follows c → a By the dual of B."},
		"rules/d-implies-e.html": {"Open e → d"},
		"rules/g.html":           {"e → exactly one of x, y, not z"},
		"attributes/never.html":  {"nothing has this attribute"},
	})
}

func TestContext(t *testing.T) {
	files := publish(t, load(t, "name,flies,bird,swims\nduck,1,1,1\nostrich,0,1,0\ncod,0,0,1\nrobin,1,1,0\n", query.Format("csv")), query.Site{Title: "*Animals*"})
	checkWhole(t, files)
	checkWords(t, files, map[string][]string{
		"index.html":            {"Animals", "4 objects"},
		"objects/robin.html":    {"Has 2 bird flies", "Lacks 1 swims"},
		"attributes/flies.html": {"Implies 1 bird", "That lack it 2 cod ostrich"},
	})
}

func TestAnyNameIsSafe(t *testing.T) {
	names := []string{"con", "COM1", "nul.", "index", "index2", "../up", `a\b:c*?`, "T_2", "t 2", "T-2", "日本", "中国", "é", "e", "...", "ω", "omega",
		"<script>alert(1)</script>", `"onload="x`, "main-content", "skip", strings.Repeat("long ", 100) + "a", strings.Repeat("long ", 100) + "b"}
	var text string
	for i, name := range names {
		next := names[(i+1)%len(names)]
		text += fmt.Sprintf("attribute %q\n  #@ title: %s [a](javascript:b)\n  #@ ref: javascript:c %[2]s\nexample %[1]q: %[1]q\n", name, name)
		if i%3 > 0 {
			text += fmt.Sprintf("%[1]q: %[1]q -> %q\n", name, next)
		}
	}
	files := publish(t, load(t, text), query.Site{Title: "<script>", Readme: "<script>alert(1)</script>"})
	checkWhole(t, files)
	for _, list := range []string{"attributes", "examples"} {
		if pages := regexp.MustCompile(`<th><a href="[^"]*"`).FindAllString(files[list+"/index.html"], -1); len(slices.Compact(slices.Sorted(slices.Values(pages)))) != len(names) {
			t.Errorf("the %s have the pages %q", list, pages)
		}
	}
	for name, content := range files {
		if strings.Contains(content, "<script>") || strings.Contains(content, `"onload=`) && strings.HasSuffix(name, ".html") {
			t.Errorf("a name has become markup in %s", name)
		}
	}
	checkWords(t, files, map[string][]string{"attributes/t-2.html": {"Several attributes"}})
}

func TestLargeListsAreCut(t *testing.T) {
	var text strings.Builder
	for i := range 1100 {
		fmt.Fprintf(&text, "root -> \"an attribute with the number %d\"\n", i)
	}
	files := publish(t, load(t, text.String()+"example x: root\n"), query.Site{})
	checkWhole(t, files)
	checkWords(t, files, map[string][]string{"examples/x.html": {"Deduced traits 1,100", " more"}, "rules/index2.html": {"the number 1099"}})
}

func TestTheSameBaseGivesTheSameBytes(t *testing.T) {
	text, about := functions(t)
	text += "bounded, monotone, Darboux -> continuous\nC1 -> bounded\n"
	want := publish(t, load(t, text), about)

	// The same items in another order, and with other ids.
	items := regexp.MustCompile(`(?m)^\S.*\n(  #.*\n)*`).FindAllString(text, -1)
	slices.Reverse(items)
	kb := load(t, "attributes: monotone, bounded\nmonotone -> bounded\n"+strings.Join(items, ""))
	_, err := kb.Edit(t.Context(), func(tx *query.Tx) error { return tx.Remove(query.MustParseRule("monotone -> bounded")) })
	check(t, err)
	dir := t.TempDir()
	_, err = kb.Publish(t.Context(), dir, about, query.Threads(1))
	check(t, err)
	for name, content := range read(t, dir) {
		if content != want[name] {
			t.Errorf("%s differs", name)
		}
	}
}

func TestPublishingAgain(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "site")
	write := func(name string) { check(t, os.WriteFile(filepath.Join(dir, name), []byte("mine"), 0o666)) }
	publishTo := func(text string, options ...query.Option) error {
		_, err := load(t, text).Publish(t.Context(), dir, query.Site{}, options...)
		return err
	}
	refused := func(why, text string, options ...query.Option) {
		t.Helper()
		before := read(t, dir)
		if err := publishTo(text, options...); err == nil || !strings.Contains(err.Error(), why) || !maps.Equal(before, read(t, dir)) {
			t.Errorf("got %v, want a refusal with %q that changes nothing", err, why)
		}
	}
	check(t, publishTo("a -> b\nexample x: a\n"))
	write("CNAME")
	write("attributes/d.html")
	check(t, publishTo("a -> c\n"))
	want := publish(t, load(t, "a -> c\n"), query.Site{})
	want["CNAME"], want["attributes/d.html"] = "mine", "mine"
	if _, err := os.Stat(filepath.Join(dir, "examples")); !maps.Equal(read(t, dir), want) || err == nil {
		t.Errorf("the folder has %q", slices.Sorted(maps.Keys(read(t, dir))))
	}

	refused("attributes/d.html that kbase did not write", "a -> d\n")
	refused(`\foo is not known`, "a -> e  # $\\foo$\n", query.Strict())
	refused("no dry run", "a -> e\n", query.DryRun())
	check(t, os.Remove(filepath.Join(dir, ".kbase-site")))
	refused("kbase did not publish it", "a -> c\n")
}

func TestNoLinkLeadsOutOfTheFolder(t *testing.T) {
	dir, outside := t.TempDir(), t.TempDir()
	kb := load(t, "a -> b\n")
	_, err := kb.Publish(t.Context(), dir, query.Site{})
	check(t, err)
	check(t, os.RemoveAll(filepath.Join(dir, "rules")))
	if err := os.Symlink(outside, filepath.Join(dir, "rules")); err != nil {
		t.Skip(err)
	}
	if _, err := kb.Publish(t.Context(), dir, query.Site{}); err == nil || len(read(t, outside)) > 0 {
		t.Errorf("got %v, and %d files outside", err, len(read(t, outside)))
	}
}

func TestProblemsAreReported(t *testing.T) {
	kb := load(t, "attribute a\n  #@ macro: \\newcommand{\\own}{x}\n  #| $\\own$ [[nothing]]\nexample x: a  # $\\own \\foo$\n")
	p, err := kb.Publish(t.Context(), t.TempDir(), query.Site{Macros: `\oops`})
	check(t, err)
	if got := fmt.Sprint(p.Diagnostics); len(p.Diagnostics) != 3 || !strings.Contains(got, "attribute a: [[nothing]]") || !strings.Contains(got, `example x, a: $\own \foo$: \foo is not known`) {
		t.Errorf("got %s", got)
	}
}

func TestPiBase(t *testing.T) {
	source := oracle.SharedArchive(t, "rules/pibase-source.tar.gz")
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(source)) {
		text.WriteString(source[name] + "\n")
	}
	kb, dir := load(t, text.String()), t.TempDir()
	_, err := kb.Publish(t.Context(), dir, query.Site{}, query.Strict()) // so every formula and link renders
	check(t, err)
	files := read(t, dir)
	checkWhole(t, files)
	checkWords(t, files, map[string][]string{
		"index.html":                             {"246 attributes", "223 examples", "926 rules", "2,206 open questions"},
		"examples/euclidean-real-numbers-r.html": {"8 stated · 236 deduced · 2 unknown"},
	})
	for name, page := range files {
		if strings.HasPrefix(name, "examples/") && strings.Contains(page, " more</a>") {
			t.Errorf("%s is cut short", name)
		}
	}

	e := exam{Data: files["assets/data.js"], kb: kb}
	attributes, err := kb.Attributes(t.Context())
	check(t, err)
	var names []string
	for _, name := range attributes {
		names = append(names, query.FormatSet([]string{name}))
	}
	for rng := oracle.Seeded(1); len(e.Questions) < 300; {
		e.Questions = append(e.Questions, randomList(rng, names, 1+rng.IntN(3), ", ")+" -> "+randomList(rng, names, 1, ""))
	}
	if seen := compareWithEngine(t, []exam{e}, nil); min(seen["follows"], seen["refuted"], seen["open"]) < 10 {
		t.Errorf("too few of some verdict: %v", seen)
	}
}
