package prose

import (
	"strings"
	"unicode/utf8"

	"github.com/kbase/kbase/internal/prose/dom"
)

// AsText returns rendered prose as one line of text, for a window's title, a diagram or a
// search. Its formulas are as near as Unicode comes: $T_2$ is "T₂".
func AsText(n *dom.Node) string { return strings.Join(strings.Fields(textOf(n)), " ") }

func textOf(n *dom.Node) string {
	parts := make([]string, len(n.Children))
	for i, child := range n.Children {
		parts[i] = textOf(child)
	}
	switch n.Tag {
	case "msub", "munder":
		return parts[0] + subscript(parts[1])
	case "msup":
		return parts[0] + superscript(parts[1])
	case "msubsup", "munderover":
		return parts[0] + subscript(parts[1]) + superscript(parts[2])
	case "mover":
		return parts[0]
	case "mfrac":
		if parts[0] == "1" && parts[1] == "2" {
			return "½"
		}
		return enclosed(parts[0]) + "/" + enclosed(parts[1])
	case "msqrt", "mroot":
		return "√" + enclosed(parts[0])
	case "p", "li", "br", "pre", "dt", "dd", "th", "td", "mtd", "mspace", "h1", "h2", "h3", "h4", "h5", "h6":
		return strings.Join(parts, "") + " "
	}
	return n.Text + strings.Join(parts, "")
}

func subscript(text string) string {
	return script(text, "_", "0123456789+−=()½aeijkmnpx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎½ₐₑᵢⱼₖₘₙₚₓ")
}

func superscript(text string) string {
	return script(text, "^", "0123456789+−=()∗′in", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾*′ⁱⁿ")
}

// script spells a text in small characters, or after a sign if one of them is missing.
func script(text, sign, usual, small string) string {
	var out []rune
	for _, r := range text {
		i := strings.IndexRune(usual, r)
		if i < 0 {
			return sign + enclosed(text)
		}
		out = append(out, []rune(small)[utf8.RuneCountInString(usual[:i])])
	}
	return string(out)
}

func enclosed(text string) string {
	if strings.ContainsAny(text, "+−×⋅/,=< ") {
		return "(" + text + ")"
	}
	return text
}
