package tables

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/idnvar/idnvar/tables/internal/tomltext"
)

// String returns the pattern of a checked table's class or rule on one line, as
// the TOML form spells it.
func (d Definition) String() string {
	if d.Expr.Op.IsClass() {
		return d.Expr.atom()
	}
	return strings.Join(spellBody(d.Expr.Sub))
}

// pattern spells a definition without its note, on several lines if it is long.
func (d *Definition) pattern() string {
	const width = 80
	if d.Expr.Op.IsClass() {
		return d.Expr.atom()
	}
	parts, separator := spellBody(d.Expr.Sub)
	if line := strings.Join(parts, separator); len(line) <= width || len(parts) == 1 {
		return line
	}
	return fmt.Sprintf("    %s\n", strings.Join(parts, fmt.Sprintf("\n%4s", separator)))
}

func (e *Expr) isBare() bool { return e.Count == nil && e.isEmpty() }

// spellBody spells items where a lone choice needs no brackets.
func spellBody(items []Expr) (parts []string, separator string) {
	if len(items) == 1 && items[0].Op == OpChoice && items[0].isBare() {
		return spellAlternatives(items[0].Sub), " | "
	}
	return spellItems(items), " "
}

func spellAlternatives(alternatives []Expr) []string {
	parts := make([]string, len(alternatives))
	for i, e := range alternatives {
		if e.Op == OpSequence && len(e.Sub) > 1 && e.isBare() {
			parts[i] = strings.Join(spellItems(e.Sub), " ")
		} else {
			parts[i] = e.item()
		}
	}
	return parts
}

func spellItems(items []Expr) []string {
	parts := make([]string, len(items))
	for i := range items {
		parts[i] = items[i].item()
	}
	return parts
}

func (e *Expr) item() string {
	text := e.atom() + e.Count.spelling()
	if e.Comment != "" {
		text += " comment(" + strconv.Quote(e.Comment) + ")"
	}
	if len(e.Refs) > 0 {
		text += " refs(" + tomltext.Join(e.Refs, func(id string) string { return id }) + ")"
	}
	return text
}

func (e *Expr) atom() string {
	switch e.Op {
	case OpAny, OpStart, OpEnd, OpAnchor:
		return keywords[e.Op]
	case OpLiteral:
		return `"` + e.Chars.spelling() + `"`
	case OpSet:
		members := make([]string, len(e.Ranges))
		for i, r := range e.Ranges {
			member := new(Entry).part(r)
			members[i] = member.spelling()
		}
		return "[" + strings.Join(members, " ") + "]"
	case OpClassRef, OpRuleRef:
		if slices.Contains(keywords[:], string(e.Name)) {
			return "named(" + string(e.Name) + ")"
		}
		return string(e.Name)
	case OpSequence:
		return "(" + strings.Join(spellItems(e.Sub), " ") + ")"
	case OpChoice:
		return "(" + strings.Join(spellAlternatives(e.Sub), " | ") + ")"
	case OpTag:
		return "tag(" + string(e.Tag) + ")"
	case OpProperty:
		return "property(" + e.Property.Name + ":" + e.Property.Value + ")"
	case OpLookBehind, OpLookAhead:
		return functions[e.Op] + "(" + strings.Join(spellBody(e.Sub)) + ")"
	}
	return functions[e.Op] + "(" + strings.Join(spellItems(e.Sub), ", ") + ")"
}

func (c *Count) spelling() string {
	switch {
	case c == nil:
		return ""
	case *c == Count{0, 1}:
		return "?"
	case *c == Count{0, Unbounded}:
		return "*"
	case *c == Count{1, Unbounded}:
		return "+"
	case c.Max == Unbounded:
		return fmt.Sprintf("{%d,}", c.Min)
	case c.Max == c.Min:
		return fmt.Sprintf("{%d}", c.Min)
	}
	return fmt.Sprintf("{%d,%d}", c.Min, c.Max)
}
