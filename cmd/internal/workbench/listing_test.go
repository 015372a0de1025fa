package workbench_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/policy"
)

func member(t *testing.T, l workbench.Listing, name string) string {
	var members map[string]json.RawMessage
	require.NoError(t, json.Unmarshal(l.AppendJSON(nil, nil), &members))
	return string(members[name])
}

func TestCreate(t *testing.T) {
	const gruen = `"unicode":"gruen.x","ascii":"gruen.x"`
	for settings, want := range map[string]string{
		"":                            `{"available":true,"variants":[{` + gruen + `,"status":"active"}],"left_out":[],"truncated":false,"review":false}`,
		"max_active = 0":              `"variants":[{` + gruen + `,"status":"reserved"}]`,
		"variants_start = 'reserved'": `"variants":[{` + gruen + `,"status":"reserved"}]`,
		"max_variants = 0":            `"variants":[],"left_out":[],"truncated":true`,
		"max_length = 4":              `"variants":[],"left_out":[{` + gruen + `,"error":{"code":"too-long"`,
		"review = true":               `"review":true`,
		"max_length = 4\nunavailable_recommended = 'refuse'": `{"available":false,"error":{"code":"recommended-unavailable"`,
	} {
		l := workbench.ForZone(charprep.UTS46, worktest.Zone(t, "tables = ['de']\n"+settings)).List("grün", 5)
		assert.Contains(t, member(t, l, "create"), want, settings)
		assert.Equal(t, !strings.Contains(settings, "refuse"), l.Passed(), settings)
	}
}

func TestKeptNamesAreRefusedToStrangersAndInNoOwnSet(t *testing.T) {
	s := workbench.ForZone(charprep.UTS46, worktest.Zone(t, "tables = ['de', 'fr', 'es']\nrelated = ['lookalikes']"))
	for _, label := range []string{"grün", "für", "ñu", "öl", "été"} {
		l := s.List(label, 0)
		require.NoError(t, l.Err)
		require.NotEmpty(t, l.Kept.Names)
		assert.Equal(t, l.Kept.Count.Int64(), int64(len(l.Kept.Names)), label)
		assert.False(t, l.Kept.Truncated)

		own := member(t, l, "recommended") + member(t, s.List(label, 0), "reserved")
		for _, kept := range l.Kept.Names {
			related, err := s.Zone.Related(l.Primary.Name, kept.Name)
			require.NoError(t, err)
			assert.True(t, related, kept.Name)
			assert.NotContains(t, own, `"`+kept.Name.ASCII()+`"`)
		}
	}
}

func TestKeptIsBoundedForAHugeSet(t *testing.T) {
	s := workbench.ForZone(charprep.UTS46, worktest.Zone(t, "tables = ['de', 'fr']"))
	// Only the first letter has variants in fr, and they come after billions in de.
	l := s.List("ü"+strings.Repeat("s", 45), 3)
	require.NotEmpty(t, l.Kept.Names)
	assert.Equal(t, "u"+strings.Repeat("s", 45), l.Kept.Names[0].Name.Label())

	l = s.List("ü"+strings.Repeat("e", 25), 0)
	assert.Len(t, l.Kept.Names, 1000)
	assert.True(t, l.Kept.Truncated)
	assert.Greater(t, l.Kept.Count.BitLen(), 50)
}

func TestKeptSaysWhenItsSearchStops(t *testing.T) {
	s := workbench.ForZone(charprep.UTS46, worktest.Zone(t, "tables = ['zh-Hans@1', 'zh@2']"))
	l := s.List("面钟钟系台里历钟干复系钟干面干发系里复系面后系台发系面钟发", 0)
	require.NoError(t, l.Err)
	assert.Nil(t, l.Create.Refusal)
	assert.Less(t, len(l.Kept.Names), 1000)
	assert.True(t, l.Kept.Truncated)
}

func TestOtherParents(t *testing.T) {
	const parents = "\ntables = ['de', 'fr']\n[[variant_zone]]\nname = 'y'\n[[variant_zone]]\nname = 'z'\ntables = ['es']"
	for conflicts, want := range map[policy.Conflicts][]bool{policy.SameHolder: {true, false}, policy.FirstCome: {true, false}, policy.Block: {false, false}} {
		l := workbench.ForZone(charprep.UTS46, worktest.Zone(t, "conflicts = '"+string(conflicts)+"'"+parents)).List("bär", 5)
		require.Len(t, l.Kept.Twins, 2)
		assert.Equal(t, want, []bool{l.Kept.Twins[0].Holder.Available, l.Kept.Twins[1].Holder.Available}, conflicts)
	}
	l := workbench.ForZone(charprep.UTS46, worktest.Zone(t, "conflicts = 'first-come'"+parents)).List("grün", 5)
	assert.Empty(t, l.Kept.Names)

	s := workbench.ForZone(charprep.UTS46, worktest.Zone(t, parents), "es")
	assert.Equal(t, "ñu.z", s.Judge("ñu").Name.Unicode())
	assert.Equal(t, policy.CodeUnknownLanguage, policy.CodeOf(s.Judge("ñu.x").Err))
}
