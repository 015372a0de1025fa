package variants

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants/internal/automaton"
)

// A Table is a compiled table. Its answers never change, and it is safe for concurrent use.
type Table struct {
	name         string
	chars        runeMap[char]
	sequences    [][]*entry // by char.sequences; longest first
	entries      []entry
	empty        *entry // the entry for the empty sequence, if there is one
	rules        []*rule
	actions      actions
	dispositions []tables.Disposition // those that the actions can give, but invalid, from the least restrictive
	blocking     bool                 // every variant is blocked
	open         *openRepertoire      // nil unless the table accepts every name
	walks        *walkPool
	mappings     func() *Table // see [Table.MappingsFor]
}

// A char is what a table knows of one code point. With a fifth field, the compiler would
// no longer keep one in registers.
type char struct {
	single    *entry // its own entry, or the range that holds it
	sequences int32  // 1 + the index of the sequences that it begins, or 0
	symbol    automaton.Symbol
	traits    traits
}

type traits uint8

const (
	known      traits = 1 << iota // it stands in some entry
	inSequence                    // it stands in one of several code points
	plain                         // its own entry has no context and no mappings
)

func (ch char) is(t traits) bool { return ch.traits&t != 0 }

// free reports whether the code point is eligible wherever it stands.
func (ch char) free() bool { return ch.single != nil && ch.single.context.rule == nil }

// An entry is a code point, a range or a sequence of the repertoire.
type entry struct {
	chars     tables.Sequence // the first code point only, for a range
	length    int             // in code points
	context   condition
	reflexive []mapping
	others    []mapping
	traces    trace // of all its mappings together
}

type mapping struct {
	target  tables.Sequence
	single  rune // the target, if it is one code point; otherwise nothing
	kind    tables.VariantType
	trace   trace
	context condition
	line    int
}

// A rule is one that some condition uses.
type rule struct {
	*automaton.Rule
	name    tables.Identifier
	comment string
	index   int // in Table.rules
}

// A condition is a compiled [tables.Condition]. With no rule it always holds.
type condition struct {
	rule *rule
	not  bool
}

// number tells the conditions of one table apart. It is under 2^15, since a table has few rules.
func (c condition) number() int {
	if c.rule == nil {
		return 0
	}
	return 1 + 2*c.rule.index + int(bit(c.not))
}

// certain returns the state of its rule in which the condition holds whatever follows.
func (c condition) certain() automaton.State {
	if c.not {
		return automaton.Failed
	}
	return automaton.Matched
}

// Compile checks t and prepares it for use. Later changes to t have no effect on
// the result.
func Compile(t *tables.Table) (*Table, error) {
	if err := t.Check(); err != nil {
		return nil, err
	}
	compiled, alphabet, err := compile(t, t)
	if err == nil {
		compiled.mappings = sync.OnceValue(func() *Table { return compiled.reduce(alphabet) })
	}
	return compiled, err
}

// compile takes the entries and actions of t, and the rules of whole, whose classes
// may refer to entries that t leaves out.
func compile(t, whole *tables.Table) (*Table, *automaton.Alphabet, error) {
	c := compiler{Table: &Table{name: t.Name()}, source: t, byName: map[tables.Identifier]*rule{}}
	alphabet, err := c.compile(whole)
	if err != nil {
		place := cmp.Or(t.File, "table "+t.Name())
		if failed, ok := errors.AsType[*automaton.RuleError](err); ok && failed.Line > 0 {
			place = fmt.Sprintf("%s:%d", place, failed.Line)
		}
		if errors.Is(err, automaton.ErrTooLarge) {
			err = fmt.Errorf("%w: %w (a rule of more than %d characters, with its counts written out, may need %d); "+
				"use smaller counts or fewer alternatives", ErrTooComplex, err, automaton.MaxPositions-2, automaton.MaxStates)
		}
		return nil, nil, fmt.Errorf("%s: %w", place, err)
	}
	return c.Table, alphabet, nil
}

// Name returns the name by which messages call the table.
func (t *Table) Name() string { return t.name }

type compiler struct {
	*Table
	source *tables.Table
	byName map[tables.Identifier]*rule
	traces map[tables.VariantType]trace
}

func (c *compiler) compile(whole *tables.Table) (*automaton.Alphabet, error) {
	if err := c.compileActions(); err != nil {
		return nil, err
	}
	c.compileEntries()

	names := make([]tables.Identifier, len(c.rules))
	for i, r := range c.rules {
		names[i] = r.name
	}
	automata, alphabet, err := automaton.Compile(whole, names)
	if err != nil {
		return nil, err
	}
	for i, r := range c.rules {
		r.Rule = automata[i]
	}
	for i := range whole.Rules {
		if r := c.byName[whole.Rules[i].Name]; r != nil {
			r.comment = whole.Rules[i].Expr.Comment
		}
	}
	c.dropIdleContexts()
	c.index(alphabet)
	c.walks = newWalkPool(c.Table)
	return alphabet, nil
}

// dropIdleContexts removes the contexts of entries that always hold. ICANN's tables
// use such a rule as a switch.
func (c *compiler) dropIdleContexts() {
	for i := range c.entries {
		when := &c.entries[i].context
		if when.rule != nil && when.rule.Machine().Start() == when.certain() {
			*when = condition{}
		}
	}
}

// condition notes that a rule is in use. Its automaton is filled in later.
func (c *compiler) condition(when tables.Condition) condition {
	if when.Rule == "" {
		return condition{}
	}
	if c.byName[when.Rule] == nil {
		c.byName[when.Rule] = &rule{name: when.Rule, index: len(c.rules)}
		c.rules = append(c.rules, c.byName[when.Rule])
	}
	return condition{rule: c.byName[when.Rule], not: when.Not}
}

func (c *compiler) compileEntries() {
	total := 0
	for i := range c.source.Entries {
		total += len(c.source.Entries[i].Mappings)
	}
	all := make([]mapping, 0, total)
	collect := func(e *tables.Entry, reflexive bool) []mapping {
		first := len(all)
		for i := range e.Mappings {
			m := &e.Mappings[i]
			// RFC 7940, section 7.3: an invalid mapping generates no variant.
			if (m.Target == e.Chars) == reflexive && (reflexive || m.Type != tables.VariantType(tables.Invalid)) {
				all = append(all, mapping{m.Target, single(m.Target), m.Type, c.traces[m.Type], c.condition(m.Context), m.Line})
			}
		}
		return all[first:len(all):len(all)]
	}

	c.entries = make([]entry, len(c.source.Entries))
	for i := range c.entries {
		e := &c.source.Entries[i]
		c.entries[i] = entry{
			chars:     e.Chars,
			length:    utf8.RuneCountInString(string(e.Chars)),
			context:   c.condition(e.Context),
			reflexive: collect(e, true),
			others:    collect(e, false),
		}
		for j := range e.Mappings {
			c.entries[i].traces |= c.traces[e.Mappings[j].Type]
		}
	}
}

func single(chars tables.Sequence) rune {
	if r, size := utf8.DecodeRuneInString(string(chars)); size > 0 && size == len(chars) {
		return r
	}
	return nothing
}

// index makes the entries reachable from their first code points.
func (c *compiler) index(alphabet *automaton.Alphabet) {
	know := func(r rune, more traits) *char {
		ch := c.chars.at(r)
		ch.symbol, ch.traits = alphabet.Symbol(r), ch.traits|known|more
		return ch
	}
	for i := range c.entries {
		e := &c.entries[i]
		first, _ := utf8.DecodeRuneInString(string(e.chars))
		switch e.length {
		case 0:
			c.empty = e
		case 1:
			var more traits
			if e.context.rule == nil && len(e.reflexive)+len(e.others) == 0 {
				more = plain
			}
			for r := first; r <= max(first, c.source.Entries[i].Last); r++ {
				know(r, more).single = e
			}
		default:
			for _, r := range e.chars {
				know(r, inSequence)
			}
			ch := c.chars.at(first)
			if ch.sequences == 0 {
				c.sequences = append(c.sequences, nil)
				ch.sequences = int32(len(c.sequences))
			}
			c.sequences[ch.sequences-1] = append(c.sequences[ch.sequences-1], e)
		}
	}
	for _, list := range c.sequences {
		slices.SortStableFunc(list, func(a, b *entry) int { return b.length - a.length })
	}
}

// sequencesOf returns the sequences that begin with a code point, longest first.
func (t *Table) sequencesOf(ch char) []*entry {
	if ch.sequences == 0 {
		return nil
	}
	return t.sequences[ch.sequences-1]
}
