package lint

// A hole is two valid labels that a writer takes for one word, and that the table does not
// relate, so that they can go to different holders. Only a person knows all that passes for one
// word. But three kinds can be told from the table, and each finding has two labels that show it.

import (
	"iter"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// The bounds of the search.
const (
	maxNeighbours = 8       // letters of a script that are tried beside an entry
	maxFrames     = 40      // valid labels tried around one entry
	maxChain      = 3       // mappings in a row; with fewer, the two ends share a variant
	maxReached    = 64      // sequences reached from one entry
	maxHoleTries  = 100_000 // labels built and compared, in all
)

type holeSearch struct {
	*linter
	compiled   *variants.Table
	zone       *policy.Zone
	neighbours map[string][]tables.Sequence // by script
	reported   map[[2]tables.Sequence]bool
	tries      int // that are left
}

func (l *linter) holes(compiled *variants.Table) {
	s := holeSearch{l, compiled, policy.ForTables(compiled), l.neighbours(), map[[2]tables.Sequence]bool{}, maxHoleTries}
	s.joiners()
	s.ligatures()
	// A missing mapping makes holes too, and has been reported as what it is.
	if l.counts[kind{Warning, "not-symmetric"}]+l.counts[kind{Warning, "not-transitive"}] == 0 {
		s.chains()
	}
}

// neighbours returns some letters of each script, and the same with each virama after them.
func (l *linter) neighbours() map[string][]tables.Sequence {
	const virama = 9 // its combining class
	letters, viramas := map[string][]tables.Sequence{}, map[string][]tables.Sequence{}
	for _, r := range slices.Sorted(maps.Keys(l.Held(view.Admitted))) {
		if chars := tables.Sequence(r); specimen.IsLetter(chars) {
			letters[ucd.Script(r)] = append(letters[ucd.Script(r)], chars)
		} else if ucd.Lookup(r).CCC == virama {
			viramas[ucd.Script(r)] = append(viramas[ucd.Script(r)], chars)
		}
	}
	for script, all := range letters {
		some := specimen.Spread(all[len(all)/3:], maxNeighbours) // vowels come first, and take no virama
		letters[script] = slices.Clone(some)
		for _, mark := range viramas[script] {
			for _, letter := range some {
				letters[script] = append(letters[script], letter+mark)
			}
		}
	}
	return letters
}

// frames yields what may stand around core in a label that could be registered.
func (s *holeSearch) frames(core tables.Sequence) iter.Seq[specimen.Frame] {
	scripts := []string{specimen.Script(core)}
	if scripts[0] == "" {
		scripts = slices.Sorted(maps.Keys(s.neighbours))
	}
	return func(yield func(specimen.Frame) bool) {
		for _, script := range scripts {
			sides, found := append([]tables.Sequence{""}, s.neighbours[script]...), 0
			for i := 0; i < len(sides)*len(sides) && found < maxFrames && s.tries > 0; i++ {
				f := specimen.Frame{Before: string(sides[i%len(sides)]), After: string(sides[i/len(sides)])}
				if _, ok := s.registrable(f.Around(core)); ok {
					if found++; !yield(f) {
						return
					}
				}
			}
		}
	}
}

func (s *holeSearch) registrable(label string) (charprep.Name, bool) {
	s.tries--
	name, err := s.profile.Prepare(label)
	if err != nil || name.Label() != label || !s.compiled.Accepts(name) {
		return name, false
	}
	_, err = workbench.Registrable(name, s.compiled)
	return name, err == nil
}

// escapes reports a hole if two sequences make one in a frame. The reason ends the sentence.
func (s *holeSearch) escapes(e *view.Entry, other tables.Sequence, f specimen.Frame, reason string) bool {
	pair := [2]tables.Sequence{min(e.Chars, other), max(e.Chars, other)}
	if s.reported[pair] {
		return true
	}
	second, ok := s.registrable(f.Around(other))
	if !ok {
		return false
	}
	first, _ := s.registrable(f.Around(e.Chars))
	if related, err := s.zone.Related(first, second); related || err != nil || !first.IsIDN() && !second.IsIDN() {
		return false
	}
	s.reported[pair] = true
	fix := s.relate(e.Chars, other, tables.Blocked, tables.Condition{})
	if len(s.Contexts(e.Chars, other)) > 0 {
		fix = "Take the context off the mapping of " + view.Chars(e.Chars) + " to " + view.Chars(other) + "."
	}
	s.report(e.Line, Warning, "unrelated-spellings", fix, "%s and %s are both valid, and can go to different holders: nothing relates %s to %s, %s",
		display.Name(first.Label()), display.Name(second.Label()), view.Chars(e.Chars), view.Chars(other), reason)
	return true
}

// inSomeFrame is escapes for the first frame that shows a hole.
func (s *holeSearch) inSomeFrame(e *view.Entry, other tables.Sequence, reason string) {
	for f := range s.frames(e.Chars) {
		if s.escapes(e, other, f, reason) {
			return
		}
	}
}

// joiners finds a word that is valid with and without an invisible character.
func (s *holeSearch) joiners() {
	strip := strings.NewReplacer("\u200C", "", "\u200D", "")
	var entries []*view.Entry
	for _, joiner := range []tables.Sequence{"\u200C", "\u200D"} { // a range may have them
		if e := s.Find(joiner); e != nil {
			alone := *e
			alone.Chars, entries = joiner, append(entries, &alone)
		}
	}
	for i := range s.Entries {
		if e := &s.Entries[i]; utf8.RuneCountInString(string(e.Chars)) > 1 && strings.ContainsAny(string(e.Chars), "\u200C\u200D") {
			entries = append(entries, e)
		}
	}
	for _, e := range entries {
		if e.Standing == view.Admitted {
			s.inSomeFrame(e, tables.Sequence(strip.Replace(string(e.Chars))), "though a joiner is invisible, and many keyboards and programs leave it out")
		}
	}
}

// ligatures finds œ apart from oe in a table that takes é for e. Its author meant a word to be the
// same when it is typed on a plain keyboard.
func (s *holeSearch) ligatures() {
	folds := slices.ContainsFunc(s.Entries, func(e view.Entry) bool {
		base := tables.Sequence(norm.NFD.String(string(e.Chars)))
		return e.Standing == view.Admitted && len(base) > 1 && base != e.Chars && len(s.Contexts(e.Chars, base[:1])) > 0
	})
	spelt := func(v view.Variant) bool { return s.Spells(v.Target) } // the author has chosen a plain form
	for _, pair := range [][2]tables.Sequence{{"œ", "oe"}, {"ß", "ss"}} {
		if e := s.Find(pair[0]); folds && e != nil && e.Standing == view.Admitted && !slices.ContainsFunc(e.Variants, spelt) {
			alone := *e
			alone.Chars = pair[0]
			s.inSomeFrame(&alone, pair[1], "though the table relates accented letters to plain ones")
		}
	}
}

// chains finds the ends of a chain of mappings that runs through a sequence. With ǆ for dž, ž for z
// and ǳ for dz, each set is complete, and yet ǆ and ǳ have no variant in common.
func (s *holeSearch) chains() {
	for i := range s.Entries {
		e := &s.Entries[i]
		if e.Standing != view.Admitted || e.Chars == "" || len(e.Variants) == 0 || !s.isSuspect(e) {
			continue
		}
		for f := range s.frames(e.Chars) {
			s.chainsIn(e, f)
			break
		}
	}
}

func (s *holeSearch) chainsIn(e *view.Entry, f specimen.Frame) {
	chains := [][]tables.Sequence{{e.Chars}}
	for i := 0; i < len(chains) && s.tries > 0; i++ {
		chain := chains[i]
		end := chain[len(chain)-1]
		// Only entries count as ends, since e for eé leads on to eéé and never stops.
		if len(chain) > 2 && s.Find(end) != nil && s.escapes(e, end, f, "though "+chainWords(chain)) {
			return
		}
		if len(chain) > maxChain {
			continue
		}
		for next := range s.oneStep(end, f) {
			if len(chains) < maxReached && !slices.ContainsFunc(chains, func(c []tables.Sequence) bool { return c[len(c)-1] == next }) {
				chains = append(chains, append(slices.Clip(chain), next))
			}
		}
	}
}

// oneStep yields what one mapping makes of core, where that stands in a frame of a valid label.
func (s *holeSearch) oneStep(core tables.Sequence, f specimen.Frame) iter.Seq[tables.Sequence] {
	return func(yield func(tables.Sequence) bool) {
		name, ok := s.registrable(f.Around(core))
		if !ok {
			return
		}
		explained, _ := s.compiled.Explain(name)
		runes, offset := []rune(core), utf8.RuneCountInString(f.Before)
		for _, part := range explained.Parts {
			from := part.Position - 1 - offset
			to := from + utf8.RuneCountInString(string(part.Chars))
			if from < 0 || to > len(runes) {
				continue
			}
			for _, m := range part.Mappings {
				next := tables.Sequence(runes[:from]) + m.Target + tables.Sequence(runes[to:])
				if next != "" && s.isVariant(name, f.Around(next)) && !yield(next) {
					return
				}
			}
		}
	}
}

// isVariant is false where a mapping's character cannot be read apart from the sequence that it begins.
func (s *holeSearch) isVariant(name charprep.Name, label string) bool {
	other, err := name.WithLabel(label)
	if err != nil {
		return false
	}
	s.tries--
	relation, err := s.compiled.Derive(name, other)
	return err == nil && relation.Disposition != tables.Invalid
}

func chainWords(chain []tables.Sequence) string {
	words := make([]string, len(chain))
	for i, chars := range chain {
		words[i] = view.Glyphs(chars)
	}
	return "each of " + strings.Join(words, ", ") + " is a variant of the one before"
}
