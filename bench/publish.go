package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

var _ = register(table{name: "publish", title: "`publish` of π-Base, from a source without a cache", run: publishing})

func publishing(b *bench) {
	archive, found := b.data("rules/pibase-source.tar.gz")
	tar, hasTar := b.peer("tar")
	unit, hasUnit := b.unit()
	if !found || !hasTar || !hasUnit {
		return
	}
	source, site := b.path("pibase-source"), b.path("site")
	check(os.RemoveAll(source))
	run(tar, "-xzf", archive, "-C", b.path("")).once()
	c := run(b.kbase("").args[0], "--source", source, "publish", "--strict", site)
	c.before = func() {
		check(os.RemoveAll(site))
		check(os.RemoveAll(filepath.Join(source, ".kbase")))
	}
	r := b.measure(c)

	var total, heaviest size
	check(fs.WalkDir(os.DirFS(site), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			n := fileSize(filepath.Join(site, name))
			if total += n; strings.HasSuffix(name, ".html") && strings.Contains(name, "/") && !strings.Contains(name, "/index") {
				heaviest = max(heaviest, n)
			}
		}
		return err
	}))
	for _, asset := range []string{"style.css", "frame.js", "icon.svg"} {
		heaviest += fileSize(filepath.Join(site, "assets", asset))
	}
	b.header("", "figure")
	b.row("time", fmt.Sprintf("%s, or %s units", showDuration(r.time), significant(float64(r.time)/float64(unit))))
	b.row("CPU time", r.cpu)
	b.row("memory", r.peak)
	b.row("the site", total)
	b.row("the heaviest page of an item, with all that it loads", fmt.Sprintf("%d KB", heaviest/1000))
	b.note("A unit is the time of lincbo.c on mushroom, which is %s in this run.", showDuration(unit))

	browser, found := b.peer("chromium")
	if !found {
		return
	}
	for _, tool := range []struct {
		name, what string
		texts      []string
	}{
		{"ask", "a question", []string{"Compact, T_2 -> T_4", "Compact -> T_2", "Metrizable -> Realcompact", "Discrete, Connected -> not P125", "Metrizable, not Separable"}},
		{"find", "a search for examples", []string{`Compact, Connected, not "Path connected"`, "T_0", "Metrizable, not Normal", "?Realcompact"}},
		{"search", "a search of names and prose", []string{"e", "compact", "long line", "every open cover", "Lindelof"}},
	} {
		times := answerTimes(b, browser, filepath.Join(site, tool.name+".html"), tool.texts)
		b.row(fmt.Sprintf("%s in Chromium, the slowest of %d", tool.what, len(times)), slices.Max(times))
	}
}

// answerTimes has a page of a site answer each text once, and lay the answer out. It
// waits until the browser has finished starting, which keeps both cores busy.
func answerTimes(b *bench, browser, page string, texts []string) (times []time.Duration) {
	timed := strings.Replace(page, ".html", "-timed.html", 1)
	check(os.WriteFile(timed, fmt.Appendf(must(os.ReadFile(page)), `<script>addEventListener("load", () => {
		for (const end = Date.now() + 3000; Date.now() < end; );
		const input = document.querySelector("#tool input");
		document.body.textContent = %s.map((text) => {
			const start = performance.now();
			input.value = text;
			input.form.requestSubmit();
			const isAnswered = document.querySelector(".answer").offsetHeight > 0 && document.querySelector(".answer a");
			return isAnswered ? "took " + Math.round(1000 * (performance.now() - start)) : "";
		});
	})</script>`, must(json.Marshal(texts))), 0o666))
	r := run(browser, "--headless", "--disable-gpu", "--no-sandbox", "--user-data-dir="+b.path("chromium"), "--host-resolver-rules=MAP * ~NOTFOUND", "--dump-dom", "file://"+timed).once()
	for _, m := range regexp.MustCompile(`took (\d+)`).FindAllStringSubmatch(r.stdout, -1) {
		times = append(times, time.Duration(must(strconv.Atoi(m[1])))*time.Microsecond)
	}
	agree(page, len(times), len(texts))
	return times
}
