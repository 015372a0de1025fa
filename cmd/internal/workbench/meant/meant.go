// Package meant finds the name that somebody probably meant by a text that was refused.
//
// It takes away what surrounds a name, as in a web address, and then mends each label. It
// changes only what was never a part of the name, or looks like what takes its place. So it
// has nothing to say of œuf in German: a name that reads differently is another name.
package meant

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// A longer text is neither a name nor an address that somebody pasted.
const maxText = 4096

// A Judge is what refused a text.
type Judge struct {
	Profile charprep.Profile
	Tables  []*variants.Table // any of which the first label may be meant for
	Parents []charprep.Name   // of the zone, if it is one

	// Accept has the last word on each guess, and gives the name that it makes of it.
	Accept func(text string) (charprep.Name, bool)
}

// A Guess is a name that the judge accepts.
type Guess struct {
	Name charprep.Name
	Put  []rune // the characters that took the place of their look-alikes
}

// Find returns the guess that is nearest to text, if there is any.
func (j Judge) Find(text string) (Guess, bool) {
	if len(text) > maxText {
		return Guess{}, false
	}
	if j.Profile != charprep.Nameprep {
		j.Profile = charprep.UTS46 // strict IDNA2008 refuses Grün, by which grün was meant
	}
	host, inAddress := hostOf(text)
	labels := labelsOf(host)
	var put []rune
	for i := range labels {
		labels[i] = j.tidy(labels[i])
	}
	labels = slices.DeleteFunc(labels, func(label string) bool { return label == "" })
	if last := len(labels) - 1; last > 0 {
		ending := newSearch(j.Profile, labels[last]).asTopLevel()
		labels[last], put = ending.label, ending.put
	}
	if labels = j.registered(labels, inAddress); len(labels) == 0 || len(labels) > maxLabels {
		return Guess{}, false
	}

	var parent string
	for _, label := range labels[1:] {
		mended, ok := newSearch(j.Profile, label).under(nil)
		if !ok {
			return Guess{}, false
		}
		parent, put = parent+"."+mended.label, append(put, mended.put...)
	}
	for _, mended := range j.mendings(labels[0]) {
		if name, ok := j.Accept(mended.label + parent); ok {
			return Guess{name, append(mended.put, put...)}, true
		}
	}
	return Guess{}, false
}

// mendings returns what a first label becomes under each table, with the fewest changes first.
func (j Judge) mendings(label string) (all []mending) {
	s := newSearch(j.Profile, label)
	s.askTable = len(j.Tables) == 1
	// Most refused names are simply words of another language. Asking each of many tables
	// about those would slow a list of them down.
	if len(j.Tables) == 0 || len(j.Tables) > 1 && !s.hasLookalike() {
		if mended, ok := s.under(nil); ok {
			all = append(all, mended)
		}
		return all
	}
	for _, t := range j.Tables {
		if mended, ok := s.under(t); ok {
			all = append(all, mended)
		}
	}
	if len(j.Parents) > 0 { // a zone may take a plain ASCII name under no table
		if mended, ok := s.within(func(r rune) bool { return r <= unicode.MaxASCII }); ok {
			all = append(all, mended)
		}
	}
	slices.SortStableFunc(all, func(a, b mending) int { return a.changes - b.changes })
	return all
}

// tidy mends what is wrong with a label under any table.
func (j Judge) tidy(label string) string {
	label = hyphenate(norm.NFC.String(label))
	if strings.ContainsRune(label, 'İ') { // IDNA would keep its dot as a mark
		label = strings.ToLowerSpecial(unicode.TurkishCase, label)
	}
	if hasACEPrefix(label) {
		if name, err := j.Profile.Prepare(label); err == nil {
			return name.Label()
		}
	}
	return label
}
