package lint

// These tests play a user who does what each finding says, by its words alone, and runs lint again.

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/harmonize"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/tablefile"
)

const maxRounds = 12

// A way is one of the two that the advice on a missing mapping offers.
type way bool

const (
	byHand        way = false
	byHarmonizing way = true
)

// follow fails unless the advice leads to a table that passes. It returns the codes that it met.
func follow(t *testing.T, table *tables.Table, w way) (met []Code) {
	t.Helper()
	for range maxRounds {
		found := Table(table, charprep.UTS46)
		if found.Passed() {
			return met
		}
		u := user{t: t, Table: table}
		for _, f := range found.Findings {
			if f.Severity != Note && (w == byHand || !strings.HasSuffix(f.Fix, orHarmonize)) {
				u.obey(f)
			}
			met = append(met, f.Code)
		}
		if table = u.save(); w == byHarmonizing {
			result, err := harmonize.Table(t.Context(), table)
			require.NoError(t, err)
			table = result.Table
		}
	}
	require.Empty(t, Table(table, charprep.UTS46).Findings, "the advice goes in a circle")
	return met
}

type user struct {
	t *testing.T
	*tables.Table
	pasted []string // "blocked" or "equivalent", then a set, and so on
	pairs  [][2]tables.Sequence

	separated []tables.Sequence // taken out of their sets, whatever else was advised of them
}

var (
	codePoints = regexp.MustCompile(`U\+[0-9A-F]{4,6}(?: U\+[0-9A-F]{4,6})*`)
	spelt      = regexp.MustCompile(`<U\+[0-9A-F]+>`)
	quoted     = regexp.MustCompile(`"([^"]*)"`)
	setToAdd   = regexp.MustCompile(`in TOML, add (\[.*\]) to (\w+)\.`)
	context    = regexp.MustCompile(`(only|except) where (\S+) matches`)
)

// named returns the sequences that a sentence gives by their code points.
func (u *user) named(sentence string) (all []tables.Sequence) {
	for _, codes := range codePoints.FindAllString(spelt.ReplaceAllString(sentence, ""), -1) {
		chars, err := notation.Parse(codes)
		require.NoError(u.t, err)
		all = append(all, tables.Sequence(chars))
	}
	return all
}

func firstQuoted(sentence string) string { return quoted.FindStringSubmatch(sentence)[1] }

func (u *user) obey(f Finding) {
	named := u.named(f.Problem)
	if strings.Contains(f.Fix, " out of its sets") {
		u.separated = append(u.separated, u.named(f.Fix)[0])
		return
	}
	switch f.Code {
	case "not-transitive", "unrelated-spellings":
		u.relate(f.Fix, append(named, "")[:2])
	case "not-symmetric":
		u.addMapping(named[1], tables.Mapping{Target: named[0], Type: "blocked"})
	case "conflicting-derivations":
		u.agree(f)
	case "target-outside":
		u.placeTarget(f.Fix, named[0], named[1])
	case "idna-refused", "mapped-away", "not-nfc", "run-together":
		u.replaceEntries(f)
	case "no-ldh":
		u.Entries = append(u.Entries, tables.Entry{Chars: "a", Last: 'z'})
	case "language-mismatch":
		u.Meta.Languages = []language.Tag{language.Make(regexp.MustCompile(`und-\w+`).FindString(f.Fix))}
	case "mixed-scripts":
		u.keepApart(ucd.Script([]rune(named[0])[0]))
	case "unused-rule":
		u.Rules = slices.DeleteFunc(u.Rules, func(d tables.Definition) bool { return string(d.Name) == firstQuoted(f.Problem) })
	case "empty-tag":
		u.Entries[0].Tags = append(u.Entries[0].Tags, tables.Tag(firstQuoted(f.Problem)))
	case "unreachable-action":
		u.Actions = slices.DeleteFunc(u.Actions, func(a tables.Action) bool { return a.Line == f.Line })
	case "misspelt", "own-word":
		u.respell(firstQuoted(f.Problem), firstQuoted(f.Fix))
	default:
		require.Fail(u.t, "there is no way to follow this", "%+v", f)
	}
}

// entry makes one if there is none, with the context of the first character.
func (u *user) entry(chars tables.Sequence) *tables.Entry {
	if i := slices.IndexFunc(u.Entries, func(e tables.Entry) bool { return e.Chars == chars && e.Last == 0 }); i >= 0 {
		return &u.Entries[i]
	}
	var made tables.Entry
	for i := range u.Entries {
		e := &u.Entries[i]
		if first := []rune(chars)[0]; e.Chars == tables.Sequence(first) && e.Last == 0 {
			made.Context = e.Context
		} else if e.Last != 0 && chars == tables.Sequence(first) && e.Chars <= chars && first <= e.Last {
			whole := *e
			u.Entries = slices.Delete(u.Entries, i, i+1)
			for r := []rune(whole.Chars)[0]; r <= whole.Last; r++ {
				u.Entries = append(u.Entries, tables.Entry{Chars: tables.Sequence(r), Context: whole.Context, Tags: whole.Tags})
			}
			return u.entry(chars)
		}
	}
	if u.ruleLooksAhead(made.Context.Rule) {
		made.Context = tables.Condition{}
	}
	made.Chars = chars
	u.Entries = append(u.Entries, made)
	return &u.Entries[len(u.Entries)-1]
}

func (u *user) ruleLooksAhead(name tables.Identifier) bool {
	return slices.ContainsFunc(u.Rules, func(d tables.Definition) bool { return d.Name == name && strings.Contains(d.String(), "look-ahead") })
}

func (u *user) addMapping(from tables.Sequence, m tables.Mapping) {
	e := u.entry(from)
	if !slices.ContainsFunc(e.Mappings, func(old tables.Mapping) bool { return old.Target == m.Target && old.Context == m.Context }) {
		e.Mappings = append(e.Mappings, m)
	}
}

func (u *user) relate(fix string, pair []tables.Sequence) {
	m := tables.Mapping{Target: pair[1], Type: "blocked"}
	if strings.Contains(fix, " allocatable variant") {
		m.Type = "allocatable"
	}
	if where := context.FindStringSubmatch(fix); where != nil {
		m.Context = tables.Condition{Rule: tables.Identifier(where[2]), Not: where[1] == "except"}
	}
	switch set := setToAdd.FindStringSubmatch(fix); {
	case set != nil:
		u.pasted, u.pairs = append(u.pasted, set[2], set[1]), append(u.pairs, [2]tables.Sequence(pair))
	case strings.HasPrefix(fix, "Take the context off"):
		e := u.entry(pair[0])
		e.Mappings = append(slices.DeleteFunc(e.Mappings, func(old tables.Mapping) bool { return old.Target == m.Target }), m)
	case strings.HasPrefix(fix, "Give "):
		u.addMapping(pair[0], m)
	default:
		require.Contains(u.t, fix, "variants of each other")
		u.addMapping(pair[0], m)
		m.Target = pair[0]
		u.addMapping(pair[1], m)
	}
}

func (u *user) agree(f Finding) {
	if inside := regexp.MustCompile(`list "(.*)" in the repertoire in place of "(.*?)"`).FindStringSubmatch(f.Fix); inside != nil {
		u.Entries = slices.DeleteFunc(u.Entries, func(e tables.Entry) bool { return string(e.Chars) == inside[2] })
		return
	}
	if strings.Contains(f.Fix, "a mapping to itself of the type") {
		chars := u.named(f.Fix)[0]
		u.addMapping(chars, tables.Mapping{Target: chars, Type: tables.VariantType(firstQuoted(f.Fix))})
		return
	}
	if strings.Contains(f.Fix, "no mapping to itself") {
		e := u.entry(u.named(f.Fix)[0])
		e.Mappings = slices.DeleteFunc(e.Mappings, func(m tables.Mapping) bool { return m.Target == e.Chars })
		return
	}
	require.Contains(u.t, f.Fix, "Give the mapping of", f.Problem)
	pair := u.named(f.Fix)
	e := u.entry(pair[0])
	for i := range e.Mappings {
		if e.Mappings[i].Target == append(pair, "")[1] {
			e.Mappings[i].Type = tables.VariantType(firstQuoted(f.Fix))
		}
	}
}

func (u *user) placeTarget(fix string, from, target tables.Sequence) {
	if strings.HasPrefix(fix, "Add it") {
		u.entry(target)
		return
	}
	e := u.entry(from)
	e.Mappings = slices.DeleteFunc(e.Mappings, func(m tables.Mapping) bool { return m.Target == target })
	if !strings.HasPrefix(fix, "Remove") {
		set := fmt.Sprintf(`["%s", "%s"]`, notation.Codes(string(from)), notation.Codes(string(target)))
		u.pasted, u.pairs = append(u.pasted, "blocked", set), append(u.pairs, [2]tables.Sequence{from, target})
	}
}

// replaceEntries removes the entry that a finding is about, and lists what its fix names.
func (u *user) replaceEntries(f Finding) {
	blamed := u.named(f.Problem)[0]
	u.Entries = slices.DeleteFunc(u.Entries, func(e tables.Entry) bool {
		return e.Line == f.Line && strings.Contains(string(e.Chars), string(blamed))
	})
	switch {
	case f.Code == "run-together":
		for _, r := range blamed {
			u.entry(tables.Sequence(r))
		}
	case strings.HasSuffix(f.Fix, " instead."):
		u.Entries = append(u.Entries, tables.Entry{Chars: u.named(f.Fix)[0]})
	}
}

func (u *user) keepApart(script string) {
	own := "property(sc:" + script + ")"
	other := "difference(complement(" + own + "), union(property(sc:Zyyy), property(sc:Zinh)))"
	rules := worktest.Table(u.t, fmt.Sprintf("repertoire = ['a']\nrule = [{name = 'mixed-%s', pattern = '(%[2]s any* %[3]s) | (%[3]s any* %[2]s)'}]", script, own, other)).Rules
	u.Rules = append(u.Rules, rules...)
	u.Actions = slices.Insert(u.Actions, 0, tables.Action{Disposition: tables.Invalid, Match: tables.Condition{Rule: rules[0].Name}})
}

func (u *user) respell(word, meant string) {
	for i, a := range u.Actions {
		if string(a.Disposition) == word {
			u.Actions[i].Disposition = tables.Disposition(meant)
		}
	}
	for _, e := range u.Entries {
		for i, m := range e.Mappings {
			if string(m.Type) == word {
				e.Mappings[i].Type = tables.VariantType(meant)
			}
		}
	}
}

// save writes the table as TOML, pastes the sets in, and reads it again.
func (u *user) save() *tables.Table {
	gone := func(chars tables.Sequence) bool { return slices.Contains(u.separated, chars) }
	for i := range u.Entries {
		e := &u.Entries[i]
		e.Mappings = slices.DeleteFunc(e.Mappings, func(m tables.Mapping) bool { return gone(e.Chars) || gone(m.Target) })
	}
	var file bytes.Buffer
	require.NoError(u.t, u.WriteTOML(&file))
	text := file.String()
	for i, pair := range u.pairs {
		list, set := u.pasted[2*i], u.pasted[2*i+1]
		if gone(pair[0]) || gone(pair[1]) || slices.Contains(u.pairs[:i], [2]tables.Sequence{pair[1], pair[0]}) { // advised from both ends
			continue
		}
		key := regexp.MustCompile(`(?m)^` + list + ` *= \[`)
		if !key.MatchString(text) {
			text = list + " = []\n" + text
		}
		at := key.FindStringIndex(text)[1]
		text = text[:at] + set + "," + text[at:]
	}
	table, err := tables.Parse("t.toml", []byte(text))
	require.NoError(u.t, err)
	return table
}

func TestAdviceLeadsToACleanTable(t *testing.T) {
	for text, want := range map[string]Code{
		"repertoire = ['α..ω', 'ά']\nequivalent = [['α', 'ά']]\nblocked = [['α', 'a']]":                       "not-transitive",
		"repertoire = ['a..z', 'à', 'â']\nequivalent = [['a', 'à'], ['a', 'â']]\nblocked = [['a', 'а', 'α']]": "not-transitive",
		"repertoire = ['a..z', 'ü']\nequivalent = [['ü', 'u'], ['ü', 'ue']]\nrecommended = {'ü' = 'ue'}":      "not-transitive",
		"repertoire = ['a..z']\nentry = [{char = 'a', variants = [{to = 'b'}]}]":                              "not-symmetric",
		"repertoire = ['a..z']\nentry = [{char = 'a', variants = [{to = 'à'}, {to = 'а'}, {to = 'A'}]}]":      "target-outside",
		"repertoire = ['a..z', 'ŀ']\nequivalent = [['l', 'ŀ']]":                                               "mapped-away",
		"repertoire = ['a..z', 'É', 'é', 'I', '☃', 'U+0061 U+0301']":                                          "not-nfc",
		"repertoire = ['a..z', 'åäö']":                                                                        "run-together",
		"language = 'sv'\nrepertoire = ['а..я']":                                                              "language-mismatch",
		"repertoire = ['à', 'ж']": "mixed-scripts",
		"repertoire = ['a..z']\naction = [{disposition = 'refused', match = 'x'}]\nrule = [{name = 'x', pattern = 'tag(x)'}]": "own-word",
		"repertoire = ['l', '-', '·']\nequivalent = [['l·l', 'l-l']]\nrecommended = {'l·l' = 'l-l'}":                          "conflicting-derivations",
		"repertoire = ['a..z', 'ä']\nequivalent = [['a', 'ä']]\nblocked = [['ab', 'äb']]":                                     "conflicting-derivations",
		"repertoire = ['a..z', 'ß']\nequivalent = [['ß', 's'], ['ß', 'ss']]":                                                  "not-transitive",
		joinerAlone:  "unrelated-spellings",
		loneLigature: "unrelated-spellings",
		openChain:    "unrelated-spellings",
	} {
		t.Run(string(want), func(t *testing.T) { assert.Contains(t, follow(t, worktest.Table(t, text), byHand), want, text) })
	}
}

func TestAdviceOnRealTablesLeadsToCleanOnes(t *testing.T) {
	for _, path := range corpus.Glob(t, "tables/*/*") {
		if filepath.Ext(path) == ".tsv" {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			table, _, err := tablefile.Read(t.Context(), path, tablefile.Options{})
			require.NoError(t, err)
			follow(t, table, byHarmonizing)
		})
	}
}

// ICANN's tables give few findings, so each of the smaller ones also loses some mappings.
func TestAdviceOnDamagedTablesLeadsToCleanOnes(t *testing.T) {
	for _, path := range corpus.Glob(t, "tables/icann-2024/*.xml") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			table, _, err := tablefile.Read(t.Context(), path, tablefile.Options{})
			require.NoError(t, err)
			if len(table.Entries) > 1000 {
				return
			}
			random := rand.New(rand.NewPCG(1, uint64(len(table.Entries))))
			for i := range table.Entries {
				e := &table.Entries[i]
				e.Mappings = slices.DeleteFunc(e.Mappings, func(m tables.Mapping) bool { return m.Target != e.Chars && random.IntN(4) == 0 })
			}
			follow(t, table, byHand)
		})
	}
}

func TestAdviceOnRandomSetsLeadsToCleanTables(t *testing.T) {
	own := strings.Fields("a e o à é œ æ ae oe aa")
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		sets := func(n int, members ...string) (all []string) {
			for range n {
				order := random.Perm(len(members))
				all = append(all, fmt.Sprintf("['%s', '%s']", members[order[0]], members[order[1]]))
			}
			return all
		}
		equivalent := sets(2, own...)
		text := fmt.Sprintf("format = 1\nrepertoire = ['a..z', 'à', 'é', 'œ', 'æ']\nequivalent = [%s]\nblocked = [%s]",
			strings.Join(equivalent, ","), strings.Join(sets(1, append(own, "α")...), ","))
		if seed%2 == 0 {
			text += "\nrecommended = " + strings.NewReplacer("[", "{", "]", "}", ",", " =").Replace(equivalent[0])
		}
		if table, err := tables.Parse("t.toml", []byte(text)); err == nil { // a pair may be in both lists
			t.Run(text, func(t *testing.T) { follow(t, table, byHand) })
		}
	}
}
