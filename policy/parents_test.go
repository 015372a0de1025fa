package policy_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/policy/sqlstore"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/tablefile"
)

func groupsOf(t *testing.T, zone *policy.Zone, labels ...string) (all []string) {
	grouper := zone.NewGrouper()
	for _, name := range names(labels...) {
		grouper.Add(name)
	}
	for _, group := range zt.Collect(t, grouper.Groups(t.Context())) {
		all = append(all, strings.ReplaceAll(fmt.Sprint(group), ".example", ""))
	}
	return all
}

func TestTwoASCIINamesThatOnlyMeetInAThirdAreUnrelated(t *testing.T) {
	r := newRegistry(t, with(zt.Table("en", "w blocked vv")))
	r.create(ann, "vvax")
	r.refuses(zt.Apply(bob, "wax"), policy.CodeRelated, "vvax")

	var crowd []string // enough on the key to be listed, not compared
	for i := range 40 {
		crowd = append(crowd, strings.Repeat("e", i+1)+"gst")
	}
	zone := zt.Zone(t, with(zt.Table("de", "ue allocatable ü", "u allocatable ü", "g allocatable gu")))
	for _, more := range [][]string{nil, crowd} {
		assert.Empty(t, groupsOf(t, zone, append(more, "gust", "guest")...))
		assert.Equal(t, []string{"[gust guest güst]"}, groupsOf(t, zone, append(more, "gust", "guest", "güst")...))
		assert.Equal(t, []string{"[gst gust]"}, groupsOf(t, zone, append(more, "gst", "gust")...))
	}
}

func TestNoTwoEnglishWordsAreRelated(t *testing.T) {
	text, err := os.ReadFile("/usr/share/dict/american-english")
	if err != nil {
		t.Skip("Debian's wamerican is not installed")
	}
	var words []string
	for word := range strings.FieldsSeq(strings.ToLower(string(text))) {
		if strings.Trim(word, "abcdefghijklmnopqrstuvwxyz") == "" {
			words = append(words, word)
		}
	}
	require.Greater(t, len(words), 70_000)
	for _, parse := range []func(string) (builtin.Edition, error){builtin.ParseEdition, builtin.ParseNewest} {
		var editions []string
		for _, tag := range builtin.Languages() {
			edition, err := parse(tag.String())
			require.NoError(t, err)
			editions = append(editions, fmt.Sprintf("%q", edition))
		}
		zone, err := readZone(t, "format = 1\nname = 'example'\nrelated = ['lookalikes']\ntables = ["+strings.Join(editions, ",")+"]")
		require.NoError(t, err)
		assert.Empty(t, groupsOf(t, zone, words...))
	}
}

func TestRelatedTablesRelateAndDoNothingElse(t *testing.T) {
	zone, err := readZone(t, "format = 1\nname = 'example'\ntables = ['de', 'ru', 'el']\nrelated = ['lookalikes']")
	require.NoError(t, err)
	r := newRegistry(t, zone.Config())
	for latin, other := range map[string]string{"coco-1": "сосо-1", "opo": "ορο"} {
		assert.Equal(t, latin, r.create(ann, latin))
		r.refuses(zt.Apply(bob, other), policy.CodeRelated, latin)
		r.refuses(zt.Apply(ann, other), policy.CodeNotAllocatable, latin)
	}
	r.refuses(zt.Apply(ann, "aс"), policy.CodeInvalid, "")
	r.refuses(zt.Apply(ann, "free", "lookalikes"), policy.CodeUnknownLanguage, "")
	assert.Len(t, zone.Tables(), 3)
}

func TestARelatedTableOfSeveralLanguagesIsKnownByItsFile(t *testing.T) {
	common, _, err := tablefile.Parse("common.xml", []byte(`<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
		<meta><language>th</language><language>und-Cyrl</language></meta>
		<data><char cp="006F"><var cp="043E"/></char><char cp="043E"><var cp="006F"/></char></data></lgr>`), tablefile.Options{})
	require.NoError(t, err)
	zone, err := readZone(t, "format = 1\nname = 'example'\ntables = ['de']\nrelated = ['fr', 'lookalikes']")
	require.NoError(t, err)
	c := zone.Config()
	c.Related = append(c.Related, common)
	zone, err = policy.NewZone(c)
	require.NoError(t, err)

	var names []string
	for _, table := range zone.Relating() {
		names = append(names, table.Name())
	}
	assert.Equal(t, []string{"de", "fr", "lookalikes", "common.xml"}, names)
	assert.Len(t, common.Meta.Languages, 2, "the caller's table is left as it was")
}

func TestATableWhoseVariantsAreBlocked(t *testing.T) {
	zone, err := readZone(t, "format = 1\nname = 'example'\ntables = [{ builtin = 'de', variants = 'block' }, 'fr']")
	require.NoError(t, err)
	r := newRegistry(t, zone.Config())
	assert.Equal(t, "grün", r.create(ann, "grün", "de"))
	r.refusesUpdate(policy.CodeNotAllocatable, "grün", "grün", "add gruen")
	r.refuses(zt.Apply(ann, "gruen"), policy.CodeNotAllocatable, "grün")
	r.refuses(zt.Apply(bob, "gruen"), policy.CodeRelated, "grün")
	assert.Equal(t, "café cafe", r.create(ann, "café", "fr"))
}

func withSecondParent(c policy.Config, in ...*tables.Table) policy.Config {
	c.VariantZones = []policy.VariantZone{{Name: zt.Name("two"), Tables: in}}
	return c
}

func TestOneHolderAcrossParents(t *testing.T) {
	c := withSecondParent(policy.Config{Withheld: names("thé")}, zt.Table("sv", "ü", "é", "è"))
	r := newRegistry(t, c)
	r.create(ann, "café", "fr")
	for _, label := range []string{"café", "cafe", "cafè"} {
		r.refuses(zt.Apply(bob, label+".two"), policy.CodeRelated, "café")
	}
	r.refuses(zt.Apply(ann, "cafè.two"), policy.CodeNotAllocatable, "café")
	r.refuses(zt.Apply(ann, "café.two", "fr"), policy.CodeUnknownLanguage, "")
	r.refuses(zt.Apply(ann, "süß.two"), policy.CodeInvalid, "")
	r.refuses(zt.Apply(ann, "the.two"), policy.CodeWithheld, "thé")
	r.refusesUpdate(policy.CodeNotVariant, "café", "café", "add cafe.two")
	r.create(ann, "café.two", "sv")
	r.create(ann, "cafe.two")
	moved, err := r.ChangeHolder(t.Context(), zt.Name("cafe.two"), bob)
	require.NoError(t, err)
	assert.Equal(t, []string{"bob: cafe", "bob: café", "bob: café"}, describe(moved))

	assert.Equal(t, []string{"[café cafe.two]", "[a a.two]"}, groupsOf(t, r.Zone(), "café", "a", "cafe.two", "a.two", "a.three"))
}

func TestTheOldestDomainUnderAnyParentSaysWhatIsAllocatable(t *testing.T) {
	c := withSecondParent(with(zt.Table("sv", "o allocatable ö", "o allocatable ô", "o blocked ø", "ö blocked ô", "ö allocatable ø")))
	start := func(r registry) registry {
		r.create(ann, "o.two", "sv")
		r.create(ann, "ö", "sv")
		r.refuses(zt.Apply(ann, "ø", "sv"), policy.CodeNotAllocatable, "o")
		return r
	}
	onEachDatabase(t, func(t *testing.T, store *sqlstore.Store) {
		start(registry{t: t, store: store}.reload(c)).create(ann, "ô", "sv")
	})
	// A store that cannot say which is the older needs both to agree.
	start(newRegistry(t, c)).refuses(zt.Apply(ann, "ô", "sv"), policy.CodeNotAllocatable, "ö")
}

func TestVariantZonesInAZoneFile(t *testing.T) {
	zone, err := readZone(t, `format = 1
name = "中国"
tables = [{ builtin = "zh-Hans@2", variants = "block" }]
withheld = ["nic.中國"]

[[variant_zone]]
name = "中國"
tables = ["zh-Hant"]

[[variant_zone]]
name = "Example."`)
	require.NoError(t, err)
	var got []string
	for _, parent := range zone.Parents() {
		got = append(got, fmt.Sprint(parent.Name(), " ", parent.Tables()[0].Name))
	}
	assert.Equal(t, []string{"中国 zh-Hans", "中國 zh-Hant", "example zh-Hans"}, got)
	assert.Equal(t, languages{"zh-Hans"}, zone.Config().VariantZones[1].BlockVariants)
	assert.Equal(t, "中國", zone.For(prepare(t, charprep.IDNA2008, "a.中國")).Name().Unicode())
	_, err = zone.Validate(zt.Name("nic"))
	assertRefusal(t, err, policy.CodeWithheld, "nic")
	_, err = zone.Validate(prepare(t, charprep.IDNA2008, "a.test"))
	assert.ErrorContains(t, err, "not directly under 中国 or 中國 or example")

	head := "format = 1\nname = 'example'\ntables = ['de']\n"
	var many []string
	for i := range 33 {
		many = append(many, fmt.Sprintf("[[variant_zone]]\nname = 'z%d'\n", i))
	}
	for text, want := range map[string]string{
		head + "[[variant_zone]]\nname = 'EXAMPLE'":                                   `:5: zone example is named twice`,
		head + "[[variant_zone]]\ntables = ['fr']":                                    `:4: "name" is missing`,
		head + "[[variant_zone]]\nname = 'b'\ntables = []":                            `:6: the variant zone has no tables`,
		head + "[[variant_zone]]\nname = 'b'\ntables = ['fr', 'fre']":                 `:6: two tables are both called "fr"`,
		head + "[[variant_zone]]\nname = 'b'\nconflicts = 'block'":                    `:6: "conflicts" does not belong`,
		head + strings.Join(many, ""):                                                 `:69: there are 33 variant zones`,
		head + "related = ['lookalike']":                                              `:4: there is no built-in table "lookalike"\n.*lookalikes`,
		head + "related = [{ builtin = 'fr', variants = 'block' }]":                   `:4: unknown key "variants"`,
		"format = 1\nname = 'a'\ntables = ['lookalikes']":                             `:3: "lookalikes" relates names.*\n.*related =`,
		"format = 1\nname = 'a'\ntables = ['de@9']":                                   `:3: .*"de@9"`,
		"format = 1\nname = 'a'\ntables = [{ file = 'de' }]":                          `:3: .*\n.*builtin = "de"`,
		"format = 1\nname = 'a'\ntables = [{ builtin = 'de', variants = 'blocked' }]": `:3: .*\n.*"block"`,
	} {
		_, err := readZone(t, text)
		assert.Regexp(t, want, err)
		assert.Len(t, err, 1, "%v", err)
	}
	_, err = readZone(t, head+strings.Join(slices.Delete(many, 0, 1), ""))
	assert.NoError(t, err)
}

func TestAZoneGivesItsTablesBackWhole(t *testing.T) {
	large, err := builtin.Lookup(language.Chinese)
	require.NoError(t, err)
	zone := zt.Zone(t, withSecondParent(policy.Config{Tables: []*tables.Table{large, zt.German()}, Related: []*tables.Table{large}}))
	assert.Empty(t, zone.Outline().Tables[0].Entries)
	c := zone.Config()
	assert.Equal(t, []*tables.Table{large, zt.German(), large}, append(c.Tables, c.Related...))
	assert.Same(t, c.Tables[0], c.VariantZones[0].Tables[0])
}
