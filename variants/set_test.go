package variants_test

import (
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
	assert.ErrorIs(t, set.Err(), variants.ErrSearchLimit)
}

func TestListingGivesUpOnASparseSetToo(t *testing.T) {
	// Only the variants that end in ten letters a are names: one in 1,024.
	set := setOf(strings.Repeat("c", 30)+strings.Repeat("a", 10), compile(t, `repertoire = ["a..d", "・"]
equivalent = [["c", "d"], ["a", "・"]]`))
	assert.InDelta(t, 110, len(labelsOf(set, tables.Allocatable)), 10)
	assert.ErrorIs(t, set.Err(), variants.ErrSearchLimit)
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
