package diagram

import (
	"encoding/xml"
	"strings"
	"unicode"
)

const (
	fontSize   = 13
	fontFamily = "Helvetica, Arial, sans-serif"
	lineHeight = 15
	maxRunes   = 60 // of one name
)

// textWidth estimates generously, since the viewer chooses the font.
func textWidth(text string) int {
	tenths := 0 // of the font size
	for _, r := range text {
		switch {
		case unicode.Is(unicode.Mn, r):
		case strings.ContainsRune(" ,.:;'!|()-fijlrtI", r):
			tenths += 3
		case r >= 0x2e80 || strings.ContainsRune("mwMW@%…", r):
			tenths += 10
		case unicode.IsUpper(r):
			tenths += 8
		default:
			tenths += 6
		}
	}
	return tenths * fontSize / 10
}

func shortened(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}

// escape returns text as XML holds it, in an element or between quotes.
func escape(text string) string {
	var escaped strings.Builder
	xml.EscapeText(&escaped, []byte(text)) // a Builder never fails
	return escaped.String()
}
