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
// A Ledger has no rules of its own. It locks, loads the records, asks the [Zone], and writes.
//
// A Ledger does not ask who is calling: whether a registrar may change a bundle
// is for the registry to check.
type Ledger struct {
	zone   *Zone
	store  liveStore
	reason string // see [Ledger.Operator]
}

// NewLedger returns the ledger of a zone. It holds nothing of its own, so make a
// new one for each transaction, or when the zone is reloaded.
func NewLedger(zone *Zone, store Store) *Ledger {
	zone = zone.usable()
	return &Ledger{zone: zone, store: adapt(store, zone)}
}

// Zone returns the ledger's zone.
func (l *Ledger) Zone() *Zone { return l.zone }

// An Application asks for a new domain.
type Application struct {
	Name      charprep.Name
	Languages []Language
	Holder    Holder          // may be zero in a check, to ask as a stranger
	Variants  []charprep.Name // to provision besides the recommended ones
	// Activate has each of Variants active or the application refused. Otherwise they
	// get the zone's starting status, and are reserved if no more may be active.
	Activate bool
	// Brief spares a check the recommended variants, which are then missing from its Offers
	// and its Bundle. It still lists those that could change the answer: if the zone needs
	// them to be available, or if a registered name may be related to one.
	Brief bool
}

// Check says what [Ledger.Create] would do, with one query. (A store that is not a
// [LiveReader] gets one for each parent.) A refusal is part of the decision, and no error.
func (l *Ledger) Check(ctx context.Context, a Application) (Decision, error) {
	e, refusal := l.zone.evaluate(a.Name, a.Languages, nil)
	if refusal != nil {
		return Decision{Refusal: refusal}, nil //nolint:nilerr // a refusal is the answer to a check
	}
	decide, listed := e.create, &shortlist{optional: a.Brief}
	if a.Holder == (Holder{}) {
		decide = e.check
	}
	return read(l, func(v *view) (Decision, error) {
		records, err := v.sharing(ctx, a.Name, MaxSharing+1)
		if err != nil {
			return Decision{}, err
		}
		n := v.neighbours(a.Name, records)
		return a.activate(decide(a.Holder, n, a.Variants, listed), n), nil
	})
}

// An Explanation is a decision with all that a support desk needs. It names another
// customer, so it is not for the applicant.
type Explanation struct {
	Decision
	Domain Bundle // that has the name in the way, if that is registered
	Chain  []Link // from the name refused to the one in the way; see [Zone.Chain]
}

// Why is [Ledger.Check], and also says what stands in the way.
func (l *Ledger) Why(ctx context.Context, a Application) (why Explanation, err error) {
	if err := l.Ready(ctx); err != nil { // a check need not ask the store
		return why, err
	}
	if why.Decision, err = l.Check(ctx, a); why.Refusal == nil || why.Refusal.Conflict.IsZero() {
		return why, err
	}
	why.Chain = l.zone.Chain(why.Refusal.Name, why.Refusal.Conflict)
	if why.Domain, err = l.Info(ctx, why.Refusal.Conflict); CodeOf(err) != "" {
		err = nil
	}
	return why, err
}

// Create registers a name with its variants. A refusal is both the error and
// part of the decision.
func (l *Ledger) Create(ctx context.Context, a Application) (Decision, error) {
	return l.zone.Prepare(a).create(ctx, l)
}

// A Prepared is an application whose name has been judged, and whose recommended variants
// have been listed. It is for one goroutine at a time.
type Prepared struct {
	application Application
	zone        *Zone
	sets        *Evaluation
	refusal     *Error
	listed      shortlist
}

// Prepare does the part of a create that needs no store. A registry that creates inside a
// transaction of its own calls it before that begins, so that no other writer waits for it.
func (z *Zone) Prepare(a Application) *Prepared {
	p := &Prepared{application: a, zone: z.usable()}
	if p.sets, p.refusal = p.zone.evaluate(a.Name, a.Languages, nil); p.refusal == nil {
		p.listed.of(p.sets)
	}
	return p
}

// Create does the rest of [Ledger.Create]. If the transaction starts over, call it again.
func (p *Prepared) Create(ctx context.Context, store Store) (Decision, error) {
	return p.create(ctx, NewLedger(p.zone, store))
}

func (p *Prepared) create(ctx context.Context, l *Ledger) (Decision, error) {
	if p.refusal != nil {
		return Decision{Refusal: p.refusal}, p.refusal
	}
	var d Decision
	a := p.application
	_, err := write(ctx, l, func(v *view) (none struct{}, _ error) {
		records, err := v.sharing(ctx, a.Name, MaxSharing+1)
		if err != nil {
			return none, err
		}
		n := v.neighbours(a.Name, records)
		if d = a.activate(p.sets.create(a.Holder, n, a.Variants, &p.listed), n); d.Refusal != nil {
			return none, d.Refusal
		}
		return none, v.apply(ctx, Edit{Insert: l.zone.Records(d.Bundle)})
	})
	if err = lastDefence(a.Name, err); err != nil {
		d.Bundle = Bundle{}
		if d.Refusal, _ = errors.AsType[*Error](err); d.Refusal == nil {
			d = Decision{}
		}
	}
	return d, err
}

// CheckVariants says for each name whether it could be added to a registered
// primary's bundle, with two queries.
func (l *Ledger) CheckVariants(ctx context.Context, primary charprep.Name, names ...charprep.Name) ([]Offer, error) {
	return read(l, func(v *view) ([]Offer, error) {
		records, err := v.domain(ctx, primary)
		b, refusal := l.zone.domain(primary, records)
		if err := cmp.Or(err, refusal.orNil()); err != nil {
			return nil, err
		}
		e, n, offers := l.zone.Reevaluate(b), v.neighbours(primary, records), make([]Offer, len(names))
		for i, name := range names {
			offers[i] = e.addition(b, name, n)
		}
		return offers, nil
	})
}

// Updated is the outcome of [Ledger.Update].
type Updated struct {
	Bundle   Bundle
	Promoted []Bundle // the new domains, one for each Promote
}

// Update makes the changes to a bundle in order: all of them or, with an error,
// none.
func (l *Ledger) Update(ctx context.Context, primary charprep.Name, changes ...Change) (Updated, error) {
	domains, err := l.edit(ctx, func(v *view) (Edit, error) {
		records, err := v.domain(ctx, primary)
		if err != nil {
			return Edit{}, err
		}
		return l.zone.update(primary, records, v.neighbours(primary, records), changes)
	})
	if err != nil {
		return Updated{}, lastDefence(primary, err)
	}
	return Updated{domains[0], append([]Bundle(nil), domains[1:]...)}, nil
}

// Together is [Zone.Together] for the records in the store.
func (l *Ledger) Together(ctx context.Context, primary charprep.Name) ([]Bundle, error) {
	return read(l, func(v *view) ([]Bundle, error) {
		records, err := v.group(ctx, primary)
		if err != nil {
			return nil, err
		}
		return l.zone.Together(ctx, primary, records)
	})
}

// Transfer carries out [Zone.Transfer], and returns the domains that it changed, the named
// one first.
func (l *Ledger) Transfer(ctx context.Context, t Transfer) ([]Bundle, error) {
	return l.edit(ctx, func(v *view) (Edit, error) { return v.transfer(ctx, t) })
}

// CheckTransfer says what [Ledger.Transfer] would do. Ask it when a transfer is requested,
// and give the domains that it lists as Agreed when the transfer is approved.
func (l *Ledger) CheckTransfer(ctx context.Context, t Transfer) ([]Bundle, error) {
	e, err := read(l, func(v *view) (Edit, error) { return v.transfer(ctx, t) })
	return e.Domains, err
}

func (v *view) transfer(ctx context.Context, t Transfer) (Edit, error) {
	records, err := v.group(ctx, t.Name)
	if err != nil {
		return Edit{}, err
	}
	return v.zone.Transfer(ctx, t, records)
}

// ChangeHolder is [Ledger.Transfer] for a change that needs nobody's agreement.
func (l *Ledger) ChangeHolder(ctx context.Context, primary charprep.Name, to Holder) ([]Bundle, error) {
	return l.Transfer(ctx, Transfer{Name: primary, To: to})
}

// Delete removes a domain with all its variants, and returns what it removed.
func (l *Ledger) Delete(ctx context.Context, primary charprep.Name) (Bundle, error) {
	return write(ctx, l, func(v *view) (Bundle, error) {
		if _, err := v.sharing(ctx, primary, 0); err != nil {
			return Bundle{}, err
		}
		records, err := v.reader.Holding(ctx, primary)
		b, refusal := l.zone.domain(primary, records)
		if err := cmp.Or(err, refusal.orNil()); err != nil {
			return Bundle{}, err
		}
		return b, v.apply(ctx, Edit{Delete: b.names()})
	})
}

// edit writes the edit that decide returns, and returns its domains.
func (l *Ledger) edit(ctx context.Context, decide func(*view) (Edit, error)) ([]Bundle, error) {
	return write(ctx, l, func(v *view) ([]Bundle, error) {
		e, err := decide(v)
		if err != nil {
			return nil, err
		}
		return e.Domains, v.apply(ctx, e)
	})
}

// Info returns the bundle in which a name is provisioned, as the primary or as a
// variant. It needs no keys, so it works while the zone waits for a reindex.
func (l *Ledger) Info(ctx context.Context, name charprep.Name) (Bundle, error) {
	records, err := l.store.Holding(ctx, name)
	b, refusal := l.zone.holding(name, records)
	return b, cmp.Or(err, refusal.orNil())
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

// lastDefence turns the store's refusal of a duplicate name into the ledger's.
func lastDefence(primary charprep.Name, err error) error {
	if errors.Is(err, ErrDuplicate) {
		return &Error{Code: CodeTaken, Name: primary, Err: err, reason: "it, or a variant that comes with it, is already provisioned"}
	}
	return err
}
