package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/tomlfile"
)

// triggerKeys is in the order of [Trigger], from AnyVariant on.
var triggerKeys = [...]string{"any_variant", "all_variants", "only_variants"}

func readEntry(s *tomlfile.Table) (Entry, bool) {
	char := s.Require("char", `char = "ü"`)
	e, ok := readSpan(char, char.Text())
	e.Context, e.Tags, e.Note = readCondition(s, "when"), readWords[Tag](s.Get("tags")), readNote(s)
	e.Mappings = sections(s.Get("variants"), readMapping)
	return e, ok && char.IsScalar()
}

func readMapping(s *tomlfile.Table) (Mapping, bool) {
	to := s.Require("to", `to = "ue"`)
	target, ok := readChars(to, to.Text())
	return Mapping{
		Target:  target,
		Type:    VariantType(s.Get("type").Token()),
		Context: readCondition(s, "when"),
		Note:    readNote(s),
		Line:    to.Line,
	}, ok && to.IsScalar()
}

func readAction(s *tomlfile.Table) (Action, bool) {
	disposition := s.Require("disposition", `disposition = "invalid"`)
	a := Action{Disposition: Disposition(disposition.Token()), Match: readCondition(s, "match"), Line: s.Line}
	if i, types := readOneOf(s, triggerKeys[:]...); i >= 0 {
		a.Trigger, a.Types = Trigger(i+1), readWords[VariantType](types)
	}
	a.Note = readNote(s)
	return a, disposition.IsScalar()
}

// readOneOf returns the index and the value of whichever key s has, or -1.
func readOneOf(s *tomlfile.Table, keys ...string) (index int, value tomlfile.Value) {
	index = -1
	for i, key := range keys {
		switch v := s.Get(key); {
		case !v.Exists():
		case index >= 0:
			v.Fault(fmt.Sprintf("%q and %q cannot both be given", keys[index], key), "Keep one.")
		default:
			index, value = i, v
		}
	}
	return index, value
}

func readCondition(s *tomlfile.Table, key string) Condition {
	i, v := readOneOf(s, key, "not_"+key)
	rule := v.Token()
	if rule == "" && v.IsScalar() {
		v.Fault(fmt.Sprintf("%q names no rule", v.Key), "Name one, or remove the key.")
	}
	return Condition{Rule: Identifier(rule), Not: i == 1 && rule != ""}
}

func readNote(s *tomlfile.Table) Note {
	return Note{Comment: s.Get("comment").Text(), Refs: readWords[ReferenceID](s.Get("refs"))}
}

func readWords[T ~string](v tomlfile.Value) []T {
	var words []T
	for _, item := range v.List() {
		if word := item.Token(); item.IsScalar() {
			words = append(words, T(word))
		}
	}
	return words
}

func readDefinitions(classSections, ruleSections tomlfile.Value, report func(line int, problem, fix string)) (classes, rules []Definition) {
	isClass, spent := map[Identifier]bool{}, 0
	read := func(class bool) func(s *tomlfile.Table) (Definition, bool) {
		return func(s *tomlfile.Table) (Definition, bool) {
			name, text := s.Require("name", `name = "vowel"`), s.Require("pattern", `pattern = '[a e i o u]'`)
			p := patternParser{rest: text.Text(), line: text.Line, spent: &spent, isClass: isClass, inClass: class}
			d := Definition{Name: Identifier(name.Token()), Expr: p.definition()}
			if p.err != nil && text.IsScalar() {
				report(p.errLine, "cannot read the pattern: "+p.err.Error(), p.fix)
			}
			note := readNote(s)
			d.Expr.Comment = cmp.Or(note.Comment, d.Expr.Comment)
			d.Expr.Refs = append(d.Expr.Refs, note.Refs...)
			isClass[d.Name] = isClass[d.Name] || class
			return d, name.IsScalar()
		}
	}
	classes = sections(classSections, read(true))
	return classes, sections(ruleSections, read(false))
}

// mappingArrow joins a character and its variant in a key of [notes].
const mappingArrow = " -> "

// annotate reads [notes], which gives comments and references to what the short
// form lists. The entries are in order.
func annotate(entries []Entry, notes tomlfile.Value) {
	for _, v := range notes.Table().Values() {
		if v.Misplaced() {
			continue
		}
		note := readNote(v.Table())
		if v.IsTable() {
			v.Table().Close()
		}
		from, to, isMapping := strings.Cut(v.Key, mappingArrow)
		key, keyOK := readSpan(v, from)
		target, targetOK := readChars(v, to)
		if !keyOK || !targetOK {
			continue
		}
		var subject *Note
		if i, found := search(entries, key.Chars); found && entries[i].Last == key.Last {
			e := &entries[i]
			if !isMapping {
				subject = &e.Note
			} else if j := slices.IndexFunc(e.Mappings, func(m Mapping) bool { return m.Target == target }); j >= 0 {
				subject = &e.Mappings[j].Note
			}
		}
		switch {
		case subject == nil:
			v.Fault(fmt.Sprintf("the note on %.60q has nothing to annotate", v.Key), "Remove it, or list what it names by itself rather than inside a range.")
		case !subject.isEmpty():
			v.Fault(fmt.Sprintf("%.60q already has a note", v.Key), "Merge the two.")
		default:
			*subject = note
		}
	}
}

// search finds chars among entries that are in order.
func search(entries []Entry, chars Sequence) (int, bool) {
	return slices.BinarySearchFunc(entries, chars, func(e Entry, chars Sequence) int { return cmp.Compare(e.Chars, chars) })
}
