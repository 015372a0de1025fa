package policy

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/idnvar/idnvar/charprep"
)

// A Ledger keeps the bundles of one zone, under all its parents, in a [Store]. Each
// operation is atomic, however many ledgers and servers share the store. A refusal is
// an [*Error].
//
// A Ledger does not ask who is calling: whether a registrar may change a bundle
// is for the registry to check.
type Ledger struct {
	zone  *Zone
	store Store
}

// NewLedger returns the ledger of a zone. It holds nothing of its own, so make a
// new one for each transaction, or when the zone is reloaded.
func NewLedger(zone *Zone, store Store) *Ledger { return &Ledger{zone, store} }

// Zone returns the ledger's zone.
func (l *Ledger) Zone() *Zone { return l.zone }

// An Application asks for a new domain.
type Application struct {
	Name      charprep.Name
	Languages []Language
	Holder    Holder          // may be zero in a check, to ask as a stranger
	Variants  []charprep.Name // to provision besides the recommended ones
}

// Check says what [Ledger.Create] would do, with one query. (A store that is not a
// [LiveReader] gets one for each parent.) A refusal is part of the decision, and no error.
func (l *Ledger) Check(ctx context.Context, a Application) (Decision, error) {
	e, refusal := l.zone.evaluate(a.Name, a.Languages)
	if refusal == nil && a.Holder != (Holder{}) {
		refusal = a.Holder.check(a.Name)
	}
	if refusal != nil {
		return Decision{Refusal: refusal}, nil //nolint:nilerr // a refusal is the answer to a check
	}
	return read(l, func(v *view) (Decision, error) { return v.decide(ctx, e, a) })
}

func (v *view) decide(ctx context.Context, e *Evaluation, a Application) (Decision, error) {
	n, err := v.neighbours(ctx, e.name())
	if err != nil {
		return Decision{}, err
	}
	return e.decideAmong(n, a.Holder, a.Variants), nil
}

// CheckVariants says for each name whether it could be added to a registered
// primary's bundle, with two queries.
func (l *Ledger) CheckVariants(ctx context.Context, primary charprep.Name, names ...charprep.Name) ([]Offer, error) {
	b, err := l.zone.byPrimary(ctx, l.store, primary)
	if err != nil {
		return nil, err
	}
	n, err := read(l, func(v *view) (*neighbours, error) { return v.neighbours(ctx, b.Primary) })
	if err != nil {
		return nil, err
	}
	e, offers := l.zone.Reevaluate(b), make([]Offer, len(names))
	for i, name := range names {
		offer := e.consider(name, b.claim(), n)
		switch {
		case b.index(name) >= 0:
			offer.Refusal = taken(offer.Name, b.Primary)
		case offer.Refusal != nil:
		case len(b.Variants) >= l.zone.maxVariants:
			offer.Refusal = l.zone.full(offer.Name)
		default:
			offer.Refusal = n.roomFor(b.claim().on(offer.Name), 0)
		}
		offers[i] = offer
	}
	return offers, nil
}

// Create registers a name with its variants. A refusal is both the error and
// part of the decision.
func (l *Ledger) Create(ctx context.Context, a Application) (Decision, error) {
	e, refusal := l.zone.evaluate(a.Name, a.Languages)
	if refusal == nil {
		refusal = a.Holder.check(a.Name)
	}
	if refusal != nil {
		return Decision{Refusal: refusal}, refusal
	}
	var d Decision
	_, err := write(ctx, l, func(v *view) (_ struct{}, err error) {
		if d, err = v.decide(ctx, e, a); err != nil || d.Refusal != nil {
			return struct{}{}, cmp.Or(err, d.Refusal.orNil())
		}
		return struct{}{}, v.insert(ctx, l.zone.Records(d.Bundle)...)
	})
	if err = lastDefence(a.Name, err); err != nil {
		d.Bundle = Bundle{}
		if d.Refusal, _ = errors.AsType[*Error](err); d.Refusal == nil {
			d = Decision{}
		}
	}
	return d, err
}

// Info returns the bundle in which a name is provisioned, as the primary or as a
// variant. It needs no keys, so it works while the zone waits for a reindex.
func (l *Ledger) Info(ctx context.Context, name charprep.Name) (Bundle, error) {
	return l.zone.holding(ctx, l.store, name)
}

// Related returns the bundles that hold name or a name related to it, whoever
// their holders are and whatever the conflict policy is.
func (l *Ledger) Related(ctx context.Context, name charprep.Name) ([]Bundle, error) {
	if !l.zone.Contains(name) {
		return nil, l.zone.outside(name)
	}
	records, err := read(l, func(v *view) ([]Record, error) { return v.sharing(ctx, name, MaxSharing+1) })
	if err != nil {
		return nil, err
	}
	if len(records) > MaxSharing {
		return nil, crowded(name)
	}
	var primaries []charprep.Name
	reach, found := l.zone.reach(name), map[string]bool{}
	for _, r := range records {
		if primary := r.primary(); !found[primary.ASCII()] && reach.mayMeet(l.zone.reach(r.Name)) {
			found[primary.ASCII()], primaries = true, append(primaries, primary)
		}
	}
	if len(primaries) == 0 {
		return nil, nil
	}
	records, err = l.store.Holding(ctx, primaries...)
	return l.zone.bundles(records), err
}

// Delete removes a domain with all its variants, and returns what it removed.
func (l *Ledger) Delete(ctx context.Context, primary charprep.Name) (Bundle, error) {
	return write(ctx, l, func(v *view) (Bundle, error) {
		b, err := v.lockBundle(ctx, primary)
		if err != nil {
			return Bundle{}, err
		}
		return b, v.tx.Delete(ctx, b.names()...)
	})
}

// Lock takes the lock that guards name and the names related to it. It is for a
// store that runs inside the caller's transaction, where the lock lasts until
// that ends. Taking it before any of the registry's own rows gives all writers
// one order, in which they cannot deadlock.
func (l *Ledger) Lock(ctx context.Context, name charprep.Name) error {
	_, err := write(ctx, l, func(v *view) ([]Record, error) { return v.sharing(ctx, name, 0) })
	return err
}

const pageSize = 500

// Bundles lists the zone's bundles, parent by parent and by the ASCII form of their
// primaries. It reads a page at a time and holds nothing open in between: each bundle
// is whole, but the list is one moment's only if the store is one transaction's.
func (l *Ledger) Bundles(ctx context.Context) iter.Seq2[Bundle, error] {
	return func(yield func(Bundle, error) bool) {
		for parents, after := l.zone.zones, ""; len(parents) > 0; {
			records, err := l.store.Page(ctx, parents[0].name, after, pageSize)
			if err != nil {
				yield(Bundle{}, err)
				return
			}
			page := l.zone.bundles(records)
			for _, b := range page {
				if !yield(b, nil) {
					return
				}
				after = b.Primary.ASCII()
			}
			if len(page) < pageSize {
				parents, after = parents[1:], ""
			}
		}
	}
}

func (z *Zone) holding(ctx context.Context, from Reader, name charprep.Name) (Bundle, error) {
	if !z.Contains(name) {
		return Bundle{}, z.outside(name)
	}
	records, err := from.Holding(ctx, name)
	if err != nil {
		return Bundle{}, err
	}
	if len(records) == 0 {
		return Bundle{}, refuse(CodeNotFound, name, "it is not registered")
	}
	return z.bundles(records)[0], nil
}

func (z *Zone) byPrimary(ctx context.Context, from Reader, name charprep.Name) (Bundle, error) {
	b, err := z.holding(ctx, from, name)
	if err == nil && !same(b.Primary, name) {
		return Bundle{}, conflict(CodeNotPrimary, name, b.Primary, "it is a variant of %s, not a domain of its own")
	}
	return b, err
}

// lastDefence turns the store's refusal of a duplicate name into the ledger's.
func lastDefence(primary charprep.Name, err error) error {
	if errors.Is(err, ErrDuplicate) {
		return &Error{Code: CodeTaken, Name: primary, Err: err, reason: "it, or a variant that comes with it, is already provisioned"}
	}
	return err
}

func (b Bundle) names() []charprep.Name {
	names := []charprep.Name{b.Primary}
	for _, v := range b.Variants {
		names = append(names, v.Name)
	}
	return names
}
