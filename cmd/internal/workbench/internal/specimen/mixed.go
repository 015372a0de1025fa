package specimen

// A rule that keeps two scripts apart fails by forgetting a character, or by looking only
// at neighbours. So each character of either script is tried beside a few letters of the
// other, in both orders, and those few are also tried with something between them.

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

const (
	maxTried   = 2000 // entries of one script
	fewLetters = 3
)

// writingSystems are the scripts that belong together in one label (UTS #39, section 5.2).
var writingSystems = [][]string{{"Hani", "Hira", "Kana", "Latn"}, {"Hani", "Hang", "Latn"}, {"Hani", "Bopo", "Latn"}}

// A Use is the part of a repertoire that is in one script.
type Use struct {
	Count int  // of characters
	First rune // the lowest
	Line  int  // of First

	script         string
	entries, bases []tables.Sequence // bases are the letters among the entries
}

// A Mix is a valid label with two scripts that do not belong together.
type Mix struct {
	Major, Minor *Use
	Label        string
}

// Mixes returns a valid label, if it finds one, for each script that does not belong with
// a commoner script of the table. Valid labels have at least minLength code points.
func Mixes(t *view.Table, minLength int, valid func(label string) bool) (mixes []Mix) {
	uses, between := usesOf(t)
	for i, minor := range uses {
		for _, major := range uses[:i] {
			together := func(s []string) bool { return slices.Contains(s, major.script) && slices.Contains(s, minor.script) }
			if slices.ContainsFunc(writingSystems, together) || major.opposes(minor) {
				continue
			}
			if label := mix(major, minor, between, minLength, valid); label != "" {
				mixes = append(mixes, Mix{major, minor, label})
				break
			}
		}
	}
	return mixes
}

// opposes reports whether the letters run in opposite directions, so that IDNA itself
// keeps them apart (RFC 5893, section 2).
func (u *Use) opposes(other *Use) bool {
	rtl := func(u *Use) bool { return ucd.Lookup([]rune(u.bases[0])[0]).Bidi&ucd.BidiRTL != 0 }
	return len(u.bases) > 0 && len(other.bases) > 0 && rtl(u) != rtl(other)
}

// usesOf returns the scripts from the commonest, and some entries that have none.
func usesOf(t *view.Table) (_ []*Use, neutral []tables.Sequence) {
	uses := map[string]*Use{}
	for i := range t.Entries {
		e := &t.Entries[i]
		if e.Standing != view.Admitted {
			continue
		}
		for chars := range e.Members {
			if Script(chars) == "" && len(neutral) < 16 {
				neutral = append(neutral, chars)
			}
			for _, r := range chars {
				script := scriptOf(r)
				if script == "" {
					continue
				}
				u := uses[script]
				if u == nil {
					u = &Use{First: r, Line: e.Line, script: script}
					uses[script] = u
				}
				u.Count, u.entries = u.Count+1, append(u.entries, chars)
				if IsLetter(chars) {
					u.bases = append(u.bases, chars)
				}
			}
		}
	}
	return slices.SortedFunc(maps.Values(uses), func(a, b *Use) int { return cmp.Or(b.Count-a.Count, strings.Compare(a.script, b.script)) }), neutral
}

func mix(a, b *Use, between []tables.Sequence, minLength int, valid func(string) bool) string {
	join := func(x, middle, y tables.Sequence) string {
		padding := tables.Sequence(strings.Repeat(string(y), max(minLength-len([]rune(x+middle+y)), 0)))
		for _, label := range []tables.Sequence{padding + y + middle + x, x + middle + y + padding, y + middle + x + middle + y + padding, y + y + middle + x + x + padding} {
			if valid(string(label)) {
				return string(label)
			}
		}
		return ""
	}
	for _, pair := range [][2]*Use{{b, a}, {a, b}} {
		partners := pair[1].bases
		if len(partners) == 0 {
			partners = pair[1].entries
		}
		try := func(xs, middles []tables.Sequence) string {
			for _, x := range xs {
				for _, y := range Spread(partners, fewLetters) {
					for _, middle := range middles {
						if label := join(x, middle, y); label != "" {
							return label
						}
					}
				}
			}
			return ""
		}
		few := Spread(pair[0].bases, fewLetters)
		if label := try(slices.Concat(few, Spread(pair[0].entries, maxTried)), []tables.Sequence{""}); label != "" {
			return label
		}
		if label := try(few, between); label != "" {
			return label
		}
	}
	return ""
}
