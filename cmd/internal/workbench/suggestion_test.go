package workbench_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/tablefile"
	"github.com/idnvar/idnvar/variants"
)

func forBuiltin(t testing.TB, lang string) *workbench.Source {
	if lang == "" {
		s, err := workbench.ForBuiltins(charprep.UTS46)
		require.NoError(t, err)
		return s
	}
	edition, err := builtin.ParseNewest(lang)
	require.NoError(t, err)
	table, err := workbench.Builtin(edition)
	require.NoError(t, err)
	return workbench.ForTables(charprep.UTS46, table)
}

func forTable(t *testing.T, table *tables.Table) *workbench.Source {
	compiled, err := variants.Compile(table)
	require.NoError(t, err)
	return workbench.ForTables(charprep.UTS46, workbench.Table{Compiled: compiled})
}

// assertMeant expects each text to be refused, with a suggestion or with none for "".
func assertMeant(t *testing.T, s *workbench.Source, cases map[string]string) {
	t.Helper()
	for typed, want := range cases {
		v := s.Judge(typed)
		if assert.Error(t, v.Err, typed) {
			assert.Equal(t, want, v.Refusal().Suggestion, typed)
		}
	}
}

func TestEveryApostropheIsTheLetter(t *testing.T) {
	for _, r := range "'’‘‛`´′＇ʹʻʽʾˈ΄՚ꞌ\"”‚ˀˮᑊ\u0315" {
		for _, lang := range []string{"uk", ""} {
			assertMeant(t, forBuiltin(t, lang), map[string]string{"М" + string(r) + "ясо.укр": "мʼясо.укр"})
		}
	}
	assertMeant(t, forBuiltin(t, "ru"), map[string]string{"м’ясо": ""})
	assertMeant(t, forBuiltin(t, "uk"), map[string]string{"'м'ясо'": "мʼясо", "ма’ма": ""})
	assertMeant(t, forTable(t, worktest.Table(t, `repertoire = ["a..z", "U+02BB", "U+05D0..U+05EA", "U+05F3", "U+05F4"]`)), map[string]string{
		"o‘zbek": "oʻzbek", "'okina": "ʻokina", "ג'ורג'": "ג׳ורג׳", `צה"ל`: "צה״ל",
	})
}

func TestWhatSurroundsANameIsDropped(t *testing.T) {
	for _, typed := range []string{
		"https://www.café.fr/menu", "HTTP://CAFÉ.FR", "https://jo:secret@shop.café.fr:8443/a@b?c=http://d.e#f", "//café.fr", "café.fr/",
		"www.café.fr/menu", "café.fr?q", "café.fr:80", "https:/café.fr", "https//café.fr", `http:\\café.fr\menu`, "sftp://café.fr",
		"https://caf%C3%A9.fr", "https://xn--caf-dma.fr./", "[menu](https://café.fr)", "ｈｔｔｐｓ：／／café．fr",
		"post@café.fr", "mailto:post@café.fr?subject=x", "Jo Doe <jo.doe@mail.café.fr>", "@café.fr", "post＠café.fr",
		`"café.fr"`, "« café.fr »,", "(café.fr)", "‘café.fr’", "*.café.fr", ".café.fr", "café..fr", "café,fr", "café . fr", "xn–caf-dma.fr",
	} {
		assertMeant(t, forBuiltin(t, "fr"), map[string]string{typed: "café.fr"})
		n := workbench.Normalize(charprep.UTS46, typed)
		assert.Equal(t, "café.fr", n.Refusal().Suggestion, typed)
	}
	assertMeant(t, forBuiltin(t, "fr"), map[string]string{
		"https://shop.café.co.uk": "café.co.uk", "https://www.café.co.example": "café.co.example", "https://www.café": "café",
		"https://www.grüße.fr": "", "AC/DC": "", "c@fé": "", "http://192.0.2.1/": "", "https://": "", "...": "", "a,b": "",
	})
}

func TestGapsBecomeHyphens(t *testing.T) {
	for _, gap := range []string{" ", "  ", "\t", "\u00A0", "\u3000", "‐", "‑", "‒", "–", "—", "―", "−", "_", " – ", " - ", "ー"} {
		assertMeant(t, forBuiltin(t, "fr"), map[string]string{"café" + gap + "crème.fr": "café-crème.fr"})
	}
	assertMeant(t, forBuiltin(t, ""), map[string]string{"-café-": "café", "ab--c": "ab-c", "abc--d e": "abc--d-e", "コ－ヒ－": "コーヒー"})
	assertMeant(t, forTable(t, worktest.Table(t, `repertoire = ["a..z"]`)), map[string]string{"a b": ""})
}

func TestLookalikesBecomeTheTablesOwn(t *testing.T) {
	for lang, cases := range map[string]map[string]string{
		"ru": {
			"мoсква": "москва", "cоль": "соль", "xopoшo": "хорошо", "Bода": "вода", "Hовый": "новый", "ëлка": "ёлка", "www.пример.рф": "пример.рф",
			"xn--o-jtbtr": "море", "coco": "", "мiр": "", "Rыба": "",
		},
		"uk": {"https://www.М’яco i xлiб.укр/": "мʼясо-і-хліб.укр", "киïв": "київ", "сыр": ""},
		"el": {"Nίκος": "νίκος", "λόγoς": "λόγος"},
		"de": {"straβe": "straße", "pаypаl": "paypal", "\u200Egrün\u200F": "grün", "œuf": "", "gmaiɩ": "", "ılık": "ilik", "café": "", "сосо": ""},
		"tr": {"DİYARBAKIR": "diyarbakır"},
		"ar": {"کتاب": "كتاب", "عربی": "عربي", "مُحَمَّد": "محمد", "كتـــاب": "كتاب"},
		"fa": {"مدرسة": "مدرسه", "کتاب١٢": "کتاب۱۲"},
		"":   {"мoсква": "москва", "pаypal": "paypal"},
	} {
		assertMeant(t, forBuiltin(t, lang), cases)
	}
	for table, cases := range map[string]map[string]string{
		`repertoire = ["U+0627..U+063A", "U+0641..U+0642", "U+0644..U+0648", "U+06A9", "U+06CC"]`: {"ايران": "ایران", "يك": "یک", "موسى": "موسی"},
		`repertoire = ["a..z", "ș", "ț", "ő"]`:                                                    {"Ştiinţa": "știința", "gyõr": "győr"},
		`repertoire = ["U+0D05..U+0D0C", "U+0D15..U+0D39", "U+0D4D", "U+0D7B"]`:                   {"അവന്\u200D": "അവൻ"},
		"repertoire = ['中', '国', '發', '髮']\nblocked = [['国', '國'], ['發', '髮', '发']]":              {"中國": "中国", "发": ""},
		`repertoire = ["a..z", "а..я"]
rule = [{name = "mixed", pattern = "([a..z] any* [а..я]) | ([а..я] any* [a..z])"}]
action = [{disposition = "invalid", match = "mixed"}]`: {"cоль": "соль", "рaypal": "paypal"},
	} {
		assertMeant(t, forTable(t, worktest.Table(t, table)), cases)
	}
}

func TestSlipsThatDependOnTheirPlace(t *testing.T) {
	for lang, cases := range map[string]map[string]string{
		"ar": {"مصطفی": "مصطفى", "یحیی": "يحيى", "المستشفی-العربی": "المستشفى-العربي", "موسی-عیسی": "موسى-عيسى", "علی": "علي"},
		"ru": {
			"за\u0301мок": "замок", "до\u0300м": "дом", "зáмок": "замок", "сѐло": "село", "café": "",
			"мoре.pф": "море.рф", "https://www.море.Pф/": "море.рф", "мoре.сom": "море.com", "мoре.pж": "море.pж",
		},
		"th": {"เเมว": "แมว", "เเละเรา": "และเรา", "เ": ""},
		"fr": {"l'été": "lété", "L’Oréal.fr": "loréal.fr", "q\u0301": ""},
		"":   {"за\u0301мок": "замок", "เเมว": "แมว", "o’neill": "oneill"},
	} {
		assertMeant(t, forBuiltin(t, lang), cases)
	}
	assertMeant(t, forTable(t, worktest.Table(t, `repertoire = ["U+0627..U+063A", "U+0641..U+0649"]
entry = [{char = "U+064A", not_when = "last"}]
rule = [{name = "last", pattern = "anchor look-ahead(end)"}]`)), map[string]string{"صینی": "صينى", "صيني": "صينى"})
}

func TestAZoneSuggestsOnlyWhatItAccepts(t *testing.T) {
	zone := worktest.Zone(t, "tables = ['de', 'ru']\nwithheld = ['a-b-c']\nmin_length = 4\n[[variant_zone]]\nname = 'рф'\ntables = ['ru']")
	assertMeant(t, workbench.ForZone(charprep.UTS46, zone), map[string]string{
		"grün tee": "grün-tee.x", "www.grün.x": "grün.x", "post@mail.grün.x": "grün.x", "cоль": "соль.x", "соль.pф": "соль.рф", "pаypal.рф": "paypal.рф",
		"grün tee.рф": "", "https://grün.other": "", "a b c": "", "a b": "",
	})
	assertMeant(t, workbench.ForZone(charprep.UTS46, zone, policy.Language("de")), map[string]string{"cоль": "", "grün tee": "grün-tee.x"})
}

func TestAStrictProfileSuggestsWhatItWouldHaveMapped(t *testing.T) {
	n := workbench.Normalize(charprep.IDNA2008, "Gru\u0308n。Example")
	assert.Equal(t, "grün.example", n.Refusal().Suggestion)
}

func TestTheQuestionNamesWhatCannotBeSeen(t *testing.T) {
	for typed, want := range map[string]string{
		"мoре":   "Did you mean море, with о (U+043E CYRILLIC SMALL LETTER O)?",
		"на ура": "Did you mean на-ура?",
		"mop":    "",
	} {
		v := forBuiltin(t, "ru").Judge(typed)
		assert.Equal(t, want, v.Refusal().Question())
	}
}

// Each real word gets the slips that its keyboard's neighbour would make.
func TestSlipsInRealWordsAreUndone(t *testing.T) {
	path := corpus.Glob(t, "tables/icann-2024/ar.xml")[0]
	table, _, err := tablefile.Read(t.Context(), path, tablefile.Options{})
	require.NoError(t, err)
	words, err := os.ReadFile(corpus.Glob(t, "bench/*arabic-script*")[0])
	require.NoError(t, err)
	s, slip, tried := forTable(t, table), strings.NewReplacer("\u064A", "\u06CC", "\u0643", "\u06A9", "-", " "), 0
	for word := range strings.FieldsSeq(string(words)) {
		if v := s.Judge(word); v.Registrable() && slip.Replace(word) != word {
			assertMeant(t, s, map[string]string{slip.Replace(word): strings.Replace(word, "موسي", "موسى", 1)}) // the list misspells it
			tried++
		}
	}
	assert.Greater(t, tried, 100)
}

func FuzzSuggestion(f *testing.F) {
	for _, seed := range []string{"м’ясo", "https://a@www.café.fr:1/", "xn–a", "\xff'", strings.Repeat("يoк'", 14)} {
		f.Add(seed)
	}
	s := forBuiltin(f, "")
	f.Fuzz(func(t *testing.T, text string) {
		if v := s.Judge(text); v.Err != nil && v.Refusal().Suggestion != "" {
			again := s.Judge(v.Refusal().Suggestion)
			assert.True(t, again.Registrable())
		}
	})
}

func BenchmarkRefusal(b *testing.B) {
	for name, c := range map[string]struct{ lang, text string }{
		"other script": {"de", "москва.example"}, "other language": {"de", "crème.example"}, "no table": {"", "ᚠᚢᚦᚨ.example"},
		"slip": {"ru", "мoсква.example"}, "slip, no table": {"", "мoсква.example"}, "address": {"fr", "https://www.café.fr/menu"},
	} {
		s := forBuiltin(b, c.lang)
		b.Run(name+"/bare", func(b *testing.B) {
			for b.Loop() {
				workbench.RefusalOf(s.Judge(c.text).Err)
			}
		})
		b.Run(name+"/suggesting", func(b *testing.B) {
			for b.Loop() {
				v := s.Judge(c.text)
				v.Refusal()
			}
		})
	}
}
