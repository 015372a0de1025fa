package zoneshow

// A registrant learns from a word, and is only puzzled by a string of letters. So no name is
// made up: a table for which there is no word gets no example.

import (
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/tables"
)

const maxWords = 30 // tried, of a table's own

// ownWords returns the examples that a table accepts.
func ownWords(t *Table) (labels []string) {
	for _, e := range t.view.Examples {
		if !e.Refused && len(labels) < maxWords {
			labels = append(labels, e.Label)
		}
	}
	return labels
}

// A word is the first example of a built-in table. Later ones may only test a rule.
type word struct {
	label     string
	languages []language.Tag
}

func builtinWords() (all []word) {
	for _, edition := range workbench.NewestEditions() {
		t, err := edition.Table()
		if err == nil && len(t.Examples) > 0 && len(t.Meta.Languages) > 0 { // an example is not worth failing for
			all = append(all, word{t.Examples[0].Label, t.Meta.Languages})
		}
	}
	return all
}

// borrow returns the words of a table's language, or all for a table that is for a whole script.
func borrow(t *Table, words []word) (labels []string) {
	base, _, _ := t.Language.Raw()
	for _, w := range words {
		if _, same := tables.MatchLanguage(t.Language, w.languages); same || base == (language.Base{}) {
			labels = append(labels, w.label)
		}
	}
	return labels
}

// lookalikes are words, each with as many letters of another script that could pass for it.
var lookalikes = [][2]string{{"cope", "соре"}, {"auto", "αυτο"}, {"カメラ", "力メラ"}}

// twins returns pairs of labels that a related table maps to each other.
func twins(t *Table) (pairs [][2]string) {
	for _, pair := range lookalikes {
		mapped, others := true, strings.Split(pair[1], "")
		for i, letter := range strings.Split(pair[0], "") {
			mapped = mapped && (letter == others[i] || t.view.Contexts(tables.Sequence(letter), tables.Sequence(others[i])) != nil)
		}
		if mapped {
			pairs = append(pairs, pair)
		}
	}
	for _, e := range t.view.Examples {
		if len(e.Reserved) > 0 && !t.BuiltIn { // whose examples are single letters
			pairs = append(pairs, [2]string{e.Label, e.Reserved[0]})
		}
	}
	return pairs
}
