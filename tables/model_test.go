package tables_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
)

func TestDigest(t *testing.T) {
	const text = header + `equivalent = [["a", "b"]]
entry = [{ char = "c", tags = ["t"], when = "r", variants = [{ to = "d", type = "x" }, { to = "e" }] }]
class = [{ name = "k", pattern = "tag(t)" }]
rule = [{ name = "r", pattern = 'start k+ "z" property(gc:L)' }]
action = [{ disposition = "blocked", any_variant = ["x", "y"] }, { disposition = "valid", match = "r" }]
`
	digest := parse(t, text).Digest()
	assert.Equal(t, tables.Digest("34d62d382fd565689b73d814af176c836175a15aa221b3ba121ac34aac3f531c"), digest, "registries have stored this")

	edited := func(old, replacement string) tables.Digest {
		require.Contains(t, text, old)
		return parse(t, strings.ReplaceAll(text, old, replacement)).Digest()
	}
	for old, replacement := range map[string]string{
		"'a..z'":     "'n..z', 'a', 'b..m'",
		"format = 1": "format = 1\nversion = '2'\nlanguage = 'de'\nexample = [{ label = 'a' }]",
		`"r"`:        `"renamed"`,
		`["a", "b"]`: `["b", "a"]`,
		`["x", "y"]`: `["y", "x"]`,
		`["t"]`:      `["unused", "t"], comment = "c"`,
		"tag(t)":     "[c]",
	} {
		assert.Equal(t, digest, edited(old, replacement), replacement)
	}
	for old, replacement := range map[string]string{
		"'a..z'": "'a..y'", "equivalent": "blocked", "when": "not_when", `["t"]`: `["u"]`, `to = "d"`: `to = "f"`,
		`type = "x"`: `type = "y"`, "k+": "k*", `"z"`: `"y"`, "gc:L": "gc:M", "start ": "", "any_variant": "all_variants",
		`"valid"`: `"invalid"`, "match": "not_match", `["x", "y"]`: `["x"]`,
	} {
		assert.NotEqual(t, digest, edited(old, replacement), replacement)
	}
}

func TestCheckOfWhatOnlyAProgramCanBuild(t *testing.T) {
	rule := func(sub ...tables.Expr) []tables.Definition {
		return []tables.Definition{{Name: "r", Expr: tables.Expr{Op: tables.OpSequence, Sub: sub}}}
	}
	for want, table := range map[string]tables.Table{
		"not UTF-8":          {Entries: []tables.Entry{{Chars: "\xFF"}}},
		"not characters":     {Entries: []tables.Entry{{Chars: "\uD7FF", Last: 0xE000}}},
		"not a range":        {Entries: []tables.Entry{{Chars: "\uE000", Last: 0x110000}}},
		"names no rule":      {Entries: []tables.Entry{{Chars: "b", Context: tables.Condition{Not: true}}}},
		"not a date":         {Meta: tables.Meta{ValidityEnd: "soon"}},
		"no operator 0":      {Rules: rule(tables.Expr{})},
		"from -1":            {Rules: rule(tables.Expr{Op: tables.OpAny, Count: &tables.Count{Min: -1, Max: 2}})},
		"must be a sequence": {Rules: []tables.Definition{{Name: "r", Expr: tables.Expr{Op: tables.OpAny}}}},
		"test of variants":   {Actions: []tables.Action{{Disposition: tables.Valid, Types: []tables.VariantType{"x"}}}},
	} {
		table.Entries = append(table.Entries, tables.Entry{Chars: "a"})
		tabletest.RequireMistake(t, table.Check(), 0, want)
	}
}

func TestNestingIsCountedThroughReferences(t *testing.T) {
	chain := func(n int) []byte {
		text := header + "[[rule]]\nname = 'r0'\npattern = 'any'\n"
		for i := range n {
			text += fmt.Sprintf("[[rule]]\nname = 'r%d'\npattern = 'r%d r%[2]d'\n", i+1, i)
		}
		return []byte(text)
	}
	table, err := tables.Parse("t.toml", chain(31))
	require.NoError(t, err)
	assert.Len(t, table.Digest(), 64, "two billion leaves must not be visited")
	_, err = tables.Parse("t.toml", chain(32))
	tabletest.RequireMistake(t, err, 101, "more than 64 deep")
}

func TestName(t *testing.T) {
	assert.Equal(t, "t.toml", (&tables.Table{File: "zones/t.toml"}).Name())
	assert.Equal(t, "de", parse(t, header+"language = ['ger', 'fr']").Name())
}

func TestMatchLanguage(t *testing.T) {
	for _, c := range [][3]string{
		{"de-AT", "fr de-DE de", "de"},
		{"de-AT", "de de-AT", "de-AT"},
		{"de", "fr de-CH", "de-CH"},
		{"de", "nl en und-Latn", ""},
		{"zh-TW", "zh zh-Hans zh-Hant", "zh-Hant"},
		{"zh-TW", "zh-Hans zh", "zh"},
		{"zh-TW", "zh-Hans", ""},
		{"zh-TW", "zh-Hant zh-Hant-TW", "zh-Hant-TW"},
		{"zh", "zh-Hans zh", "zh"},
		{"zh", "zh-Hant", "zh-Hant"},
		{"zh-CN", "zh-Latn zh-Hani", "zh-Hani"},
		{"ko", "ko-Latn ko-Hang", "ko-Hang"},
		{"yi", "yi-Hebr", "yi-Hebr"},
		{"sr-Latn", "sr-Cyrl", ""},
		{"he", "iw", "iw"},
		{"und-Cyrl", "ru und-Latn und-Cyrl", "und-Cyrl"},
		{"ru", "und-Cyrl", ""},
		{"und", "en und-Latn", ""},
	} {
		var have []language.Tag
		for tag := range strings.FieldsSeq(c[1]) {
			have = append(have, language.Raw.MustParse(tag))
		}
		got := ""
		if i, ok := tables.MatchLanguage(language.MustParse(c[0]), have); ok {
			got = have[i].String()
		}
		assert.Equal(t, c[2], got, "%s among %s", c[0], c[1])
	}
}
