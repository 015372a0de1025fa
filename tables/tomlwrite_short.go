package tables

import (
	"reflect"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/tables/internal/shortform"
	"github.com/idnvar/idnvar/tables/internal/tomltext"
)

// shortText writes the table in the short form, and reports whether that says
// the same. It writes its best guess and reads that back, so only the reader needs
// to know exactly what the short form means.
func (t *Table) shortText() ([]byte, bool) {
	entries := inOrder(t.Entries)
	if slices.ContainsFunc(entries, func(e *Entry) bool { return !e.fitsShortForm() }) {
		return nil, false
	}
	actions, ok := t.ownActions()
	if !ok {
		return nil, false
	}
	var w tomlWriter
	w.meta(&t.Meta)
	w.repertoire(unimplied(entries))
	w.sets("equivalent", cover(entries, func(kind VariantType) bool { return kind != typeBlocked }))
	w.sets("blocked", cover(entries, func(kind VariantType) bool { return kind == typeBlocked }))
	for _, way := range shortform.Ways(usedTypes(t.Entries)) {
		w.recommended(entries, way)
	}
	w.tail(t, actions)
	w.notes(entries)

	again, err := Parse("", w.Bytes())
	return w.Bytes(), err == nil && again.Digest() == t.Digest()
}

func (e *Entry) fitsShortForm() bool {
	return e.isPlain() && len(e.Mappings) <= maxVariants+1 &&
		!slices.ContainsFunc(e.Mappings, func(m Mapping) bool { return m.Context != Condition{} })
}

// ownActions returns the actions that the short form does not imply. It returns
// false if the table lacks some that it does.
func (t *Table) ownActions() ([]Action, bool) {
	var first []Action
	if slices.ContainsFunc(t.Entries, func(e Entry) bool { return e.Outside() }) {
		first = append(first, action(shortform.Outside()))
	}
	last := recommending(t.Entries)
	end := len(t.Actions) - len(last)
	same := func(a, b Action) bool {
		a.Line = b.Line
		return reflect.DeepEqual(a, b)
	}
	if end < len(first) || !slices.EqualFunc(t.Actions[:len(first)], first, same) || !slices.EqualFunc(t.Actions[end:], last, same) {
		return nil, false
	}
	return t.Actions[len(first):end], true
}

// unimplied returns the entries that the sets do not bring with them.
func unimplied(entries []*Entry) []*Entry {
	var inside []Entry
	for _, e := range entries {
		if !e.Outside() {
			inside = append(inside, *e)
		}
	}
	known := newCatalogue(inside)
	return slices.DeleteFunc(slices.Clone(entries), func(e *Entry) bool {
		return e.Outside() || len(e.Mappings) > 0 && !e.Chars.isSingle() && known.spells(e.Chars)
	})
}

// cover returns sets that between them hold the wanted mappings. Where mappings
// are symmetric and transitive, these are the variant sets of RFC 8228. Where
// they are only symmetric, the sets overlap.
func cover(entries []*Entry, wanted func(VariantType) bool) [][]Sequence {
	type pair struct{ from, to Sequence }
	open := map[pair]bool{} // each wanted mapping, and whether it still lacks a set
	for _, e := range entries {
		for _, m := range e.Mappings {
			if m.Target != e.Chars && wanted(m.Type) {
				open[pair{e.Chars, m.Target}] = true
			}
		}
	}
	var sets [][]Sequence
	for _, e := range entries {
		for _, m := range e.Mappings {
			if !open[pair{e.Chars, m.Target}] {
				continue
			}
			set := []Sequence{e.Chars, m.Target}
			for _, other := range e.Mappings {
				unrelated := func(member Sequence) bool {
					_, related := open[pair{member, other.Target}]
					return !related
				}
				if !slices.ContainsFunc(set, unrelated) {
					set = append(set, other.Target)
				}
			}
			for _, from := range set {
				for _, to := range set {
					if open[pair{from, to}] {
						open[pair{from, to}] = false
					}
				}
			}
			sets = append(sets, set)
		}
	}
	return sets
}

func quoteChars(chars string) string { return tomltext.Quote(Sequence(chars).spelling()) }

func namesOf(chars string) string { return Sequence(chars).names() }

func (w *tomlWriter) sets(key string, sets [][]Sequence) {
	if len(sets) == 0 {
		return
	}
	w.Line("\n"+key+" = [", "")
	for _, set := range sets {
		slices.SortStableFunc(set, func(a, b Sequence) int { return len([]rune(a)) - len([]rune(b)) })
		w.Line("  ["+tomltext.Join(set, quoteChars)+"],", tomltext.Join(set, namesOf))
	}
	w.Line("]", "")
}

func (w *tomlWriter) recommended(entries []*Entry, way string) {
	switch {
	case way == "":
		w.Line("\n[recommended]", "")
	case strings.Trim(way, "abcdefghijklmnopqrstuvwxyz-") == "":
		w.Line("\n[recommended."+way+"]", "")
	default:
		w.Line("\n[recommended."+tomltext.Quote(way)+"]", "")
	}
	for _, e := range entries {
		var forms []string
		stays := true
		for _, m := range e.Mappings {
			stem, ways := shortform.Split(string(m.Type))
			if suits := slices.Contains(ways, way); stem == shortform.Unchanged {
				stays = suits
			} else if stem == shortform.Activated && suits {
				forms = append(forms, quoteChars(string(m.Target)))
			}
		}
		if len(forms) == 0 {
			continue
		}
		if stays {
			forms = slices.Insert(forms, 0, quoteChars(string(e.Chars)))
		}
		w.Line(quoteChars(string(e.Chars))+" = "+tomltext.OneOrList(forms), e.Chars.names())
	}
}

func (w *tomlWriter) notes(entries []*Entry) {
	begun := false
	write := func(key string, note Note) {
		if note.isEmpty() {
			return
		}
		if !begun {
			w.Line("\n# Comments and sources. They change no result.\n[notes]", "")
			begun = true
		}
		w.Fields(tomltext.Raw(tomltext.Quote(key), tomltext.Inline(note.fields()...)))
	}
	for _, e := range entries {
		write(e.spelling(), e.Note)
		for _, m := range e.Mappings {
			write(e.spelling()+mappingArrow+m.Target.spelling(), m.Note)
		}
	}
}
