package lgr

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// elementNames gives the element of each operator. Reading finds the first that
// fits, and then tells the kinds of class and rule apart by their attributes.
var elementNames = [...]string{
	tables.OpSet: "class", tables.OpTag: "class", tables.OpProperty: "class", tables.OpClassRef: "class",
	tables.OpComplement: "complement", tables.OpUnion: "union", tables.OpIntersection: "intersection",
	tables.OpDifference: "difference", tables.OpSymmetricDifference: "symmetric-difference",
	tables.OpAny: "any", tables.OpLiteral: "char", tables.OpSequence: "rule", tables.OpChoice: "choice",
	tables.OpRuleRef: "rule", tables.OpStart: "start", tables.OpEnd: "end", tables.OpAnchor: "anchor",
	tables.OpLookBehind: "look-behind", tables.OpLookAhead: "look-ahead",
}

const maxOperators = 100_000

// triggerNames is in the order of [tables.Trigger], from AnyVariant on.
var triggerNames = [...]string{"any-variant", "all-variants", "only-variants"}

func (r *reader) rules(parent *element) {
	var e element
	for r.next(parent, &e, nil) {
		if !r.is(&e, "rule", "action", "class", "union", "complement", "intersection", "difference", "symmetric-difference") {
			continue
		}
		if e.name.Local == "action" {
			r.action(&e)
			continue
		}
		name, named := r.required(&e, "name")
		d := tables.Definition{Name: tables.Identifier(name), Expr: r.expr(&e, "name")}
		if _, ok := e.attr("by-ref"); ok {
			r.Add(e.line, e.tag()+` has both "name" and "by-ref"`, "Keep one.")
		}
		if line := r.ahead[d.Name]; line > 0 { // RFC 7940, sections 6.3.4 and 7.1
			r.Add(line, fmt.Sprintf("%.60q is used before its definition on line %d is complete", name, e.line),
				"Move its definition up. It cannot refer to itself.")
		}
		r.known[d.Name] = true
		switch {
		case !named:
		case d.Expr.Op.IsClass():
			r.table.Classes = append(r.table.Classes, d)
		default:
			r.table.Rules = append(r.table.Rules, d)
		}
	}
}

// use notes a reference that must come after its definition.
func (r *reader) use(name tables.Identifier, line int) {
	if name != "" && !r.known[name] && r.ahead[name] == 0 {
		r.ahead[name] = line
	}
}

func (r *reader) action(e *element) {
	r.allow(e, append(triggerNames[:], "disp", "match", "not-match", "comment", "ref")...)
	r.leaf(e, nil)
	disposition, _ := r.required(e, "disp")
	trigger, types := r.oneOf(e, triggerNames[:]...)
	a := tables.Action{
		Disposition: tables.Disposition(disposition),
		Match:       r.condition(e, "match", "not-match"),
		Trigger:     tables.Trigger(trigger + 1),
		Types:       words[tables.VariantType](types),
		Note:        r.note(e),
		Line:        e.line,
	}
	r.use(a.Match.Rule, e.line)
	r.table.Actions = append(r.table.Actions, a)
}

// expr reads a class or a match operator. What may be counted, cited and nested
// is left to [tables.Table.Check].
func (r *reader) expr(e *element, allowed ...string) tables.Expr {
	x := tables.Expr{Op: tables.Op(slices.Index(elementNames[:], e.name.Local)), Count: r.count(e), Note: r.note(e), Line: e.line}
	if r.operators++; r.operators > maxOperators {
		r.stop(e.line, fmt.Sprintf("the rules have more than %d elements", maxOperators), "Simplify them.")
	}
	allowed = append(allowed, "count", "comment", "ref")
	switch x.Op {
	case tables.OpSet:
		r.allow(e, append(allowed, "by-ref", "from-tag", "property")...)
		r.class(e, &x)
		return x
	case tables.OpLiteral:
		allowed = append(allowed, "cp")
		x.Chars, _ = r.sequence(e, "cp")
	case tables.OpSequence:
		allowed = append(allowed, "by-ref")
		if x.Name = tables.Identifier(r.word(e, "by-ref")); x.Name != "" {
			x.Op = tables.OpRuleRef
			r.use(x.Name, e.line)
		}
	}
	r.allow(e, allowed...)

	switch x.Op {
	case tables.OpAny, tables.OpLiteral, tables.OpRuleRef, tables.OpStart, tables.OpEnd, tables.OpAnchor:
		r.leaf(e, nil)
	default:
		var child element
		for r.next(e, &child, nil) {
			if r.is(&child, elementNames[tables.OpClassRef:]...) {
				x.Sub = append(x.Sub, r.expr(&child))
			}
		}
	}
	return x
}

func (r *reader) class(e *element, x *tables.Expr) {
	members := strings.Fields(r.text(e))
	which, value := r.oneOf(e, "by-ref", "from-tag", "property")
	if which >= 0 && len(members) > 0 {
		r.Add(e.line, "a class both lists code points and is defined by an attribute", "Keep one, or make a union of two classes.")
	}
	switch which {
	case 0:
		x.Op, x.Name = tables.OpClassRef, tables.Identifier(value)
		r.use(x.Name, e.line)
	case 1:
		x.Op, x.Tag = tables.OpTag, tables.Tag(value)
	case 2:
		x.Op = tables.OpProperty
		x.Property.Name, x.Property.Value, _ = strings.Cut(value, ":")
		if !r.versioned { // RFC 7940, section 6.2.3
			r.versioned = true
			report := r.Add
			if r.lenient { // as ICANN's MSR-3 and MSR-4 need
				report = r.warnings.Add
			}
			report(e.line, "a Unicode property is used, but no Unicode version is declared",
				"Add <unicode-version>"+ucd.Version+"</unicode-version> to <meta>: that version's properties are the ones used.")
		}
	default:
		for _, member := range members {
			from, to, isRange := strings.Cut(member, "-")
			first, _ := r.codePoint(from, e.line)
			last := first
			if isRange {
				last, _ = r.codePoint(to, e.line)
			}
			x.Ranges = append(x.Ranges, tables.Range{First: first, Last: last})
		}
	}
}

func (r *reader) count(e *element) *tables.Count {
	text := r.word(e, "count")
	if text == "" {
		return nil
	}
	ok := true
	number := func(digits string) int {
		n, err := strconv.ParseUint(digits, 10, 31)
		ok = ok && err == nil
		return int(n)
	}
	var count tables.Count
	if least, most, isRange := strings.Cut(text, ":"); isRange {
		count = tables.Count{Min: number(least), Max: number(most)}
	} else if least, open := strings.CutSuffix(text, "+"); open {
		count = tables.Count{Min: number(least), Max: tables.Unbounded}
	} else {
		count = tables.Count{Min: number(text), Max: number(text)}
	}
	if !ok {
		r.Add(e.line, fmt.Sprintf("%.40q is not a count", text), "Write it as 2, as 2+ or as 2:5.")
		return nil
	}
	return &count
}
