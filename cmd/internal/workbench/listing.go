package workbench

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A Listing is a name with its sets. They are listed as they are read, once, by one goroutine.
// If Err is set, there is nothing but the Verdict.
type Listing struct {
	Verdict
	Counts                variants.Counts
	Recommended, Reserved Set

	// In a zone, and only there, a listing also says what a create would do.
	Create *Create
	Kept   *Kept

	evaluation *policy.Evaluation
}

// A Kind says which set a variant is in.
type Kind string

// The kinds.
const (
	Recommended Kind = "recommended"
	Reserved    Kind = "reserved"
)

// A Set is the recommended or the reserved variants of a name.
type Set struct {
	Kind      Kind
	Size      big.Int
	Exact     bool // or else Size may include variants that IDNA refuses
	Listed    int  // so far
	Truncated bool // by the limit; known once it has been listed

	evaluation *policy.Evaluation
	limit      int
}

// List prepares text, and gives its sets under the user's languages. Each lists at most
// limit names, or with 0 all.
func (s *Source) List(text string, limit int) (l Listing) {
	l.Input, l.source = text, s
	if l.Name, l.Err = s.Prepare(text); l.Err != nil {
		return l
	}
	if l.evaluation, l.Err = s.Evaluate(l.Name); l.Err != nil {
		l.Err = asTyped(text, l.Err)
		return l
	}
	if l.Counts, l.Err = l.evaluation.Count(); l.Err != nil {
		return l
	}
	l.Primary = l.evaluation.Primary()
	l.Recommended = Set{Kind: Recommended, Exact: true, evaluation: l.evaluation, limit: limit}
	l.Reserved = Set{Kind: Reserved, Exact: true, evaluation: l.evaluation, limit: limit}
	for d, n := range l.Counts.ByDisposition {
		set := l.SetOf(d)
		set.Size.Add(&set.Size, n)
		set.Exact = set.Exact && l.Counts.ExactFor(d)
	}
	if s.IsZone() {
		holding := s.Hold(l.evaluation)
		l.Create, l.Kept = holding.create(), holding.kept(l.Counts, limit)
		l.provisioned = l.Create.Variants
	}
	return l
}

// Sets returns the recommended set, and then the reserved one.
func (l *Listing) Sets() [2]*Set { return [2]*Set{&l.Recommended, &l.Reserved} }

// SetOf returns the set that has the variants with a disposition.
func (l *Listing) SetOf(d tables.Disposition) *Set {
	if l.evaluation.Recommends(d) {
		return &l.Recommended
	}
	return &l.Reserved
}

// Tables returns those that the sets come from.
func (l *Listing) Tables() []*variants.Table { return l.evaluation.Compiled() }

// Dispositions returns those that have a count, from the least restrictive.
func (l *Listing) Dispositions() []tables.Disposition {
	all := make([]tables.Disposition, 0, len(l.Counts.ByDisposition))
	for d := range l.Counts.ByDisposition {
		all = append(all, d)
	}
	slices.SortFunc(all, func(a, b tables.Disposition) int { return cmp.Or(rank[a]-rank[b], cmp.Compare(a, b)) })
	return all
}

var rank = map[tables.Disposition]int{tables.Activated: -3, tables.Allocatable: -2, tables.Valid: -1, tables.Blocked: 1}

// Stopped returns the limit of the engine that ended the listing of a set early, or nil.
func (l *Listing) Stopped(s *Set) error {
	switch {
	case l.evaluation.Err() == nil: // which is quicker to ask
		return nil
	case s.Kind == Recommended:
		return l.evaluation.RecommendedErr()
	}
	return l.evaluation.ReservedErr()
}

// Passed reports whether anybody could have the name, and no listing has stopped early.
func (l *Listing) Passed() bool {
	return l.Registrable() && l.evaluation.Err() == nil && (l.Create == nil || l.Create.Refusal == nil)
}

// Members lists the set up to the limit.
func (s *Set) Members(yield func(variants.Variant) bool) {
	if s.Size.Sign() == 0 {
		return
	}
	next := func(v variants.Variant) bool {
		if s.Truncated = s.limit > 0 && s.Listed == s.limit; s.Truncated || !yield(v) {
			return false
		}
		// An exact size says whether there are more, and spares the search for the next.
		if s.Listed++; s.Exact && s.Listed == s.limit {
			s.Truncated = !s.Size.IsInt64() || s.Size.Int64() > int64(s.Listed)
			return false
		}
		return true
	}
	if s.Kind == Recommended {
		s.evaluation.Recommended()(next)
	} else {
		s.evaluation.Reserved()(next)
	}
}

// Unlisted returns how many members have not been listed.
func (s *Set) Unlisted() *big.Int { return new(big.Int).Sub(&s.Size, big.NewInt(int64(s.Listed))) }
