package policy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/idnvar/idnvar/charprep"
)

// An Outcome is what [Ledger.Import] did with one domain.
type Outcome string

// The outcomes of an import.
const (
	Added   Outcome = "added"
	Present Outcome = "present" // it was there already, with that holder and those variants
	Skipped Outcome = "skipped"
)

// Imported reports on one domain of an import.
type Imported struct {
	Existing
	Outcome Outcome
	// Problem says why the domain was skipped or, if it was added all the same, why
	// the zone would refuse it today. Otherwise it is nil.
	Problem *Error
}

// ErrSkipped means that an import has recorded all but some domains, whose names strangers
// may now get. Run it again with a report to see them all.
var ErrSkipped = errors.New("not everything was imported")

// Import records domains as they are; see [Zone.BundleOf]. It provisions no variant of its
// own, and keeps names that the tables refuse or that are related to a stranger's:
// afterwards, [Ledger.Groups] lists those. It skips a domain only if BundleOf refuses it, or
// if it has a name that is already provisioned. A domain that comes earlier counts as the older.
//
// It commits 500 domains at a time, with the zone's other writers waiting, and
// then calls report, if it is not nil, for each. It stops at the first error from
// domains or the store, and can then be run again from the start. With no report, it ends
// with [ErrSkipped] if it has skipped any.
func (l *Ledger) Import(ctx context.Context, domains iter.Seq2[Existing, error], report func(Imported)) error {
	var batch []Existing
	var first *Error
	skipped := 0
	flush := func() error {
		results, err := l.importBatch(ctx, batch)
		for _, r := range results {
			if report != nil {
				report(r)
			} else if r.Outcome == Skipped {
				first, skipped = cmp.Or(first, r.Problem), skipped+1
			}
		}
		batch = batch[:0]
		return err
	}
	for domain, err := range domains {
		if err != nil {
			return err
		}
		if batch = append(batch, domain); len(batch) == pageSize {
			if err := flush(); err != nil {
				return err
			}
		}
	}
	if err := flush(); err != nil || skipped == 0 {
		return err
	}
	return fmt.Errorf("%w: %s, the first of them because of %w", ErrSkipped, count(skipped, "domain"), first)
}

// importBatch does under the zone's lock only what needs the store.
func (l *Ledger) importBatch(ctx context.Context, batch []Existing) ([]Imported, error) {
	results, bundles := make([]Imported, len(batch)), make([]Bundle, len(batch))
	for i, domain := range batch {
		results[i] = Imported{Existing: domain, Outcome: Skipped}
		bundles[i], results[i].Problem = l.zone.For(domain.Name).bundleOf(domain)
	}
	var auditing sync.WaitGroup
	audits := make([]*Error, len(batch))
	auditing.Go(func() {
		for i, b := range bundles {
			if results[i].Problem == nil {
				audits[i] = l.zone.Audit(b)
			}
		}
	})
	stored, err := write(ctx, l, func(v *view) ([]Imported, error) { return v.store(ctx, slices.Clone(results), bundles) })
	auditing.Wait()
	for i := range stored {
		if stored[i].Outcome == Added {
			stored[i].Problem = audits[i]
		}
	}
	return stored, err
}

// store inserts those of the bundles that have no problem yet and that fit, and fills in
// their results.
func (v *view) store(ctx context.Context, results []Imported, bundles []Bundle) ([]Imported, error) {
	var names []charprep.Name
	for _, b := range bundles {
		names = append(names, b.names()...)
	}
	if err := v.lockZone(ctx); err != nil {
		return nil, err
	}
	stored, err := v.reader.Holding(ctx, names...)
	if err != nil {
		return nil, err
	}
	held := v.zone.holdings(stored)
	var e Edit
	unsound, present := map[string]bool{}, map[string]bool{}
	for _, r := range stored {
		unsound[r.Name.ASCII()], present[r.Name.ASCII()] = !held.sound(r, v.keying), true
	}
	for i, b := range bundles {
		r := &results[i]
		if r.Problem == nil {
			r.Outcome, r.Problem = held.fit(b)
		}
		switch r.Outcome {
		case Skipped:
			continue
		case Added:
			held.add(b)
		case Present: // as it is now, but for what [Ledger.Verify] would find
			now := held[b.Primary.ASCII()]
			b.Variants, b.Apart = now.Variants, now.Apart
		}
		for _, record := range v.zone.Records(b) {
			if name := record.Name.ASCII(); !present[name] {
				e.Insert, present[name] = append(e.Insert, record), true
			} else if unsound[name] {
				e.Update, unsound[name] = append(e.Update, record), false
			}
		}
	}
	return results, v.apply(ctx, e)
}

// holdings finds a bundle by the ASCII form of any name in it.
type holdings map[string]*Bundle

func (z *Zone) holdings(records []Record) holdings {
	h := holdings{}
	for _, b := range z.bundles(records) {
		h.add(b)
	}
	return h
}

func (h holdings) add(b Bundle) {
	for _, name := range b.names() {
		h[name.ASCII()] = &b
	}
}

// sound reports whether a record can be found by its key, and agrees with its bundle.
func (h holdings) sound(r Record, k *keying) bool {
	b := h[r.Name.ASCII()]
	return slices.Contains(k.Keys(r.Name), r.Key) && r.Holder == b.Holder && r.Apart == b.Apart
}

// fit says what importing b would do.
func (h holdings) fit(b Bundle) (Outcome, *Error) {
	for _, name := range b.names() {
		other := h[name.ASCII()]
		if other == nil {
			continue
		}
		missing := func(v Variant) bool { return other.index(v.Name) < 0 }
		if same(other.Primary, b.Primary) && other.Holder == b.Holder && !slices.ContainsFunc(b.Variants, missing) {
			return Present, nil
		}
		return Skipped, taken(name, other.Primary)
	}
	return Added, nil
}
