package tables

import (
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/internal/notation"
)

const (
	maxNesting = 64 // counted through references
	maxCount   = 1000
)

// A shape is what the checks of an expression's parents need to know of it.
// Each definition's is worked out once, so checking takes linear time however
// often definitions refer to each other.
type shape struct {
	start, end, anchor bool // some alternative holds one
	starts             bool // every alternative holds a start
	depth              int
	class              bool // it is the definition of a class
	complete           bool // the definition has been seen to its end
}

func (c *checker) definitions() {
	all := slices.Concat(c.table.Classes, c.table.Rules)
	for i, d := range all {
		if !notation.IsIdentifier(string(d.Name)) {
			c.Add(d.Expr.Line, fmt.Sprintf("%.60q cannot be the name of a class or a rule", d.Name),
				"Begin with a letter, and go on with letters, digits and - _ . only.")
		}
		if c.defined[d.Name] != nil {
			c.Add(d.Expr.Line, fmt.Sprintf("the name %.60q is defined twice", d.Name), "Classes and rules each need a name of their own.")
			continue
		}
		c.defined[d.Name] = &shape{class: i < len(c.table.Classes)}
		c.names = append(c.names, string(d.Name))
	}
	for i := range all {
		e, class := &all[i].Expr, i < len(c.table.Classes)
		switch {
		case e.Count != nil:
			c.Add(e.Line, "a named class or rule cannot have a count", "Put the count where it is used.")
		case class && (!e.Op.IsClass() || e.Op == OpClassRef):
			c.Add(e.Line, "a named class must be a set, a tag, a property or a combination of classes", "For anything else, define a rule.")
		case !class && e.Op != OpSequence:
			c.Add(e.Line, "a named rule must be a sequence", "")
		}
		s := c.expr(e, 1)
		if defined := c.defined[all[i].Name]; !defined.complete {
			s.class, s.complete = defined.class, true
			*defined = s
		}
	}
}

func (c *checker) expr(e *Expr, level int) shape {
	tooDeep := func() shape {
		c.Add(e.Line, fmt.Sprintf("classes and rules are nested more than %d deep", maxNesting), "Simplify the rule.")
		return shape{}
	}
	if level > maxNesting {
		return tooDeep()
	}
	c.operands(e)
	s := c.leaf(e)
	if level+s.depth > maxNesting {
		return tooDeep()
	}
	for i := range e.Sub {
		sub := c.expr(&e.Sub[i], level+1)
		c.place(e, i, s, sub)
		s.start, s.end, s.anchor = s.start || sub.start, s.end || sub.end, s.anchor || sub.anchor
		if e.Op == OpChoice && i > 0 {
			s.starts = s.starts && sub.starts
		} else {
			s.starts = s.starts || sub.starts
		}
		s.depth = max(s.depth, sub.depth)
	}
	s.depth++
	c.count(e, s)
	c.note(&e.Note, e.Line)
	citable := e.Op.IsClass() && e.Op != OpClassRef || e.Op == OpLiteral || e.Op == OpSequence || e.Op == OpRuleRef
	if len(e.Refs) > 0 && !citable {
		c.Add(e.Line, "this part of a rule cannot cite references", "Move them to the rule.")
	}
	return s
}

// leaf checks the fields of e that are not expressions.
func (c *checker) leaf(e *Expr) shape {
	switch e.Op {
	case OpSet:
		if len(e.Ranges) == 0 {
			c.Add(e.Line, "a class lists no characters", "List at least one.")
		}
		for _, r := range e.Ranges {
			c.span(r, e.Line)
		}
	case OpTag:
		c.word(string(e.Tag), "a tag", e.Line)
	case OpProperty:
		c.property(e.Property, e.Line)
	case OpLiteral:
		if c.sequence(e.Chars, e.Line); e.Chars == "" {
			c.Add(e.Line, "a literal in a rule has no characters", "Give it some, or remove it.")
		}
	case OpClassRef, OpRuleRef:
		if s := c.resolve(e.Name, e.Op == OpClassRef, e.Line); s != nil {
			return *s
		}
	}
	return shape{start: e.Op == OpStart, starts: e.Op == OpStart, end: e.Op == OpEnd, anchor: e.Op == OpAnchor}
}

// operands checks how many operands e has (RFC 7940, sections 6.2.5 and 6.3.5).
func (c *checker) operands(e *Expr) {
	n := len(e.Sub)
	switch e.Op {
	case OpSequence, OpLookBehind, OpLookAhead:
	case OpComplement:
		if n != 1 {
			c.Add(e.Line, fmt.Sprintf("a complement takes one class, not %d", n), "Put several in a union.")
		}
	case OpIntersection, OpDifference, OpSymmetricDifference:
		if n != 2 {
			c.Add(e.Line, fmt.Sprintf("an intersection or a difference takes two classes, not %d", n), "Nest them to combine more.")
		}
	case OpUnion, OpChoice:
		if n < 2 {
			c.Add(e.Line, fmt.Sprintf("a union or a choice takes two or more members, not %d", n), "Add one, or use the member by itself.")
		}
	default:
		if n > 0 || e.Op < OpSet || e.Op > OpLookAhead {
			c.Add(e.Line, fmt.Sprintf("there is no operator %d with %d operands", e.Op, n), "")
		}
	}
}

// place checks that operand i of e may stand where it does. The shapes are
// those of the operands before it and of itself.
func (c *checker) place(e *Expr, i int, before, self shape) {
	sub := &e.Sub[i]
	contextual := sub.Op == OpAnchor || sub.Op == OpLookBehind || sub.Op == OpLookAhead
	switch {
	case e.Op.IsClass():
		if !sub.Op.IsClass() || sub.Count != nil {
			c.Add(sub.Line, "only classes without counts can be combined", "Use a choice for anything else.")
		}
	case contextual && (e.Op != OpSequence || !isContext(e.Sub)):
		c.Add(e.Line, "a context must be a look-behind, an anchor and a look-ahead, in that order and with nothing beside them",
			"Put what comes before the anchor in the look-behind, and what follows it in the look-ahead. Either may be left out.")
	case e.Op == OpChoice:
	case self.anchor && (before.anchor || e.Op != OpSequence):
		c.Add(sub.Line, "the rule has a second anchor", "Keep one anchor in each alternative.")
	case self.start && i > 0:
		c.Add(sub.Line, "the start of the label is not the first thing that the rule matches", "Move it to the front.")
	case self.end && i < len(e.Sub)-1:
		c.Add(sub.Line, "the end of the label is not the last thing that the rule matches", "Move it to the back.")
	}
}

// isContext reports whether items have the form of RFC 7940, section 6.4.2.
func isContext(items []Expr) bool {
	if len(items) > 0 && items[0].Op == OpLookBehind {
		items = items[1:]
	}
	if n := len(items); n > 0 && items[n-1].Op == OpLookAhead {
		items = items[:n-1]
	}
	return len(items) == 1 && items[0].Op == OpAnchor
}

// count follows RFC 7940, section 6.3.3.
func (c *checker) count(e *Expr, s shape) {
	switch n := e.Count; {
	case n == nil:
	case *n == Count{1, Unbounded} && e.Op == OpChoice && s.starts && !s.anchor:
		// The RFC forbids this too, but ICANN's Arabic language table of 2022 has
		// it. Only one repeat can be at the start, so the count changes nothing.
	case s.start || s.end || s.anchor || e.Op == OpLookBehind || e.Op == OpLookAhead:
		c.Add(e.Line, "a start, an end or a context cannot be repeated, nor can anything that holds one", "Remove the count.")
	case n.Min > maxCount || n.Max > maxCount:
		c.Add(e.Line, fmt.Sprintf("a count is larger than %d", maxCount), "No label has more than 63 characters.")
	case n.Min < 0 || n.Max != Unbounded && n.Max < max(n.Min, 1):
		c.Add(e.Line, fmt.Sprintf("a count cannot run from %d to %d", n.Min, n.Max), "Give the least first, and make the most at least 1.")
	}
}
