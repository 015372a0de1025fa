package policy

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// A Ledger keeps the bundles of one zone in a [Store]. Each operation is atomic,
// however many ledgers and servers share the store. A refusal is an [*Error].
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

// Check says what [Ledger.Create] would do, with at most one query. A refusal is
// part of the decision, and no error.
func (l *Ledger) Check(ctx context.Context, a Application) (Decision, error) {
	e, refusal := l.zone.evaluate(a.Name, a.Languages)
	if refusal == nil && a.Holder != (Holder{}) {
		refusal = a.Holder.check(a.Name)
	}
	if refusal != nil {
		return Decision{Refusal: refusal}, nil //nolint:nilerr // a refusal is the answer to a check
	}
	records, err := l.sharing(ctx, e.Key(), MaxSharing+1)
	if err != nil {
		return Decision{}, err
	}
	return e.Decide(a.Holder, records, a.Variants...), nil
}

// CheckVariants says for each name whether it could be added to a registered
// primary's bundle, with two queries.
func (l *Ledger) CheckVariants(ctx context.Context, primary charprep.Name, names ...charprep.Name) ([]Offer, error) {
	b, err := l.byPrimary(ctx, l.store, primary)
	if err != nil {
		return nil, err
	}
	records, err := l.sharing(ctx, l.zone.Key(b.Primary), MaxSharing+1)
	if err != nil {
		return nil, err
	}
	e, n := l.zone.Reevaluate(b), l.zone.neighbours(b.Primary, records)
	offers := make([]Offer, len(names))
	for i, name := range names {
		offer := e.consider(name, b.claim(), n)
		if b.index(name) >= 0 {
			offer.Refusal = taken(offer.Name, b.Primary)
		} else if offer.Refusal == nil && len(b.Variants) >= l.zone.maxVariants {
			offer.Refusal = l.zone.full(offer.Name)
		} else if offer.Refusal == nil {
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
	err := l.store.Write(ctx, func(tx Tx) error {
		records, err := l.lock(ctx, tx, e.Key(), MaxSharing+1)
		if err != nil {
			return err
		}
		if d = e.Decide(a.Holder, records, a.Variants...); d.Refusal != nil {
			return d.Refusal
		}
		return tx.Insert(ctx, l.zone.Records(d.Bundle)...)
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
	return l.holding(ctx, l.store, name)
}

// Related returns the bundles that hold name or a name related to it, whoever
// their holders are and whatever the conflict policy is.
func (l *Ledger) Related(ctx context.Context, name charprep.Name) ([]Bundle, error) {
	if !l.zone.Contains(name) {
		return nil, l.zone.outside(name)
	}
	records, err := l.sharing(ctx, l.zone.Key(name), MaxSharing+1)
	if err != nil {
		return nil, err
	}
	if len(records) > MaxSharing {
		return nil, crowded(name)
	}
	var primaries []charprep.Name
	reach, found := l.zone.reach(name), map[string]bool{}
	for _, r := range records {
		if primary := r.primary(); !found[primary.ASCII()] && mayOverlap(reach, l.zone.reach(r.Name)) {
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
	return write(ctx, l, func(tx Tx) (Bundle, error) {
		b, err := l.lockBundle(ctx, tx, primary)
		if err != nil {
			return Bundle{}, err
		}
		return b, tx.Delete(ctx, b.names()...)
	})
}

// Lock takes the lock that guards name and the names related to it. It is for a
// store that runs inside the caller's transaction, where the lock lasts until
// that ends. Taking it before any of the registry's own rows gives all writers
// one order, in which they cannot deadlock.
func (l *Ledger) Lock(ctx context.Context, name charprep.Name) error {
	return l.store.Write(ctx, func(tx Tx) error {
		_, err := l.lock(ctx, tx, l.zone.Key(name), 0)
		return err
	})
}

// Ready returns an error that wraps [ErrReindex] if checks and writes would.
func (l *Ledger) Ready(ctx context.Context) error {
	_, err := l.sharing(ctx, "", 0)
	return err
}

const pageSize = 500

// Bundles lists the zone's bundles, by the ASCII form of their primaries. It reads
// a page at a time and holds nothing open in between: each bundle is whole, but
// the list is one moment's only if the store is one transaction's.
func (l *Ledger) Bundles(ctx context.Context) iter.Seq2[Bundle, error] {
	return func(yield func(Bundle, error) bool) {
		for after := ""; ; {
			records, err := l.store.Page(ctx, l.zone.Name(), after, pageSize)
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
				return
			}
		}
	}
}

var errPreview = errors.New("a zone made by ForTables cannot have a ledger")

// current refuses an index whose keys are not all the zone's.
func (l *Ledger) current(index Index) error {
	switch zone := l.zone.Name().Unicode(); {
	case l.zone.preview():
		return errPreview
	case index == Index{}:
		return nil
	case index.Keyer != l.zone.KeyerID():
		return fmt.Errorf("%w: the stored keys of zone %s come from other tables than those loaded here; reindex the zone, or load the tables that it was last reindexed with", ErrReindex, zone)
	case index.Reindexing:
		return fmt.Errorf("%w: zone %s is partly reindexed; wait for the reindex to finish, or run it again if it was stopped", ErrReindex, zone)
	}
	return nil
}

// sharing reads the records with a key. The index comes from the same moment, so
// a reindex cannot slip in between.
func (l *Ledger) sharing(ctx context.Context, key variants.Key, limit int) ([]Record, error) {
	index, records, err := l.store.Sharing(ctx, Query{l.zone.Name(), key, limit})
	if err != nil {
		return nil, err
	}
	return records, l.current(index)
}

// lock is sharing for a writer.
func (l *Ledger) lock(ctx context.Context, tx Tx, key variants.Key, limit int) ([]Record, error) {
	index, records, err := tx.Lock(ctx, Query{l.zone.Name(), key, limit})
	if err == nil && index == (Index{}) {
		index, err = tx.InitIndex(ctx, l.zone.Name(), l.zone.KeyerID())
	}
	if err != nil {
		return nil, err
	}
	return records, l.current(index)
}

// lockBundle reads a bundle under the key of its primary, which everybody who
// changes the bundle holds.
func (l *Ledger) lockBundle(ctx context.Context, tx Tx, primary charprep.Name) (Bundle, error) {
	if _, err := l.lock(ctx, tx, l.zone.Key(primary), 0); err != nil {
		return Bundle{}, err
	}
	return l.byPrimary(ctx, tx, primary)
}

func (l *Ledger) holding(ctx context.Context, from Reader, name charprep.Name) (Bundle, error) {
	if !l.zone.Contains(name) {
		return Bundle{}, l.zone.outside(name)
	}
	records, err := from.Holding(ctx, name)
	if err != nil {
		return Bundle{}, err
	}
	if len(records) == 0 {
		return Bundle{}, refuse(CodeNotFound, name, "it is not registered")
	}
	return l.zone.bundles(records)[0], nil
}

func (l *Ledger) byPrimary(ctx context.Context, from Reader, name charprep.Name) (Bundle, error) {
	b, err := l.holding(ctx, from, name)
	if err == nil && !same(b.Primary, name) {
		return Bundle{}, conflict(CodeNotPrimary, name, b.Primary, "it is a variant of %s, not a domain of its own")
	}
	return b, err
}

// write returns the result of do only if its writes were kept.
func write[T any](ctx context.Context, l *Ledger, do func(Tx) (T, error)) (T, error) {
	var result, none T
	err := l.store.Write(ctx, func(tx Tx) (err error) {
		result, err = do(tx)
		return err
	})
	if err != nil {
		return none, err
	}
	return result, nil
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
