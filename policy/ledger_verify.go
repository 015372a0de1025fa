package policy

import (
	"cmp"
	"context"
	"errors"
	"hash/maphash"
	"iter"
	"maps"
	"slices"

	"github.com/idnvar/idnvar/charprep"
)

// A Discrepancy is a domain on which a ledger and its registry differ.
type Discrepancy struct {
	Kind     DiscrepancyKind
	Name     charprep.Name
	Registry Holder // zero if it is [Extra]
	Ledger   Bundle // that has the name, if any does
}

// A DiscrepancyKind says how they differ.
type DiscrepancyKind string

// The kinds of discrepancy.
const (
	Missing       DiscrepancyKind = "missing"  // the ledger lacks it, or has it only as a variant of another domain
	Extra         DiscrepancyKind = "extra"    // only the ledger has it
	OtherHolder   DiscrepancyKind = "holder"   // they give it different holders
	Damaged       DiscrepancyKind = "damaged"  // a name has a wrong key, or another holder than its primary; [Ledger.Import] mends that
	OtherVariants DiscrepancyKind = "variants" // they give it different variants, or statuses of those
)

// Verify compares the ledger with the registry's own domains in the zone, which may come in any
// order. A domain's variants are compared only if it has a list of them, even an empty one.
// Beside running servers, read both from one snapshot. It keeps some 20 bytes for each domain.
func (l *Ledger) Verify(ctx context.Context, domains iter.Seq2[Existing, error]) iter.Seq2[Discrepancy, error] {
	return func(yield func(Discrepancy, error) bool) {
		err := l.verify(ctx, domains, func(d Discrepancy) error {
			if !yield(d, nil) {
				return errStopped
			}
			return nil
		})
		if err != nil && !errors.Is(err, errStopped) {
			yield(Discrepancy{}, err)
		}
	}
}

func (l *Ledger) verify(ctx context.Context, domains iter.Seq2[Existing, error], found func(Discrepancy) error) error {
	seed := maphash.MakeSeed()
	var seen []uint64
	var batch []Existing
	for domain, err := range domains {
		if err != nil {
			return err
		}
		seen = append(seen, maphash.String(seed, domain.Name.ASCII()))
		if batch = append(batch, domain); len(batch) == pageSize {
			if err := l.compare(ctx, batch, found); err != nil {
				return err
			}
			batch = batch[:0]
		}
	}
	if err := l.compare(ctx, batch, found); err != nil {
		return err
	}
	slices.Sort(seen)
	for b, err := range l.Bundles(ctx) {
		if _, known := slices.BinarySearch(seen, maphash.String(seed, b.Primary.ASCII())); !known && err == nil {
			err = found(Discrepancy{Kind: Extra, Name: b.Primary, Ledger: b})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (l *Ledger) compare(ctx context.Context, batch []Existing, found func(Discrepancy) error) error {
	names := make([]charprep.Name, len(batch))
	for i, domain := range batch {
		names[i] = domain.Name
	}
	keying, err := l.keying(ctx)
	if err != nil {
		return err
	}
	records, err := l.store.Holding(ctx, names...)
	if err != nil {
		return err
	}
	held, damaged := l.zone.holdings(records), map[string]bool{}
	for _, r := range records {
		if !held.sound(r, keying) {
			damaged[r.primary().ASCII()] = true
		}
	}
	for _, domain := range batch {
		d := Discrepancy{Name: domain.Name, Registry: domain.Holder, Ledger: *cmp.Or(held[domain.Name.ASCII()], &Bundle{})}
		switch {
		case !same(d.Ledger.Primary, d.Name) || !l.zone.Contains(d.Name):
			d.Kind = Missing
		case d.Ledger.Holder != domain.Holder:
			d.Kind = OtherHolder
		case damaged[d.Name.ASCII()]:
			d.Kind = Damaged
		case domain.Variants != nil && !maps.Equal(statuses(domain.Variants), statuses(d.Ledger.Variants)):
			d.Kind = OtherVariants
		default:
			continue
		}
		if err := found(d); err != nil {
			return err
		}
	}
	return nil
}

func statuses(variants []Variant) map[string]Status {
	all := map[string]Status{}
	for _, v := range variants {
		all[v.Name.ASCII()] = v.Status
	}
	return all
}
