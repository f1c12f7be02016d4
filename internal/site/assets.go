package site

import (
	"bytes"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/kbase/kbase/internal/web"
)

func (s *Site) assets() []file {
	asset := func(path string, content func() []byte) file {
		return file{path, false, func(*worker) []byte { return content() }}
	}
	return []file{
		asset(".nojekyll", func() []byte { return nil }), // or GitHub Pages would process the files
		asset("assets/icon.svg", func() []byte { return embedded("icon.svg") }),
		asset("assets/style.css", styleSheet),
		asset("assets/frame.js", func() []byte { return bundle("site/frame.js") }),
		asset("assets/tools.js", func() []byte { return bundle("site/tools.js") }),
		asset("assets/data.js", s.dataScript),
		asset("assets/texts.js", s.textsScript),
	}
}

// styleSheet joins the served page's with the site's, without the spaces that only help a reader.
func styleSheet() []byte {
	joined := string(slices.Concat(embedded("style.css"), embedded("prose.css"), embedded("site/site.css")))
	joined = regexp.MustCompile(`(?s)/\*.*?\*/`).ReplaceAllString(joined, "")
	return []byte(strings.NewReplacer(" { ", "{", "; }", "}", "; ", ";", ": ", ":", "\n  ", "\n", "\n\n", "\n").Replace(joined))
}

func embedded(name string) []byte {
	content, err := web.Files.ReadFile(name)
	if err != nil {
		panic(err)
	}
	return bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n")) // as git may have checked it out
}

// bundle joins a module and those that it imports into one classic script, since a page at
// a file: address may not load modules. It knows only `import { … } from "…";` and
// `export` before a declaration, each at the start of a line.
func bundle(main string) []byte {
	out := []byte("\"use strict\";\n(() => {\nconst modules = {};\n")
	added := map[string]bool{}
	var add func(name string)
	add = func(name string) {
		if added[name] {
			return
		}
		added[name] = true
		var body strings.Builder
		var exports []string
		for line := range strings.Lines(string(embedded(name))) {
			if rest, ok := strings.CutPrefix(line, "import "); ok {
				names, from, _ := strings.Cut(rest, " from ")
				imported := path.Join(path.Dir(name), strings.Trim(from, "\";\n"))
				if imported == "shared/links.js" {
					imported = "site/links.js"
				}
				add(imported)
				line = fmt.Sprintf("const %s = modules[%q];\n", strings.ReplaceAll(names, " as ", ": "), imported)
			} else if rest, ok := strings.CutPrefix(line, "export "); ok {
				words := strings.FieldsFunc(strings.TrimPrefix(rest, "async "), func(r rune) bool { return r == ' ' || r == '(' })
				line, exports = rest, append(exports, words[1])
			}
			body.WriteString(line)
		}
		out = fmt.Appendf(out, "modules[%q] = (() => {\n%sreturn { %s };\n})();\n", name, &body, strings.Join(exports, ", "))
	}
	add(main)
	return append(out, "})();\n"...)
}
