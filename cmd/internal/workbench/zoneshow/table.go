package zoneshow

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/language"
	english "golang.org/x/text/language/display"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

// A Table is a language of the zone, or a table that only relates names.
type Table struct {
	Name            string            `json:"table"`
	Title           string            `json:"title"` // "German (de)"
	Language        language.Tag      `json:"-"`
	Version         string            `json:"version,omitempty"`
	Date            tables.Date       `json:"date,omitempty"`
	Digest          tables.Digest     `json:"digest"`
	BuiltIn         bool              `json:"built_in"` // and so model-written
	Related         bool              `json:"related"`
	Parents         []string          `json:"parents,omitempty"`
	VariantsBlocked bool              `json:"variants_blocked"`
	Aliases         []policy.Language `json:"aliases,omitempty"`
	URL             string            `json:"url,omitempty"`
	PolicyURL       string            `json:"policy_url,omitempty"`

	Scripts  []Script   `json:"scripts,omitempty"`
	Rules    []Rule     `json:"rules,omitempty"`
	Variants []Variants `json:"variants,omitempty"` // for each offer that has any

	view   *view.Table
	zone   *policy.Zone // the first parent that has it
	offers []Offer      // of Variants, and any that its rules make besides
}

// A Script is the characters and sequences of one script that a name may hold.
type Script struct {
	Name  string            `json:"script"`
	Chars []tables.Sequence `json:"chars"`
}

// A Rule is a limit on whole names or, with Chars, on where those may stand.
type Rule struct {
	Text  string            `json:"text"`
	Chars []tables.Sequence `json:"chars,omitempty"`
}

// An Offer says what the holder of a name gets of a variant.
type Offer string

// The offers.
const (
	Refusing   Offer = "refusing" // it would have to come with the domain and cannot, so the name is refused
	Included   Offer = "included" // it comes with the domain
	OnRequest  Offer = "on-request"
	AsDomain   Offer = "as-domain" // on request, but only as a separate domain
	NotOffered Offer = "not-offered"
)

// ranked has the offers in the order in which they are listed.
var ranked = []Offer{Refusing, Included, OnRequest, AsDomain, NotOffered}

// Variants are the replacements that lead to one offer.
type Variants struct {
	Offer        Offer         `json:"offer"`
	Replacements []Replacement `json:"replacements"`
}

// A Replacement is what may stand for a character or a sequence.
type Replacement struct {
	Chars   tables.Sequence   `json:"chars"`
	Targets []tables.Sequence `json:"targets"`
	Limited bool              `json:"limited,omitempty"` // to some places in a name
}

func newTable(source *tables.Table, blocked bool) *Table {
	t := &Table{
		Name: source.Name(), Title: source.Name(), Version: source.Meta.Version, Date: source.Meta.Date, Digest: source.Digest(),
		BuiltIn: strings.HasPrefix(source.File, "builtin/"), VariantsBlocked: blocked, view: view.Of(source),
	}
	if edition, ok := workbench.EditionOf(source); ok {
		t.Version = edition.String()
	}
	if tags := view.Languages(source.Meta); len(tags) > 0 {
		t.Language, t.Title = tags[0], titleOf(tags[0])
	}
	return t
}

func titleOf(tag language.Tag) string {
	name := english.English.Tags().Name(tag)
	if base, script, _ := tag.Raw(); base == (language.Base{}) {
		name = english.English.Scripts().Name(script) + " script"
	}
	if name == "" {
		return tag.String()
	}
	return name + " (" + tag.String() + ")"
}

// newRelated leaves out the characters that no name of the zone can hold, as most of a table
// for all scripts are.
func newRelated(source *tables.Table, languages []*Table, c policy.Config) *Table {
	t := newTable(source, false)
	t.Related, t.Language, t.Title = true, language.Und, "Further related characters ("+t.Name+")"
	held := map[rune]bool{}
	for _, r := range "abcdefghijklmnopqrstuvwxyz0123456789-" {
		held[r] = !c.RefuseASCII
	}
	for _, l := range languages {
		maps.Copy(held, l.view.Held(view.Admitted))
	}
	t.addVariants(func(e *view.Entry, v view.Variant) (Offer, bool) {
		return NotOffered, view.Within(e.Chars, held) && view.Within(v.Target, held)
	})
	return t
}

// describe fills in the characters, the rules and the variants of a language.
func (t *Table) describe(c policy.Config) {
	for i := range t.view.Entries {
		e := &t.view.Entries[i]
		if e.Standing != view.Admitted || e.Chars == "" || utf8.RuneCountInString(string(e.Chars)) > 1 && t.view.Spells(e.Chars) {
			continue
		}
		for chars := range e.Members {
			t.addChars(chars)
		}
		if e.Context.Rule != "" {
			t.addRule(t.placeRule(e.Context), slices.Collect(e.Members)...)
		}
	}
	for _, a := range t.view.Actions {
		if a.Match.Rule != "" {
			t.addRule(t.nameRule(a))
		}
	}
	slices.SortStableFunc(t.Scripts, func(a, b Script) int { return len(b.Chars) - len(a.Chars) })

	listed := t.view.Held(view.Admitted, view.VariantOnly)
	t.addVariants(func(e *view.Entry, v view.Variant) (Offer, bool) {
		return t.offerOf(v.Effect, c), e.Standing == view.Admitted && v.Effect != tables.Invalid && view.Within(v.Target, listed)
	})
	for _, a := range t.view.Actions {
		if a.Match.Rule != "" && len(t.Variants) > 0 {
			t.offers = append(t.offers, t.offerOf(a.Disposition, c))
		}
	}
}

func (t *Table) addChars(chars tables.Sequence) {
	name := "Digits and signs"
	if i := strings.IndexFunc(string(chars), func(r rune) bool { return specimen.Script(tables.Sequence(r)) != "" }); i >= 0 {
		first, _ := utf8.DecodeRuneInString(string(chars[i:]))
		name = ucd.ScriptName(first)
	}
	i := slices.IndexFunc(t.Scripts, func(s Script) bool { return s.Name == name })
	if i < 0 {
		i, t.Scripts = len(t.Scripts), append(t.Scripts, Script{Name: name})
	}
	t.Scripts[i].Chars = append(t.Scripts[i].Chars, chars)
}

func (t *Table) addRule(text string, chars ...tables.Sequence) {
	i := slices.IndexFunc(t.Rules, func(r Rule) bool { return r.Text == text })
	if i < 0 {
		i, t.Rules = len(t.Rules), append(t.Rules, Rule{Text: text})
	}
	t.Rules[i].Chars = append(t.Rules[i].Chars, chars...)
}

func (t *Table) placeRule(c tables.Condition) string {
	return "The characters below may stand only in some places: " + t.ruleWords(c.Rule, "", c.Not)
}

func (t *Table) nameRule(a tables.Action) string {
	if refuses := a.Disposition == tables.Invalid || a.Disposition == tables.Blocked; refuses && a.Trigger == tables.NoTrigger {
		return "A name must keep this rule: " + t.ruleWords(a.Match.Rule, a.Comment, !a.Match.Not)
	}
	return "This rule also decides on some names and variants: " + cmp.Or(t.comment(a.Match.Rule, a.Comment), view.Action(a))
}

// ruleWords gives the table's own words for a rule. Failing those, there is only its pattern.
func (t *Table) ruleWords(name tables.Identifier, otherwise string, forbidden bool) string {
	verb := "must match"
	if forbidden {
		verb = "must not match"
	}
	return cmp.Or(t.comment(name, otherwise), fmt.Sprintf("it %s %q, which is the pattern %s", verb, name, t.view.Rule(name)))
}

func (t *Table) comment(name tables.Identifier, otherwise string) string {
	const marks = "⍟ " // ICANN's tables mark their default rules so
	return strings.TrimRight(strings.Join(strings.Fields(cmp.Or(t.view.Rule(name).Expr.Comment, otherwise)), " "), marks)
}

// offerOf says what the zone makes of a variant with some disposition.
func (t *Table) offerOf(d tables.Disposition, c policy.Config) Offer {
	recommended := !c.RecommendNothing && (d == tables.Activated || c.RecommendAllocatable)
	switch room := *c.MaxVariants > 0; {
	case t.VariantsBlocked, d != tables.Activated && d != tables.Allocatable:
		return NotOffered
	case room && recommended:
		return Included
	case room:
		return OnRequest
	case recommended && c.RequireRecommended:
		return Refusing
	case c.Conflicts == policy.SameHolder:
		return AsDomain
	}
	return NotOffered
}

// addVariants sorts the mappings by the offer that judge gives each, unless it leaves one out.
// A pair whose offer depends on its place in a name goes under the first, and is Limited.
func (t *Table) addVariants(judge func(*view.Entry, view.Variant) (Offer, bool)) {
	all := map[Offer][]Replacement{}
	for i := range t.view.Entries {
		e := &t.view.Entries[i]
		var targets []tables.Sequence
		offers := map[tables.Sequence][]Offer{}
		for _, v := range e.Variants {
			offer, shown := judge(e, v)
			if !shown || slices.Contains(offers[v.Target], offer) {
				continue
			}
			if offers[v.Target] == nil {
				targets = append(targets, v.Target)
			}
			offers[v.Target] = append(offers[v.Target], offer)
		}
		for _, target := range targets {
			offer := ranked[slices.IndexFunc(ranked, func(o Offer) bool { return slices.Contains(offers[target], o) })]
			limited := len(offers[target]) > 1 || t.view.Contexts(e.Chars, target)[0].Rule != ""
			some := all[offer]
			if n := len(some); n == 0 || some[n-1].Chars != e.Chars || some[n-1].Limited != limited {
				some = append(some, Replacement{Chars: e.Chars, Limited: limited})
			}
			last := &some[len(some)-1]
			last.Targets, all[offer] = append(last.Targets, target), some
			for _, o := range offers[target] {
				if !t.gives(o) {
					t.offers = append(t.offers, o)
				}
			}
		}
	}
	for _, offer := range ranked {
		if len(all[offer]) > 0 {
			t.Variants = append(t.Variants, Variants{offer, all[offer]})
		}
	}
}

// gives reports whether the table has a variant with one of some offers.
func (t *Table) gives(offers ...Offer) bool {
	return slices.ContainsFunc(offers, func(o Offer) bool { return slices.Contains(t.offers, o) })
}

// gives is the same for all the tables.
func (s *Statement) gives(offers ...Offer) bool {
	return slices.ContainsFunc(s.Tables, func(t *Table) bool { return t.gives(offers...) })
}
