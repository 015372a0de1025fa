package tables

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/suggest"
	"github.com/idnvar/idnvar/tables/internal/metadata"
	"github.com/idnvar/idnvar/tables/internal/report"
)

// Check returns the table's structural [Mistakes], or nil. After it, every
// reference resolves, no definition is circular or nested more than 64 deep,
// and anchors, counts, starts and ends stand only where RFC 7940 allows them.
// The readers call it, so only a table that a program built needs it.
//
// It does not check that the table is wise: that its mappings are symmetric,
// say, or that IDNA allows its code points.
func (t *Table) Check() error {
	if mistakes := t.mistakes(); len(mistakes) > 0 {
		return mistakes
	}
	return nil
}

func (t *Table) mistakes() Mistakes {
	c := checker{
		Log:        report.Log[Mistake]{File: t.File},
		table:      t,
		defined:    map[Identifier]*shape{},
		soundRefs:  map[*ReferenceID]int{},
		soundTypes: map[VariantType]bool{},
	}
	c.metadata.Report = c.Add
	if c.tooLarge() {
		return c.List()
	}
	c.meta(&t.Meta)
	c.definitions()
	if len(t.Entries) == 0 {
		c.Add(0, "the repertoire is empty", "List at least one character.")
	}
	for i := range t.Entries {
		c.entry(&t.Entries[i])
	}
	checkDistinct(t.Entries, c.Add)
	for i := range t.Actions {
		c.action(&t.Actions[i])
	}
	return c.List()
}

type checker struct {
	report.Log[Mistake]
	table    *Table
	metadata metadata.Checker
	defined  map[Identifier]*shape
	names    []string // of all classes and rules, for suggestions
	// Readers share equal lists of references, so each is checked only once.
	// The key is a list's first item and the value is its length.
	soundRefs  map[*ReferenceID]int
	soundTypes map[VariantType]bool
}

// These bound the work of whatever compares rules, actions or variants in pairs.
const (
	maxDefinitions = 1000 // classes and rules
	maxActions     = 1000
	maxOfOneEntry  = 512 // mappings
)

func (c *checker) tooLarge() bool {
	if t := c.table; len(t.Classes)+len(t.Rules) > maxDefinitions {
		c.Add(0, fmt.Sprintf("the table has more than %d classes and rules", maxDefinitions), "Merge those that do the same for different characters.")
	}
	if actions := c.table.Actions; len(actions) > maxActions {
		c.Add(actions[maxActions].Line, fmt.Sprintf("the table has more than %d actions", maxActions), "Merge those that give the same disposition.")
	}
	mappings := 0
	for i := range c.table.Entries {
		mappings += len(c.table.Entries[i].Mappings)
	}
	if mappings > maxMappings {
		c.Add(0, fmt.Sprintf("the table has more than %d variant mappings", maxMappings), "Check that it is the right file.")
	}
	return !c.Empty()
}

func (c *checker) meta(m *Meta) {
	for _, date := range []Date{m.Date, m.ValidityStart, m.ValidityEnd} {
		if date != "" {
			c.metadata.Date(string(date), 0)
		}
	}
	if m.UnicodeVersion != "" {
		c.metadata.UnicodeVersion(m.UnicodeVersion, 0)
	}
	for _, scope := range m.Scopes {
		c.metadata.Scope(scope.Type, scope.Value, 0)
	}
	for _, reference := range m.References {
		c.metadata.Declare(string(reference.ID), 0)
	}
}

func (c *checker) note(n *Note, line int) {
	if len(n.Refs) == 0 || c.soundRefs[&n.Refs[0]] == len(n.Refs) {
		return
	}
	sound := true
	for _, id := range n.Refs {
		if !c.metadata.Declared(string(id)) {
			sound = false
			c.Add(line, fmt.Sprintf("there is no reference with the id %.60q", id), "Add it to the table's references, or do not cite it.")
		}
	}
	if id, ok := repeated(n.Refs); ok {
		c.Add(line, fmt.Sprintf("reference %.60q is cited twice", id), "Remove one.")
	} else if sound {
		c.soundRefs[&n.Refs[0]] = len(n.Refs)
	}
}

func (c *checker) entry(e *Entry) {
	c.sequence(e.Chars, e.Line)
	switch {
	case e.Last != 0 && (!e.Chars.isSingle() || len(e.Mappings) > 0):
		c.Add(e.Line, "a range runs between two single characters, and has no variants", "Give a character with variants an entry of its own.")
	case e.Last != 0:
		c.span(Range{e.Chars.first(), e.Last}, e.Line)
		if e.Chars.first() < 0xD800 && e.Last > 0xDFFF {
			c.Add(e.Line, "the range takes in U+D800 to U+DFFF, which are not characters", "Split it in two.")
		}
	case e.Chars == "" && len(e.Mappings) == 0:
		c.Add(e.Line, "an entry has no character", "Give it one, or remove it.")
	}
	if len(e.Tags) > 0 && !e.Chars.isSingle() {
		c.Add(e.Line, "the sequence "+e.Chars.describe()+" has a tag", "Remove it: only single characters can be in a class.")
	}
	for _, tag := range e.Tags {
		c.word(string(tag), "a tag", e.Line)
	}
	if tag, ok := repeated(e.Tags); ok {
		c.Add(e.Line, fmt.Sprintf("the tag %.60q is given twice", tag), "Remove one.")
	}
	c.condition(e.Context, e.Line)
	c.note(&e.Note, e.Line)
	c.mappings(e)
}

// maxSequence is in bytes. No label is as long.
const maxSequence = 256

func (c *checker) sequence(s Sequence, line int) {
	if len(s) > maxSequence || !utf8.ValidString(string(s)) {
		c.Add(line, fmt.Sprintf("%.20q is not UTF-8, or is longer than any label", s), "")
	}
}

func (c *checker) span(r Range, line int) {
	switch {
	case !utf8.ValidRune(r.First) || !utf8.ValidRune(r.Last):
		c.Add(line, fmt.Sprintf("%U..%U is not a range of characters", r.First, r.Last), "")
	case r.Last < r.First:
		c.Add(line, fmt.Sprintf("the range %U..%U runs backwards", r.First, r.Last), "Swap its ends.")
	}
}

func (c *checker) mappings(e *Entry) {
	if len(e.Mappings) > maxOfOneEntry {
		c.Add(e.Line, fmt.Sprintf("%s has more than %d variants", e.Chars.describe(), maxOfOneEntry), "Check that they all belong to it.")
	}
	ascending := true
	for i := range e.Mappings {
		m := &e.Mappings[i]
		c.sequence(m.Target, m.Line)
		if m.Type != "" && !c.soundTypes[m.Type] {
			c.variantType(m.Type, m.Line)
		}
		c.condition(m.Context, m.Line)
		c.note(&m.Note, m.Line)
		ascending = ascending && (i == 0 || e.Mappings[i-1].Target < m.Target)
	}
	if ascending {
		return
	}
	sorted := slices.SortedStableFunc(slices.Values(e.Mappings), compareMappings)
	for i, m := range sorted[1:] {
		if compareMappings(sorted[i], m) == 0 {
			c.Add(m.Line, fmt.Sprintf("%s has the variant %s twice", e.Chars.describe(), m.Target.describe()),
				"Remove one, or give the two different contexts.")
		}
	}
}

// checkDistinct reports what is listed twice (RFC 7940, section 5).
func checkDistinct(entries []Entry, report func(line int, problem, fix string)) {
	twice := func(chars Sequence, a, b *Entry) {
		problem := notation.Describe(string(chars)) + " is listed twice"
		if first := min(a.Line, b.Line); first > 0 && a.Line != b.Line {
			problem += fmt.Sprintf(", here and on line %d", first)
		}
		report(max(a.Line, b.Line), problem, "Remove one, or narrow the range that holds it.")
	}
	var previous, widest *Entry
	reach := rune(-1)
	for _, e := range inOrder(entries) {
		span, single := e.span()
		switch {
		case single && span.First <= reach:
			twice(e.Chars, widest, e)
		case previous != nil && previous.Chars == e.Chars:
			twice(e.Chars, previous, e)
		}
		if previous = e; single && span.Last > reach {
			widest, reach = e, span.Last
		}
	}
}

func (c *checker) action(a *Action) {
	c.word(string(a.Disposition), "a disposition", a.Line)
	if rule := c.condition(a.Match, a.Line); rule != nil && rule.anchor {
		c.Add(a.Line, fmt.Sprintf("rule %.60q has an anchor, so an action cannot use it", a.Match.Rule),
			"Use it as the context of a character or a variant, or write it without an anchor.")
	}
	if a.Trigger > OnlyVariants || (a.Trigger == NoTrigger) != (len(a.Types) == 0) {
		c.Add(a.Line, "an action's test of variants needs at least one type", "Name the types, or remove the test.")
	}
	for _, t := range a.Types {
		c.variantType(t, a.Line)
	}
	c.note(&a.Note, a.Line)
}

// condition returns the shape of the rule that it names, if any.
func (c *checker) condition(condition Condition, line int) *shape {
	if condition.Rule != "" {
		return c.resolve(condition.Rule, false, line)
	}
	if condition.Not {
		c.Add(line, "a negated condition names no rule", "Name one, or remove the condition.")
	}
	return nil
}

// resolve returns the shape of an earlier class or rule, or reports why not.
func (c *checker) resolve(name Identifier, class bool, line int) *shape {
	want, other := "rule", "class"
	if class {
		want, other = other, want
	}
	switch s, declared := c.defined[name]; {
	case c.Full():
	case !declared:
		c.Add(line, fmt.Sprintf("there is no %s called %.60q", want, name), suggest.Fix(string(name), c.names, "Define it, or correct the name."))
	case s.class != class:
		c.Add(line, fmt.Sprintf("%.60q is a %s, and a %s is needed here", name, other, want), "Name a "+want+".")
	case !s.complete:
		c.Add(line, fmt.Sprintf("%s %.60q is used before its definition is complete", want, name), "Move its definition up. It cannot refer to itself.")
	default:
		return s
	}
	return nil
}

func (c *checker) variantType(t VariantType, line int) {
	c.soundTypes[t] = notation.IsWord(string(t)) && t[0] != '_'
	c.word(string(t), "a variant type", line)
	if strings.HasPrefix(string(t), "_") {
		c.Add(line, fmt.Sprintf("the variant type %.60q begins with an underscore", t), "Remove the underscore.")
	}
}

func (c *checker) word(word, what string, line int) {
	if !notation.IsWord(word) {
		c.Add(line, fmt.Sprintf("%.60q cannot be %s", word, what), "Use one word of letters, digits and - _ . : only.")
	}
}

func repeated[T ~string](list []T) (T, bool) {
	if len(list) < 2 {
		return "", false
	}
	sorted := slices.Clone(list)
	slices.Sort(sorted)
	for i, item := range sorted[1:] {
		if sorted[i] == item {
			return item, true
		}
	}
	return "", false
}
