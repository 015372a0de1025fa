package automaton

import (
	"cmp"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// A runeSet is an inversion list: the ascending code points at which membership
// changes, starting outside the set.
type runeSet []rune

const runeLimit = unicode.MaxRune + 1

var allRunes = runeSet{0, runeLimit}

func setOf(ranges []tables.Range) runeSet {
	ranges = slices.Clone(ranges)
	slices.SortFunc(ranges, func(a, b tables.Range) int { return cmp.Compare(a.First, b.First) })
	var set runeSet
	for _, r := range ranges {
		if last := len(set) - 1; last > 0 && r.First <= set[last] {
			set[last] = max(set[last], r.Last+1)
		} else {
			set = append(set, r.First, r.Last+1)
		}
	}
	return set
}

// combine returns the code points for which keep holds, given their membership
// of a and of b.
func combine(a, b runeSet, keep func(inA, inB bool) bool) runeSet {
	var set runeSet
	for i, j := 0, 0; i < len(a) || j < len(b); {
		var at rune
		if j == len(b) || i < len(a) && a[i] < b[j] {
			at = a[i]
		} else {
			at = b[j]
		}
		if i < len(a) && a[i] == at {
			i++
		}
		if j < len(b) && b[j] == at {
			j++
		}
		if keep(i%2 == 1, j%2 == 1) != (len(set)%2 == 1) {
			set = append(set, at)
		}
	}
	return set
}

var setOperators = map[tables.Op]func(inA, inB bool) bool{
	tables.OpUnion:               func(a, b bool) bool { return a || b },
	tables.OpIntersection:        func(a, b bool) bool { return a && b },
	tables.OpDifference:          func(a, b bool) bool { return a && !b },
	tables.OpSymmetricDifference: func(a, b bool) bool { return a != b },
}

// classes evaluates the classes of one table (RFC 7940, section 6.2), each
// named class and each tag at most once.
type classes struct {
	table  *tables.Table
	defs   map[tables.Identifier]*tables.Expr
	named  map[tables.Identifier]runeSet
	tagged map[tables.Tag][]tables.Range // filled on first use
}

func (c *classes) eval(e *tables.Expr) (runeSet, error) {
	switch e.Op {
	case tables.OpSet:
		return setOf(e.Ranges), nil
	case tables.OpTag:
		return setOf(c.withTag(e.Tag)), nil
	case tables.OpProperty:
		return withProperty(e.Property)
	case tables.OpClassRef:
		if set, ok := c.named[e.Name]; ok {
			return set, nil
		}
		set, err := c.eval(c.defs[e.Name])
		c.named[e.Name] = set
		return set, err
	case tables.OpComplement:
		set, err := c.eval(&e.Sub[0])
		return combine(allRunes, set, setOperators[tables.OpDifference]), err
	}
	var set runeSet
	for i := range e.Sub {
		operand, err := c.eval(&e.Sub[i])
		if err != nil {
			return nil, err
		}
		if i > 0 {
			operand = combine(set, operand, setOperators[e.Op])
		}
		set = operand
	}
	return set, nil
}

func (c *classes) withTag(tag tables.Tag) []tables.Range {
	if c.tagged == nil {
		c.tagged = map[tables.Tag][]tables.Range{}
		for i := range c.table.Entries {
			e := &c.table.Entries[i]
			first, _ := utf8.DecodeRuneInString(string(e.Chars))
			for _, tag := range e.Tags {
				c.tagged[tag] = append(c.tagged[tag], tables.Range{First: first, Last: max(first, e.Last)})
			}
		}
	}
	return c.tagged[tag]
}

func withProperty(p tables.Property) (runeSet, error) {
	found, err := ucd.Property(p.Name, p.Value)
	if err != nil {
		return nil, fmt.Errorf("property %s:%s: %w", p.Name, p.Value, err)
	}
	ranges := make([]tables.Range, len(found))
	for i, r := range found {
		ranges[i] = tables.Range(r)
	}
	return setOf(ranges), nil
}
