package tables

// Expanding turns the short form into entries, mappings and actions. Package
// shortform explains the types and the actions.

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/idnvar/idnvar/tables/internal/shortform"
)

// expand gives t its entries, in order, and adds the actions of the short form to
// its own. An entry of the long form takes the place of the same one in the
// repertoire.
func (s *shortForm) expand(t *Table, repertoire, long []Entry) {
	checkDistinct(repertoire, s.report)
	checkDistinct(long, s.report)
	listed := overlay(sortEntries(repertoire), sortEntries(long))
	if len(listed) == 0 {
		return
	}
	members, outside := s.entries(listed)
	t.Entries = overlay(listed, members)

	if outside {
		t.Actions = slices.Insert(t.Actions, 0, action(shortform.Outside()))
	}
	if slices.ContainsFunc(s.members, func(m member) bool { return m.changes != 0 }) {
		t.Actions = append(t.Actions, recommending(t.Entries)...)
	}
}

// sortEntries sorts in place, and drops an entry that overlaps the one before.
func sortEntries(entries []Entry) []Entry {
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Chars, b.Chars) })
	reach := rune(-1)
	entries = slices.DeleteFunc(entries, func(e Entry) bool {
		span, single := e.span()
		if !single || span.First <= reach {
			return single
		}
		reach = span.Last
		return false
	})
	return slices.CompactFunc(entries, func(a, b Entry) bool { return a.Chars == b.Chars })
}

// overlay merges two lists of entries that are in order. What an entry of over
// covers is cut out of base. It may overwrite over.
func overlay(base, over []Entry) []Entry {
	if len(over) == 0 {
		return base
	}
	var cuts []Range
	for i := range over {
		if span, single := over[i].span(); single {
			cuts = append(cuts, span)
		}
	}
	type piece struct {
		of   *Entry
		span *Range // what is left of it, if it was cut
		key  Sequence
	}
	pieces := make([]piece, 0, len(base)+len(over))
	for i := range base {
		e := &base[i]
		span, single := e.span()
		if !single {
			if _, replaced := search(over, e.Chars); !replaced {
				pieces = append(pieces, piece{of: e, key: e.Chars})
			}
			continue
		}
		for len(cuts) > 0 && cuts[0].Last < span.First {
			cuts = cuts[1:]
		}
		if len(cuts) == 0 || cuts[0].First > span.Last {
			pieces = append(pieces, piece{of: e, key: e.Chars})
			continue
		}
		for _, rest := range subtract(span, cuts) {
			pieces = append(pieces, piece{e, &rest, Sequence(rest.First)})
		}
	}
	// A piece of a range may now lie past a sequence that followed the range.
	slices.SortFunc(pieces, func(a, b piece) int { return cmp.Compare(a.key, b.key) })

	// Merged from the back, so that over's memory can be used again.
	n := len(over)
	all := slices.Grow(over, len(pieces))[:n+len(pieces)]
	for i, p := range slices.Backward(pieces) {
		for ; n > 0 && all[n-1].Chars > p.key; n-- {
			all[n+i] = all[n-1]
		}
		if all[n+i] = *p.of; p.span != nil {
			all[n+i] = p.of.part(*p.span)
		}
	}
	return all
}

// subtract returns what is left of span without cuts, which are in order.
func subtract(span Range, cuts []Range) []Range {
	var rest []Range
	for _, cut := range cuts {
		if cut.First > span.Last {
			break
		}
		if cut.First > span.First {
			rest = append(rest, Range{span.First, cut.First - 1})
		}
		span.First = cut.Last + 1
	}
	if span.First <= span.Last {
		rest = append(rest, span)
	}
	return rest
}

// A catalogue finds the entry that admits a character or a sequence.
type catalogue struct {
	entries []Entry  // in order
	singles []*Entry // those that are not sequences
	spans   []Range  // of singles
}

func newCatalogue(entries []Entry) *catalogue {
	c := &catalogue{entries: entries}
	for i := range entries {
		if span, single := entries[i].span(); single {
			c.singles, c.spans = append(c.singles, &entries[i]), append(c.spans, span)
		}
	}
	return c
}

func (c *catalogue) find(chars Sequence) *Entry {
	if !chars.isSingle() {
		if i, found := search(c.entries, chars); found {
			return &c.entries[i]
		}
		return nil
	}
	r := chars.first()
	if i := sort.Search(len(c.spans), func(i int) bool { return c.spans[i].Last >= r }); i < len(c.spans) && c.spans[i].First <= r {
		return c.singles[i]
	}
	return nil
}

// admits reports whether chars is listed, or else each of its characters is.
func (c *catalogue) admits(chars Sequence) bool {
	return c.find(chars) != nil || c.spells(chars)
}

func (c *catalogue) spells(chars Sequence) bool {
	return !strings.ContainsFunc(string(chars), func(r rune) bool { return c.find(Sequence(r)) == nil })
}

// entries returns an entry for each member of a set, in order, and whether any
// is outside the repertoire.
func (s *shortForm) entries(listed []Entry) (entries []Entry, outside bool) {
	order := make([]*member, len(s.members))
	for i := range s.members {
		order[i] = &s.members[i]
	}
	slices.SortFunc(order, func(a, b *member) int { return cmp.Compare(a.chars, b.chars) })

	known := newCatalogue(listed)
	var activated, unchanged [1 << maxWays]VariantType
	for suits := range 1 << len(s.ways) {
		activated[suits], unchanged[suits] = s.variantType(shortform.Activated, waySet(suits)), s.variantType(shortform.Unchanged, waySet(suits))
	}
	allWays := waySet(1<<len(s.ways) - 1)

	entries = make([]Entry, len(order), len(order)*3/2+len(listed)) // with room for the rest of the repertoire
	for i, m := range order {
		e := &entries[i]
		var own VariantType // of the mapping to itself
		if !s.admit(e, m, known) {
			own, outside = typeInvalid, true
		} else if must := m.changes &^ m.stays; must != 0 {
			own = unchanged[allWays&^must]
		}
		if own == typeInvalid && !slices.ContainsFunc(m.variants, func(v variant) bool { return known.admits(s.members[v.member].chars) }) {
			s.report(m.line, "none of the set's members is in the repertoire, so it blocks nothing", "Add one to repertoire, or remove the set.")
		}
		e.Mappings = append(make([]Mapping, 0, len(e.Mappings)+len(m.variants)+min(len(own), 1)), e.Mappings...)
		if own != "" {
			e.Mappings = append(e.Mappings, Mapping{Target: m.chars, Type: own, Line: m.line})
		}
		for _, v := range m.variants {
			kind := typeAllocatable
			if v.blocked {
				kind = typeBlocked
			} else if v.recommended != 0 {
				kind = activated[v.recommended]
			}
			e.Mappings = append(e.Mappings, Mapping{Target: s.members[v.member].chars, Type: kind, Line: int(v.line)})
		}
		slices.SortStableFunc(e.Mappings, compareMappings)
	}
	return entries, outside
}

// admit sets e to the entry for m, less its new mappings, and reports whether it
// is in the repertoire. A sequence is if its characters are. Only a blocked set
// may reach outside, as it must to block the look-alikes of another script.
func (s *shortForm) admit(e *Entry, m *member, known *catalogue) bool {
	if listed := known.find(m.chars); listed != nil {
		*e = *listed
		e.Chars, e.Last = m.chars, 0
		return true
	}
	*e = Entry{Chars: m.chars, Line: m.line}
	for _, r := range m.chars {
		part := known.find(Sequence(r))
		switch {
		case part == nil && m.equivalent:
			s.report(m.line, Sequence(r).describe()+" is equivalent to something, but is not in the repertoire",
				`Add "`+Sequence(r).spelling()+`" to repertoire. To keep it out of primaries, make the set a blocked one.`)
			return true
		case part == nil:
			return false
		case part.Context != Condition{} || part.Outside():
			// An entry for the sequence would admit the character anywhere.
			s.report(m.line, m.chars.describe()+" holds "+Sequence(r).describe()+", which is not allowed everywhere",
				"Give the sequence an [[entry]] of its own, with the context that it needs.")
		}
	}
	return true
}

// recommending returns the actions that the types of the mappings call for.
func recommending(entries []Entry) []Action {
	var actions []Action
	for _, a := range shortform.Actions(usedTypes(entries)) {
		actions = append(actions, action(a))
	}
	return actions
}

func usedTypes(entries []Entry) map[string]bool {
	used := map[string]bool{}
	for i := range entries {
		for j := range entries[i].Mappings {
			used[string(entries[i].Mappings[j].Type)] = true
		}
	}
	return used
}

func action(a shortform.Action) Action {
	out := Action{Disposition: Disposition(a.Disposition), Trigger: AnyVariant, Note: Note{Comment: a.Comment}}
	if a.All {
		out.Trigger = AllVariants
	}
	for _, name := range a.Types {
		out.Types = append(out.Types, VariantType(name))
	}
	return out
}
