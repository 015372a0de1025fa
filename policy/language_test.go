package policy_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/internal/memstore"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/tables"
)

// aliased returns a zone with a table for each text, which has its tag and then its aliases.
func aliased(texts ...string) (c policy.Config) {
	c.Name = zt.Name("x").Parent()
	for _, text := range texts {
		words := strings.Fields(text)
		info := policy.TableInfo{Table: policy.Language(words[0])}
		for _, alias := range words[1:] {
			info.Aliases = append(info.Aliases, policy.Language(alias))
		}
		c.Tables, c.TableInfo = append(c.Tables, zt.Table(words[0], "ü activated ue")), append(c.TableInfo, info)
	}
	return c
}

func TestAliasesPickTables(t *testing.T) {
	zone := zt.Zone(t, aliased("und-Latn script", "und-Cyrl RUS ukr", "und-Hani Script", "und-Jpan script", "und-Kore script", "und-Arab script", "sv fi", "und-Grek Copt"))
	for want, tags := range map[policy.Language]string{
		"und-Latn": "de DE ger GER deu de-AT fr FRE fra alb baq cze dut ice mao may rum slo wel nob sr-Latn Latn",
		"und-Cyrl": "ru RU rus uk UKR ru-RU cyrl",
		"und-Hani": "zh CHI zho cmn yue zh-TW zh-Hans Hant",
		"und-Jpan": "ja JPN Kana",
		"und-Kore": "ko KOR Hang",
		"und-Arab": "ar ARA arb per fas ur pa-Arab",
		"sv":       "sv SWE fi FIN",
		"und-Grek": "Grek copt und-Copt",
		"":         "bg sr el gre th script xx mul zxx tlh qaa x-de und-DE de-Cyrl",
	} {
		for tag := range strings.FieldsSeq(tags) {
			e, err := zone.Evaluate(zt.Name("grün"), policy.Language(tag))
			if want == "" {
				assert.Equal(t, policy.CodeUnknownLanguage, policy.CodeOf(err), tag)
			} else if assert.NoError(t, err, tag) {
				assert.Equal(t, want, e.Tables()[0].Name, tag)
			}
		}
	}
}

func TestAnAliasPicksOneTable(t *testing.T) {
	for want, texts := range map[string][]string{
		"tables und-Latn and fr both claim the language GER":                {"und-Latn de", "fr GER"},
		"tables de and und-Latn both claim the language deu":                {"und-Latn deu", "de"},
		"tables und-Hani and und-Jpan both claim the language cmn":          {"und-Hani zh", "und-Jpan cmn"},
		"tables und-Latn and de both claim the languages of the script Lat": {"und-Latn script", "de script"},
		`the alias "german" of table de is not a language tag`:              {"de german"},
		`the alias "und" of table de is not a language tag`:                 {"de und"},
		"no language tag that says which script":                            {"tlh script"},
	} {
		_, err := policy.NewZone(aliased(texts...))
		assert.ErrorContains(t, err, want)
	}
	c := aliased("de de ger script script")
	zt.Zone(t, c)
	c.TableInfo[0].Table = "fr"
	_, err := policy.NewZone(c)
	assert.ErrorContains(t, err, `what is said of table "fr" applies to no table`)
}

func TestABundleOutlivesItsAlias(t *testing.T) {
	r := registry{t: t, store: &memstore.Store{}}.reload(aliased("und-Latn script"))
	assert.Equal(t, "grün gruen", r.create(ann, "grün", "GER"))
	require.NoError(t, r.Import(t.Context(), zt.Portfolio(1, func(int) policy.Existing {
		return policy.Existing{Name: zt.Name("süd"), Holder: ann, Languages: []policy.Language{"de", "FRE"}}
	}), nil))

	digest := r.Zone().Digest()
	r = r.reload(aliased("und-Latn"))
	assert.Equal(t, digest, r.Zone().Digest())
	r.refuses(zt.Apply(bob, "müde", "GER"), policy.CodeUnknownLanguage, "")
	got, err := r.Update(t.Context(), zt.Name("süd"), policy.Change{Op: policy.Add, Name: zt.Name("sued")})
	require.NoError(t, err)
	assert.Equal(t, r.Zone().Tables(), got.Bundle.Tables)
	b, err := r.Info(t.Context(), zt.Name("grün"))
	require.NoError(t, err)
	assert.Nil(t, r.Zone().Audit(b))
}

func TestEachParentHasItsOwnAliases(t *testing.T) {
	zone, err := readZone(t, `format = 1
name = "example"
tables = [{ builtin = "de", aliases = "lb", url = "https://nic.example/de" }]
[[variant_zone]]
name = "same"
[[variant_zone]]
name = "own"
tables = ["de", { builtin = "fr", aliases = ["lb"], policy_url = "http://nic.own/idn?v=2#fr" }]`)
	require.NoError(t, err)
	var got []string
	for _, parent := range zone.Parents() {
		got = append(got, fmt.Sprint(parent.TableInfo()))
	}
	assert.Equal(t, []string{
		"[{example de [lb] https://nic.example/de }]",
		"[{same de [lb] https://nic.example/de }]",
		"[{own de []  } {own fr [lb]  http://nic.own/idn?v=2#fr}]",
	}, got)
	again, err := policy.NewZone(zone.Config())
	require.NoError(t, err)
	assert.Equal(t, zone.Parents()[2].TableInfo(), again.Parents()[2].TableInfo())
}

func TestMistakesInTheBracesHaveTheirLines(t *testing.T) {
	_, err := readZone(t, `format = 1
name = "example"
tables = [
  { builtin = "de", aliases = "fr", url = "nic.example/de.xml" },
  { builtin = "fr", policy_url = "https://nic.example/a b" },
]
related = [{ builtin = "lookalikes", aliases = "ru" }]
[[variant_zone]]
name = "same"`)
	var mistakes tables.Mistakes
	require.ErrorAs(t, err, &mistakes)
	var got []string
	for _, m := range mistakes {
		got = append(got, fmt.Sprint(m.Line, " ", m.Problem))
	}
	assert.Equal(t, []string{
		"4 tables fr and de both claim the language fr",
		`4 "nic.example/de.xml" is not a web address`,
		`5 "https://nic.example/a b" is not a web address`,
		`7 unknown key "aliases"`,
	}, got)
}

func TestALanguageThatTheFileOverrulesIsAWarning(t *testing.T) {
	for stated, warnings := range map[string]int{`language = "und-Latn"`: 1, `language = "de"`: 0, "": 0} {
		zone, err := readZone(t, "format = 1\nname = 'example'\ntables = [{ file = 't.toml', language = 'ger' }]", "t.toml", "format = 1\nrepertoire = 'a..z'\n"+stated)
		require.NoError(t, err)
		if assert.Len(t, zone.Warnings(), warnings, stated); warnings > 0 {
			assert.Regexp(t, `zone.toml:3: warning: language = "de" is ignored.*und-Latn\n.*aliases = \["de"\]`, zone.Warnings()[0])
		}
	}
}
