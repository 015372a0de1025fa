package edit

// The common rules. Each is a [[rule]] for what a label may not have, and an [[action]] that makes
// such a label invalid. That leaves the entries alone, which have room for one context only.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/lazy"
	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/tables"
)

// commonRules has the pattern and the comment of each rule, with the characters and the others.
var commonRules = map[Op]struct{ pattern, comment string }{
	NotFirst:  {"start {chars}", "{chars} may not come first"},
	NotLast:   {"{chars} end", "{chars} may not come last"},
	OnlyAfter: {"start {chars} | complement({others}) {chars}", "{chars} may only come after {others}"},
	NotMixed:  {"{chars} any* {others} | {others} any* {chars}", "{chars} may not be mixed with {others}"},
}

// A Rule is one by which the table refuses whole labels.
type Rule struct {
	Name    tables.Identifier `json:"name"`
	Comment string            `json:"comment"`
	Line    int               `json:"line"`
}

// Refusing returns the rules that [RemoveRule] takes.
func (t *Table) Refusing() []Rule {
	rules := []Rule{}
	for _, a := range t.Actions {
		if a.Disposition == tables.Invalid && a.Trigger == tables.NoTrigger && a.Match.Rule != "" {
			rule := t.Rule(a.Match.Rule)
			rules = append(rules, Rule{rule.Name, strings.Join(strings.Fields(cmp.Or(rule.Expr.Comment, a.Comment)), " "), rule.Expr.Line})
		}
	}
	return rules
}

func (e *editor) addRule(c Change) (promise, error) {
	rule := commonRules[c.Op]
	chars, err := e.readGroup(c.Chars)
	if err != nil {
		return promise{}, err
	}
	var others []span
	if strings.Contains(rule.pattern, "{others}") {
		if others, err = e.readGroup(c.Others); err != nil {
			return promise{}, err
		}
	}
	if both := slices.Concat(chars, others); c.Op == NotMixed && size(mergeSpans(both)) < size(both) {
		return promise{}, errors.New("no character can be in both of the groups that are not to be mixed")
	}
	fill := func(text string, spell func([]span) string) string {
		return strings.NewReplacer("{chars}", spell(chars), "{others}", spell(others)).Replace(text)
	}
	name := e.freeName(string(c.Op))
	var first *node
	if all := e.named("action"); len(all) > 0 {
		first = all[0]
	}
	e.addAction(first, action{disposition: tables.Invalid, rule: name, comment: fill(rule.comment, inWords)})
	if first = nil; len(e.named("rule")) == 0 && e.err == nil {
		first = e.named("action")[0]
	}
	e.addSection("rule", first, "name = "+quoteText(string(name)), "pattern = "+quoteText(fill(rule.pattern, asClass)))

	return promise{
		judge: ruleIs(diff.Added),
		achieved: func(after *Result) error {
			if slices.ContainsFunc(e.before.Refusing(), func(r Rule) bool { return e.before.Rule(r.Name).String() == after.Rule(name).String() }) {
				return errAlready
			}
			return nil
		},
	}, nil
}

// likeASequence matches ch and sch. A longer run, such as aeiou, is plainly a list.
var likeASequence = lazy.Regexp(`^\pL[\pL\pM]{1,2}$`)

// readGroup reads the characters of a rule, of which the table must have some.
func (e *editor) readGroup(typed []string) ([]span, error) {
	spans, err := readSpans(typed)
	if err != nil {
		return nil, err
	}
	for word := range strings.FieldsSeq(commas.ReplaceAllString(strings.Join(typed, " "), " ")) {
		if letters := notation.Compose(word); likeASequence().MatchString(letters) {
			return nil, fmt.Errorf("these rules take single characters, and not a sequence such as %s: if you mean each of them, put commas between", display.Name(letters))
		}
	}
	for r := range e.before.Held(view.Admitted) {
		if slices.ContainsFunc(spans, func(s span) bool { return s.holds(tables.Sequence(r)) }) {
			return mergeSpans(spans), nil
		}
	}
	return nil, fmt.Errorf("the table lacks %s: add the characters first", inWords(spans))
}

func (e *editor) freeName(stem string) tables.Identifier {
	name := tables.Identifier(stem)
	taken := func(d tables.Definition) bool { return d.Name == name }
	for n := 2; slices.ContainsFunc(e.before.Rules, taken) || slices.ContainsFunc(e.before.Classes, taken); n++ {
		name = tables.Identifier(fmt.Sprint(stem, "-", n))
	}
	return name
}

func asClass(spans []span) string { return "[" + joinSpans(spans, " ", "..", spellInClass) + "]" }

func spellInClass(chars tables.Sequence) string {
	if chars == "-" {
		return "U+002D"
	}
	return spell(chars)
}

func inWords(spans []span) string {
	const most = 12
	words := joinSpans(spans[:min(len(spans), most)], ", ", " to ", spell)
	if len(spans) > most {
		words += " and others"
	}
	return words
}

// ruleIs promises that an action on a rule comes or goes, and no more.
func ruleIs(verb diff.Verb) func(diff.Change) verdict {
	return func(c diff.Change) verdict {
		if c.Subject == diff.Rule && c.Verb == verb {
			return expected
		}
		return broken
	}
}

// removeRule leaves the [[rule]] itself if something else uses it.
func (e *editor) removeRule(name tables.Identifier) (promise, error) {
	named := func(r Rule) bool { return r.Name == name }
	if !slices.ContainsFunc(e.before.Refusing(), named) {
		return promise{}, fmt.Errorf("the table refuses nothing by a rule called %.60q", name)
	}
	var all []*node
	inUse := e.before.refersTo(name)
	for _, a := range e.actions() {
		if a.rule == name && a.disposition == tables.Invalid && a.trigger == tables.NoTrigger {
			all = append(all, a.section)
		} else {
			inUse = inUse || a.rule == name
		}
	}
	if !inUse {
		all = append(all, where(e.named("rule"), func(rule *node) bool { return rule.get("name").word() == string(name) })...)
	}
	e.remove(all...)
	return promise{
		judge: ruleIs(diff.Removed),
		achieved: func(after *Result) error {
			if slices.ContainsFunc(after.Refusing(), named) {
				return byHand("the rule is not tested under an [[action]] header")
			}
			return nil
		},
	}, nil
}

// refersTo reports whether a context or another rule names a rule.
func (t *Table) refersTo(name tables.Identifier) bool {
	var within func(tables.Expr) bool
	within = func(e tables.Expr) bool { return e.Name == name || slices.ContainsFunc(e.Sub, within) }
	return slices.ContainsFunc(t.Rules, func(d tables.Definition) bool { return within(d.Expr) }) ||
		slices.ContainsFunc(t.Model().Entries, func(e tables.Entry) bool {
			return e.Context.Rule == name || slices.ContainsFunc(e.Mappings, func(m tables.Mapping) bool { return m.Context.Rule == name })
		})
}
