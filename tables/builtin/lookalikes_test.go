package builtin_test

import (
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
	"github.com/idnvar/idnvar/variants"
)

func lookalikes(tb testing.TB, edition string) *tables.Table {
	tb.Helper()
	table, err := builtin.ParseLookalikes(edition)
	require.NoError(tb, err)
	return table
}

// readings holds what each letter of a table may be rewritten to.
type readings map[rune][]rune

func readingsOf(table *tables.Table) readings {
	all := readings{}
	for _, e := range table.Entries {
		for _, m := range e.Mappings {
			from := []rune(e.Chars)[0]
			all[from] = append(all[from], []rune(m.Target)...)
		}
	}
	return all
}

func (all readings) meet(a, b rune) bool {
	return slices.ContainsFunc(append([]rune{a}, all[a]...), func(r rune) bool { return r == b || slices.Contains(all[b], r) })
}

func (all readings) relate(a, b string) bool { return slices.EqualFunc([]rune(a), []rune(b), all.meet) }

func compile(tb testing.TB, table *tables.Table) *variants.Table {
	tb.Helper()
	compiled, err := variants.Compile(table)
	require.NoError(tb, err)
	return compiled
}

func keyer(tb testing.TB, in ...*tables.Table) func(label string) variants.Key {
	tb.Helper()
	var compiled []*variants.Table
	for _, table := range in {
		compiled = append(compiled, compile(tb, table))
	}
	k := variants.NewKeyer(compiled...)
	return func(label string) variants.Key { return k.Key(prepare(tb, label)) }
}

func prepare(tb testing.TB, text string) charprep.Name {
	tb.Helper()
	name, err := charprep.IDNA2008.Prepare(text)
	require.NoError(tb, err)
	return name
}

func TestLookalikes(t *testing.T) {
	table, err := builtin.Lookalikes()
	require.NoError(t, err)
	assert.Equal(t, "lookalikes", table.Name())
	assert.Empty(t, table.Meta.Languages)
	tabletest.RequireExamples(t, table)

	all := readingsOf(table)
	for pair := range strings.FieldsSeq("apple/аррӏе yahoo/уаһоо opo/ορο no/ոօ coco/сосо орех/opex ορο/оро noël/поёӏ " +
		"kilo/кіӏо ókapi/όκαρι kapı/καρι wow/աօա you/γου coy/соү टग/ਟਗ రజ/ರಜ ยาว/ຍາວ タロ/夕口") {
		a, b, _ := strings.Cut(pair, "/")
		assert.True(t, all.relate(a, b), pair)
	}
	for pair := range strings.FieldsSeq("mail/mall ус/үс sık/sik ёж/еж ηχο/πχο дом3/домз mup/мир") {
		a, b, _ := strings.Cut(pair, "/")
		assert.False(t, all.relate(a, b), pair)
	}
}

func TestSecondLookalikesInAZone(t *testing.T) {
	tabletest.RequireExamples(t, lookalikes(t, "lookalikes@2"))
	for edition, want := range map[string]bool{"lookalikes": false, "lookalikes@2": true} {
		zone, err := policy.ParseZone(t.Context(), "zone.toml", []byte("format = 1\nname = 'x'\ntables = ['de']\nrelated = ['"+edition+"']"))
		require.NoError(t, err)
		related := func(pair string) bool {
			a, b, _ := strings.Cut(pair, "/")
			found, err := zone.Related(prepare(t, a+".x"), prepare(t, b+".x"))
			require.NoError(t, err)
			return found
		}
		for pair := range strings.FieldsSeq("gmail/gmaiɩ gmail/gmaɩl gmail/gmaıl you/ɣoʋ paypal/pɑypal pico/рӏсо oo/σσ") {
			assert.Equal(t, want, related(pair), "%s under %s", pair, edition)
		}
		for pair := range strings.FieldsSeq("mail/mall mäil/mäll ус/үс σο/οσ") {
			assert.False(t, related(pair), "%s under %s", pair, edition)
		}
	}
}

func TestLookalikesNeverJoinTwoASCIICharacters(t *testing.T) {
	all := readingsOf(lookalikes(t, "lookalikes@2"))
	for a := range rune(utf8.RuneSelf) {
		for b := range a {
			assert.False(t, all.meet(a, b), "%c and %c", a, b)
		}
	}
}

func TestLookalikesKeepTheLettersOfOneScriptApart(t *testing.T) {
	all := readingsOf(lookalikes(t, "lookalikes"))
	var same []string
	for a := range all {
		assert.Equal(t, ucd.PValid, ucd.Lookup(a).IDNA, "%U", a)
		for b := range all {
			if a < b && ucd.Script(a) == ucd.Script(b) && all.meet(a, b) {
				same = append(same, string(a)+string(b))
			}
		}
	}
	assert.ElementsMatch(t, []string{"gɡ", "kĸ", "ѡԝ", "ǝə"}, same)
}

// Names with different keys are never related, by any chain of look-alikes.
func TestLookalikesLeaveASCIIKeysAlone(t *testing.T) {
	const ascii = "abcdefghijklmnopqrstuvwxyz-0123456789"
	assert.Equal(t, variants.Key(ascii), keyer(t, lookalikes(t, "lookalikes"))(ascii))
}

// The other tables have mappings too, and a chain through both could join letters.
func TestWordsPerKey(t *testing.T) {
	text, err := os.ReadFile("/usr/share/dict/american-english")
	if err != nil {
		t.Skip("install Debian's wamerican")
	}
	words := slices.DeleteFunc(strings.Fields(string(text)), func(word string) bool {
		return strings.ContainsFunc(word, func(r rune) bool { return r < 'a' || r >= utf8.RuneSelf })
	})
	perKey := func(in ...*tables.Table) float64 {
		key, keys := keyer(t, in...), map[variants.Key]bool{}
		for _, word := range words {
			keys[key(word)] = true
		}
		return float64(len(words)) / float64(len(keys))
	}
	var newest []*tables.Table
	for _, e := range builtin.Editions() {
		if e == e.Newest() {
			newest = append(newest, edition(t, e.String()))
		}
	}
	assertDocumented(t, "%.2f words of `wamerican` share a key, and %.2f without it", perKey(append(newest, lookalikes(t, "lookalikes@2"))...), perKey(newest...))
}

func TestParseLookalikes(t *testing.T) {
	for text, want := range map[string]string{"lookalikes": "lookalikes", "Lookalikes @ 1": "lookalikes", "LOOKALIKES@2": "lookalikes@2"} {
		table, err := builtin.ParseLookalikes(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, table.Name())
	}
	for _, text := range []string{"lookalikes@", "lookalikes@0", "lookalikes@9", "lookalikes@1@1", "de", "de@1", ""} {
		_, err := builtin.ParseLookalikes(text)
		assert.ErrorIs(t, err, builtin.ErrNoTable, text)
	}
}
