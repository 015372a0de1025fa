package variants_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

func first(n int, set *variants.Set, d tables.Disposition) (labels []string) {
	for v := range set.List(d) {
		if labels = append(labels, v.Name.Label()); len(labels) == n {
			break
		}
	}
	return labels
}

func TestListingSkipsWhatIDNARefusesWithoutTryingEach(t *testing.T) {
	for name, c := range map[string]struct {
		table, label string
		want         int // of the first 20
	}{
		"all too long":       {`repertoire = ["a", "á", "à"]` + "\n" + `equivalent = [["a", "á", "à"]]`, strings.Repeat("a", 63), 0},
		"the first too long": {`repertoire = ["s", "ß"]` + "\n" + `equivalent = [["ß", "ss"]]`, strings.Repeat("s", 63), 20},
		"disallowed":         {`repertoire = ["a", "☃"]` + "\n" + `equivalent = [["a", "☃"]]`, strings.Repeat("a", 40), 0},
		"mixed directions":   {`repertoire = ["a", "b", "U+05D0"]` + "\n" + `equivalent = [["a", "U+05D0"]]`, "b" + strings.Repeat("a", 40), 0},
		"a digit first":      {`repertoire = ["a", "1", "U+05D0"]` + "\n" + `equivalent = [["a", "U+05D0"]]`, "1" + strings.Repeat("a", 40), 0},
		"out of context":     {`repertoire = ["a", "U+200D"]` + "\n" + `equivalent = [["a", "U+200D"]]`, strings.Repeat("a", 40), 0},
	} {
		set := setOf(c.label, compile(t, c.table))
		assert.Len(t, first(20, set, tables.Allocatable), c.want, name)
		assert.NoError(t, set.Err(), name)
		counts, err := set.Count()
		require.NoError(t, err)
		assert.False(t, counts.Exact, name)
	}
}

func TestListingSaysWhenItGivesUp(t *testing.T) {
	// Every blocked variant ends in a hyphen, which shows only at its end.
	set := setOf(strings.Repeat("a", 30)+"z", compile(t, `repertoire = ["a", "b", "z", "-"]
equivalent = [["a", "b"]]
blocked = [["z", "-"]]`))
	assert.Empty(t, first(1, set, tables.Blocked))
	assert.Len(t, first(5, set, tables.Allocatable), 5)
	assert.ErrorIs(t, set.Err(), variants.ErrSearchLimit)
	assert.ErrorIs(t, set.ErrFor(tables.Blocked), variants.ErrSearchLimit)
	assert.NoError(t, set.ErrFor(tables.Allocatable))
}

func TestListingGivesUpOnASparseSetToo(t *testing.T) {
	// Only the variants that end in ten letters a are names: one in 1,024.
	set := setOf(strings.Repeat("c", 30)+strings.Repeat("a", 10), compile(t, `repertoire = ["a..d", "・"]
equivalent = [["c", "d"], ["a", "・"]]`))
	listed := labelsOf(set, tables.Allocatable)
	assert.InDelta(t, 20, len(listed), 10)
	assert.ErrorIs(t, set.Err(), variants.ErrSearchLimit)

	steps := set.Steps()
	assert.Equal(t, listed, labelsOf(set, tables.Allocatable), "it stops at the same variant")
	assert.Less(t, set.Steps()-steps, steps, "and knows that the search for the next is in vain")
}

func TestLargeCountsAreExactOnlyIfNothingCanBeRefused(t *testing.T) {
	for _, c := range []struct {
		sets, label string
		exact       bool
	}{
		{`["a", "b"]`, strings.Repeat("a", 63), true},
		{`["a", "á", "à"]`, "aaaa-aaaaa", true},
		{`["U+05D0", "U+05D1", "U+05D2"]`, "אאאא1אאאאא", true},
		{`["U+0915", "U+0916", "U+0917"], ["U+093E", "U+093F"]`, "काकाकाकाकाका", true},
		{`["a", "á"]`, strings.Repeat("a", 58), false},
		{`["a", "b", "-"]`, "zaaaaaaaaaz", false},
		{`["a", "b", "U+0301"]`, "zaaaaaaaaa", false},
		{`["a", "b", "U+05D0"]`, "aaaaaaaaa", false},
		{`["U+0627", "U+0628", "U+062A"], ["1", "U+0661"]`, "اااااااا11", false},
		{`["U+0928", "U+0916", "U+0917"], ["U+093E", "U+093C"]`, "खाखाखाखाखाखा", false},
	} {
		table := compile(t, `repertoire = ["a..z", "-", "1", "á", "à", "U+0301", "U+05D0..U+05D2", "U+0627..U+062A", "U+0661", "U+0915..U+093F"]
equivalent = [`+c.sets+`]`)
		set := setOf(c.label, table)
		counts, err := set.Count()
		require.NoError(t, err)
		require.Greater(t, counts.Total().BitLen(), 14, c.sets)
		assert.Equal(t, c.exact, counts.Exact, c.sets)
		if counts.Total().BitLen() < 18 {
			listed := len(labelsOf(set, tables.Allocatable))
			assert.Equal(t, c.exact, int64(listed) == counts.Total().Int64(), "%s lists %d", c.sets, listed)
		}
	}
}

func TestExactnessIsDecidedForEachDisposition(t *testing.T) {
	table := compile(t, `repertoire = ["a..z", "á", "ü", "☃"]
equivalent = [["ü", "ue", "☃"], ["c", "d"]]
blocked = [["a", "á"]]`)
	for label, want := range map[string]int64{
		strings.Repeat("a", 50) + "ue":                    1,         // tried, and one is refused
		strings.Repeat("a", 38) + strings.Repeat("c", 20): 1<<20 - 1, // none can be refused
	} {
		counts, err := setOf(label, table).Count()
		require.NoError(t, err)
		assert.Equal(t, want, counts.ByDisposition[tables.Allocatable].Int64(), label)
		assert.True(t, counts.ExactFor(tables.Allocatable), label)
		assert.True(t, counts.ExactFor(tables.Activated), label)
		assert.False(t, counts.ExactFor(tables.Blocked), label)
		assert.False(t, counts.Exact, label)
	}
	assert.False(t, variants.Counts{}.ExactFor(tables.Blocked))
}

func TestCountsOutgrowAWord(t *testing.T) {
	counts, err := setOf(strings.Repeat("a", 63), compile(t, `repertoire = ["a..z"]`+"\n"+`equivalent = [["a", "b", "c", "d", "e", "f", "g", "h"]]`)).Count()
	require.NoError(t, err)
	assert.Equal(t, "1"+strings.Repeat("f", 47), counts.Total().Text(16), "8^63 - 1")
}

// namesAmong appends every name that the choices for each code point give.
func namesAmong(found []string, prefix string, rest []rune, choices map[rune][]string) []string {
	if len(rest) == 0 {
		if isName(prefix) {
			found = append(found, prefix)
		}
		return found
	}
	for _, choice := range append([]string{string(rest[0])}, choices[rest[0]]...) {
		found = namesAmong(found, prefix+choice, rest[1:], choices)
	}
	return found
}

func TestListingsNearTheLongestLabelMissNothing(t *testing.T) {
	choices := map[rune][]string{
		'a': {"á", "α", "\u0430"}, 'o': {"ó", "\u043e"}, 'ß': {"ss", "β"}, 'ü': {"ú", "\u03cb"},
		'发': {"發", "髮"}, '干': {"乾", "幹", ""}, '系': {"係", "繫"}, '里': {"裡", "裏面"},
	}
	toml := `repertoire = ["b..n", "p..z", "é", "ú", "á", "α", "U+0430", "ó", "U+043E", "β", "U+03CB", "發", "髮", "乾", "幹", "係", "繫", "裡", "裏", "面", "一", "中", "台", "后", "历", "钟"]`
	for from, targets := range choices {
		toml += fmt.Sprintf("\n[[entry]]\nchar = '%c'\nvariants = [{to = '%s'}]", from, strings.Join(targets, "'}, {to = '"))
	}
	table := compile(t, toml)
	for _, c := range []struct {
		plain, varied     []rune
		shortest, longest int
	}{
		{[]rune("x"), []rune("aaaaoooßüé"), 46, 55},
		{[]rune("面一中台后历钟"), []rune("发干系里"), 27, 32},
	} {
		random := rand.New(rand.NewPCG(63, 1))
		sparse := 0
		for range 40 {
			label := make([]rune, c.shortest+random.IntN(1+c.longest-c.shortest))
			for i := range label {
				label[i] = c.plain[random.IntN(len(c.plain))]
			}
			for range 8 {
				label[random.IntN(len(label))] = c.varied[random.IntN(len(c.varied))]
			}
			set := setOf(string(label), table)
			if set == nil {
				continue
			}
			want, got := namesAmong(nil, "", label, choices), append(labelsOf(set, tables.Valid), string(label))
			slices.Sort(want)
			slices.Sort(got)
			require.Equal(t, slices.Compact(want), got)
			require.NoError(t, set.Err())
			if len(want) < 500 {
				sparse++
			}
		}
		assert.Greater(t, sparse, 3, string(c.varied))
	}
}

func TestACountThatCannotTryEachVariantIsAnUpperBound(t *testing.T) {
	// Each of three dispositions has 8,192 variants, and those that end in a hyphen are no names.
	set := setOf(strings.Repeat("é", 12)+strings.Repeat("ü", 35)+"xz", compile(t, `repertoire = ["è", "ü", "-", "a..c"]
entry = [
  {char = "é", variants = [{to = "è"}]},
  {char = "z", variants = [{to = "-"}]},
  {char = "x", variants = [{to = "a", type = "activated"}, {to = "b", type = "allocatable"}, {to = "c", type = "blocked"}]},
]`))
	counts, err := set.Count()
	require.NoError(t, err)
	assert.True(t, counts.ExactFor(tables.Activated))
	assert.Len(t, labelsOf(set, tables.Activated), int(counts.ByDisposition[tables.Activated].Int64()))
	assert.False(t, counts.ExactFor(tables.Blocked))
	assert.EqualValues(t, 8192, counts.ByDisposition[tables.Blocked].Int64())
	assert.NoError(t, set.Err(), "no listing that was asked for has stopped")
}

func TestVariantsThatARuleHasRefusedNeedNoStates(t *testing.T) {
	// Together the rules remember which of 20 letters a variant has, and any of them refuses it.
	rules, actions, letters := "", "", `"a", "z"`
	for r := 'b'; r < 'b'+20; r++ {
		rules += fmt.Sprintf(`{name = "has-%c", pattern = '"%c"'},`, r, r)
		actions += fmt.Sprintf(`{disposition = "invalid", match = "has-%c"},`, r)
		letters += fmt.Sprintf(`, "%c"`, r)
	}
	table := compile(t, fmt.Sprintf("repertoire = ['a..z']\nequivalent = [[%s]]\nrule = [%s]\naction = [%s]", letters, rules, actions))
	counts, err := setOf(strings.Repeat("a", 20), table).Count()
	require.NoError(t, err)
	assert.EqualValues(t, 1<<20-1, counts.Total().Int64())
}

func TestTheParentIsCarriedAlong(t *testing.T) {
	table := compile(t, `repertoire = ["a..z", "ü"]`+"\n"+`equivalent = [["ü", "ue"]]`)
	set := setOf("tür.münchen.example", table)
	for v := range set.List(tables.Allocatable) {
		assert.Equal(t, "tuer.xn--mnchen-3ya.example", v.Name.ASCII())
	}
	for other, want := range map[string]bool{"tuer.münchen.example": true, "tuer.muenchen.example": false, "tuer": false} {
		_, found, err := set.Match(prepare(t, other))
		require.NoError(t, err)
		overlaps, err := set.Overlap(setOf(other, table))
		require.NoError(t, err)
		assert.Equal(t, []bool{want, want}, []bool{found, overlaps}, other)
	}

	// A variant must fit in the whole name, too.
	parent := strings.Repeat("."+strings.Repeat("x", 61), 4)
	counts, err := setOf("tuer"+parent, table).Count()
	require.NoError(t, err)
	assert.Equal(t, variants.Counts{ByDisposition: counts.ByDisposition, Exact: true}, counts)
	assert.Empty(t, counts.ByDisposition)
}

func TestVariantsThatNameprepWouldChangeAreNoNames(t *testing.T) {
	name, err := charprep.Nameprep.Prepare("Füße")
	require.NoError(t, err)
	set, err := variants.Of(name, compile(t, `repertoire = ["a..z", "ü", "ß"]`+"\n"+`equivalent = [["ü", "ue"], ["ß", "ss"]]`))
	require.NoError(t, err)
	assert.Equal(t, []string{"fuesse"}, labelsOf(set, set.Dispositions()...))
}

func TestASetWithNoTableIsItsNameAlone(t *testing.T) {
	alone, err := variants.Of(prepare(t, "tuer"))
	require.NoError(t, err)
	counts, err := alone.Count()
	require.NoError(t, err)
	assert.Zero(t, counts.Total().Sign())
	assert.Empty(t, labelsOf(alone, tables.Valid))

	table := compile(t, `repertoire = ["a..z", "ü"]`+"\n"+`equivalent = [["ü", "ue"]]`)
	for label, want := range map[string]bool{"tür": true, "tor": false} {
		got, err := alone.Overlap(setOf(label, table))
		require.NoError(t, err)
		assert.Equal(t, want, got, label)
	}
}
