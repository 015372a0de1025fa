// Package measure tries a table on the words of a language, and starts a table from them.
//
// A table can be well formed and still refuse everyday words, keep different words from
// each other's holders, or recommend a spelling that nobody uses. Only words show that.
package measure

import (
	"context"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

// A Report has the totals for a list, which count words, and examples of each.
type Report struct {
	Table      string              `json:"table"`
	Conclusion coverage.Conclusion `json:"conclusion"`
	Reading
	Refused       int `json:"refused"`
	RefusedByIDNA int `json:"refused_by_idna"` // those of Refused that no table could accept
	// Unjudged words met a limit. They may be missing from the two totals of recommending
	// words, and count as related to any word with which they could not be compared.
	Unjudged         int `json:"unjudged"`
	Related          int `json:"related"`           // to another word, which no stranger could then have
	Recommending     int `json:"recommending"`      // any variant
	RecommendingWord int `json:"recommending_word"` // another word of the list

	Refusals        []Cause          `json:"refusals"`          // the commonest first
	Limits          []Cause          `json:"limits"`            // why words were unjudged
	Groups          [][]string       `json:"groups"`            // of related words, the largest first
	WordsBrought    []Recommendation `json:"words_brought"`     // from all through the list
	OthersBrought   []Recommendation `json:"others_brought"`    // of words that bring no word of the list
	LargestSets     []Size           `json:"largest_sets"`      // the largest first
	ExamplesLeftOut bool             `json:"examples_left_out"` // by the limit
}

// Complete reports whether every entry was read, and every word judged.
func (r Report) Complete() bool { return r.Unreadable == 0 && r.Unjudged == 0 }

// A Recommendation is a word with the first few names that come with it.
type Recommendation struct {
	Word   string   `json:"word"`
	Brings []string `json:"brings"`
}

// Table measures t on a list. It gives at most limit examples of each kind, or all with 0.
func Table(ctx context.Context, t *tables.Table, profile charprep.Profile, list List, limit int) (Report, error) {
	words, reading, err := list.read(profile)
	if err != nil {
		return Report{}, err
	}
	j, err := newJudge(t, words)
	if err != nil {
		return Report{}, err
	}
	r := Report{Table: t.Name(), Reading: reading}
	if edition, ok := workbench.EditionOf(t); ok {
		r.Table = edition.String()
	}

	outcomes := make([]outcome, len(words))
	var groups [][]string
	var work errgroup.Group
	work.Go(func() (err error) {
		groups, err = relatedWords(ctx, j.zone, words)
		return err
	})
	work.Go(func() (err error) {
		if err = forEach(ctx, len(words), func(i int) { outcomes[i] = j.judge(words[i]) }); err == nil {
			r.LargestSets, err = j.largestSets(ctx, words, outcomes, limit)
		}
		return err
	})
	if err := work.Wait(); err != nil {
		return Report{}, err
	}

	r.addOutcomes(words, outcomes, limit)
	for _, group := range groups {
		r.Related += len(group)
	}
	r.Groups = groups[:r.room(len(groups), limit)]
	r.LargestSets = r.LargestSets[:r.room(len(r.LargestSets), limit)]
	counted := coverage.List{Noun: "word", Taken: r.Words, Unread: r.Unreadable + list.Wordless, Limited: r.Unjudged}
	for _, w := range words {
		if coverage.IsNumber(w.text) {
			counted.Numbers++
		}
	}
	r.Conclusion = counted.Conclude(r.claim())
	return r, nil
}

func (r Report) claim() coverage.Claim {
	some := func(n int) string {
		if n == 0 {
			return "none"
		}
		return display.Number(big.NewInt(int64(n)))
	}
	return coverage.Claim{
		Found: r.Refused+r.Related > 0,
		Text:  fmt.Sprintf("Of %s: %s refused, and %s related to another", display.Count(r.Words, "word"), some(r.Refused), some(r.Related)),
	}
}

// forEach calls do for each number below n, on every core.
func forEach(ctx context.Context, n int, do func(i int)) error {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				do(i)
			}
		})
	}
	workers.Wait()
	return ctx.Err()
}

// relatedWords returns the groups that chains of related words connect, the largest first.
func relatedWords(ctx context.Context, zone *policy.Zone, words []word) ([][]string, error) {
	grouper := zone.NewGrouper()
	for _, w := range words {
		grouper.Add(w.name)
	}
	groups := [][]string{}
	for names, err := range grouper.Groups(ctx) {
		if err != nil {
			return nil, err
		}
		group := make([]string, len(names))
		for i, name := range names {
			group[i] = name.Label()
		}
		groups = append(groups, group)
	}
	slices.SortStableFunc(groups, func(a, b []string) int { return len(b) - len(a) })
	return groups, nil
}

func (r *Report) addOutcomes(words []word, outcomes []outcome, limit int) {
	var refusals, limits causes
	brought, others := []Recommendation{}, []Recommendation{}
	for i, o := range outcomes {
		switch w := words[i]; {
		case o.refusal != nil:
			refusals.add(w, o.refusal)
			r.Refused++
			if w.err != nil {
				r.RefusedByIDNA++
			}
		case o.limit != nil:
			limits.add(w, o.limit)
			r.Unjudged++
		case o.bringsWord:
			brought = append(brought, Recommendation{w.text, o.brings})
		case len(o.brings) > 0:
			others = append(others, Recommendation{w.text, o.brings})
		}
	}
	r.RecommendingWord, r.Recommending = len(brought), len(brought)+len(others)
	r.Refusals = refusals.commonest()[:r.room(len(refusals.all), limit)]
	r.Limits = limits.commonest()[:r.room(len(limits.all), limit)]
	r.WordsBrought = specimen.Spread(brought, r.room(len(brought), limit))
	r.OthersBrought = specimen.Spread(others, r.room(len(others), limit))
}

// room returns how many of n examples to give, and notes it if that is not all.
func (r *Report) room(n, limit int) int {
	if limit == 0 || n <= limit {
		return n
	}
	r.ExamplesLeftOut = true
	return limit
}
