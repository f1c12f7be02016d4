package markup

import (
	"strconv"
	"strings"
)

// Links returns the targets of the [[links]] of a text, in order. A target is a name, an
// alias or a label, or else a reference, which ParseReference tells.
func Links(text string) []string {
	if !strings.Contains(text, "[[") {
		return nil
	}
	var targets []string
	for span := range Scan(text) {
		if span.Kind == Link {
			targets = append(targets, span.Content)
		}
	}
	return targets
}

// Relink returns the text with the target of each link replaced by rename's result. The
// links that keep their targets, and all other text, keep their bytes.
func Relink(text string, rename func(target string) string) string {
	if !strings.Contains(text, "[[") {
		return text
	}
	var out strings.Builder
	copied := 0
	for span := range Scan(text) {
		if span.Kind != Link {
			continue
		}
		if target := rename(span.Content); target != span.Content {
			out.WriteString(text[copied:span.Start])
			out.WriteString(WriteLink(target))
			copied = span.End
		}
	}
	return out.String() + text[copied:]
}

// WriteLink returns the link to a target, which is quoted only if it must be.
func WriteLink(target string) string {
	bare := "[[" + target + "]]"
	if read, n := link(bare); read == target && n == len(bare) {
		return bare
	}
	return "[[" + strconv.Quote(target) + "]]"
}

// link reads the link at the start of a text, and returns its target and its length. The
// target is in quotes, or its brackets are balanced, as in [[Interval [0,1]]].
func link(text string) (target string, length int) {
	inner, ok := strings.CutPrefix(text[:min(len(text), maxLink)], "[[")
	if !ok || strings.HasPrefix(inner, "[") {
		return "", 0
	}
	if quoted, err := strconv.QuotedPrefix(inner); err == nil && inner[0] == '"' && strings.HasPrefix(inner[len(quoted):], "]]") {
		target, _ = strconv.Unquote(quoted)
		return target, len(quoted) + 4
	}
	end := strings.Index(inner, "]]")
	if end < 0 || strings.Contains(inner[:end], "[[") {
		return "", 0
	}
	for strings.HasPrefix(inner[end:], "]]]") && strings.Count(inner[:end], "[") > strings.Count(inner[:end], "]") {
		end++
	}
	// A link may be wrapped with the sentence around it.
	lines := strings.Split(inner[:end], "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	if target = strings.Join(lines, " "); strings.TrimSpace(target) == "" {
		return "", 0
	}
	return target, end + 4
}
