package measure

// To count a word's variants costs many times more than to judge it. So each word gets a
// cheap bound, and words are counted from the highest bound down, until none that is left
// could be among the largest.

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
	"unicode/utf8"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A Size is the number of variants that a word has.
type Size struct {
	Word     string `json:"word"`
	Variants string `json:"variants"` // in decimal, since it may not fit a JSON number
	Exact    bool   `json:"exact"`    // or else it may include variants that IDNA refuses

	count *big.Int
}

func inserts(e tables.Entry) bool {
	generates := func(m tables.Mapping) bool { return m.Type != tables.VariantType(tables.Invalid) }
	return e.Chars == "" && slices.ContainsFunc(e.Mappings, generates)
}

// bound returns the number of ways to rewrite a valid word. Some may give the same
// variant, or an invalid one.
func (j judge) bound(w word) float64 {
	ex, err := j.table.Explain(w.name)
	if err != nil || j.inserts {
		return math.Inf(1)
	}
	ways := make([]float64, 1+utf8.RuneCountInString(w.text)) // for each beginning of the word
	ways[0] = 1
	for _, part := range ex.Parts {
		start := part.Position - 1
		ways[start+utf8.RuneCountInString(string(part.Chars))] += ways[start] * float64(1+len(part.Mappings))
	}
	return ways[len(ways)-1] - 1
}

// largestSets returns the limit largest and one more, or all with 0. If a word cannot be
// counted, its outcome says so.
func (j judge) largestSets(ctx context.Context, words []word, outcomes []outcome, limit int) ([]Size, error) {
	var order []int
	for i, o := range outcomes {
		if o.bound > 0 {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(outcomes[b].bound, outcomes[a].bound), a-b) })

	largest := []Size{}
	for batch := range slices.Chunk(order, max(limit, 256)) {
		if limit > 0 && len(largest) > limit {
			largest = bySize(largest)[:limit+1]
			if least, _ := largest[limit].count.Float64(); outcomes[batch[0]].bound <= least {
				break
			}
		}
		sizes := make([]Size, len(batch))
		err := forEach(ctx, len(batch), func(k int) {
			var err error
			if sizes[k], err = j.size(words[batch[k]]); err != nil {
				outcomes[batch[k]].limit = err
			}
		})
		if err != nil {
			return nil, err
		}
		largest = append(largest, slices.DeleteFunc(sizes, func(s Size) bool { return s.count == nil || s.count.Sign() == 0 })...)
	}
	return bySize(largest), nil
}

func (j judge) size(w word) (Size, error) {
	set, err := variants.Of(w.name, j.table)
	if err != nil {
		return Size{}, err
	}
	counts, err := set.Count()
	if err != nil {
		return Size{}, err
	}
	total := counts.Total()
	return Size{w.text, total.String(), counts.Exact, total}, nil
}

func bySize(sizes []Size) []Size {
	slices.SortStableFunc(sizes, func(a, b Size) int { return b.count.Cmp(a.count) })
	return sizes
}
