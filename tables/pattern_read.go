package tables

// A pattern spells an Expr as text:
//
//	body  = items { "|" items }
//	items = { atom [ count ] [ "comment(" string ")" ] [ "refs(" words ")" ] }
//	atom  = "any" | "start" | "end" | "anchor" | name | string | U+XXXX
//	      | "[" spans "]" | "(" body ")" | "look-behind(" body ")" | "look-ahead(" body ")"
//	      | "tag(" word ")" | "property(" word ")" | "named(" name ")"
//	      | operator "(" items { "," items } ")"
//	count = "?" | "*" | "+" | "{" n "}" | "{" n ",}" | "{" n "," m "}"
//
// Each tree has a spelling that gives it back exactly. What may stand where is
// left to Check.

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/suggest"
)

// The words of the operators: those that stand alone, and those with brackets.
var (
	keywords  = [...]string{OpAny: "any", OpStart: "start", OpEnd: "end", OpAnchor: "anchor"}
	functions = [...]string{
		OpTag: "tag", OpProperty: "property", OpComplement: "complement", OpUnion: "union",
		OpIntersection: "intersection", OpDifference: "difference", OpSymmetricDifference: "symmetric-difference",
		OpRuleRef: "named", OpLookBehind: "look-behind", OpLookAhead: "look-ahead",
	}
)

const maxPatternItems = 100_000

const patternFix = `A pattern is made of "literals", [sets], names, any, start, end and anchor, with | for "or".`

type patternParser struct {
	rest    string
	line    int
	depth   int
	spent   *int // items in all the patterns of the file
	isClass map[Identifier]bool
	inClass bool // a name can only be that of a class here

	err     error // the first one, after which rest is empty
	errLine int
	fix     string
}

func (p *patternParser) fail(err error, fix string) {
	if p.err == nil {
		p.err, p.errLine, p.fix, p.rest = err, p.line, fix, ""
	}
}

// definition reads the whole pattern of a class or a rule. If it fails, it
// returns a harmless stand-in, so that uses of the name are not mistakes too.
func (p *patternParser) definition() Expr {
	e := Expr{Op: OpSequence, Line: p.line}
	e.Sub = p.body()
	if p.rest != "" {
		p.unexpected()
	}
	if p.inClass && len(e.Sub) != 1 {
		p.fail(errors.New("a class is one set of characters"), "Combine several with union(a, b).")
	}
	switch {
	case p.err != nil && p.inClass:
		return Expr{Op: OpTag, Tag: "unread", Line: e.Line}
	case p.err != nil:
		return Expr{Op: OpSequence, Line: e.Line}
	case p.inClass:
		return e.Sub[0]
	}
	return e
}

func (p *patternParser) unexpected() {
	if p.rest == "" {
		p.fail(errors.New("it ends too soon"), "Check its closing brackets and quotes.")
	}
	p.fail(fmt.Errorf("%.20q is out of place", p.rest), patternFix)
}

func (p *patternParser) advance(n int) string {
	taken := p.rest[:n]
	p.rest, p.line = p.rest[n:], p.line+strings.Count(taken, "\n")
	return taken
}

func (p *patternParser) run(of func(rune) bool) string {
	return p.advance(len(p.rest) - len(strings.TrimLeftFunc(p.rest, of)))
}

// take consumes text if it comes next, after any spaces.
func (p *patternParser) take(text string) bool {
	p.run(unicode.IsSpace)
	if !strings.HasPrefix(p.rest, text) {
		return false
	}
	p.advance(len(text))
	return true
}

// until consumes text up to a closing mark and the mark, and returns the text.
func (p *patternParser) until(mark string) string {
	n := strings.Index(p.rest, mark)
	if n < 0 {
		p.fail(fmt.Errorf("a closing %s is missing", mark), "Add it.")
		return ""
	}
	return strings.TrimSpace(p.advance(n + len(mark))[:n])
}

func (p *patternParser) body() []Expr {
	items, _ := p.alternatives()
	return items
}

// alternatives returns a run of items, or else one choice and true.
func (p *patternParser) alternatives() ([]Expr, bool) {
	choice := Expr{Op: OpChoice, Line: p.line}
	for {
		items := p.items()
		more := p.take("|")
		switch {
		case !more && choice.Sub == nil:
			return items, false
		case len(items) == 0:
			p.fail(errors.New("one side of a | is empty"), "Remove the |, or write ? after what may be left out.")
			return nil, false
		case len(items) == 1 && items[0].Op != OpAnchor:
			choice.Sub = append(choice.Sub, items[0])
		default:
			choice.Sub = append(choice.Sub, Expr{Op: OpSequence, Sub: items, Line: items[0].Line})
		}
		if !more {
			return []Expr{choice}, true
		}
	}
}

func (p *patternParser) items() (items []Expr) {
	if p.depth++; p.depth > 2*maxNesting {
		p.fail(fmt.Errorf("it is nested more than %d deep", maxNesting), "Simplify it.")
	}
	for p.run(unicode.IsSpace); p.rest != "" && !strings.ContainsAny(p.rest[:1], "|),"); p.run(unicode.IsSpace) {
		if *p.spent++; *p.spent > maxPatternItems {
			p.fail(fmt.Errorf("the file's patterns have more than %d parts", maxPatternItems), "Simplify them.")
			break
		}
		line := p.line
		e := p.atom()
		e.Line, e.Count = line, p.count()
		if p.take("comment(") {
			e.Comment = p.quoted()
			p.close()
		}
		if p.take("refs(") {
			for _, id := range listItems(p.until(")")) {
				e.Refs = append(e.Refs, ReferenceID(id))
			}
		}
		items = append(items, e)
	}
	p.depth--
	return items
}

func listItems(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
}

func (p *patternParser) close() {
	if !p.take(")") {
		p.unexpected()
	}
}

func (p *patternParser) quoted() string {
	if p.take("'") {
		return p.until("'")
	}
	literal, err := strconv.QuotedPrefix(p.rest)
	if err != nil || literal[0] != '"' {
		p.fail(fmt.Errorf("%.20q is not text between straight double quotes", p.rest), "Check the closing quote and any backslash.")
		return ""
	}
	text, _ := strconv.Unquote(p.advance(len(literal))) // QuotedPrefix has checked it
	return strings.ToValidUTF8(text, "\uFFFD")
}

func (p *patternParser) atom() Expr {
	switch {
	case p.take("("):
		items, isChoice := p.alternatives()
		if p.close(); isChoice {
			return items[0]
		}
		return Expr{Op: OpSequence, Sub: items}
	case p.take("["):
		return p.set()
	case p.rest[0] == '"' || p.rest[0] == '\'':
		return p.literal(p.quoted())
	case notation.IsCode(p.rest) && len(p.rest) > 2 && unicode.Is(unicode.ASCII_Hex_Digit, rune(p.rest[2])):
		return p.literal(p.advance(len("U+")) + p.run(notation.IsWordChar))
	}
	word := p.run(notation.IsWordChar)
	switch op := slices.Index(keywords[:], word); {
	case word == "":
		p.unexpected()
		return Expr{}
	case strings.HasPrefix(p.rest, "("):
		p.advance(1)
		return p.call(word)
	case op >= 0:
		return Expr{Op: Op(op)}
	}
	return p.reference(word)
}

func (p *patternParser) literal(text string) Expr {
	chars, err := parseChars(text)
	if err != nil {
		p.fail(fmt.Errorf("%.60q: %w", text, err), charsFix)
	}
	return Expr{Op: OpLiteral, Chars: chars}
}

func (p *patternParser) reference(name string) Expr {
	if p.inClass || p.isClass[Identifier(name)] {
		return Expr{Op: OpClassRef, Name: Identifier(name)}
	}
	return Expr{Op: OpRuleRef, Name: Identifier(name)}
}

func (p *patternParser) set() Expr {
	e := Expr{Op: OpSet}
	for _, item := range listItems(p.until("]")) {
		chars, last, err := parseSpan(item)
		if err == nil && !chars.isSingle() {
			err = errors.New("a set holds single characters")
		}
		if err != nil {
			p.fail(fmt.Errorf("%.60q: %w", item, err), "Put spaces between the members, as in [a e 0..9 U+0301].")
		}
		e.Ranges = append(e.Ranges, Range{chars.first(), max(chars.first(), last)})
	}
	return e
}

// call reads what follows the opening bracket of a function.
func (p *patternParser) call(name string) Expr {
	i := slices.Index(functions[:], name)
	if i < 0 {
		p.fail(fmt.Errorf("there is no operator called %.60q", name), suggest.Fix(name, functions[:], "Put a space between a name and a bracket."))
		return Expr{}
	}
	e := Expr{Op: Op(i)}
	switch e.Op {
	case OpRuleRef:
		return p.reference(p.until(")"))
	case OpTag:
		e.Tag = Tag(p.until(")"))
	case OpProperty:
		e.Property.Name, e.Property.Value, _ = strings.Cut(p.until(")"), ":")
	case OpLookBehind, OpLookAhead:
		e.Sub = p.body()
		p.close()
	default:
		outer := p.inClass
		p.inClass = true
		for more := true; more; more = p.take(",") {
			e.Sub = append(e.Sub, p.items()...)
		}
		p.inClass = outer
		p.close()
	}
	return e
}

func (p *patternParser) count() *Count {
	switch {
	case p.take("?"):
		return &Count{0, 1}
	case p.take("*"):
		return &Count{0, Unbounded}
	case p.take("+"):
		return &Count{1, Unbounded}
	case !p.take("{"):
		return nil
	}
	text := p.until("}")
	number := func(digits string) int {
		n, err := strconv.ParseUint(strings.TrimSpace(digits), 10, 31)
		if err != nil {
			p.fail(fmt.Errorf("%.20q is not a count", text), "Write it as {2}, as {2,} or as {2,5}.")
		}
		return int(n)
	}
	switch least, most, isRange := strings.Cut(text, ","); {
	case !isRange:
		return &Count{number(least), number(least)}
	case most == "":
		return &Count{number(least), Unbounded}
	default:
		return &Count{number(least), number(most)}
	}
}
