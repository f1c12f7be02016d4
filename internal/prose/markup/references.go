package markup

import (
	"net/url"
	"strings"
	"unicode"
)

// A Reference is the value of a field "ref", or the target of a link to one.
type Reference struct {
	Key   string // such as doi:10.2307/2316017, or a URL; equal for equal works
	URL   string
	Label string // the key for a reader, such as "MR 1711071"
	Text  string // what follows the key, usually the work's title
}

// scheme returns what precedes an id in its address and in its label.
func scheme(name string) (address, label string) {
	switch name {
	case "doi":
		return "https://doi.org/", "doi:"
	case "arxiv":
		return "https://arxiv.org/abs/", "arXiv:"
	case "isbn":
		return "https://en.wikipedia.org/wiki/Special:BookSources/", "ISBN "
	case "zb":
		return "https://zbmath.org/", "Zbl "
	case "mr":
		return "https://mathscinet.ams.org/mathscinet-getitem?mr=", "MR "
	case "mathse":
		return "https://math.stackexchange.com/q/", "Math.SE "
	case "mo":
		return "https://mathoverflow.net/q/", "MathOverflow "
	case "wikipedia":
		return "https://en.wikipedia.org/wiki/", "Wikipedia: "
	}
	return "", ""
}

// ParseReference reads a URL or scheme:id, and then any text. It reports false, and
// returns all as Text, if the value starts with neither.
func ParseReference(value string) (Reference, bool) {
	value = strings.TrimSpace(value)
	key, text := value, ""
	if i := strings.IndexFunc(value, unicode.IsSpace); i >= 0 {
		key, text = value[:i], strings.TrimSpace(value[i:])
	}
	if IsWebAddress(key) {
		_, label, _ := strings.Cut(key, "://")
		return Reference{key, key, strings.TrimSuffix(label, "/"), text}, true
	}
	name, id, _ := strings.Cut(key, ":")
	name = strings.ToLower(name)
	address, label := scheme(name)
	if address == "" || id == "" {
		return Reference{Text: value}, false
	}
	// No id has a backslash, but writers of Markdown put one before punctuation.
	id = strings.ReplaceAll(id, `\`, "")
	if decoded, err := url.PathUnescape(id); err == nil {
		id = decoded
	}
	location := url.URL{Path: id}
	shown := id
	if name == "wikipedia" {
		location.Path, location.Fragment, _ = strings.Cut(id, "#")
		shown = strings.NewReplacer("_", " ", "#", " § ").Replace(id)
	}
	if address += location.EscapedPath(); location.Fragment != "" {
		address += "#" + location.EscapedFragment()
	}
	return Reference{name + ":" + id, address, label + shown, text}, true
}

// IsWebAddress reports whether a text is an http or https URL.
func IsWebAddress(text string) bool {
	name, rest, _ := strings.Cut(text, "://")
	return rest != "" && (strings.EqualFold(name, "http") || strings.EqualFold(name, "https"))
}
