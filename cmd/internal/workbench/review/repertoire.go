package review

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// CodeExtraCharacter is that of a character or a sequence that only the table admits.
const CodeExtraCharacter Code = "extra-character"

// admits reports whether a primary may hold chars, by an entry or by those of its characters.
func (s *side) admits(chars tables.Sequence) bool {
	return s.standing(chars) == view.Admitted || s.Spells(chars)
}

// repertoire reports the characters and sequences that only one of the tables admits.
func (r *reviewer) repertoire() {
	var fewer []tables.Sequence
	for _, c := range diff.Characters(r.ref.Table, r.own.Table) {
		if c.Chars == "" || r.stopped() != nil {
			continue
		}
		switch own, ref := r.own.admits(c.Chars), r.ref.admits(c.Chars); {
		case ref && !own:
			fewer = append(fewer, c.Chars)
		case own && !ref:
			why := "the reference lacks"
			if e := r.ref.Find(c.Chars); e != nil && e.Standing == view.SwitchedOff {
				why = "the reference lists, but switches off"
			} else if e != nil {
				why = "the reference has only in variants"
			}
			example := r.show(c.Chars, func(v verdict) bool { return tableAccepts(v) && v.differs() }, tableAccepts)
			r.add(Finding{Section: Repertoire, Grade: ManualCheck, Code: CodeExtraCharacter, Chars: c.Chars, Example: example},
				"the table has %s, which %s", view.Chars(c.Chars), why)
		}
	}
	if len(fewer) > 0 {
		r.add(Finding{Section: Repertoire, Grade: Subset, Code: "fewer-characters", Lacking: fewer},
			"the table lacks %s of the reference: %s", display.Count(len(fewer), "character"), some(fewer))
	}
}

// some lists the first of many characters.
func some(all []tables.Sequence) string {
	const most = 12
	var words []string
	for _, chars := range all[:min(len(all), most)] {
		words = append(words, fmt.Sprintf("%s (%s)", view.Glyphs(chars), display.CodePoints(string(chars))))
	}
	if len(all) > most {
		words = append(words, "and "+display.Count(len(all)-most, "other"))
	}
	return strings.Join(words, ", ")
}

// contexts reports the shared characters that the two tables allow in different places, once
// for each pair of contexts.
func (r *reviewer) contexts() {
	type contexts struct{ own, ref string }
	var order []contexts
	differing := map[contexts][]tables.Sequence{}
	for i := range r.own.Entries {
		own := &r.own.Entries[i]
		for chars := range own.Members {
			ref := r.ref.Find(chars)
			if ref != nil && own.Standing != view.SwitchedOff && ref.Standing != view.SwitchedOff && !r.sameContext(chars, own, ref) {
				c := contexts{string(own.Context.Rule), string(ref.Context.Rule)}
				if differing[c] = append(differing[c], chars); len(differing[c]) == 1 {
					order = append(order, c)
				}
			}
		}
	}
	for _, c := range order {
		if c.own == "" && r.reported[topic{codeLeftToIDNA, c.ref}] {
			continue
		}
		chars := differing[c][0]
		own, ref := allowed(r.own.Find(chars).Context), allowed(r.ref.Find(chars).Context)
		f := Finding{Section: Repertoire, Grade: ManualCheck, Code: "other-context", Chars: chars}
		if f.Example = r.show(chars, func(v verdict) bool { return v.differs() && r.shared(v) }, tableAccepts); !f.differs() {
			if v := r.shownBy(chars); v != nil {
				f.Example = *v
			}
		}
		if own == ref {
			ref = "under another definition of that context"
		}
		r.add(f, "the table allows %s %s, and the reference %s%s", some(differing[c]), own, ref, unshown(f.Example))
	}
}

func (r *reviewer) sameContext(chars tables.Sequence, own, ref *view.Entry) bool {
	anywhere := r.own.Spells(chars) && r.ref.Spells(chars)
	return (anywhere || r.test(r.own, own.Context) == r.test(r.ref, ref.Context)) &&
		sameTests(r.reflexiveTests(r.own, own), r.reflexiveTests(r.ref, ref))
}

// shownBy returns the example of a finding on rules that has chars in it.
func (r *reviewer) shownBy(chars tables.Sequence) *Example {
	for i := range r.findings {
		if f := &r.findings[i]; f.Section == Rules && strings.Contains(f.Label, string(chars)) {
			return &f.Example
		}
	}
	return nil
}

func allowed(c tables.Condition) string {
	if c.Rule == "" {
		return "anywhere"
	}
	return view.Where(c)
}

// unshown says so if an example does not show the difference.
func unshown(e Example) string {
	if e.differs() {
		return ""
	}
	return "; no label was found on which they differ, but there may be one"
}

// reflexiveTests returns the contexts on which it depends how e maps to itself.
func (r *reviewer) reflexiveTests(s *side, e *view.Entry) (tests []test) {
	for _, m := range e.Reflexive() {
		if t := r.test(s, m.Context); t != (test{}) && t != never {
			tests = append(tests, t)
		}
	}
	return tests
}

func sameTests(a, b []test) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(t test) bool { return !slices.Contains(b, t) })
}
