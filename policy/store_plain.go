package policy

// The ledger is written for a store with the live methods. This file makes them up for one
// that lacks them, and nothing else asks which kind a store is.
//
// Such a store keeps no policies and no notes. So the zone's own policy always seems to be in
// force, and the only key function that is known is the zone's own.

import (
	"context"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

type liveReader interface {
	Reader
	LiveReader
}

// A liveStore is any store, with the live methods.
type liveStore struct {
	liveReader
	store Store
	zone  *Zone
}

func adapt(store Store, zone *Zone) liveStore {
	live, ok := store.(liveReader)
	if !ok {
		live = plainReader{store, zone}
	}
	return liveStore{live, store, zone}
}

func (s liveStore) write(ctx context.Context, do func(LiveTx) error) error {
	return s.store.Write(ctx, func(tx Tx) error {
		live, ok := tx.(LiveTx)
		if !ok || !knowsAges(s.liveReader) {
			live = plainTx{tx, s.zone}
		}
		return do(live)
	})
}

// knowsAges reports whether r gives the records of several parents oldest first.
func knowsAges(r liveReader) bool {
	switch r.(type) {
	case plainReader, plainTx:
		return false
	}
	return true
}

type plainReader struct {
	Reader
	zone *Zone
}

func (r plainReader) Gather(ctx context.Context, s Span) ([]State, []Record, error) {
	return r.zone.gatherEach(ctx, s, r.Sharing)
}

func (plainReader) Note(context.Context, NoteName) ([]byte, bool, error) { return nil, false, nil }

type plainTx struct {
	Tx
	zone *Zone
}

func (tx plainTx) Gather(ctx context.Context, s Span) ([]State, []Record, error) {
	return tx.zone.gatherEach(ctx, s, tx.Sharing)
}

func (tx plainTx) LockSpan(ctx context.Context, s Span) ([]State, []Record, error) {
	get := tx.Lock
	if len(s.Keys) == 0 {
		get = tx.Sharing
	}
	return tx.zone.gatherEach(ctx, s, func(ctx context.Context, q Query) (Index, []Record, error) {
		index, records, err := get(ctx, q)
		if err == nil && index == (Index{}) { // the zone's first write
			index, err = tx.InitIndex(ctx, q.Zone, tx.zone.KeyerID())
		}
		return index, records, err
	})
}

func (tx plainTx) Rekey(ctx context.Context, records ...Record) (bool, error) {
	return true, tx.Update(ctx, records...) // the zone is stopped, so no writer is in the way
}

func (plainTx) Note(context.Context, NoteName) ([]byte, bool, error) { return nil, false, nil }
func (plainTx) AddNote(context.Context, NoteName, []byte) error      { return nil }
func (plainTx) SetState(context.Context, charprep.Name, State) error { return nil }

// gatherEach makes a query for each parent and key.
func (z *Zone) gatherEach(ctx context.Context, s Span, get func(context.Context, Query) (Index, []Record, error)) (states []State, all []Record, _ error) {
	if len(s.Keys) == 0 {
		s.Keys, s.Limit = []variants.Key{""}, 0
	}
	for _, parent := range s.Zones {
		state := State{Policy: z.Digest(), Target: z.Digest()}
		for _, key := range s.Keys {
			index, records, err := get(ctx, Query{parent, key, s.Limit})
			if err != nil {
				return nil, nil, err
			}
			state.Index, all = index, append(all, records...)
		}
		states = append(states, state)
	}
	return states, all, nil
}
