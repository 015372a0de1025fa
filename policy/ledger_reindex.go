package policy

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy/internal/inforce"
	"github.com/idnvar/idnvar/variants"
)

// Package inforce says what comes next in a reindex. Here are its long passes over the names.

const (
	// rekeyPage is the bundles in one step beside the servers. On SQLite every other writer waits for it.
	rekeyPage = 100
	// rekeyRest is how long to rest after such a step, in multiples of the time that it took.
	rekeyRest = 3
	// rekeyLock is no name's key. Whoever else would change a state needs it, or the whole zone.
	rekeyLock variants.Key = " reindex"
)

// Reindex puts the zone's policy in force, and gives every name the zone's own key. It
// changes no bundle, and does little if both are so already. Afterwards,
// [Ledger.Groups] lists the names that are now related.
//
// On a store that is a [LiveReader], servers go on checking and writing under the old
// policy until the new one is in force. From then on, those that have the old one get
// [ErrReindex]. On any other store, and on one that has never been told its key
// function (see [Ledger.TakeOver]), they get it from the first step if keys change.
//
// Each step is committed, so a reindex that is stopped goes on from there when it is
// run again. To abandon one, or to go back, reindex with the earlier zone. After each
// step, progress is called, if it is not nil, with the number of bundles that this run
// has been through. It may go through a zone twice.
func (l *Ledger) Reindex(ctx context.Context, progress func(done int)) error {
	p := l.zone.policy
	if p == nil {
		return errNoLedger
	}
	r := reindexer{Ledger: l, progress: progress}
	for _, parent := range p.Parents {
		if err := r.rekeyIfUnknown(ctx, parent); err != nil {
			return err
		}
	}
	for first := true; ; first = false {
		var states []inforce.State
		err := l.changeStates(ctx, func(notes inforce.Notes, all []inforce.State) error {
			states = all
			return p.Advance(notes, states, first)
		})
		i := slices.IndexFunc(states, func(s inforce.State) bool { return s.Next != "" })
		if err != nil || i < 0 {
			return err
		}
		if err := r.pass(ctx, p.Parents[i], states[i].Next); err != nil {
			return err
		}
	}
}

type reindexer struct {
	*Ledger
	progress  func(done int)
	done      int
	committed time.Time // the latest step
}

// step runs one transaction of a pass, which returns the primaries that it has rekeyed.
func (r *reindexer) step(ctx context.Context, do func(LiveTx) ([]string, error)) (page []string, err error) {
	err = r.store.write(ctx, func(tx LiveTx) error {
		page, err = do(tx)
		return err
	})
	r.committed = time.Now()
	if r.done += len(page); err == nil && r.progress != nil && len(page) > 0 {
		r.progress(r.done)
	}
	return page, err
}

// pass gives every name under a parent its key from the next function. It needs no lock
// on their keys, since readers look under both functions and writers use the next.
func (r *reindexer) pass(ctx context.Context, parent charprep.Name, next variants.KeyerID) error {
	keyer, err := r.zone.policy.Function(notes{ctx, r.store}, next)
	if keyer == nil {
		return cmp.Or(err, r.zone.policy.TakenOver())
	}
	for ended := false; !ended; {
		start := time.Now()
		_, err := r.step(ctx, func(tx LiveTx) ([]string, error) {
			states, _, err := tx.LockSpan(ctx, Span{Zones: []charprep.Name{parent}, Keys: []variants.Key{rekeyLock}})
			if err != nil {
				return nil, err
			}
			s := states[0] // another reindex may have taken over, which the next move will find
			if ended = s.Next != next || s.Target != r.zone.Digest() || s.After == inforce.PassEnded; ended {
				return nil, nil
			}
			page, all, err := rekey(ctx, tx, parent, s.After, rekeyPage, keyer)
			if !all || err != nil {
				return nil, err // a writer has one of them, so the page comes again
			}
			if s.After = inforce.PassEnded; len(page) == rekeyPage {
				s.After = page[len(page)-1]
			}
			return page, tx.SetState(ctx, parent, s)
		})
		if err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(rekeyRest * r.committed.Sub(start)):
		}
	}
	return nil
}

// rekeyIfUnknown is for a store that has only the ID of a parent's key function, as the
// first release left it. Servers could not look under both that function and the next, so
// this stops the zone until its names have their own keys.
func (r *reindexer) rekeyIfUnknown(ctx context.Context, parent charprep.Name) error {
	own := r.zone.keyer()
	for first := true; ; first = false {
		page, err := r.step(ctx, func(tx LiveTx) ([]string, error) {
			if _, err := tx.LockZone(ctx, parent); err != nil {
				return nil, err
			}
			states, _, err := tx.Gather(ctx, Span{Zones: []charprep.Name{parent}})
			if err != nil {
				return nil, err
			}
			index := states[0].Index
			switch known, err := r.zone.policy.Function(notes{ctx, tx}, index.Keyer); {
			case index.Keyer != own.ID() && !first:
				return nil, r.zone.policy.TakenOver()
			case err != nil || known != nil && !index.Reindexing:
				return nil, err
			case index.Keyer != own.ID():
				index.After = ""
			}
			page, all, err := rekey(ctx, tx, parent, index.After, pageSize, own)
			if !all || err != nil {
				return nil, cmp.Or(err, errors.New("a name was being changed while the zone was locked"))
			}
			if index = (Index{Keyer: own.ID()}); len(page) == pageSize {
				index.Reindexing, index.After = true, page[len(page)-1]
			}
			return page, tx.SetIndex(ctx, parent, index)
		})
		if len(page) < pageSize || err != nil {
			return err
		}
	}
}

// rekey gives the bundles of one page their keys, and returns their primaries. It reports
// whether it could set them all.
func rekey(ctx context.Context, tx LiveTx, parent charprep.Name, after string, size int, keyer *variants.Keyer) (primaries []string, all bool, _ error) {
	records, err := tx.Page(ctx, parent, after, size)
	if err != nil {
		return nil, false, err
	}
	var changed []Record
	for _, r := range records {
		if r.isPrimary() {
			primaries = append(primaries, r.Name.ASCII())
		}
		if key := keyer.Key(r.Name); key != r.Key {
			r.Key = key
			changed = append(changed, r)
		}
	}
	all, err = tx.Rekey(ctx, changed...)
	return primaries, all, err
}
