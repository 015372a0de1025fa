package review

// Rules cannot tell most characters apart, so one of each kind stands for the rest. That
// alphabet is small enough to try its short labels, and it lets rules be compared on the
// characters that both tables have: a table with fewer characters has smaller classes, and
// still the same rules.

import (
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A side is one of the two tables.
type side struct {
	*view.Table
	engine   *variants.Table
	admitted map[rune]bool // in some primary
	known    map[rune]bool // in some primary or variant

	alone   *variants.Table // over stand-ins, so that IDNA has no say; nil if nothing is shared
	classes map[tables.Identifier][]bool
	shapes  map[tables.Identifier]shape
}

func newSide(t *tables.Table) (*side, error) {
	engine, err := variants.Compile(t)
	if err != nil {
		return nil, err
	}
	v := view.Of(t)
	return &side{
		Table: v, engine: engine, admitted: v.Held(view.Admitted), known: v.Held(view.Admitted, view.VariantOnly),
		classes: map[tables.Identifier][]bool{}, shapes: map[tables.Identifier]shape{},
	}, nil
}

// standing is that of the entry for chars. With no entry it is as good as switched off.
func (s *side) standing(chars tables.Sequence) view.Standing {
	if e := s.Find(chars); e != nil {
		return e.Standing
	}
	return view.SwitchedOff
}

type alphabet struct {
	letters []rune            // one of each kind that both tables know, in order
	parts   []tables.Sequence // of labels of shared characters
	fillers []tables.Sequence // the parts, and then one of each kind that only one table admits
	numbers map[string]shape
}

func newAlphabet(own, ref *side) (*alphabet, error) {
	all := maps.Clone(own.known)
	maps.Copy(all, ref.known)
	runes := slices.Sorted(maps.Keys(all))
	k := kinds{runes: runes, of: make([]int, len(runes))}
	k.splitBy(func(r rune) string {
		c := ucd.Lookup(r)
		return fmt.Sprint(c.IDNA, c.Bidi, c.Joining, c.CCC, c.Flags&(ucd.Mark|ucd.NFCMaybe|ucd.NFCNo), r == '-')
	})
	k.splitByTable(own)
	k.splitByTable(ref)

	a := &alphabet{numbers: map[string]shape{}}
	var unshared []tables.Sequence
	consider := func(chars tables.Sequence) {
		switch inOwn, inRef := own.standing(chars) == view.Admitted, ref.standing(chars) == view.Admitted; {
		case inOwn && inRef, (inOwn || inRef) && utf8.RuneCountInString(string(chars)) > 1 && view.Within(chars, own.admitted) && view.Within(chars, ref.admitted):
			a.parts = append(a.parts, chars)
		case inOwn || inRef:
			unshared = append(unshared, chars)
		}
	}
	seen := map[int]bool{}
	for i, r := range runes {
		if !seen[k.of[i]] {
			seen[k.of[i]] = true
			consider(tables.Sequence(r))
			if own.known[r] && ref.known[r] {
				a.letters = append(a.letters, r)
			}
		}
	}
	// Letters make the most telling examples.
	slices.SortStableFunc(a.parts, func(x, y tables.Sequence) int { return awkward(x) - awkward(y) })
	for _, s := range []*side{own, ref} {
		for i := range s.Entries {
			if chars := s.Entries[i].Chars; utf8.RuneCountInString(string(chars)) > 1 && (s == own || own.Find(chars) == nil) {
				consider(chars)
			}
		}
	}
	a.fillers = slices.Concat(a.parts, unshared)
	slices.SortStableFunc(a.fillers, func(x, y tables.Sequence) int { return awkward(x) - awkward(y) })
	for _, s := range []*side{own, ref} {
		if err := a.detach(s); err != nil {
			return nil, err
		}
	}
	return a, nil
}

// awkward is 0 for what begins with a letter, and otherwise 1.
func awkward(chars tables.Sequence) int {
	if r, _ := utf8.DecodeRuneInString(string(chars)); ucd.Category(r)[0] == 'L' {
		return 0
	}
	return 1
}

// kinds is a partition of code points, which is refined step by step.
type kinds struct {
	runes []rune // in order
	of    []int
	last  int
}

func (k *kinds) splitBy(feature func(rune) string) {
	type piece struct {
		kind    int
		feature string
	}
	numbers := map[piece]int{}
	for i, r := range k.runes {
		p := piece{k.of[i], feature(r)}
		if numbers[p] == 0 {
			k.last++
			numbers[p] = k.last
		}
		k.of[i] = numbers[p]
	}
}

// splitOff parts the code points of some ranges from the others of their kinds.
func (k *kinds) splitOff(ranges []tables.Range) {
	moved, before := map[int]int{}, k.last
	for _, span := range ranges {
		for i, _ := slices.BinarySearch(k.runes, span.First); i < len(k.runes) && k.runes[i] <= span.Last; i++ {
			if kind := k.of[i]; kind <= before {
				if moved[kind] == 0 {
					k.last++
					moved[kind] = k.last
				}
				k.of[i] = moved[kind]
			}
		}
	}
}

func (k *kinds) splitByTable(s *side) {
	single := func(chars tables.Sequence) {
		for _, r := range chars {
			k.splitOff([]tables.Range{{First: r, Last: r}})
		}
	}
	k.splitBy(func(r rune) string {
		e := s.Find(tables.Sequence(r))
		if e == nil {
			return ""
		}
		feature := fmt.Sprint(e.Standing, e.Context, e.Tags)
		for _, m := range e.Reflexive() {
			feature += fmt.Sprint(m.Type, m.Context)
		}
		return feature
	})
	for i := range s.Entries {
		if chars := s.Entries[i].Chars; utf8.RuneCountInString(string(chars)) > 1 {
			single(chars)
		}
	}
	var visit func(e *tables.Expr)
	visit = func(e *tables.Expr) {
		single(e.Chars)
		k.splitOff(rangesOf(e))
		for i := range e.Sub {
			visit(&e.Sub[i])
		}
	}
	for _, d := range slices.Concat(s.Classes, s.Rules) {
		visit(&d.Expr)
	}
}

// rangesOf returns the code points of a set or a property.
func rangesOf(e *tables.Expr) []tables.Range {
	if e.Op != tables.OpProperty {
		return e.Ranges
	}
	found, _ := ucd.Property(e.Property.Name, e.Property.Value) // one that is in use has compiled
	ranges := make([]tables.Range, len(found))
	for i, r := range found {
		ranges[i] = tables.Range(r)
	}
	return ranges
}

// members reports, for each letter, whether a class of s has it.
func (a *alphabet) members(s *side, e *tables.Expr) []bool {
	if e.Op == tables.OpClassRef {
		if s.classes[e.Name] == nil {
			i := slices.IndexFunc(s.Classes, func(d tables.Definition) bool { return d.Name == e.Name })
			s.classes[e.Name] = a.members(s, &s.Classes[i].Expr)
		}
		return s.classes[e.Name]
	}
	ranges, operands := rangesOf(e), make([][]bool, len(e.Sub))
	for i := range e.Sub {
		operands[i] = a.members(s, &e.Sub[i])
	}
	in := make([]bool, len(a.letters))
	for i, r := range a.letters {
		switch e.Op {
		case tables.OpAny:
			in[i] = true
		case tables.OpTag:
			entry := s.Find(tables.Sequence(r))
			in[i] = entry != nil && slices.Contains(entry.Tags, e.Tag)
		case tables.OpComplement:
			in[i] = !operands[0][i]
		case tables.OpUnion:
			in[i] = slices.ContainsFunc(operands, func(operand []bool) bool { return operand[i] })
		case tables.OpIntersection:
			in[i] = operands[0][i] && operands[1][i]
		case tables.OpDifference:
			in[i] = operands[0][i] && !operands[1][i]
		case tables.OpSymmetricDifference:
			in[i] = operands[0][i] != operands[1][i]
		default:
			in[i] = slices.ContainsFunc(ranges, func(span tables.Range) bool { return span.First <= r && r <= span.Last })
		}
	}
	return in
}
