package review

// Rules have the same shape if they are the same pattern over the alphabet, whatever their
// names, however their classes are written, and without the alternatives that cannot match.
// Equal shapes mean the same. Others may, too, and are left to the search and to a person.

import (
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/tables"
)

// A shape is the number of a pattern.
type shape int

const (
	impossible shape = iota + 1 // it matches nothing
	nothing                     // it matches the empty text
	firstShape
)

func (a *alphabet) number(description string) shape {
	if a.numbers[description] == 0 {
		a.numbers[description] = firstShape + shape(len(a.numbers))
	}
	return a.numbers[description]
}

func (a *alphabet) ruleShape(s *side, name tables.Identifier) shape {
	if s.shapes[name] == 0 {
		s.shapes[name] = a.shapeOf(s, &s.Rule(name).Expr)
	}
	return s.shapes[name]
}

func (a *alphabet) shapeOf(s *side, e *tables.Expr) shape { return a.series(a.items(s, e)) }

// series returns the shape of several in a row.
func (a *alphabet) series(items []shape) shape {
	switch items = slices.DeleteFunc(items, func(item shape) bool { return item == nothing }); {
	case slices.Contains(items, impossible):
		return impossible
	case len(items) == 0:
		return nothing
	case len(items) == 1:
		return items[0]
	}
	return a.number(fmt.Sprint("series", items))
}

func (a *alphabet) class(in []bool) shape {
	if !slices.Contains(in, true) {
		return impossible
	}
	return a.number(fmt.Sprint("class", in))
}

// items returns the shapes that e matches in turn.
func (a *alphabet) items(s *side, e *tables.Expr) (items []shape) {
	switch {
	case e.Op.IsClass() || e.Op == tables.OpAny:
		items = []shape{a.class(a.members(s, e))}
	case e.Op == tables.OpLiteral:
		for _, r := range e.Chars {
			items = append(items, a.class(a.members(s, &tables.Expr{Op: tables.OpSet, Ranges: []tables.Range{{First: r, Last: r}}})))
		}
	case e.Op == tables.OpRuleRef:
		items = []shape{a.ruleShape(s, e.Name)}
	case e.Op == tables.OpChoice:
		items = []shape{a.choice(s, e.Sub)}
	case e.Op == tables.OpStart || e.Op == tables.OpEnd || e.Op == tables.OpAnchor:
		items = []shape{a.number(fmt.Sprint("place", e.Op))}
	default: // a look-around says no more than its place beside the anchor does
		for i := range e.Sub {
			items = append(items, a.items(s, &e.Sub[i])...)
		}
	}
	if e.Count == nil || *e.Count == (tables.Count{Min: 1, Max: 1}) {
		return items
	}
	switch once := a.series(items); {
	case once == impossible && e.Count.Min == 0:
		return nil
	case once == impossible:
		return []shape{impossible}
	default:
		return []shape{a.number(fmt.Sprint("count", once, *e.Count))}
	}
}

func (a *alphabet) choice(s *side, options []tables.Expr) shape {
	var possible []shape
	for i := range options {
		if option := a.shapeOf(s, &options[i]); option != impossible {
			possible = append(possible, option)
		}
	}
	slices.Sort(possible)
	switch possible = slices.Compact(possible); len(possible) {
	case 0:
		return impossible
	case 1:
		return possible[0]
	}
	return a.number(fmt.Sprint("choice", possible))
}

// A test is a condition by the shape of its rule. The zero test always holds.
type test struct {
	shape shape
	not   bool
}

var never = test{shape: impossible}

func (a *alphabet) test(s *side, c tables.Condition) test {
	if c.Rule == "" {
		return test{}
	}
	if t := (test{a.ruleShape(s, c.Rule), c.Not}); t != (test{impossible, true}) {
		return t
	}
	return test{}
}
