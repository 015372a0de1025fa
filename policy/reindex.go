package policy

// A reindex keeps one thing true at every step: each key function in use equates the
// mappings of the policy in force. So, for each parent:
//
//  1. If the stored function does not suit the new tables, widen it, and rekey. Servers
//     go on deciding by the old tables, and read and lock under both functions.
//  2. When every parent's function suits them, put the new policy in force.
//  3. If the function is then wider than the new tables need, rekey to their own.
//
// All that it knows is in the states, so any run can go on from where another stopped.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

const (
	// rekeyPage is the bundles in one step. On SQLite every other writer waits for it.
	rekeyPage = 100
	// rekeyRest is how long to rest after a step, in multiples of the time that it took.
	rekeyRest = 3
	// rekeyed follows every name, and is the After of a pass that has ended.
	rekeyed = "~"
	// rekeyLock is no name's key. Holding it keeps the state as it is.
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
	if l.zone.preview() {
		return errPreview
	}
	r := reindexer{Ledger: l, progress: progress}
	for _, parent := range l.zone.locking {
		if err := r.reindexIfUnknown(ctx, parent); err != nil {
			return err
		}
	}
	for first := true; ; first = false {
		var states []State
		err := l.changeStates(ctx, func(tx LiveTx, all []State) error {
			states = all
			return l.zone.advance(ctx, tx, all, first)
		})
		i := slices.IndexFunc(states, func(s State) bool { return s.Next != "" })
		if err != nil || i < 0 {
			return err
		}
		if err := r.rekey(ctx, l.zone.locking[i], states[i].Next); err != nil {
			return err
		}
	}
}

type reindexer struct {
	*Ledger
	progress func(done int)
	done     int
}

func (r *reindexer) count(bundles int) {
	if r.done += bundles; r.progress != nil && bundles > 0 {
		r.progress(r.done)
	}
}

// advance takes the states as far as they can go without rekeying.
func (z *Zone) advance(ctx context.Context, tx LiveTx, states []State, first bool) error {
	own, suited := z.KeyerID(), true
	for i := range states {
		s := &states[i]
		if s.Reindexing || s.Target != z.policy && !first {
			return takenOver(z.locking[i])
		}
		s.Target, s.Fenced, s.Keyer = z.policy, true, s.functions(own)[0]
		switch {
		case s.Next != "" && s.After == rekeyed:
			s.Keyer, s.Next, s.After = s.Next, "", ""
		case s.Next != "" && s.Keyer == own: // an abandoned change: turn back
			s.Keyer, s.Next, s.After = s.Next, own, ""
		}
		suits, err := z.widen(ctx, tx, z.locking[i], s)
		if err != nil {
			return err
		}
		suited = suited && suits
	}
	if !suited {
		return nil
	}
	for i := range states {
		if s := &states[i]; s.Next == "" && s.Keyer != own {
			s.Next = own
		}
	}
	return z.enforce(ctx, tx, states)
}

// widen reports whether the functions of s suit the zone. If they do not, and no pass
// is under way, it begins one.
func (z *Zone) widen(ctx context.Context, tx LiveTx, parent charprep.Name, s *State) (suits bool, _ error) {
	for _, id := range s.functions("") {
		keyer, err := z.function(ctx, tx, id)
		switch {
		case err != nil:
			return false, err
		case keyer == nil:
			return false, takenOver(parent)
		case keyer.Equates(z.relating...):
			continue
		case s.Next != "":
			return false, nil
		}
		keyer = keyer.Widen(z.relating...)
		s.Next = keyer.ID()
		return false, storeFunction(ctx, tx, keyer)
	}
	return true, nil
}

// rekey gives every record of a parent its key from the next function. It needs no lock
// on their keys, since readers look under both functions and writers use the next.
func (r *reindexer) rekey(ctx context.Context, parent charprep.Name, next variants.KeyerID) error {
	var keyer *variants.Keyer
	for ended := false; !ended; {
		start, bundles := time.Now(), 0
		err := r.writeLive(ctx, func(tx LiveTx) error {
			states, _, err := tx.LockSpan(ctx, Span{Zones: []charprep.Name{parent}, Keys: []variants.Key{rekeyLock}})
			if err != nil {
				return err
			}
			s := states[0]
			if ended = s.Next != next || s.Target != r.zone.policy || s.After == rekeyed; ended {
				return nil // advance knows what that means
			}
			if keyer == nil {
				if keyer, err = r.zone.function(ctx, tx, next); keyer == nil {
					return cmp.Or(err, takenOver(parent))
				}
			}
			bundles, err = rekeyPageAfter(ctx, tx, parent, s, keyer)
			return err
		})
		if err != nil {
			return err
		}
		r.count(bundles)
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(rekeyRest * time.Since(start)):
		}
	}
	return nil
}

// rekeyPageAfter returns the number of bundles that it has put behind it.
func rekeyPageAfter(ctx context.Context, tx LiveTx, parent charprep.Name, s State, keyer *variants.Keyer) (int, error) {
	records, err := tx.Page(ctx, parent, s.After, rekeyPage)
	if err != nil {
		return 0, err
	}
	changed, bundles, last := rekeyRecords(records, keyer)
	if all, err := tx.Rekey(ctx, changed...); !all || err != nil {
		return 0, err // a writer has one of them, so the page comes again
	}
	if s.After = last; bundles < rekeyPage {
		s.After = rekeyed
	}
	return bundles, tx.SetState(ctx, parent, s)
}

// rekeyRecords returns the records of a page whose keys change, the number of its bundles
// and the last of their primaries.
func rekeyRecords(page []Record, keyer *variants.Keyer) (changed []Record, bundles int, last string) {
	for _, r := range page {
		if r.isPrimary() {
			bundles, last = bundles+1, r.Name.ASCII()
		}
		if key := keyer.Key(r.Name); key != r.Key {
			r.Key = key
			changed = append(changed, r)
		}
	}
	return changed, bundles, last
}

func takenOver(parent charprep.Name) error {
	return fmt.Errorf("%w: another change of zone %s, to other tables, has taken over", ErrReindex, parent)
}

func ignoreReindex(err error) error {
	if errors.Is(err, ErrReindex) {
		return nil
	}
	return err
}
