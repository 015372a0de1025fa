package main

// This file writes a converter as TOML. A character whose recommended forms vary gets an
// entry, with the types that the short form would give, under contexts that exclude each
// other. So each variant has one derivation, as RFC 7940, section 8.4 demands. Entries are
// slow to load, so all else is in the short form.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/tables/internal/shortform"
)

const inTraditional = "in-traditional-name" // a rule of the template

// A condition says where a form is recommended: where a rule matches, if matched is set,
// and otherwise where it does not. No rule never matches.
type condition struct {
	rule    string
	matched bool
}

func (c condition) holds(matches bool) bool { return c.matched == (matches && c.rule != "") }

func (c condition) varies() bool   { return c.rule != "" }
func (c condition) possible() bool { return c.holds(true) || c.holds(false) }

type layout struct {
	*converter
	ways           []way
	entries, rules strings.Builder
	written        map[string]bool // the names of the rules
}

// table returns the lists of a table that recommends some ways of writing.
func (c *converter) table(ways ...way) (han, error) {
	l := &layout{converter: c, ways: ways, written: map[string]bool{}}
	var short [][]rune
	forms := map[way]links{simplified: {}, traditional: {}}
	for _, set := range c.sets {
		long, rest := l.split(set)
		if err := l.writeEntries(long); err != nil {
			return han{}, err
		}
		if len(long) == 0 {
			short = append(short, rest)
		} else if len(rest) > 0 {
			for _, r := range long {
				short = append(short, append([]rune{r}, rest...))
			}
		}
		for _, w := range ways {
			for _, r := range rest {
				conv := c.ways[w][r]
				forms[w][r] = conv.spellings(conv.usual)
			}
		}
	}
	var evidence []string
	for line := range slices.Chunk(c.onlyTraditional, 40) {
		evidence = append(evidence, "  "+strings.Join(strings.Split(string(line), ""), " "))
	}
	return han{
		Equivalent: setsTOML(short), Simplified: formsTOML(forms[simplified]), Traditional: formsTOML(forms[traditional]),
		Entries: l.entries.String(), Rules: l.rules.String(), OnlyTraditional: strings.Join(evidence, "\n"),
	}, nil
}

// split returns the members of a set that need entries, and the rest. The former are those
// whose recommended forms vary, and whatever is recommended for one of them.
func (l *layout) split(set []rune) (long, rest []rune) {
	is := func(r, target rune, test func(condition) bool) bool {
		return slices.ContainsFunc(l.ways, func(w way) bool { return test(l.where(w, r, target)) })
	}
	for _, r := range set {
		if slices.ContainsFunc(set, func(target rune) bool { return is(r, target, condition.varies) }) {
			long = append(long, r)
		}
	}
	for i := 0; i < len(long); i++ {
		for _, target := range set {
			if !slices.Contains(long, target) && is(long[i], target, condition.possible) {
				long = append(long, target)
			}
		}
	}
	return long, slices.DeleteFunc(slices.Clone(set), func(r rune) bool { return slices.Contains(long, r) })
}

// where returns the condition on which target is recommended for r, and writes its rule.
func (l *layout) where(w way, r, target rune) condition {
	conv := l.converter.ways[w][r]
	usually := slices.Contains(conv.spellings(conv.usual), target)
	var forms []rune
	var alternatives []string
	for _, form := range conv.others() {
		if slices.Contains(conv.spellings(form), target) != usually {
			forms, alternatives = append(forms, form), append(alternatives, conv.pattern(form)...)
		}
	}
	name := fmt.Sprintf("%c-as-%s", r, string(forms))
	if conv.guarded && usually != (target == r) {
		if len(forms) == 0 {
			return condition{inTraditional, !usually}
		}
		name, alternatives = name+"-or-traditional", append(alternatives, inTraditional)
	}
	if len(forms) == 0 {
		return condition{"", !usually}
	}
	if !l.written[name] {
		l.written[name] = true
		fmt.Fprintf(&l.rules, "\n[[rule]]\nname    = %q\npattern = %q\n", name, strings.Join(alternatives, " | "))
	}
	return condition{name, !usually}
}

func (l *layout) writeEntries(set []rune) error {
	for _, r := range set {
		var variants []string
		for _, target := range set {
			mappings, err := l.mappings(r, target)
			if err != nil {
				return err
			}
			variants = append(variants, mappings...)
		}
		fmt.Fprintf(&l.entries, "\n[[entry]]\nchar     = %s\nvariants = [\n%s\n]\n", quote(r), lines(variants, 1))
	}
	return nil
}

// mappings returns those from r to target: one, or one for each outcome of a rule.
func (l *layout) mappings(r, target rune) ([]string, error) {
	var rule string
	for _, w := range l.ways {
		if next := l.where(w, r, target).rule; next != "" {
			if rule != "" {
				return nil, fmt.Errorf("%c to %c needs both %s and %s", r, target, rule, next)
			}
			rule = next
		}
	}
	var mappings []string
	add := func(matches bool, context string) {
		if kind := l.kind(r, target, matches); kind != "" {
			mappings = append(mappings, fmt.Sprintf("{ to = %s, type = %q%s }", quote(target), kind, context))
		}
	}
	if rule == "" {
		add(false, "")
	} else {
		add(true, fmt.Sprintf(", when = %q", rule))
		add(false, fmt.Sprintf(", not_when = %q", rule))
	}
	return mappings, nil
}

// kind returns the type of a mapping, or "" where a character may stay in every way and so needs none.
func (l *layout) kind(r, target rune, matches bool) string {
	var suits []string
	for _, w := range l.ways {
		if l.where(w, r, target).holds(matches) {
			suits = append(suits, string(w))
		}
	}
	stem := shortform.Activated
	switch {
	case target == r && len(suits) == len(l.ways):
		return ""
	case target == r:
		stem = shortform.Unchanged
	case len(suits) == 0:
		return "allocatable"
	}
	if len(l.ways) == 1 {
		return stem // a table with one way does not name it
	}
	return shortform.Type(stem, suits)
}
