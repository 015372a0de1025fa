package variants_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

func parse(t *testing.T, toml string) *tables.Table {
	t.Helper()
	source, err := tables.Parse("t.toml", []byte("format = 1\nunicode_version = '15.0.0'\n"+toml))
	require.NoError(t, err)
	return source
}

func compile(t *testing.T, toml string) *variants.Table {
	t.Helper()
	table, err := variants.Compile(parse(t, toml))
	require.NoError(t, err)
	return table
}

func prepare(t *testing.T, text string) charprep.Name {
	t.Helper()
	name, err := charprep.IDNA2008.Prepare(text)
	require.NoError(t, err)
	return name
}

func TestRefusalsNameTheCharacterAndTheRule(t *testing.T) {
	table := compile(t, `
repertoire = ["a..z", "l·l"]
blocked = [["a", "U+0430"]]
entry = [{char = "é", not_when = "first"}, {char = "ç", when = "before-a"}]
rule = [
  {name = "first", pattern = 'look-behind(start) anchor'},
  {name = "before-a", pattern = 'anchor look-ahead("a")'},
  {name = "triple", pattern = '"x"{3}'},
  {name = "has-vowel", pattern = '[a e i o u é]'},
]
action = [{disposition = "invalid", match = "triple"}, {disposition = "invalid", not_match = "has-vowel"}]`)
	for label, want := range map[string]struct {
		code     variants.Code
		position int
		rule     tables.Identifier
		text     string
	}{
		"abü":     {variants.CodeNotInTable, 3, "", "ü (U+00FC LATIN SMALL LETTER U WITH DIAERESIS), character 3, is not in table t.toml"},
		"çü":      {variants.CodeNotInTable, 2, "", "is not in table"},
		"e\u0430": {variants.CodeNotInTable, 2, "", "except as a variant"},
		"al·l·l":  {variants.CodeContext, 5, "", "only as part of a sequence"},
		"éa":      {variants.CodeContext, 1, "first", `forbids it where rule "first" matches`},
		"aço":     {variants.CodeContext, 2, "before-a", `allows it only where rule "before-a" matches`},
		"axxxa":   {variants.CodeRule, 4, "triple", `character 4, breaks rule "triple"`},
		"psst":    {variants.CodeRule, 0, "has-vowel", `the label breaks rule "has-vowel"`},
	} {
		_, err := table.Validate(prepare(t, label+".example"))
		var got *variants.Error
		require.ErrorAs(t, err, &got, label)
		assert.Equal(t, []any{want.code, want.position, want.rule}, []any{got.Code, got.Position, got.Rule}, label)
		assert.ErrorContains(t, err, want.text)
	}
	_, err := table.Validate(charprep.Name{})
	assert.EqualError(t, err, "the label is empty")
}

func TestRefusalsCarryTheAuthorsComment(t *testing.T) {
	table := compile(t, `
repertoire = ["a..z"]
entry = [{char = "é", not_when = "first"}]
rule = [
  {name = "first", pattern = 'look-behind(start) anchor', comment = "not at the start"},
  {name = "xx", pattern = '"xx"', comment = "no double x"},
  {name = "yy", pattern = '"yy"'},
  {name = "zz", pattern = '"zz"'},
]
action = [
  {disposition = "invalid", match = "xx", comment = "see the rule"},
  {disposition = "invalid", match = "yy", comment = "no double y"},
  {disposition = "invalid", match = "zz"},
]`)
	for label, want := range map[string]string{"éa": "not at the start", "axx": "no double x", "ayy": "no double y", "azz": "", "ü": ""} {
		_, err := table.Validate(prepare(t, label))
		var got *variants.Error
		require.ErrorAs(t, err, &got, label)
		assert.Equal(t, want, got.Comment, label)
	}
}

func TestDeriveNamesMappingsWhoseContextsFail(t *testing.T) {
	table := compile(t, `
repertoire = ["a..d", "é", "x"]
entry = [
  {char = "e", variants = [{to = "é", type = "blocked", when = "last"}]},
  {char = "ee", variants = [{to = "éé", type = "blocked", when = "never"}]},
]
rule = [{name = "last", pattern = 'anchor look-ahead(end)'}, {name = "never", pattern = 'start end'}]`)
	for pair, want := range map[[2]string][]string{
		{"be", "bé"}:       nil,
		{"eb", "éx"}:       nil,
		{"eb", "éb"}:       {"1 e é last"},
		{"ebebe", "ébébé"}: {"1 e é last", "3 e é last"},
		{"beeb", "bééb"}:   {"2 ee éé never"},
	} {
		relation, err := table.Derive(prepare(t, pair[0]), prepare(t, pair[1]))
		require.NoError(t, err)
		var got []string
		for _, s := range relation.OutOfContext {
			got = append(got, fmt.Sprintf("%d %s %s %s", s.Position, string(s.Source), string(s.Target), s.Context.Rule))
		}
		assert.Equal(t, want, got, pair)
	}
}

// The example of RFC 7940, section 7.2.1.
func TestOnlyVariants(t *testing.T) {
	table := compile(t, `
entry = [
  {char = "x", variants = [{to = "x", type = "allocatable"}, {to = "y", type = "blocked"}]},
  {char = "y", variants = [{to = "x", type = "allocatable"}]},
]
action = [
  {disposition = "blocked", any_variant = ["blocked"]},
  {disposition = "allocatable", only_variants = ["allocatable"]},
  {disposition = "some-disp", any_variant = ["allocatable"]},
]`)
	xx, yy := setOf("xx", table), setOf("yy", table)
	assert.Equal(t, tables.Allocatable, xx.Primary().Disposition)
	assert.Equal(t, []string{"xy", "yx", "yy"}, labelsOf(xx, tables.Blocked))
	assert.Equal(t, tables.Valid, yy.Primary().Disposition)
	assert.Equal(t, []string{"xx"}, labelsOf(yy, tables.Allocatable))
	assert.Equal(t, []string{"yx", "xy"}, labelsOf(yy, "some-disp"))
}

func TestRulesPastTheLimitsAreRefused(t *testing.T) {
	for name, rules := range map[string]string{
		"states": `{name = "r", pattern = '"a" any{300} end'}`,
		"nodes":  `{name = "r", pattern = '((any{1000}){1000}){1000}'}`,
		"empty":  `{name = "r", pattern = '(((){1000}){1000}){1000}'}`,
	} {
		_, err := variants.Compile(parse(t, `repertoire = ["a..z"]
action = [{disposition = "invalid", match = "r"}]
rule = [`+rules+`]`))
		assert.ErrorIs(t, err, variants.ErrTooComplex, name)
		assert.ErrorContains(t, err, `t.toml:5: too complex: rule "r"`, name)
	}
}

func TestShortRulesWithManyStatesWork(t *testing.T) {
	invalidIf := func(pattern string) *variants.Table {
		return compile(t, `repertoire = ["a..z", "-"]
equivalent = [["a", "b"]]
action = [{disposition = "invalid", match = "r"}, {disposition = "allocatable"}]
rule = [{name = "r", pattern = '`+pattern+`'}]`)
	}
	x := func(n int) string { return strings.Repeat("x", n) }

	tail := invalidIf(`"-" any{15,}`)
	assert.True(t, tail.Accepts(prepare(t, "x-"+x(14))))
	assert.False(t, tail.Accepts(prepare(t, "x-x-"+x(13))))
	counts, err := setOf(strings.Repeat("b", 60), invalidIf(`"a" any{15,}`)).Count()
	require.NoError(t, err)
	assert.EqualValues(t, 1<<15-1, counts.Total().Int64(), "only the last 15 may change")

	far := invalidIf(`"a" any{20} end`)
	for n, want := range map[int]bool{19: true, 20: false, 21: true} {
		assert.Equal(t, want, far.Accepts(prepare(t, "xa"+x(n))), n)
	}
	assert.Equal(t, []string{"bba" + x(19), "abb" + x(19), "aba" + x(19)}, labelsOf(setOf("bbb"+x(19), far), tables.Allocatable))

	// Here the variants do reach all the states.
	set := setOf(strings.Repeat("b", 40), far)
	_, err = set.Count()
	assert.ErrorIs(t, err, variants.ErrTooComplex)
	for label, want := range map[string]bool{strings.Repeat("a", 40): false, strings.Repeat("ab", 20): true} {
		_, found, err := set.Match(prepare(t, label))
		require.NoError(t, err)
		assert.Equal(t, want, found, label)
	}
}

func TestAContextWithManyStatesWorks(t *testing.T) {
	table := compile(t, `repertoire = ["a..y"]
equivalent = [["a", "b"]]
entry = [{char = "z", when = "r"}]
rule = [{name = "r", pattern = 'look-behind("a" any{20}) anchor'}]`)
	rest := strings.Repeat("x", 19) + "z"
	assert.False(t, table.Accepts(prepare(t, "ba"+rest)))
	assert.Equal(t, []string{"ab" + rest}, labelsOf(setOf("aa"+rest, table), tables.Allocatable))
}

func TestTooManyTriggersAreRefused(t *testing.T) {
	build := func(types int) error {
		source := &tables.Table{}
		for i := range types {
			kind := tables.VariantType(fmt.Sprint("type", i))
			source.Entries = append(source.Entries, tables.Entry{
				Chars: tables.Sequence(rune(0x4E00 + i)), Mappings: []tables.Mapping{{Target: "\u4E00", Type: kind}},
			})
			source.Actions = append(source.Actions, tables.Action{Disposition: "d", Trigger: tables.AnyVariant, Types: []tables.VariantType{kind}})
		}
		_, err := variants.Compile(source)
		return err
	}
	assert.NoError(t, build(62))
	assert.ErrorIs(t, build(63), variants.ErrTooComplex)
}

func TestALabelPastTheLimitIsRefused(t *testing.T) {
	// Each rule is small, but together they remember which of 20 letters a variant has.
	var rules, actions, letters []string
	for r := 'a'; r < 'a'+20; r++ {
		rules = append(rules, fmt.Sprintf(`{name = "has-%c", pattern = '"%c"'}`, r, r))
		actions = append(actions, fmt.Sprintf(`{disposition = "d%c", not_match = "has-%c"}`, r, r))
		letters = append(letters, fmt.Sprintf(`"%c"`, r))
	}
	table := compile(t, fmt.Sprintf("repertoire = ['a..z']\nequivalent = [[%s]]\nrule = [%s]\naction = [%s]",
		strings.Join(letters, ","), strings.Join(rules, ","), strings.Join(actions, ",")))
	set := setOf(strings.Repeat("a", 20), table)
	_, err := set.Count()
	assert.ErrorIs(t, err, variants.ErrTooComplex)
	assert.Empty(t, labelsOf(set, "da"))
	assert.ErrorIs(t, set.Err(), variants.ErrTooComplex)

	d, found, err := set.Match(prepare(t, strings.Repeat("b", 20)))
	require.NoError(t, err, "matching builds no states")
	assert.True(t, found)
	assert.Equal(t, tables.Disposition("da"), d)
}

func TestTooManyDerivationsAreRefused(t *testing.T) {
	// Each a may become b under any of 12 types, and the actions tell every mix apart.
	var mappings, rules, actions []string
	for i := range 12 {
		mappings = append(mappings, fmt.Sprintf(`{to = "b", type = "t%d", when = "r%d"}`, i, i))
		rules = append(rules, fmt.Sprintf(`{name = "r%d", pattern = 'any'}`, i))
		actions = append(actions, fmt.Sprintf(`{disposition = "blocked", any_variant = ["t%d"], not_match = "r0"}`, i))
	}
	table := compile(t, fmt.Sprintf("repertoire = ['b']\nentry = [{char = 'a', variants = [%s]}]\nrule = [%s]\naction = [%s]",
		strings.Join(mappings, ","), strings.Join(rules, ","), strings.Join(actions, ",")))
	_, err := setOf("aaa", table).Count()
	require.NoError(t, err)

	set := setOf("aaaaaaaa", table)
	_, err = set.Count()
	assert.ErrorIs(t, err, variants.ErrTooComplex)
	_, _, err = set.Match(prepare(t, "bbbbbbbb"))
	assert.ErrorIs(t, err, variants.ErrTooComplex)
	_, err = set.Overlap(setOf("bbbbbbbb", table))
	assert.ErrorIs(t, err, variants.ErrTooComplex)
}

func TestTooManyOpenContextsAreRefused(t *testing.T) {
	// Whether each aa is one entry depends on a character far ahead, so the guesses multiply.
	table := compile(t, `repertoire = ["b", "c"]
equivalent = [["b", "c"]]
entry = [{char = "a", when = "some-a"}, {char = "aa", when = "far"}, {char = "aaa", not_when = "far"}]
rule = [{name = "some-a", pattern = '"a"'}, {name = "far", pattern = 'anchor look-ahead(any{55} "c")'}]`)
	_, err := setOf(strings.Repeat("a", 62)+"b", table).Count()
	assert.ErrorIs(t, err, variants.ErrTooComplex)
	_, err = setOf(strings.Repeat("a", 63), table).Count()
	assert.NoError(t, err, "a label that no mapping touches builds no states")
	changes, err := setOf(strings.Repeat("a", 63), table).Changes(setOf(strings.Repeat("a", 63), table))
	assert.NoError(t, err, "not even to be compared")
	assert.Empty(t, changes)
}

func TestATableIsSharedByGoroutines(t *testing.T) {
	source := parse(t, `repertoire = ["a..z", "ß"]`+"\n"+`equivalent = [["ß", "ss"]]`)
	table, err := variants.Compile(source)
	require.NoError(t, err)
	clear(source.Entries)
	var wg sync.WaitGroup
	for range 8 {
		wg.Go(func() { assert.Len(t, labelsOf(setOf("ssssssss", table), tables.Allocatable), 33) })
	}
	wg.Wait()
}

func TestALabelWithNoVariantsBuildsNothing(t *testing.T) {
	table, name := compile(t, `repertoire = ["a..z", "ß"]`+"\n"+`equivalent = [["ß", "ss"]]`), prepare(t, "stets")
	assert.LessOrEqual(t, testing.AllocsPerRun(10, func() {
		set, _ := variants.Of(name, table)
		_, _ = set.Count()
		for range set.List(tables.Allocatable) {
			t.Fail()
		}
	}), 2.0, "the set, and the map of its counts")
}

func TestValidateAndKeyAllocateLittle(t *testing.T) {
	table := compile(t, `repertoire = ["a..z", "ß"]`+"\n"+`equivalent = [["ß", "ss"]]`)
	keyer, name := variants.NewKeyer(table), prepare(t, "maßstabssatz")
	assert.LessOrEqual(t, testing.AllocsPerRun(10, func() {
		_, _ = table.Validate(name)
		keyer.Key(name)
	}), 1.0)
}
