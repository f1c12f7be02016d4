package format

import (
	"strings"

	"github.com/kbase/kbase/internal/engine/logic"
	"github.com/kbase/kbase/internal/written"
)

// latexHeader opens what we write, and lets detection refuse it.
const latexHeader = "% Rules for \\input; no package is needed."

// writeLaTeX writes a paragraph a rule, so that long rules and long lists break.
func writeLaTeX(w *sink, d *Document) error {
	escaper := newLaTeXEscaper()
	text, escaped := escaper.escape, d.Attributes.All()
	for a, name := range escaped {
		escaped[a] = text(name)
	}
	paragraph := func(body string, prose written.Prose) error {
		if prose.Note != "" { // TeX takes a line break for a space anyway
			body += `\quad\emph{` + text(strings.ReplaceAll(prose.Note, "\n", " ")) + `}`
		}
		for _, f := range prose.Fields {
			body += `\quad\emph{` + text(f.Key+": "+f.Value) + `}`
		}
		_, err := w.WriteString(body + "\\par\n")
		return err
	}
	w.WriteString(latexHeader + "\n\\begin{flushleft}\n")
	for _, detail := range d.Details {
		name := escaped[detail.Attribute]
		if len(detail.Aliases) > 0 {
			paragraph(name+", also called "+text(strings.Join(detail.Aliases, ", ")), detail.Prose)
		} else if !detail.Empty() {
			paragraph(name, detail.Prose)
		}
		if detail.Dual >= 0 {
			paragraph(name+" is dual to "+escaped[detail.Dual], written.Prose{})
		}
	}
	rule := func(s *written.Rule) error {
		label, arrow := "", ` $\rightarrow$ `
		if s.Label != "" {
			label = `\textbf{` + text(s.Label) + `:} `
		}
		if s.Group != 0 {
			arrow += s.Group.String() + " of "
		}
		if s.Both {
			arrow = ` $\leftrightarrow$ `
		} else if s.Denied {
			arrow = ` $\not\rightarrow$ `
		}
		return paragraph(label+latexSide(escaped, s.Premise)+arrow+latexSide(escaped, s.Conclusion), s.Prose)
	}
	for _, list := range []*written.Rules{d.Rules, d.NonImplications} {
		for _, s := range list.Scan() {
			if err := rule(s); err != nil {
				return err
			}
		}
	}
	for _, e := range d.Examples {
		body := latexSide(escaped, logic.Side{Literals: e.Traits})
		if len(e.Aliases) > 0 {
			body = "also called " + text(strings.Join(e.Aliases, ", "))
		}
		if err := paragraph(`Example \textbf{`+text(e.Name)+`:} `+body, e.Prose); err != nil {
			return err
		}
	}
	w.WriteString("\\end{flushleft}\n")
	if len(escaper.unknown) > 0 {
		w.warn("pdflatex cannot set some characters, which need XeLaTeX or LuaLaTeX with a font that has them: %s", some(escaper.unknown))
	}
	return nil
}

func latexSide(escaped []string, s logic.Side) string {
	members := make([]string, len(s.Literals))
	for i, l := range s.Literals {
		members[i] = escaped[l.Attribute()]
		if l.Negative() {
			members[i] = `$\neg$` + members[i]
		}
	}
	switch {
	case len(members) == 0 && s.Any:
		return `$\bot$`
	case len(members) == 0:
		return `$\emptyset$`
	case s.Any:
		return strings.Join(members, ` $\lor$ `)
	}
	return `$\{$` + strings.Join(members, ", ") + `$\}$`
}
