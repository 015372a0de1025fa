package measure

import (
	"errors"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

const (
	maxRecommended = 1000 // of one word, that are looked for in the list
	maxBrought     = 8    // of those, that an example shows
)

var (
	errBlocked = errors.New("the table blocks it")
	errTooMany = fmt.Errorf("it has more than %d recommended variants", maxRecommended)
)

// An outcome is what a table makes of one word.
type outcome struct {
	refusal    error
	limit      error    // which left the word unjudged
	bound      float64  // on the number of its variants
	brings     []string // the words of the list among its recommended variants, or else any of those
	bringsWord bool
}

// A judge is safe for concurrent use.
type judge struct {
	table   *variants.Table
	zone    *policy.Zone
	inserts bool // some variant may have characters where the word has none
	listed  map[string]bool
}

func newJudge(t *tables.Table, words []word) (judge, error) {
	compiled, err := variants.Compile(t)
	if err != nil {
		return judge{}, err
	}
	j := judge{compiled, policy.ForTables(compiled), slices.ContainsFunc(t.Entries, inserts), make(map[string]bool, len(words))}
	for _, w := range words {
		j.listed[w.text] = true
	}
	return j, nil
}

func (j judge) judge(w word) outcome {
	if w.err != nil {
		return outcome{refusal: w.err}
	}
	e, err := j.zone.Evaluate(w.name)
	switch {
	case errors.Is(err, variants.ErrTooComplex):
		return outcome{limit: err}
	case err != nil:
		return outcome{refusal: err}
	case e.Primary().Disposition == tables.Blocked:
		return outcome{refusal: errBlocked}
	}
	o := outcome{bound: j.bound(w)}
	o.brings, o.bringsWord, o.limit = j.brought(e)
	return o
}

// brought returns the first recommended variants that are words of the list or, if none
// is, the first of the others.
func (j judge) brought(e *policy.Evaluation) (labels []string, areWords bool, _ error) {
	var words, others []string
	tried := 0
	for v := range e.Recommended() {
		if tried++; tried > maxRecommended {
			break
		}
		kind := &others
		if j.listed[v.Name.Label()] {
			kind = &words
		}
		if len(*kind) < maxBrought {
			*kind = append(*kind, v.Name.Label())
		}
	}
	switch {
	case len(words) > 0:
		return words, true, nil
	case tried > maxRecommended:
		return nil, false, errTooMany
	}
	return others, false, e.RecommendedErr()
}
