package measure

// This file finds the words in the entries of a list.

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
)

// ErrNoWords is the answer for a list that is empty, or of which no entry could be read.
var ErrNoWords = errors.New("no word could be read from the list")

// A List is the entries of a list of words, as they were written.
type List struct {
	Entries  []string
	Wordless int      // rows of a sheet that gave none
	Notes    []string // what its reader assumed or left out
}

// A Reading says what was made of a list. Each entry is unreadable, repeated or a word.
type Reading struct {
	Entries    int      `json:"entries"`
	Unreadable int      `json:"unreadable"` // not UTF-8
	Repeated   int      `json:"repeated"`   // an earlier word, perhaps in another letter case
	Words      int      `json:"words"`
	Notes      []string `json:"notes"`
}

// A word has a name, or else the reason why no table could accept it.
type word struct {
	text string
	name charprep.Name
	err  error
}

var errDot = errors.New("a dot would end the label")

// read returns each word once, in the order of the list.
func (l List) read(profile charprep.Profile) ([]word, Reading, error) {
	r := Reading{Entries: len(l.Entries), Notes: append([]string{}, l.Notes...)}
	texts := slices.DeleteFunc(slices.Clone(l.Entries), func(text string) bool { return !utf8.ValidString(text) })
	r.Unreadable = r.Entries - len(texts)
	if dropCounts(texts) {
		r.Notes = append(r.Notes, "The entries have counts beside their words, which were passed over.")
	}
	domains := most(texts, func(text string) bool { return strings.Contains(strings.TrimSuffix(text, "."), ".") })
	if domains {
		r.Notes = append(r.Notes, "The entries are domain names, so the first label of each was taken as the word.")
	}

	words, seen := make([]word, 0, len(texts)), make(map[string]bool, len(texts))
	for _, text := range texts {
		w := prepare(profile, text, domains)
		if !seen[w.text] {
			words, seen[w.text] = append(words, w), true
		}
	}
	r.Words, r.Repeated = len(words), len(texts)-len(words)
	switch {
	case r.Words == 0 && r.Unreadable > 0:
		return nil, r, fmt.Errorf("%w, which is not in UTF-8; name its code page with --encoding", ErrNoWords)
	case r.Words == 0:
		return nil, r, ErrNoWords
	}
	return words, r, nil
}

func prepare(profile charprep.Profile, text string, domain bool) word {
	name, err := workbench.Prepare(profile, text)
	switch {
	case domain && err == nil:
		name, err = profile.Prepare(name.Label())
	case !domain && (strings.Contains(text, ".") || err == nil && name.Label() != name.Unicode()):
		err = errDot // as in z.B., of which a table would see only the z
	}
	if err != nil {
		return word{text: text, err: err}
	}
	return word{text: name.Label(), name: name}
}

// shown returns the word as an example.
func (w word) shown() string { return display.Abridge(w.text) }

// The lines of a frequency list: "word 120", perhaps with more columns, or "120 word".
var countedLines = []*regexp.Regexp{
	regexp.MustCompile(`^([^\t]+?)[ \t]+[0-9][0-9.]*(?:[ \t]|$)`),
	regexp.MustCompile(`^[0-9]+[ \t]+([^\t]+)`),
}

// dropCounts leaves only the words of a frequency list, and reports whether texts is one.
func dropCounts(texts []string) bool {
	for _, line := range countedLines {
		if !most(texts, func(text string) bool { return strings.ContainsAny(text, " \t") && line.MatchString(text) }) {
			continue
		}
		for i, text := range texts {
			if match := line.FindStringSubmatch(text); match != nil {
				texts[i] = match[1]
			}
		}
		return true
	}
	return false
}

// most reports whether more than half of texts pass a test.
func most(texts []string, passes func(string) bool) bool {
	n := 0
	for _, text := range texts {
		if passes(text) {
			n++
		}
	}
	return 2*n > len(texts)
}
