package zoneshow

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

func show(t *testing.T, settings string) *Statement {
	if !strings.HasPrefix(settings, "tables") {
		settings = "tables = ['de']\n" + settings
	}
	return Zone(worktest.Zone(t, settings))
}

func prose(s *Statement) (text string) {
	for _, topic := range s.Topics {
		text += strings.Join(topic.Paragraphs, "\n") + "\n"
	}
	return text
}

// A setting that is added to a zone must get its sentence, and its line here.
func TestEverySettingIsStated(t *testing.T) {
	stated := map[string][][2]string{
		"Name":                 {{"profile = 'nameprep'", "ß into ss"}, {"profile = 'uts46'", "Capitals and full-width"}},
		"Tables":               {{"tables = ['de', 'zh-Hant']", "German (de) or Traditional Chinese (zh-Hant)"}},
		"BlockVariants":        {{"tables = ['de', {builtin = 'fr', variants = 'block'}]", "No variant is offered for a name in French"}, {"tables = [{builtin = 'de', variants = 'block'}]", "offers no variants"}},
		"Related":              {{"tables = ['de', 'ru']\nrelated = ['lookalikes']", "also related through"}, {"tables = ['de', 'ru']\nrelated = ['lookalikes']\nconflicts = 'first-come'", "keep no name for you"}},
		"VariantZones":         {{"[[variant_zone]]\nname = 'y'", "You may apply for it there"}, {"conflicts = 'block'\n[[variant_zone]]\nname = 'y'", "not even you"}},
		"Conflicts":            {{"conflicts = 'block'", "Nor can you register it as a separate"}, {"conflicts = 'first-come'", "anybody may register it"}},
		"RequireLanguage":      {{"require_language = true", "You must say which language"}},
		"RefuseASCII":          {{"accept_ascii = false", "cannot be registered as a domain"}},
		"MinLength":            {{"min_length = 3", "at least 3 characters"}, {"min_length = 3\nmax_length = 9", "at least 3 and at most 9"}},
		"MaxLength":            {{"max_length = 9", "at most 9 characters"}},
		"HolderIsRegistrar":    {{"holder = 'registrar'", "all the customers of one registrar"}},
		"RecommendAllocatable": {{"recommend_allocatable = true", "All the variants that your language offers"}},
		"StartReserved":        {{"variants_start = 'reserved'", "until you ask for that"}, {"variants_start = 'reserved'\nmax_active = 2", "At most 2 can be in the DNS"}},
		"RequireRecommended":   {{"unavailable_recommended = 'refuse'", "whole application is then refused"}},
		"MaxVariants":          {{"max_variants = 7", "at most 7 variants"}, {"max_variants = 0", "none can be added"}},
		"MaxActive":            {{"max_active = 2", "At most 2 variants of a domain"}, {"max_active = 0", "does not work as an address"}},
		"Withheld":             {{"withheld = ['nic']", "withheld names below"}},
		"RecommendNothing":     {{"recommend = false", "unless you ask for it"}},
		"TableInfo": {
			{"tables = [{builtin = 'de', aliases = ['lb', 'script']}]", "German (de) also applies if you name lb or any other language"},
			{"tables = [{builtin = 'de', url = 'https://nic.x/de.xml'}]", "table for German (de) is published at https://nic.x/de.xml"},
			{"tables = [{builtin = 'de', policy_url = 'https://nic.x/idn'}]", "policy for German (de) is published at https://nic.x/idn"},
		},
		"Lists":  {{worktest.List(t, "premium", "flag", "casino"), "further terms for the names on its list “premium”"}, {worktest.List(t, "ioc", "withhold", "olympic"), "Nobody may have a name on the registry's list “ioc”"}},
		"Review": {{"review = true", "reviews each application, and each variant"}},
	}
	usual := prose(show(t, ""))
	for field := range reflect.TypeFor[policy.Config]().Fields() {
		if field.Name == "NoTakeover" {
			continue // it is about servers, and no applicant's concern
		}
		assert.NotEmpty(t, stated[field.Name], "nothing is said of %s", field.Name)
		for _, c := range stated[field.Name] {
			assert.Contains(t, prose(show(t, c[0])), c[1])
			assert.NotContains(t, usual, c[1])
		}
	}
}

// outcomes gives "name holder stranger" for each other name of each example.
func outcomes(s *Statement) (all []string) {
	for _, e := range s.Examples {
		for _, o := range e.Others {
			all = append(all, fmt.Sprintf("%s: %s %s%s %v", e.Name.Unicode, o.Name.Unicode, o.Holder.As, o.Status, o.Stranger.Available))
		}
	}
	return all
}

func TestExamplesFollowTheSettings(t *testing.T) {
	for settings, want := range map[string]string{
		"":                             "grüße.x: gruesse.x provisionedactive false",
		"max_active = 0":               "grüße.x: gruesse.x provisionedreserved false",
		"max_variants = 0":             "grüße.x: gruesse.x domain false",
		"recommend_allocatable = true": "grüße.x: grüsse.x provisionedactive false",
		"conflicts = 'first-come'":     "grüße.x: grüsse.x variant true",
		"max_length = 5":               "grüße.x: gruesse.x  false",
		"tables = [{builtin = 'de', variants = 'block'}]":                           "grüße.x: gruesse.x  false",
		"[[variant_zone]]\nname = 'y'":                                              "grüße.x: grüße.y domain false",
		"conflicts = 'block'\n[[variant_zone]]\nname = 'y'":                         "grüße.x: grüße.y  false",
		"tables = ['de', 'ru']\nrelated = ['lookalikes']":                           "cope.x: соре.x  false",
		"tables = ['de', 'ru']\nrelated = ['lookalikes']\nconflicts = 'first-come'": "cope.x: соре.x domain true",
	} {
		assert.Contains(t, outcomes(show(t, settings)), want, settings)
	}
}

func TestNothingIsPromisedThatTheZoneDoesNotDo(t *testing.T) {
	const refusing = "max_variants = 0\nunavailable_recommended = 'refuse'\n"
	for _, c := range []struct{ settings, said, unsaid string }{
		{"", "third and fourth characters cannot both be hyphens", "No variant is offered"},
		{"tables = ['de', 'he']", "No variant is offered for a name in Hebrew", "for a name in German"},
		{"tables = ['he']", "Nor may you, since no variant is offered", "You may have it|change hands|comes? with"},
		{"tables = ['he']\nconflicts = 'first-come'", "Anybody may register a variant", "is yours only once"},
		{"tables = ['ko']\nwithheld = ['nic']", "No name here has a variant", "related|offer"},
		{"recommend = false", "Some you may ask for", "Some variants come|should come"},
		{"max_variants = 0", "as separate domains", "is refused|even as|at most 0"},
		{refusing, "A name is refused if", "You then get"},
		{refusing + "conflicts = 'block'", "A name is refused if", "separate domain"},
		{refusing + "recommend = false", "as separate domains", "is refused"},
	} {
		text := prose(show(t, c.settings))
		assert.Contains(t, text, c.said, c.settings)
		assert.NotRegexp(t, c.unsaid, text, c.settings)
	}
	refused := show(t, refusing).Refused[0]
	assert.Equal(t, "grüße.x too-many-variants", refused.Name.Unicode+" "+string(refused.Error.Code))
}

func TestICANNsLatinTableBringsNoVariant(t *testing.T) {
	text := prose(show(t, "tables = ['"+corpus.Path(t, "tables", "icann-2024", "und-Latn.xml")+"']"))
	assert.Contains(t, text, "No variant comes with your domain unless you ask for it")
	assert.NotContains(t, text, "should come with")
}

func TestAPairIsUnderOneHeading(t *testing.T) {
	var offers []Offer
	for _, v := range show(t, "tables = ['vi@2']").Tables[0].Variants {
		for _, r := range v.Replacements {
			if r.Chars == "oà" {
				offers = append(offers, v.Offer)
				assert.True(t, r.Limited)
			}
		}
	}
	assert.Equal(t, []Offer{Included}, offers)
}

func TestAnExampleIsAWordOrThereIsNone(t *testing.T) {
	for settings, want := range map[string]string{
		"tables = ['ru']":                               "ёж.x",
		"tables = ['ru']\nmin_length = 3":               "",
		"withheld = ['grüße']":                          "probestück.x",
		"tables = ['ja@2']\nrelated = ['lookalikes@2']": "櫻.x カメラ.x",
	} {
		var names []string
		for _, e := range show(t, settings).Examples {
			names = append(names, e.Name.Unicode)
		}
		assert.Equal(t, want, strings.Join(names, " "), settings)
	}
}

func TestEachRuleOfTheZoneIsShownRefusing(t *testing.T) {
	var got []string
	for _, r := range show(t, "accept_ascii = false\nrequire_language = true").Refused {
		got = append(got, string(r.Error.Code))
	}
	assert.Equal(t, []string{"ascii-refused", "language-required", "not-in-table"}, got)
	assert.Equal(t, "muenchen.x", show(t, "withheld = ['nic', 'münchen']").Refused[0].Name.Unicode)
}

func TestATableIsDescribed(t *testing.T) {
	name, err := charprep.IDNA2008.Prepare("x")
	require.NoError(t, err)
	zone, err := policy.NewZone(policy.Config{Name: name, Tables: []*tables.Table{worktest.Table(t, `language = "ca"
repertoire = ["c", "l", "ç", "-"]
equivalent = [["c", "ç"]]
blocked = [["c", "с"]]
entry = [{char = "·", when = "els", variants = [{to = "-", type = "blocked", when = "els"}, {to = "x"}]}]
rule = [{name = "els", pattern = 'look-behind("l") anchor look-ahead("l")', comment = "between two l"}, {name = "lll", pattern = '"lll"'}]
action = [{disposition = "invalid", match = "lll"}]
recommended = {"ç" = "c"}`)}})
	require.NoError(t, err)
	got := Zone(zone).Tables[0]
	assert.Equal(t, "Catalan (ca)", got.Title)
	assert.Equal(t, []Script{{"Latin", []tables.Sequence{"c", "l", "ç"}}, {"Digits and signs", []tables.Sequence{"-", "·"}}}, got.Scripts)
	assert.Equal(t, []Rule{
		{"The characters below may stand only in some places: between two l", []tables.Sequence{"·"}},
		{`A name must keep this rule: it must not match "lll", which is the pattern "lll"`, nil},
	}, got.Rules)
	assert.JSONEq(t, `[
		{"offer": "included", "replacements": [{"chars": "ç", "targets": ["c"]}]},
		{"offer": "on-request", "replacements": [{"chars": "c", "targets": ["ç"]}]},
		{"offer": "not-offered", "replacements": [{"chars": "c", "targets": ["с"]}, {"chars": "·", "targets": ["-"], "limited": true}]}
	]`, worktest.JSON(t, got.Variants))
}

func TestExamplesAgreeWithICANNsTables(t *testing.T) {
	paths := corpus.Glob(t, "tables/icann-2024/*.xml")
	s := show(t, "tables = ['"+strings.Join(paths, "', '")+"']")
	require.Greater(t, len(s.Examples), 20)
	for _, e := range s.Examples {
		for _, o := range e.Others {
			assert.False(t, o.Stranger.Available, o.Name.Unicode)
			assert.True(t, !o.Holder.Available || e.Language.gives(Included, OnRequest), o.Name.Unicode)
			assert.True(t, o.Status == "" || e.Language.gives(Included), o.Name.Unicode)
		}
	}
}
