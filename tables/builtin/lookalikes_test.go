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
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
	"github.com/idnvar/idnvar/variants"
)

func lookalikes(tb testing.TB) *tables.Table {
	tb.Helper()
	table, err := builtin.Lookalikes()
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
	return func(label string) variants.Key {
		name, err := charprep.IDNA2008.Prepare(label)
		require.NoError(tb, err)
		return k.Key(name)
	}
}

func TestLookalikes(t *testing.T) {
	table := lookalikes(t)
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

func TestLookalikesKeepTheLettersOfOneScriptApart(t *testing.T) {
	all := readingsOf(lookalikes(t))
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
	assert.Equal(t, variants.Key(ascii), keyer(t, lookalikes(t))(ascii))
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
	var first, newest []*tables.Table
	for _, e := range builtin.Editions() {
		table := edition(t, e.String())
		if e.Number == 1 {
			first = append(first, table)
		}
		if e == e.Newest() {
			newest = append(newest, table)
		}
	}
	for name, in := range map[string][]*tables.Table{"First": first, "Newest": newest} {
		assertDocumented(t, "| %s editions | %.2f | %.2f |", name, perKey(in...), perKey(append(in, lookalikes(t))...))
	}
}

func TestParseLookalikes(t *testing.T) {
	for text, want := range map[string]string{"lookalikes": "lookalikes", "Lookalikes @ 1": "lookalikes"} {
		table, err := builtin.ParseLookalikes(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, table.Name())
	}
	for _, text := range []string{"lookalikes@", "lookalikes@0", "lookalikes@9", "lookalikes@1@1", "de", "de@1", ""} {
		_, err := builtin.ParseLookalikes(text)
		assert.ErrorIs(t, err, builtin.ErrNoTable, text)
	}
}
