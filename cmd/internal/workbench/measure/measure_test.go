package measure

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
)

func edition(tb testing.TB, name string) *tables.Table {
	tb.Helper()
	e, err := builtin.ParseEdition(name)
	require.NoError(tb, err)
	table, err := e.Table()
	require.NoError(tb, err)
	return table
}

func measured(t *testing.T, table *tables.Table, limit int, entries ...string) Report {
	t.Helper()
	r, err := Table(t.Context(), table, charprep.UTS46, List{Entries: entries}, limit)
	require.NoError(t, err)
	assert.Equal(t, r.Entries, r.Words+r.Repeated+r.Unreadable)
	return r
}

func TestTotalsAndExamples(t *testing.T) {
	r := measured(t, edition(t, "de"), 0,
		"Maße", "Masse", "masse", "grün", "xn--grn-ioa", "Haus", "gust", "guest", "café", "Attaché", "geht's", "z.B.", "usw.", "gr\xFCn", "Größe")
	assert.Equal(t, Reading{Entries: 15, Unreadable: 1, Repeated: 2, Words: 12, Notes: []string{}}, r.Reading)
	assert.Equal(t, "de@1", r.Table)
	assert.Equal(t, [6]int{5, 3, 0, 2, 3, 1}, [6]int{r.Refused, r.RefusedByIDNA, r.Unjudged, r.Related, r.Recommending, r.RecommendingWord})
	assert.False(t, r.Complete())

	var refusals []string
	for _, c := range r.Refusals {
		refusals = append(refusals, string(c.Code)+" "+c.Char+" "+strings.Join(c.Examples, " "))
	}
	assert.Equal(t, []string{"not-in-table é café attaché", "disallowed . z.B. usw.", "disallowed ' geht's"}, refusals)
	assert.Equal(t, [][]string{{"maße", "masse"}}, r.Groups)
	assert.Equal(t, []Recommendation{{"maße", []string{"masse"}}}, r.WordsBrought)
	assert.Equal(t, []Recommendation{{"grün", []string{"gruen"}}, {"größe", []string{"groesse"}}}, r.OthersBrought)
	assert.Equal(t, `{"word":"größe","variants":"3","exact":true}`, worktest.JSON(t, r.LargestSets[0]))
	assert.False(t, r.ExamplesLeftOut)
}

func TestLimitCutsOnlyExamples(t *testing.T) {
	r := measured(t, edition(t, "fr"), 1, "sur", "sûr", "cote", "côte", "côté", "ñu", "öl", "höhe")
	assert.Equal(t, [3]int{3, 5, 3}, [3]int{r.Refused, r.Related, r.RecommendingWord})
	assert.Equal(t, [][]string{{"cote", "côte", "côté"}}, r.Groups)
	require.Len(t, r.Refusals, 1)
	assert.Equal(t, "ö", r.Refusals[0].Char)
	assert.True(t, r.ExamplesLeftOut)
	assert.True(t, r.Complete())
}

func TestRulesAndBlockedWords(t *testing.T) {
	r := measured(t, worktest.Table(t, `repertoire = ["a..z"]
rule = [{ name = "long", pattern = "any{5}" }, { name = "ex", pattern = '"x"' }]
action = [{ disposition = "invalid", match = "long", comment = "too long" }, { disposition = "blocked", match = "ex" }]`),
		0, "house", "garden", "box", "cat")
	require.Len(t, r.Refusals, 2)
	assert.Equal(t, Cause{Code: "table-rule", Rule: "long", Words: 2, Examples: []string{"house", "garden"}, Message: r.Refusals[0].Message, Comment: "too long"}, r.Refusals[0])
	assert.Equal(t, Cause{Code: "blocked", Words: 1, Examples: []string{"box"}, Message: "the table blocks it"}, r.Refusals[1])
}

func TestWordsPastALimitAreUnjudged(t *testing.T) {
	const sets = "repertoire = ['a..z', 'ä']\nequivalent = [['a', 'ä']]\n"
	for code, text := range map[string]string{
		"too-many-variants": sets + "recommended = { a = ['a', 'ä'] }",
		"too-complex":       sets + `rule = [{ name = "far", pattern = '"a" any{20} end' }]` + "\naction = [{ disposition = 'blocked', match = 'far', any_variant = ['allocatable'] }]",
	} {
		r := measured(t, worktest.Table(t, text), 10, "cat", strings.Repeat("a", 40))
		assert.Equal(t, 1, r.Unjudged, code)
		assert.EqualValues(t, code, r.Limits[0].Code)
		assert.False(t, r.Complete())
	}
}

func TestKindsOfList(t *testing.T) {
	for note, entries := range map[string][]string{
		"domain names": {"maße.example", "Masse.example.", "masse.test", "haus"},
		"counts":       {"maße 12 n", "masse\t7", "Masse 0.5", "haus"},
		"beside":       {"12 maße", "7\tmasse", "1 Masse", "haus"},
	} {
		r := measured(t, edition(t, "de"), 0, entries...)
		assert.Equal(t, [4]int{3, 1, 0, 2}, [4]int{r.Words, r.Repeated, r.Refused, r.Related}, note)
		require.Len(t, r.Notes, 1)
		assert.Contains(t, r.Notes[0], note)
	}
}

func TestNoAnswer(t *testing.T) {
	for _, entries := range [][]string{nil, {"gr\xFCn"}} {
		_, err := Table(t.Context(), edition(t, "de"), charprep.UTS46, List{Entries: entries}, 0)
		require.ErrorIs(t, err, ErrNoWords)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Table(ctx, edition(t, "de"), charprep.UTS46, List{Entries: []string{"haus"}}, 0)
	assert.ErrorIs(t, err, context.Canceled)
}

func randomWords(letters string, n, longest int) []string {
	random, from := rand.New(rand.NewPCG(1, 2)), []rune(letters)
	words := make([]string, n)
	for i := range words {
		for range 1 + random.IntN(longest) {
			words[i] += string(from[random.IntN(len(from))])
		}
	}
	return words
}

// With no limit every word is counted, so that the bounds play no part.
func TestLargestSetsAreThoseOfAFullCount(t *testing.T) {
	inserting := worktest.Table(t, `repertoire = ["a..z", "ä"]
equivalent = [["a", "ä"]]
entry = [{ char = "", variants = [{ to = "x", type = "blocked" }] }]`)
	for _, table := range []*tables.Table{edition(t, "de"), edition(t, "da"), inserting} {
		words := randomWords("aäesßøbc", 1500, 7)
		all, few := measured(t, table, 0, words...), measured(t, table, 5, words...)
		require.Len(t, few.LargestSets, 5)
		for i, size := range few.LargestSets {
			assert.Equal(t, all.LargestSets[i].Variants, size.Variants, table.Name())
		}
	}
}

func BenchmarkMillionWords(b *testing.B) {
	list := List{Entries: randomWords("abcdeéèêfghiîlmnoôprstuù", 1_000_000, 16)}
	for b.Loop() {
		_, err := Table(b.Context(), edition(b, "fr"), charprep.UTS46, list, 10)
		require.NoError(b, err)
	}
}
