package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/tomlfile"
	"github.com/idnvar/idnvar/tables/internal/shortform"
)

// A set of n members stands for n·(n-1) mappings, so a small file could ask for
// any amount of memory.
const (
	maxVariants = 255 // of one member
	maxMappings = 500_000
	maxWays     = 8
)

// A shortForm holds the sets and the recommended forms of a file.
type shortForm struct {
	report   func(line int, problem, fix string)
	members  []member
	index    map[Sequence]int // into members
	mappings int
	ways     []string // of writing, in order; see package shortform
}

// A member is a character or a sequence that is in some set.
type member struct {
	chars      Sequence
	line       int
	variants   []variant
	changes    waySet // the ways in which it has a recommended form
	stays      waySet // those of them in which it is one itself
	equivalent bool   // it is in a set that is not blocked
}

type variant struct {
	member      int32
	line        int32
	blocked     bool
	recommended waySet
}

// A waySet has a bit for each of shortForm.ways.
type waySet uint8

func (m *member) variant(other int) *variant {
	if i := slices.IndexFunc(m.variants, func(v variant) bool { return int(v.member) == other }); i >= 0 {
		return &m.variants[i]
	}
	return nil
}

func (s *shortForm) readSets(sets tomlfile.Value, kind VariantType) {
	const example = `Give each set brackets of its own and two or more members, as in [["ä", "ae"], ["ö", "oe"]].`
	if s.index == nil {
		n := 0
		for _, set := range sets.List() {
			n += len(set.List())
		}
		s.index, s.members = make(map[Sequence]int, n), make([]member, 0, n)
	}
	var members []int
	for _, set := range sets.List() {
		if len(set.List()) < 2 {
			set.Fault(fmt.Sprintf("%q holds something that is not a set", sets.Key), example)
			continue
		}
		members = members[:0]
		for _, item := range set.List() {
			i, ok := s.readMember(item)
			switch {
			case !ok:
			case slices.Contains(members, i):
				item.Fault(s.members[i].chars.describe()+" is in the set twice", "Remove one.")
			case len(members) > maxVariants:
				set.Fault(fmt.Sprintf("a set has more than %d members", maxVariants+1), "Check its closing bracket.")
				return
			default:
				members = append(members, i)
			}
		}
		if !s.join(members, kind == typeBlocked, set) {
			return
		}
	}
}

func (s *shortForm) readMember(item tomlfile.Value) (int, bool) {
	chars, ok := readChars(item, item.Text())
	if !ok || !item.IsScalar() {
		return 0, false
	}
	if chars == "" {
		item.Fault("a set has an empty member", `Remove it. To let a character be left out, give it an [[entry]] with the variant { to = "" }.`)
		return 0, false
	}
	i, known := s.index[chars]
	if !known {
		i = len(s.members)
		s.index[chars], s.members = i, append(s.members, member{chars: chars, line: item.Line})
	}
	return i, true
}

// join maps each member of a set to every other. It returns false at a limit.
func (s *shortForm) join(members []int, blocked bool, set tomlfile.Value) bool {
	for _, i := range members {
		m := &s.members[i]
		m.equivalent = m.equivalent || !blocked
		m.variants = slices.Grow(m.variants, len(members)-1)
		for _, other := range members {
			switch old := m.variant(other); {
			case other == i:
			case old == nil:
				m.variants = append(m.variants, variant{member: int32(other), line: int32(set.Line), blocked: blocked})
				s.mappings++
			case old.blocked != blocked && i < other:
				set.Fault(fmt.Sprintf("%s and %s are blocked here, but equivalent on line %d", m.chars.describe(), s.members[other].chars.describe(), old.line),
					"Keep the pair in only one of the two lists.")
			}
		}
		if len(m.variants) > maxVariants || s.mappings > maxMappings {
			set.Fault(fmt.Sprintf("the sets give one character more than %d variants, or more than %d in all", maxVariants, maxMappings), "Make them smaller.")
			m.variants = nil // or Check would report it again
			return false
		}
	}
	return true
}

// readRecommended reads either [recommended] or each [recommended.way].
func (s *shortForm) readRecommended(section tomlfile.Value) {
	values := section.Table().Values()
	if !slices.ContainsFunc(values, tomlfile.Value.IsTable) {
		s.ways = []string{""}
		s.readForms(values, 1)
		return
	}
	values = slices.SortedFunc(slices.Values(values), func(a, b tomlfile.Value) int { return strings.Compare(a.Key, b.Key) })
	for _, way := range values {
		switch {
		case !way.IsTable():
			way.Fault(fmt.Sprintf("%.60q is in none of the named ways of writing", way.Key), "Move it under a header such as [recommended.simplified].")
		case !notation.IsIdentifier(way.Key):
			way.Fault(fmt.Sprintf("%.60q cannot name a way of writing", way.Key), "Use one word, as in [recommended.simplified].")
		case len(s.ways) == maxWays:
			way.Fault(fmt.Sprintf("there are more than %d ways of writing", maxWays), "Merge some.")
		default:
			s.readForms(way.Table().Values(), 1<<len(s.ways))
			s.ways = append(s.ways, way.Key)
		}
	}
}

func (s *shortForm) readForms(values []tomlfile.Value, way waySet) {
	for _, v := range values {
		chars, ok := readChars(v, v.Key)
		i, isMember := s.index[chars]
		if !ok || !isMember && v.Misplaced() {
			continue
		}
		if isMember && len(v.List()) > 0 {
			if s.members[i].changes&way != 0 {
				v.Fault(chars.describe()+" is given recommended forms twice", `Give them in one list, as in "ü" = ["ue", "u"].`)
			}
			s.members[i].changes |= way
		}
		for _, item := range v.List() {
			form, ok := readChars(item, item.Text())
			switch {
			case !ok || !item.IsScalar():
			case form != chars:
				s.recommend(chars, form, way, item)
			case isMember:
				s.members[i].stays |= way
			}
		}
	}
}

func (s *shortForm) recommend(chars, form Sequence, way waySet, at tomlfile.Value) {
	var v *variant
	i, isMember := s.index[chars]
	if j, ok := s.index[form]; ok && isMember {
		v = s.members[i].variant(j)
	}
	if v != nil && !v.blocked {
		v.recommended |= way
		return
	}
	pair := fmt.Sprintf("[%.60q, %.60q]", chars.spelling(), form.spelling())
	problem, fix := "they are not equivalent", "Add "+pair+" to equivalent."
	if v != nil {
		problem, fix = "they are blocked", "Move "+pair+" from blocked to equivalent, or remove this line."
	}
	at.Fault(fmt.Sprintf("%s is recommended for %s, but %s", form.describe(), chars.describe(), problem), fix)
}

// variantType returns the type with a stem that suits some ways of writing.
func (s *shortForm) variantType(stem string, suits waySet) VariantType {
	var ways []string
	for i, way := range s.ways {
		if suits&(1<<i) != 0 {
			ways = append(ways, way)
		}
	}
	return VariantType(shortform.Type(stem, ways))
}
