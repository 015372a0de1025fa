package zoneshow

// A registrant learns more from a word than from a string of letters. So an example is sought
// among a table's own, then among those of the built-in tables, and only then made up.

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

const (
	maxWords   = 12 // tried from one source
	madeLength = 4  // of a label that is made up
)

// A proposer proposes labels of a length that the zone takes.
type proposer struct {
	config  policy.Config
	builtin []*tables.Table // read when first needed
}

// labels yields groups of labels for an example of t, from the best.
func (p *proposer) labels(t *Table) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		own := p.words(t, t.view.Table)
		_ = yield(own) && yield(p.words(t, p.kindred(t)...)) && yield(p.words(t, p.builtins()...)) && yield(p.madeUp(t))
	}
}

// words returns the examples of some tables that are written in the characters of t.
func (p *proposer) words(t *Table, sources ...*tables.Table) (labels []string) {
	held := t.view.Held(view.Admitted)
	for _, source := range sources {
		for _, e := range source.Examples {
			if !e.Refused && view.Within(tables.Sequence(e.Label), held) && p.fit(e.Label) == e.Label {
				labels = append(labels, e.Label)
			}
		}
	}
	return specimen.Spread(labels, maxWords)
}

func (p *proposer) builtins() []*tables.Table {
	if p.builtin == nil {
		for _, edition := range workbench.NewestEditions() {
			if t, err := edition.Table(); err == nil { // an example is not worth failing for
				p.builtin = append(p.builtin, &tables.Table{Meta: t.Meta, Examples: t.Examples})
			}
		}
	}
	return p.builtin
}

// kindred returns the built-in tables for the language of t.
func (p *proposer) kindred(t *Table) []*tables.Table {
	return slices.DeleteFunc(slices.Clone(p.builtins()), func(other *tables.Table) bool {
		_, same := tables.MatchLanguage(t.Language, other.Meta.Languages)
		return !same
	})
}

// madeUp puts some characters that have variants, or else any, beside letters of their script.
func (p *proposer) madeUp(t *Table) (labels []string) {
	var cores []tables.Sequence
	for _, v := range t.Variants {
		for _, r := range specimen.Spread(v.Replacements, maxWords/2) {
			if !strings.ContainsFunc(string(r.Chars), unicode.IsDigit) {
				cores = append(cores, r.Chars)
			}
		}
	}
	for _, script := range t.Scripts {
		letters := slices.DeleteFunc(slices.Clone(script.Chars), func(chars tables.Sequence) bool { return !specimen.IsLetter(chars) })
		if len(letters) == 0 {
			continue
		}
		var word tables.Sequence
		for _, letter := range specimen.Spread(letters, madeLength) {
			word += letter
		}
		labels = append(labels, p.fit(string(word)), p.fit(string(letters[len(letters)-1])))
		before, after := letters[len(letters)/4], letters[len(letters)/2]
		if i := slices.IndexFunc(script.Chars, isMark); i >= 0 { // in Thaana every letter needs one
			labels = append(labels, p.fit(string(before+script.Chars[i]+after+script.Chars[i])))
		}
		for _, core := range cores {
			if own := specimen.Script(core); own == "" || own == specimen.Script(before) {
				labels = append(labels, p.fit(string(before+core+after)))
			}
		}
	}
	return labels
}

// twins returns pairs of labels of two scripts, which a related table maps to each other.
func (p *proposer) twins(t *Table) (pairs [][2]string) {
	if len(t.Variants) == 0 {
		return nil
	}
	// Where these letters have look-alikes, the first label is a word.
	rank := func(r Replacement) uint { return uint(strings.Index("cope", string(r.Chars))) }
	replacements := slices.SortedStableFunc(slices.Values(t.Variants[0].Replacements), func(a, b Replacement) int { return cmp.Compare(rank(a), rank(b)) })
	var scripts [][2]string
	for _, r := range replacements {
		for _, target := range r.Targets {
			if r.Limited || !specimen.IsLetter(r.Chars) || !specimen.IsLetter(target) {
				continue
			}
			both := [2]string{specimen.Script(r.Chars), specimen.Script(target)}
			i := slices.Index(scripts, both)
			if i < 0 {
				i, scripts, pairs = len(scripts), append(scripts, both), append(pairs, [2]string{})
			}
			if utf8.RuneCountInString(pairs[i][0]) < madeLength && !strings.Contains(pairs[i][0], string(r.Chars)) {
				pairs[i] = [2]string{pairs[i][0] + string(r.Chars), pairs[i][1] + string(target)}
			}
		}
	}
	for i, pair := range pairs {
		pairs[i] = [2]string{p.fit(pair[0]), p.fit(pair[1])}
	}
	slices.SortStableFunc(pairs, func(a, b [2]string) int { return len([]rune(b[0])) - len([]rune(a[0])) })
	return pairs
}

// fit brings a label within the zone's lengths.
func (p *proposer) fit(label string) string {
	n := max(utf8.RuneCountInString(label), p.config.MinLength)
	if p.config.MaxLength > 0 {
		n = min(n, p.config.MaxLength)
	}
	return stretch(label, n)
}

// stretch repeats or cuts a label to n characters.
func stretch(label string, n int) string {
	if n <= 0 || label == "" {
		return ""
	}
	return string([]rune(strings.Repeat(label, n))[:n])
}

func isMark(chars tables.Sequence) bool { return strings.TrimFunc(string(chars), unicode.IsMark) == "" }

func isASCII(text string) bool { return utf8.RuneCountInString(text) == len(text) }
