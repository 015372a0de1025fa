package policy

// Package inforce decides which policy is in force. This file locks, reads and writes for it.

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy/internal/inforce"
)

// Ready returns an error that wraps [ErrReindex] if checks and writes would. It changes
// nothing.
func (l *Ledger) Ready(ctx context.Context) error {
	_, err := l.keying(ctx)
	return err
}

// InForce reports whether the store has this very policy in force. A server that has
// read its files again by itself asks this before it goes on with them. A store that is
// not a [LiveReader] knows only whether it has the zone's keys.
func (l *Ledger) InForce(ctx context.Context) (bool, error) {
	k, err := l.keying(ctx)
	if errors.Is(err, ErrReindex) {
		return false, nil
	}
	return err == nil && k.InForce, err
}

// TakeOver puts the zone's policy in force now, as its first write would. Call it when a
// server starts, and when it is told to reload: the store then knows the policy, and can
// refuse it once it is superseded. It fails with [ErrReindex] if it already is, or if
// the tables need other keys, or if the policy in force has takeover = false. From then on
// only [Ledger.Reindex] puts it in force.
func (l *Ledger) TakeOver(ctx context.Context) error {
	k, err := l.keying(ctx)
	guarded := false
	if err == nil && l.zone.config.NoTakeover {
		guarded, err = inforce.IsGuarded(notes{ctx, l.store}, l.zone.policy.Digest)
	}
	if err == nil && (!k.InForce || l.zone.config.NoTakeover && !guarded) {
		err = l.changeStates(ctx, l.zone.policy.TakeOver)
	}
	if errors.Is(err, ErrReindex) {
		return cmp.Or(l.store.write(ctx, func(tx LiveTx) error { return l.zone.policy.TurnAway(notes{ctx, tx}) }), err)
	}
	return err
}

// changeStates lets change edit the states of the parents, under one brief lock of them all.
// The store is first told what the policy is.
func (l *Ledger) changeStates(ctx context.Context, change func(inforce.Notes, []inforce.State) error) error {
	p := l.zone.policy
	described, err := p.Described(notes{ctx, l.store})
	if !described && err == nil {
		describe := p.describe()
		err = l.store.write(ctx, func(tx LiveTx) error { return describe(notes{ctx, tx}) })
	}
	if err == nil {
		_, err = l.Differences(ctx) // which is then at hand under the lock
	}
	if err != nil {
		return err
	}
	return l.store.write(ctx, func(tx LiveTx) error {
		if err := l.zone.lockParents(ctx, tx); err != nil {
			return err
		}
		before, _, err := tx.Gather(ctx, Span{Zones: p.Parents})
		if err != nil {
			return err
		}
		after, now := toInforce(before), time.Now().UTC()
		err = change(notes{ctx, tx}, after)
		for i, s := range after {
			if fromInforce(s) != before[i] && err == nil {
				err = tx.SetState(ctx, p.Parents[i], fromInforce(s))
			}
			if was := inforce.Digest(before[i].Policy); was != s.Policy && was != "" && err == nil {
				act := Act{Time: now, Kind: ActPolicy, Reason: l.reason, Differences: p.Differences(notes{ctx, tx}, was)}
				err = record(ctx, tx, p.Parents[i], act)
			}
		}
		return err
	})
}

// Differences says how the zone's policy differs from the one in force or, if it is that one,
// from the one that it replaced. It is empty if the store has no other.
func (l *Ledger) Differences(ctx context.Context) (all []string, _ error) {
	earlier, err := l.earlier(ctx)
	for _, id := range slices.Compact(slices.Sorted(maps.Values(earlier))) {
		all = append(all, l.zone.policy.Differences(notes{ctx, l.store}, inforce.Digest(id))...)
	}
	return all, err
}

// earlier returns the policy that each parent had, or has, before the zone's, by the
// parent's ASCII form.
func (l *Ledger) earlier(ctx context.Context) (map[string]Digest, error) {
	if l.zone.policy == nil {
		return nil, errNoLedger
	}
	states, _, err := l.store.Gather(ctx, Span{Zones: l.zone.policy.Parents})
	earlier := map[string]Digest{}
	for i, s := range states {
		if s.Policy == l.zone.Digest() {
			s.Policy = s.Previous
		}
		earlier[l.zone.policy.Parents[i].ASCII()] = s.Policy
	}
	return earlier, err
}

// Dropped lists the parents that the change to this zone takes out, although they have
// names, and that no other zone has taken since. It answers before and after a reindex, and
// changes nothing. A store that is not a [LiveReader] knows of none.
func (l *Ledger) Dropped(ctx context.Context) (dropped []charprep.Name, _ error) {
	earlier, err := l.earlier(ctx)
	if err != nil {
		return nil, err
	}
	for _, id := range slices.Compact(slices.Sorted(maps.Values(earlier))) {
		d, err := inforce.Recall(notes{ctx, l.store}, inforce.Digest(id))
		if err != nil {
			return nil, err
		}
		for _, parent := range cmp.Or(d, &inforce.Definition{}).Parents {
			if _, kept := earlier[parent.ASCII()]; kept {
				continue
			}
			states, _, err := l.store.Gather(ctx, Span{Zones: []charprep.Name{parent}})
			records, failure := l.store.Page(ctx, parent, "", 1)
			if err := cmp.Or(err, failure); err != nil {
				return nil, err
			}
			if len(records) > 0 && states[0].Policy == id {
				dropped = append(dropped, l.zone.adopt(parent))
			}
		}
	}
	return dropped, nil
}

func (l *Ledger) keying(ctx context.Context) (*keying, error) {
	return read(l, func(v *view) (*keying, error) {
		err := v.ready(ctx)
		return v.keying, err
	})
}
