package measure

// This file finds the letters that a list of words uses.

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// A letter is rare if only one word has it, or at most one in rareLetter. But the rare
// ones together may cost no more than one word in rareTogether: nearly every Chinese
// character is rare by itself. Any letter of a script that fewer than one word in
// rareScript uses is rare too.
const (
	rareLetter   = 1000
	rareTogether = 100
	rareScript   = 50
)

// An Alphabet is the characters that some words use, but for ASCII digits and the hyphen.
type Alphabet struct {
	Reading
	Language   language.Tag
	Common     []Letter // in the order of Unicode
	Rare       []Letter // the most used first, as in the next
	Disallowed []Letter // by IDNA, such as the apostrophe
	Example    string   // a word of common letters, if IDNA accepts one
}

// A Letter is a character, with the number of words that have it and the first of them.
type Letter struct {
	Char    rune
	Words   int
	Example string
}

// AlphabetOf returns the characters of a list as names have them: in lower case, and composed.
// It fails if an entry is unreadable, since that is where the letters of a code page would be.
func AlphabetOf(list List, tag language.Tag) (Alphabet, error) {
	words, reading, err := lowerCase(list, tag).read(charprep.UTS46)
	if reading.Unreadable > 0 {
		return Alphabet{}, fmt.Errorf("the list has %s not in UTF-8; name its code page with --encoding", display.Count(reading.Unreadable, "line"))
	} else if err != nil {
		return Alphabet{}, err
	}
	allowed, disallowed, scripts := census{}, census{}, map[string]int{}
	for _, w := range words {
		letters, others := lettersOf(w)
		allowed.add(w, letters)
		disallowed.add(w, others)
		for _, script := range scriptsOf(letters) {
			scripts[script]++
		}
	}
	if len(allowed) == 0 {
		return Alphabet{}, errors.New("the list has no letter that a domain name can hold")
	}

	a := Alphabet{Reading: reading, Language: tag, Disallowed: disallowed.byUse()}
	native := slices.DeleteFunc(allowed.byUse(), func(l Letter) bool {
		script := specimen.Script(tables.Sequence(l.Char))
		return script != "" && scripts[script]*rareScript < len(words)
	})
	a.Common = native[:len(native)-countRare(native, len(words))]
	slices.SortFunc(a.Common, func(x, y Letter) int { return cmp.Compare(x.Char, y.Char) })
	a.Rare = slices.DeleteFunc(allowed.byUse(), func(l Letter) bool { return a.has(l.Char) })

	for _, w := range words {
		if w.err == nil && !strings.ContainsFunc(w.text, func(r rune) bool { return !a.has(r) }) {
			a.Example = w.text
			break
		}
	}
	return a, nil
}

// lowerCase follows the language where IDNA does not: in Turkish, I is ı and İ is i.
func lowerCase(list List, tag language.Tag) List {
	lower := cases.Lower(tag, cases.HandleFinalSigma(false))
	list.Entries = slices.Clone(list.Entries)
	for i, text := range list.Entries {
		if strings.ContainsAny(text, "Iİ") && utf8.ValidString(text) {
			list.Entries[i] = lower.String(text)
		}
	}
	return list
}

// has reports whether r is a common letter.
func (a Alphabet) has(r rune) bool {
	_, found := slices.BinarySearchFunc(a.Common, r, func(l Letter, r rune) int { return cmp.Compare(l.Char, r) })
	return found
}

// countRare returns how many letters at the end of a list, which has the most used first,
// are rare. Letters that are used equally often stay together.
func countRare(letters []Letter, words int) (rare int) {
	cost := 0
	for i, l := range slices.Backward(letters) {
		cost += l.Words
		if l.Words > max(1, words/rareLetter) || cost*rareTogether > words {
			break
		}
		if i > 0 && letters[i-1].Words > l.Words {
			rare = len(letters) - i
		}
	}
	return rare
}

// lettersOf returns the characters of a word that IDNA allows, and the others. A word that
// IDNA refuses still has letters, as l'été does.
func lettersOf(w word) (letters, others []rune) {
	var mapped []rune
	for _, r := range w.text {
		if ucd.Lookup(r).Is(ucd.UTS46Mapped) {
			mapped = append(mapped, []rune(ucd.MapUTS46(r))...)
		} else {
			mapped = append(mapped, r)
		}
	}
	chars := ucd.NFC(nil, mapped)
	slices.Sort(chars)
	for _, r := range slices.Compact(chars) {
		switch {
		case r == '-' || r <= unicode.MaxASCII && unicode.IsDigit(r):
		case ucd.Lookup(r).IDNA < ucd.Disallowed:
			letters = append(letters, r)
		default:
			others = append(others, r)
		}
	}
	return letters, others
}

func scriptsOf(letters []rune) (scripts []string) {
	for _, r := range letters {
		if script := ucd.Script(r); !slices.Contains(scripts, script) {
			scripts = append(scripts, script)
		}
	}
	return scripts
}

// A census counts the words that have each character.
type census map[rune]Letter

func (c census) add(w word, chars []rune) {
	for _, r := range chars {
		l, known := c[r]
		if !known {
			l = Letter{Char: r, Example: w.shown()}
		}
		l.Words++
		c[r] = l
	}
}

// byUse returns the characters, the most used first.
func (c census) byUse() []Letter {
	return slices.SortedFunc(maps.Values(c), func(a, b Letter) int { return cmp.Or(b.Words-a.Words, cmp.Compare(a.Char, b.Char)) })
}
