package policy

import (
	"context"
	"iter"
	"slices"
	"sync"

	"github.com/idnvar/idnvar/charprep"
)

// An Existing is a domain that was registered before the ledger knew of it.
type Existing struct {
	Name      charprep.Name
	Languages []Language
	Holder    Holder
	Variants  []Variant // exactly those that are provisioned
}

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

// Import records domains as they are. It provisions no variant of its own, and
// keeps names that the tables refuse or that are related to a stranger's:
// afterwards, [Ledger.Groups] lists those. It skips a domain only if it is outside
// the zone, has an unknown language, status or holder, or has a name that is
// already provisioned. A domain that comes earlier counts as the older.
//
// It commits 500 domains at a time, with the zone's other writers waiting, and
// then calls report, if it is not nil, for each. It stops at the first error from
// domains or the store, and can then be run again from the start.
func (l *Ledger) Import(ctx context.Context, domains iter.Seq2[Existing, error], report func(Imported)) error {
	var batch []Existing
	flush := func() error {
		results, err := l.importBatch(ctx, batch)
		for _, r := range results {
			if report != nil {
				report(r)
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
	return flush()
}

// importBatch does under the zone's lock only what needs the store.
func (l *Ledger) importBatch(ctx context.Context, batch []Existing) ([]Imported, error) {
	results, bundles := make([]Imported, len(batch)), make([]Bundle, len(batch))
	for i, domain := range batch {
		results[i] = Imported{Existing: domain, Outcome: Skipped}
		bundles[i], results[i].Problem = l.zone.existing(domain)
	}
	var auditing sync.WaitGroup
	audits := make([]*Error, len(batch))
	auditing.Go(func() {
		for i, b := range bundles {
			if results[i].Problem == nil {
				audits[i] = l.zone.audit(b)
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
	stored, err := v.Holding(ctx, names...)
	if err != nil {
		return nil, err
	}
	held := holdings{}
	for _, b := range v.zone.bundles(stored) {
		held.add(b)
	}
	var records []Record
	for i, b := range bundles {
		r := &results[i]
		if r.Problem == nil {
			r.Outcome, r.Problem = held.fit(b)
		}
		if r.Outcome == Added {
			held.add(b)
			records = append(records, v.zone.Records(b)...)
		}
	}
	return results, v.insert(ctx, records...)
}

// existing returns the bundle that stands for a domain, or why there is none.
func (z *Zone) existing(domain Existing) (Bundle, *Error) {
	z, b := z.For(domain.Name), Bundle{Primary: z.adopt(domain.Name), Holder: domain.Holder}
	if !z.Contains(b.Primary) {
		return b, z.outside(b.Primary)
	}
	if refusal := b.Holder.check(b.Primary); refusal != nil {
		return b, refusal
	}
	applied, refusal := z.choose(b.Primary, domain.Languages, nil)
	if refusal != nil {
		return b, refusal
	}
	if len(applied) == 0 && isIDN(b.Primary) {
		if i, refusal := z.firstTable(b.Primary); refusal == nil {
			applied = append(applied, i)
		}
	}
	b.Tables = pick(z.refs, applied)

	for _, v := range domain.Variants {
		status, repeated := b.Status(v.Name)
		switch {
		case !z.Contains(v.Name):
			return b, z.outside(v.Name)
		case parentOf(v.Name) != parentOf(b.Primary):
			return b, conflict(CodeNotVariant, v.Name, b.Primary, otherParent)
		case v.Status != Active && v.Status != Reserved:
			return b, refuse(CodeInvalid, v.Name, "its status is %.40q, not %s or %s", v.Status, Active, Reserved)
		case repeated && status != v.Status:
			return b, refuse(CodeInvalid, v.Name, "it is listed as both %s and %s", Active, Reserved)
		case !repeated:
			b.Variants = append(b.Variants, Variant{z.adopt(v.Name), v.Status})
		}
	}
	return b, nil
}

// audit returns the first reason why the zone would refuse b even if it were empty.
func (z *Zone) audit(b Bundle) *Error {
	languages := make([]Language, len(b.Tables))
	for i, ref := range b.Tables {
		languages[i] = ref.Name
	}
	e, refusal := z.evaluate(b.Primary, languages)
	for i := 0; refusal == nil && i < len(b.Variants); i++ {
		refusal = e.consider(b.Variants[i].Name, b.claim(), z.neighbours(b.Primary, nil)).Refusal
	}
	return refusal
}

// holdings finds a bundle by the ASCII form of any name in it.
type holdings map[string]*Bundle

func (h holdings) add(b Bundle) {
	for _, name := range b.names() {
		h[name.ASCII()] = &b
	}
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
