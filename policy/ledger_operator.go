package policy

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// An Operator makes exceptions in a ledger. Each takes the locks that a create does, works
// beside running servers, and goes into [Ledger.History] in its own transaction.
type Operator struct{ ledger Ledger }

// Operator returns an operator who acts for one reason, such as the number of a ruling. It
// must be one line of at most 255 bytes.
func (l *Ledger) Operator(reason string) (*Operator, error) {
	if strings.TrimSpace(reason) == "" || !storable(reason) {
		return nil, fmt.Errorf("an operator's act needs a reason: %s", mustBeStorable)
	}
	o := &Operator{*l}
	o.ledger.reason = reason
	return o, nil
}

// act writes the edit that decide returns, and records it.
func (o *Operator) act(ctx context.Context, decide func(*view) (Edit, Act, error)) ([]Bundle, error) {
	return write(ctx, &o.ledger, func(v *view) ([]Bundle, error) {
		e, act, err := decide(v)
		if err != nil || len(e.Insert)+len(e.Update) == 0 {
			return e.Domains, err
		}
		act.Time, act.Reason = time.Now().UTC(), o.ledger.reason
		for _, b := range e.Domains {
			act.Domains = append(act.Domains, b.Primary)
		}
		if err := v.apply(ctx, e); err != nil {
			return nil, err
		}
		return e.Domains, record(ctx, v.tx, act.Domains[0].Parent(), act)
	})
}

// Create carries out [Zone.Override].
func (o *Operator) Create(ctx context.Context, a Application) (Bundle, error) {
	domains, err := o.act(ctx, func(v *view) (Edit, Act, error) {
		records, err := v.sharing(ctx, a.Name, MaxSharing+1)
		if err != nil {
			return Edit{}, Act{}, err
		}
		d := v.zone.override(a, records, v.neighbours(a.Name, records))
		return Edit{Insert: v.zone.Records(d.Bundle), Domains: []Bundle{d.Bundle}}, Act{Kind: ActOverride, To: a.Holder}, d.Refusal.orNil()
	})
	if err != nil {
		return Bundle{}, lastDefence(a.Name, err)
	}
	return domains[0], nil
}

// Join carries out [Zone.Join], and returns the group.
func (o *Operator) Join(ctx context.Context, primaries ...charprep.Name) ([]Bundle, error) {
	return o.act(ctx, func(v *view) (e Edit, _ Act, _ error) {
		records, err := v.group(ctx, primaries...)
		if err == nil {
			e, err = v.zone.Join(ctx, primaries, records)
		}
		return e, Act{Kind: ActJoin}, err
	})
}

// Move carries out [Zone.Move].
func (o *Operator) Move(ctx context.Context, m Move) (moved []Moved, _ error) {
	_, err := o.act(ctx, func(v *view) (e Edit, _ Act, _ error) {
		records, err := v.group(ctx, m.Names...)
		if err == nil {
			e, moved, err = v.zone.Move(ctx, m, records)
		}
		act := Act{Kind: ActMove, To: m.To}
		for _, group := range moved {
			if !slices.Contains(act.From, group.From) {
				act.From = append(act.From, group.From)
			}
		}
		return e, act, err
	})
	if err != nil {
		return nil, err
	}
	return moved, nil
}

// A BulkMove gives one registrar all the domains of another, with their registrants. It is
// done in steps, and each moves whole groups. One that was stopped can be started again.
type BulkMove struct {
	From, To string
	Done     bool

	parent int // where it has come to
	after  string
}

// bulkPage is how many domains one step of a bulk move looks at.
const bulkPage = 2000

// Step takes a bulk move one step on, with the zone's other writers waiting. Call it until
// the move that it returns is Done, each time in a transaction of its own.
func (o *Operator) Step(ctx context.Context, m BulkMove) (next BulkMove, moved []Moved, _ error) {
	if m.From == m.To {
		return m, nil, errors.New("a bulk move needs two different registrars")
	}
	_, err := o.act(ctx, func(v *view) (e Edit, _ Act, _ error) {
		next, moved = m, nil
		names, records, err := v.nextOf(ctx, &next)
		if err == nil && len(names) > 0 {
			e, moved, err = v.zone.Move(ctx, Move{Names: names, To: Holder{Registrar: m.To}}, records)
		}
		return e, Act{Kind: ActMove, From: []Holder{{Registrar: m.From}}, To: Holder{Registrar: m.To}}, err
	})
	if err != nil {
		return m, nil, err
	}
	return next, moved, nil
}

// nextOf locks the zone, and returns the registrar's domains on the next page, with the
// records that it takes to move them.
func (v *view) nextOf(ctx context.Context, m *BulkMove) (primaries []charprep.Name, records []Record, _ error) {
	if err := v.lockZone(ctx); err != nil {
		return nil, nil, err
	}
	page, err := v.tx.Page(ctx, v.zone.zones[min(m.parent, len(v.zone.zones)-1)].name, m.after, bulkPage)
	if err != nil {
		return nil, nil, err
	}
	bundles := 0
	for _, r := range page {
		if r.isPrimary() {
			if bundles, m.after = bundles+1, r.Name.ASCII(); r.Holder.Registrar == m.From {
				primaries = append(primaries, r.Name)
			}
		}
	}
	if bundles < bulkPage {
		m.parent, m.after = m.parent+1, ""
		m.Done = m.parent >= len(v.zone.zones)
	}
	records, err = v.allOf(ctx, slices.DeleteFunc(page, func(r Record) bool { return r.Holder.Registrar != m.From }))
	return primaries, records, err
}

// keysInQuery is small, because SQLite's time to bind arguments grows with their square.
const keysInQuery = 50

// allOf is [view.group] for many whole bundles of one registrar, in a zone that is locked. It
// reads no key and no bundle twice.
func (v *view) allOf(ctx context.Context, bundles []Record) (all []Record, _ error) {
	read, whole := map[variants.Key]bool{}, map[string]bool{}
	for len(bundles) > 0 {
		for _, r := range bundles {
			whole[r.Name.ASCII()] = true
		}
		var partial []charprep.Name
		keys := slices.DeleteFunc(v.keying.Keys(namesOf(bundles)...), func(key variants.Key) bool { return read[key] })
		for some := range slices.Chunk(keys, keysInQuery) {
			_, records, err := v.tx.Gather(ctx, Span{v.zone.policy.Parents, some, everything})
			if err != nil {
				return nil, err
			}
			for _, key := range some {
				read[key] = true
			}
			for _, r := range records {
				if !whole[r.Name.ASCII()] && r.Holder.Registrar == bundles[0].Holder.Registrar {
					partial = append(partial, r.Name)
				}
			}
			all = append(all, records...)
		}
		var err error
		if bundles, err = v.tx.Holding(ctx, partial...); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// Reindex is [Ledger.Reindex], and puts the operator's reason in the history.
func (o *Operator) Reindex(ctx context.Context, progress func(done int)) error {
	return o.ledger.Reindex(ctx, progress)
}
