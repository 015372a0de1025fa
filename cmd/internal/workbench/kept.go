package workbench

// A name's own sets come from the languages applied for, but what strangers are refused
// comes from every table of the zone. The difference is counted on the automata, and listed
// with a fixed allowance of work, so the cost does not grow with the sets.

import (
	"errors"
	"iter"
	"math/big"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

const (
	maxKept    = 1000 // names in the list, whatever the limit
	maxSkipped = 200  // names of one table that may turn out to be known already
)

// Kept is what a domain keeps from strangers besides its own sets.
type Kept struct {
	Conflicts policy.Conflicts // under [policy.FirstCome] only the Twins are kept

	// Count is of the variants that only other tables give, and Total of all the variants.
	// Both are nil if Error says why they are not known.
	Count, Total *big.Int
	Exact        bool // as in [variants.Counts]
	Error        *Refusal

	Names     []KeptName
	Truncated bool
	Twins     []Twin
}

// A KeptName is a variant under a table that was not applied for.
type KeptName struct {
	Name  charprep.Name
	Table string // the first that gives it
}

// A Twin is the domain's label under another parent, where its variants are kept too.
type Twin struct {
	Name   charprep.Name
	Holder Access
}

func (h *Holding) kept(own variants.Counts, limit int) *Kept {
	name := h.evaluation.Primary().Name
	k := &Kept{Conflicts: h.zone.Conflicts(), Count: new(big.Int), Total: new(big.Int), Exact: true}
	for _, parent := range h.zone.Parents() {
		if parent == h.zone.For(name) {
			continue
		}
		if twin, err := name.Profile().Prepare(name.Label() + "." + parent.Name().ASCII()); err == nil {
			k.Twins = append(k.Twins, Twin{twin, h.Holder(twin)})
		}
	}
	if k.Conflicts == policy.FirstCome {
		return k
	}
	applied, all := h.evaluation.Compiled(), h.zone.RelatingTo(name)
	others := slices.DeleteFunc(slices.Clone(all), func(t *variants.Table) bool { return slices.Contains(applied, t) })
	if k.Total = own.Total(); len(others) == 0 {
		k.Exact = own.Exact || len(k.Twins) == 0
		return k
	}
	if err := k.count(name, all, own); err != nil {
		k.Count, k.Total, k.Error = nil, nil, RefusalOf(err)
	} else if k.Count.Sign() == 0 {
		return k
	}
	if limit == 0 || limit > maxKept {
		limit = maxKept
	}
	k.list(name, applied, others, limit)
	k.Truncated = k.Count == nil || k.Count.Cmp(big.NewInt(int64(len(k.Names)))) > 0
	return k
}

func (k *Kept) count(name charprep.Name, all []*variants.Table, own variants.Counts) error {
	set, err := variants.Of(name, all...)
	if err != nil {
		return err
	}
	counts, err := set.Count()
	if err != nil {
		return err
	}
	k.Total, k.Exact = counts.Total(), counts.Exact && own.Exact
	k.Count.Sub(k.Total, own.Total())
	return nil
}

// list takes the variants that differ in one place first. They say the most, and the others
// may lie behind any number that the name has in its own sets.
func (k *Kept) list(name charprep.Name, applied, others []*variants.Table, limit int) {
	own, err := variants.Of(name, applied...)
	if err != nil {
		return
	}
	seen := map[string]bool{}
	for _, candidates := range []func(*variants.Table, *variants.Set) iter.Seq[charprep.Name]{nearest, every} {
		for _, t := range others {
			set, err := variants.Of(name, t)
			if err != nil {
				continue
			}
			patience := maxSkipped + 4*limit
			for v := range candidates(t, set) {
				if !seen[v.ASCII()] {
					seen[v.ASCII()] = true
					if _, known, err := own.Match(v); !known && err == nil {
						k.Names = append(k.Names, KeptName{v, t.Name()})
					}
				}
				if len(k.Names) == limit || k.Count != nil && k.Count.IsInt64() && k.Count.Int64() == int64(len(k.Names)) {
					return
				}
				if patience--; patience == 0 {
					break
				}
			}
			if errors.Is(set.Err(), variants.ErrSearchLimit) {
				return // the other tables would each search as long, for a label that leaves no room
			}
		}
	}
}

// nearest yields the variants that one mapping gives.
func nearest(t *variants.Table, set *variants.Set) iter.Seq[charprep.Name] {
	return func(yield func(charprep.Name) bool) {
		name := set.Primary().Name
		label := []rune(name.Label())
		explanation, _ := t.Explain(name)
		for _, part := range explanation.Parts {
			before, after := tables.Sequence(label[:part.Position-1]), tables.Sequence(label[part.Position-1+len([]rune(part.Chars)):])
			for _, m := range part.Mappings {
				v, err := name.WithLabel(string(before + m.Target + after))
				if err != nil {
					continue
				}
				if _, found, _ := set.Match(v); found && !yield(v) {
					return
				}
			}
		}
	}
}

func every(_ *variants.Table, set *variants.Set) iter.Seq[charprep.Name] {
	return func(yield func(charprep.Name) bool) {
		for _, d := range set.Dispositions() {
			for v := range set.List(d) {
				if !yield(v.Name) {
					return
				}
			}
			if set.Err() != nil {
				return
			}
		}
	}
}
