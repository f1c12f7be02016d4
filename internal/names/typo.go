package names

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// CouldBeTypo reports whether name has enough letters for [IsTypo] to hold of it.
func CouldBeTypo(name string) bool {
	letters := 0
	for _, r := range name {
		if unicode.IsLetter(r) {
			letters++
		}
	}
	isNumbered := letters > 0 && strings.ContainsAny(name, "0123456789") // as T_1 is, for T1
	return letters >= 3 || isNumbered && (name[0] < 'a' || name[0] > 'z')
}

// IsTypo reports whether typed is more likely a slip for known than a name of its own.
// It is far stricter than [Table.Nearest], since nobody has said that typed is wrong:
// T_1 and T_2, "cat" and "car", "Regular" and "Irregular" are all different names.
func IsTypo(typed, known string) bool {
	if typed == known || len(typed) > 2*len(known)+4 || len(known) > 2*len(typed)+4 {
		return false
	}
	a, b := skeleton(typed), skeleton(known)
	if slices.Equal(a, b) {
		return len(a) > 1
	}
	start := 0
	for start < min(len(a), len(b)) && a[start] == b[start] {
		start++
	}
	length := min(len(a), len(b))
	a, b = a[start:], b[start:]
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	isSwap := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	if !isSwap && max(len(a), len(b)) > 1 || slices.ContainsFunc(slices.Concat(a, b), func(r rune) bool { return !unicode.IsLetter(r) || r >= 0x2e80 }) {
		return false
	}
	// A first letter is seldom mistyped, and a letter of its own is an index, as in "type A".
	isIndex := differInShortWord(typed, known)
	// In a short name, another letter in the place of one mostly makes another word.
	isReplaced := len(a) == len(b) && !isSwap
	isLongEnough := length >= 6 || length >= 4 && !isReplaced
	return start > 0 && !isIndex && isLongEnough
}

// Typos yields the positions of an earlier and a later name for which [IsTypo] holds, one
// pair for each later name. Unless byLetters is set, it finds only those with one skeleton.
// Two names that are a letter apart agree once a letter is left out of one or both.
func Typos(all []string, byLetters bool) iter.Seq2[int, int] {
	const mostTried = 16 // of the names that share a key, as numbered ones do by the thousand
	return func(yield func(earlier, later int) bool) {
		sharing := map[string][]int{}
		for later, name := range all {
			if !CouldBeTypo(name) {
				continue
			}
			letters, earlier := skeleton(name), -1
			keys := []string{string(letters)}
			for i := 1; byLetters && i < len(letters); i++ {
				if unicode.IsLetter(letters[i]) && len(letters) <= 64 {
					keys = append(keys, string(letters[:i])+string(letters[i+1:]))
				}
			}
			for _, key := range keys {
				others := sharing[key]
				if at := slices.IndexFunc(others, func(i int) bool { return earlier < 0 && IsTypo(name, all[i]) }); at >= 0 {
					earlier = others[at]
				}
				if len(others) < mostTried {
					sharing[key] = append(others, later)
				}
			}
			if earlier >= 0 && !yield(earlier, later) {
				return
			}
		}
	}
}

// Skeleton returns name without case, accents and what separates words.
func Skeleton(name string) string { return string(skeleton(name)) }

func skeleton(name string) (letters []rune) {
	for _, r := range norm.NFD.String(name) {
		isHyphen := r == '-' && len(letters) > 0 && unicode.IsLetter(letters[len(letters)-1]) && !strings.HasSuffix(name, "-")
		separates, isAccent := r == ' ' || r == '_' || isHyphen, r >= 0x300 && r <= 0x36f
		if !separates && !isAccent {
			letters = append(letters, unicode.ToLower(r))
		}
	}
	return letters
}

// differInShortWord reports whether the first words in which two names differ are short.
func differInShortWord(a, b string) bool {
	words := func(name string) []string {
		return strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) })
	}
	x, y := words(a), words(b)
	for i := range min(len(x), len(y)) {
		if !strings.EqualFold(x[i], y[i]) {
			endsInCapital := func(word string) bool {
				return word != strings.ToUpper(word) && unicode.IsUpper(rune(word[len(word)-1])) && word[len(word)-1] < 0x80
			}
			return max(len(x[i]), len(y[i])) < 4 || endsInCapital(x[i]) || endsInCapital(y[i])
		}
	}
	return true
}
