package meant

// What people type in place of what. The letters that look alike across scripts are those of
// the built-in table. The lists here are model-written, and add what that table has no use for.

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables/builtin"
)

const (
	// letterApostrophes are those that IDNA allows, from the likeliest: the apostrophe of
	// Ukrainian, the Hebrew geresh, the ʻokina of Hawaiian and Uzbek, the prime and the saltillo.
	letterApostrophes = "\u02BC\u05F3\u02BB\u02B9\uA78C"
	otherApostrophes  = "'`\u00B4\u2018\u2019\u201B\u2032\u2035\u275B\u275C\uFF07\uFF40" + // accents, quotes and primes
		"\u02BD\u02BE\u02BF\u02C8\u02CA\u02CB\u02F4\uA78B" + // modifier letters
		"\u0374\u0384\u1FBD\u1FBF\u1FEF\u1FFD\u1FFE\u055A\u055B\u055D\u07F4\u07F5" + // Greek, Armenian and N'Ko
		"\u201A\u02C0\u02EE\u0313\u0315\u144A\u16CC" // a low quote, and other raised hooks and strokes

	// Double quotes stand for the Hebrew gershayim or, on a Cyrillic keyboard, for an apostrophe.
	quotes       = "\"“”„″＂"
	letterQuotes = "\u05F4\u02BC"
)

// alike are sets of characters that pass for each other, each from the likeliest to be meant.
var alike = []string{
	// Arabic, Persian and Urdu keyboards differ in yeh, kaf, the marbuta and heh.
	"\u06CC\u064A\u0649", "\u06A9\u0643\u06AA", "\u0629\u06C3", "\u0647\u06C1\u06BE\u06D5", "\u0647\u0629", "\u0647\u06C3",
	// Old code pages lacked the Romanian comma and the Hungarian double acute.
	"șş", "țţ", "őõ", "őô", "űũ", "űû",
	// Other Latin letters.
	"đðɖ", "ăǎ", "ğǧ", "ěĕ", "ģǵ", "iı", "aɑ", "gɡ",
	// Cyrillic letters with a tail or a hook.
	"қӄ", "ңӊӈ", "ҳӽ", "ӯў",
	// Letters that pass for each other in handwriting, or in a word that is plainly of one script.
	"uи", "eε",
	// Capitals, whose small letters may differ: Latin H passes for Cyrillic Н, and h not for н.
	"AАΑ", "BВΒ", "CС", "EЕΕ", "HНΗ", "IІΙӀ", "JЈ", "KКΚ", "MМΜ", "NΝ", "OОΟ", "PРΡ", "SЅ", "TТΤ", "XХΧ", "YУΥ", "ZΖ",
	"ËЁ", "ÏЇΪ", "ƏӘ", "ГΓ", "ПΠ", "ФΦ",
	// The middle dots of Catalan and Japanese, the Japanese long vowel, and the visarga of Indic scripts.
	"·・•∙⋅‧", "-ー", ":\u0903\u0983",
}

// likeness gives the look-alikes of each character that has any.
var likeness = sync.OnceValue(func() map[rune][]rune {
	all := map[rune][]rune{}
	add := func(from, to string) {
		for _, a := range from {
			for _, b := range to {
				if a != b && !slices.Contains(all[a], b) {
					all[a] = append(all[a], b)
				}
			}
		}
	}
	add(letterApostrophes+otherApostrophes, letterApostrophes)
	add(quotes, letterQuotes)
	for stressed, plain := range map[string]string{"áà": "а", "éèѐ": "е", "í": "і", "óò": "о", "ý": "у", "ѝ": "и"} { // Cyrillic
		add(stressed, plain)
	}
	for _, set := range alike {
		add(set, set)
	}
	for digit := range rune(10) {
		set := string([]rune{zeros[0] + digit, zeros[1] + digit, zeros[2] + digit})
		add(set, set)
	}
	editions := builtin.LookalikesEditions()
	if t, err := builtin.ParseLookalikes(editions[len(editions)-1]); err == nil { // a hint is not worth failing for
		for _, e := range t.Entries {
			for _, m := range e.Mappings {
				if utf8.RuneCountInString(string(e.Chars)) == 1 && utf8.RuneCountInString(string(m.Target)) == 1 {
					add(string(e.Chars), string(m.Target))
					add(string(m.Target), string(e.Chars))
				}
			}
		}
	}
	// ɩ passes for i and for l, and neither gmaii nor flsh was meant.
	plain := func(r rune) bool { return 'a' <= r && r <= 'z' }
	for r, others := range all {
		if rest := slices.DeleteFunc(slices.Clone(others), plain); len(others)-len(rest) > 1 {
			all[r] = rest
		}
	}
	return all
})

// lookalikes returns what r may have been typed for in the label.
func (s *search) lookalikes(r rune) (found []rune) {
	for _, other := range likeness()[r] {
		if s.fits(r, other) {
			found = append(found, other)
		}
	}
	// Ş is a slip for Ș as ş is for ș. Across scripts, capitals have sets of their own.
	if small := unicode.ToLower(r); small != r {
		for _, other := range s.lookalikes(small) {
			if ucd.Script(other) == ucd.Script(r) {
				found = append(found, other)
			}
		}
	}
	return found
}

// fits reports whether a look-alike belongs in the label. It brings no new script: coco is no
// slip for the Cyrillic сосо, but an imitation of it. Nor is a plain letter a slip for a rare one.
func (s *search) fits(typed, other rune) bool {
	script := ucd.Script(other)
	neutral := isNeutral(script)
	if typed < utf8.RuneSelf && !strings.ContainsRune(otherApostrophes+quotes, typed) && (neutral || script == "Latn") {
		return false
	}
	return neutral || slices.Contains(s.scripts, script)
}

// isNeutral reports whether a script's code is that of the characters that all scripts share.
func isNeutral(script string) bool { return script == "Zyyy" || script == "Zinh" }

func (s *search) hasLookalike() bool {
	return strings.ContainsFunc(s.label, func(r rune) bool { return s.isIdle(r) || doubled[r] != 0 || len(s.lookalikes(r)) > 0 })
}

// readsAs reports whether a label is another, but for its case and for look-alikes.
func readsAs(typed, label string) bool {
	return slices.EqualFunc([]rune(typed), []rune(label), func(a, b rune) bool {
		small := unicode.ToLower(a)
		return small == b || ucd.MapUTS46(a) == string(b) || slices.Contains(likeness()[small], b)
	})
}

func isApostrophe(r rune) bool { return strings.ContainsRune(otherApostrophes, r) }

// zeros begin the Persian, the Arabic and the ASCII digits.
var zeros = [...]rune{'\u06F0', '\u0660', '0'}

// zeroOf returns 0 unless r is one of those digits.
func zeroOf(r rune) rune {
	for _, zero := range zeros {
		if zero <= r && r <= zero+9 {
			return zero
		}
	}
	return 0
}

// isIdle reports whether a word is the same without r: an invisible character, the stroke that
// stretches Arabic, a vowel point of Hebrew or Arabic, whose combining classes are 10 to 35, or
// the mark of stress in a Cyrillic word.
func (s *search) isIdle(r rune) bool {
	const tatweel, grave, acute = '\u0640', '\u0300', '\u0301'
	if r == grave || r == acute {
		return slices.Contains(s.scripts, "Cyrl")
	}
	class := ucd.Lookup(r).CCC
	return r == tatweel || 10 <= class && class <= 35 || r >= utf8.RuneSelf && ucd.Category(r) == "Cf"
}

const zeroWidthJoiner = '\u200D'

// joinedLetters are Malayalam's chillus and Bengali's khanda ta. They were spelt with a joiner
// before Unicode gave them code points, and would be other letters without it.
var joinedLetters = strings.NewReplacer(
	"ണ്\u200D", "ൺ", "ന്\u200D", "ൻ", "ര്\u200D", "ർ", "ല്\u200D", "ൽ", "ള്\u200D", "ൾ", "ക്\u200D", "ൿ", "ত্\u200D", "ৎ",
)
