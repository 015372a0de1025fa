// Package hunspell reads the words of a Hunspell dictionary.
//
// A .dic file has a count, and then a word on each line. After a slash come its flags,
// and after those perhaps its grammar: "Haus/Sp po:noun". The .aff file beside it says
// how both are encoded and what the flags mean. Most flags add prefixes and suffixes,
// and are not applied here, so the words are those that the dictionary lists.
package hunspell

import (
	"bytes"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/lazy"
	"github.com/idnvar/idnvar/internal/textfile"
)

// A Dictionary is what a .dic file lists.
type Dictionary struct {
	Words     []string // one that is not in the stated encoding is left as it is, and so is not UTF-8
	Forbidden int      // entries that are there as misspellings, and are not among Words
}

var (
	countLine  = regexp.MustCompile(`^\s*[0-9]+\s*(?:$|#|\t)`)
	flagged    = lazy.Regexp(`^\x{FEFF}?[0-9]+(?:[ \t]*#.*)?\s*\n(?:.*\n){0,100}?[^\s/]+/`)
	morphology = regexp.MustCompile(` +\S\S:`)
)

// Resembles reports whether a file that is not called .dic begins as one does: with a
// count, and soon a word with flags.
func Resembles(data []byte) bool { return flagged().Match(data[:min(len(data), 4096)]) }

// Parse reads up to limit words of a .dic file. Its .aff file may be empty. A .dic that is
// not in UTF-8 is read in encoding, if that is given, and otherwise as the .aff says.
func Parse(dic, aff []byte, encoding string, limit int) (Dictionary, error) {
	affixes, err := parseAffixes(aff)
	if err != nil {
		return Dictionary{}, err
	}
	if encoding == "" {
		encoding = affixes.encoding
	}
	text, err := decode(dic, encoding)
	if err != nil {
		return Dictionary{}, err
	}
	// A word processor's own .dic has no count.
	if first, rest, _ := strings.Cut(strings.TrimLeft(text, "\n"), "\n"); countLine.MatchString(first) {
		text = rest
	}
	var d Dictionary
	for line := range strings.Lines(text) {
		switch word, flags := split(line); {
		case len(d.Words) == limit:
			return d, nil
		case word == "":
		case slices.Contains(affixes.flags(flags), affixes.forbidden):
			d.Forbidden++
		default:
			d.Words = append(d.Words, affixes.strip(word))
		}
	}
	return d, nil
}

// split returns no word for a comment, which begins with a tab, a slash or #.
func split(line string) (word, flags string) {
	line, _, _ = strings.Cut(line, "\t")
	if strings.Contains(line, ":") {
		line = morphology.Split(line, 2)[0]
	}
	if line = strings.TrimSpace(line); strings.HasPrefix(line, "#") {
		return "", ""
	}
	word = line
	for i := range len(line) {
		if line[i] == '/' && (i == 0 || line[i-1] != '\\') {
			word = line[:i]
			flags, _, _ = strings.Cut(line[i+1:], " ")
			break
		}
	}
	return strings.TrimSpace(strings.ReplaceAll(word, `\/`, "/")), flags
}

// decode takes a file that is UTF-8 as such, since an editor may have saved it so.
func decode(data []byte, encoding string) (string, error) {
	if utf8.Valid(data) {
		encoding = ""
	}
	in, err := textfile.NewReader(bytes.NewReader(data), encoding)
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(in)
	return string(text), err
}
