package policy

// A live store has one policy in force under each parent, and remembers the earlier
// ones, and those that it has turned away. A writer's policy is in force, remembered or
// unseen. A remembered one is refused. An unseen one takes over, if the stored keys suit it.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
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
	if err != nil {
		return false, ignoreReindex(err)
	}
	return k.inForce || k.states == nil, nil
}

// TakeOver puts the zone's policy in force now, as its first write would. Call it when a
// server starts, and when it is told to reload: the store then knows the policy, and can
// refuse it once it is superseded. It fails with [ErrReindex] if it already is, or if
// the tables need other keys. From then on only [Ledger.Reindex] puts it in force.
func (l *Ledger) TakeOver(ctx context.Context) error {
	k, err := l.keying(ctx)
	if err == nil && !k.inForce && k.states != nil {
		err = l.takeOver(ctx)
	}
	if errors.Is(err, ErrReindex) {
		return cmp.Or(l.turnAway(ctx), err)
	}
	return err
}

// turnAway keeps a policy from taking over unasked, when a reindex to other tables
// happens to leave keys that suit it.
func (l *Ledger) turnAway(ctx context.Context) error {
	return l.writeLive(ctx, func(tx LiveTx) error { return tx.AddNote(ctx, turnedAwayNote(l.zone.policy), nil) })
}

func (l *Ledger) keying(ctx context.Context) (*keying, error) {
	return read(l, func(v *view) (*keying, error) {
		err := v.ready(ctx)
		return v.keying, err
	})
}

func (l *Ledger) takeOver(ctx context.Context) error {
	z := l.zone
	return l.changeStates(ctx, func(tx LiveTx, states []State) error {
		if _, err := z.resolve(ctx, tx, states, z.ownKeying()); err != nil {
			return err
		}
		return z.enforce(ctx, tx, states)
	})
}

// changeStates lets change edit the states of the zone's parents, under one brief lock of
// them all. It does nothing if the store is not live.
func (l *Ledger) changeStates(ctx context.Context, change func(LiveTx, []State) error) error {
	z := l.zone
	if err := l.describe(ctx); err != nil {
		return err
	}
	return l.writeLive(ctx, func(tx LiveTx) error {
		if err := z.lockParents(ctx, tx); err != nil {
			return err
		}
		before, _, err := tx.Gather(ctx, Span{Zones: z.locking})
		if err != nil {
			return err
		}
		after := slices.Clone(before)
		if err := change(tx, after); err != nil {
			return err
		}
		for i, s := range after {
			if s != before[i] && err == nil {
				err = tx.SetState(ctx, z.locking[i], s)
			}
		}
		return err
	})
}

func (l *Ledger) writeLive(ctx context.Context, do func(LiveTx) error) error {
	return l.store.Write(ctx, func(tx Tx) error {
		if live := l.liveTx(tx); live != nil {
			return do(live)
		}
		return nil
	})
}

// enforce puts the zone's policy in force in states, whose key functions suit it.
func (z *Zone) enforce(ctx context.Context, tx LiveTx, states []State) error {
	for i := range states {
		s := &states[i]
		if s.Policy == z.policy {
			continue
		}
		if err := tx.AddNote(ctx, seenNote(z.locking[i], z.policy), nil); err != nil {
			return err
		}
		// The first policy of a zone is taken to be that of any older programs on it.
		s.Fenced = s.Fenced || s.Policy != "" || z.config.needsLiveProgram()
		s.Policy, s.Previous, s.Target = z.policy, s.Policy, z.policy
		s.Keyer = s.functions(z.KeyerID())[0]
	}
	return nil
}

// needsLiveProgram reports whether the settings are beyond the programs that know
// nothing of policies.
func (c Config) needsLiveProgram() bool {
	return len(c.Related)+len(c.VariantZones)+len(c.BlockVariants) > 0
}

func (z *Zone) refuseSuperseded(ctx context.Context, from LiveReader, parent charprep.Name, s State) error {
	if s.Policy == "" {
		return nil
	}
	if s.Target == z.policy {
		return partlyReindexed(parent)
	}
	_, seen, err := from.Note(ctx, seenNote(parent, z.policy))
	if err != nil {
		return err
	}
	if seen {
		return fmt.Errorf("%w: the tables or settings loaded here for zone %s have been replaced; load those that are in force, or reindex the zone to go back to these", ErrReindex, parent)
	}
	_, turnedAway, err := from.Note(ctx, turnedAwayNote(z.policy))
	if turnedAway {
		return otherKeys(parent)
	}
	if err != nil {
		return err
	}
	return z.refuseFewerParents(ctx, from, parent, s.Policy)
}

// refuseFewerParents keeps a file that has only some of the parents in force from taking
// over, since it would give out their labels again.
func (z *Zone) refuseFewerParents(ctx context.Context, from LiveReader, parent charprep.Name, inForce Digest) error {
	names, _, err := from.Note(ctx, parentsNote(inForce))
	for name := range strings.FieldsSeq(string(names)) {
		if !slices.ContainsFunc(z.locking, func(p charprep.Name) bool { return p.ASCII() == name }) {
			return fmt.Errorf("%w: zone %s shares its names with %s, which the zone loaded here lacks; load the whole zone, or reindex to part them", ErrReindex, parent, name)
		}
	}
	return err
}

func parentsNote(id Digest) NoteName { return NoteName("parents/" + id) }

func turnedAwayNote(id Digest) NoteName { return NoteName("turned-away/" + id) }

func seenNote(parent charprep.Name, id Digest) NoteName {
	return NoteName("seen/" + parent.ASCII() + "/" + string(id))
}
