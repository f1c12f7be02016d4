package tex

import (
	"slices"
	"strings"
)

// A font is an alphabet of Unicode's mathematical letters, given by where its A, its 0
// and its alpha are. Browsers have dropped mathvariant, all but "normal".
type font struct {
	upright             bool
	latin, digit, greek rune
}

// fontOf returns the font of a command such as \mathbb, which takes an argument.
func fontOf(command token) (f font, ok bool) {
	switch command {
	case `\mathnormal`:
	case `\mathrm`:
		f = font{upright: true}
	case `\mathit`:
		f = font{latin: '𝐴'}
	case `\mathbf`, `\bold`:
		f = font{latin: '𝐀', digit: '𝟎', greek: '𝛂'}
	case `\boldsymbol`, `\bm`, `\pmb`:
		f = font{latin: '𝑨', digit: '𝟎', greek: '𝜶'}
	case `\mathbb`, `\Bbb`, `\mathds`, `\mathbbm`:
		f = font{latin: '𝔸', digit: '𝟘'}
	case `\mathcal`, `\mathscr`:
		f = font{latin: '𝒜'}
	case `\mathfrak`, `\frak`:
		f = font{latin: '𝔄'}
	case `\mathsf`:
		f = font{latin: '𝖠', digit: '𝟢'}
	case `\mathtt`:
		f = font{latin: '𝙰', digit: '𝟶'}
	default:
		return f, false
	}
	return f, true
}

// switchedFont returns the font of a command such as \rm, which lasts to the end of its group.
func switchedFont(command token) (font, bool) {
	if !slices.Contains([]token{`\rm`, `\it`, `\bf`, `\cal`, `\sf`, `\tt`}, command) {
		return font{}, false
	}
	return fontOf(`\math` + command[1:])
}

// Unicode had these letters before it had their alphabets, which have holes for them.
const (
	holes = "\U0001D455\U0001D49D\U0001D4A0\U0001D4A1\U0001D4A3\U0001D4A4\U0001D4A7\U0001D4A8\U0001D4AD\U0001D4BA\U0001D4BC\U0001D4C4" +
		"\U0001D506\U0001D50B\U0001D50C\U0001D515\U0001D51D\U0001D53A\U0001D53F\U0001D545\U0001D547\U0001D548\U0001D549\U0001D551"
	forHoles = "ℎℬℰℱℋℐℒℳℛℯℊℴ" + "ℭℌℑℜℨℂℍℕℙℚℝℤ"
)

func (f font) apply(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case f.latin != 0 && 'A' <= r && r <= 'Z':
			r += f.latin - 'A'
		case f.latin != 0 && 'a' <= r && r <= 'z':
			r += f.latin + 26 - 'a'
		case f.digit != 0 && '0' <= r && r <= '9':
			r += f.digit - '0'
		case f.greek != 0 && 'α' <= r && r <= 'ω':
			r += f.greek - 'α'
		case f.greek != 0 && 'Α' <= r && r <= 'Ω':
			r += '𝚨' - 'Α'
		default:
			return r
		}
		if i := strings.IndexRune(holes, r); i >= 0 {
			return []rune(forHoles)[i/4]
		}
		return r
	}, text)
}
