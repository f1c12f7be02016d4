package request

import (
	"fmt"
	"strings"

	"github.com/kbase/kbase/query"
)

// Markdown writes a difference for a pull request. Names stand only in code blocks,
// where none can be taken for markup. It stays within the 65,536 characters of a comment
// on GitHub.
func Markdown(d *query.Difference, proposed bool, most int) string {
	const textBytes, sectionBytes = 24_000, 5000
	r := ReviewOf(d, proposed, most)
	var text strings.Builder
	meaning := "The same rules follow as before."
	if !d.Equivalent {
		meaning = "What follows from the rules changes."
	}
	fmt.Fprintf(&text, "**%s**\n", meaning)
	if len(r.Summary) > 0 {
		fmt.Fprintf(&text, "\n- %s\n", strings.Join(r.Summary, "\n- "))
	}
	if len(r.Text) > 0 {
		fmt.Fprintf(&text, "\n%s", codeBlock("diff", abridged(r.Text, max(most, mostText)+1), textBytes))
	}
	for _, s := range r.Sections {
		fmt.Fprintf(&text, "\n### %s%s\n\n%s", strings.ToUpper(s.Title[:1]), s.Title[1:], codeBlock("text", s.Lines, sectionBytes))
	}
	if d.Truncated {
		text.WriteString("\nSome lists are cut short.\n")
	}
	return text.String()
}

// codeBlock returns as many lines as fit in that many bytes, each cut to a readable length.
func codeBlock(language string, all []string, bytes int) string {
	const longest = 300
	var lines []string
	for i, line := range all {
		if len(line) > longest {
			line = strings.ToValidUTF8(line[:longest], "") + "…"
		}
		if bytes -= len(line) + 1; bytes < 0 {
			lines = append(lines, fmt.Sprintf("… and %d more", len(all)-i))
			break
		}
		lines = append(lines, line)
	}
	body, fence := strings.Join(lines, "\n"), "```"
	for strings.Contains(body, fence) {
		fence += "`"
	}
	return fmt.Sprintf("%s%s\n%s\n%[1]s\n", fence, language, body)
}
