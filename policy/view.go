package policy

// Every operation of a ledger reaches the store through a view, which knows the keys to
// read and to lock, and refuses a store whose keys or policy are not right for the zone.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// A view is a zone's records during one attempt at an operation.
type view struct {
	Reader
	zone   *Zone
	tx     Tx         // nil if the operation only reads
	live   LiveReader // nil if the store is not; a LiveTx if there is a tx
	keying *keying
}

var (
	errPreview = errors.New("a zone made by ForTables cannot have a ledger")
	// errMoved ends an attempt that asked for the wrong keys, or that may write only
	// once its policy is in force. Ending it frees its locks, so that the next one can
	// take the right ones in order.
	errMoved = errors.New("the zone's keys or policy changed again and again")
)

// attempts is more than one reindex can spoil, since each step that moves the keys
// is followed by a pass over the zone.
const attempts = 10

func (l *Ledger) view(tx Tx, guess *keying) *view {
	v := &view{Reader: l.store, zone: l.zone, tx: tx}
	v.live, _ = l.store.(LiveReader)
	if tx != nil {
		v.Reader, v.live = tx, l.liveTx(tx)
	}
	if v.live != nil {
		v.keying = cmp.Or(guess, l.zone.lastKeying.Load())
	}
	if v.keying == nil {
		v.keying = l.zone.ownKeying()
	}
	return v
}

// liveTx returns nil unless both the store and its transaction are live.
func (l *Ledger) liveTx(tx Tx) LiveTx {
	if _, ok := l.store.(LiveReader); !ok {
		return nil
	}
	live, _ := tx.(LiveTx)
	return live
}

// read runs do on a view that takes no locks.
func read[T any](l *Ledger, do func(*view) (T, error)) (result T, err error) {
	if l.zone.preview() {
		return result, errPreview
	}
	v := l.view(nil, nil)
	for range attempts {
		if result, err = do(v); !errors.Is(err, errMoved) {
			break
		}
	}
	return result, err
}

// write runs do in a transaction, and returns its result only if its writes were kept.
func write[T any](ctx context.Context, l *Ledger, do func(*view) (T, error)) (T, error) {
	var result, none T
	if l.zone.preview() {
		return none, errPreview
	}
	var guess *keying
	for attempt := 1; ; attempt++ {
		err := l.store.Write(ctx, func(tx Tx) (err error) {
			v := l.view(tx, guess)
			result, err = do(v)
			guess = v.keying
			return err
		})
		if err == nil {
			return result, nil
		}
		if !errors.Is(err, errMoved) || attempt == attempts {
			return none, err
		}
		if !guess.inForce {
			if err := l.takeOver(ctx); err != nil {
				return none, err
			}
		}
	}
}

// sharing returns the records, under every parent, that may be related to name. A view
// that writes first locks them.
func (v *view) sharing(ctx context.Context, name charprep.Name, limit int) ([]Record, error) {
	return v.gather(ctx, v.keying.keys(name), limit)
}

// neighbours is sharing for a decision.
func (v *view) neighbours(ctx context.Context, name charprep.Name) (*neighbours, error) {
	records, err := v.sharing(ctx, name, MaxSharing+1)
	if err != nil {
		return nil, err
	}
	n := v.zone.neighbours(name, records)
	n.byParent = v.live == nil
	return n, nil
}

// ready says whether the zone can use the store's keys.
func (v *view) ready(ctx context.Context) error {
	_, err := v.gather(ctx, nil, 0)
	return err
}

// lockZone makes every other writer of the zone wait.
func (v *view) lockZone(ctx context.Context) error {
	if err := v.zone.lockParents(ctx, v.tx); err != nil {
		return err
	}
	return v.ready(ctx)
}

func (z *Zone) lockParents(ctx context.Context, tx Tx) error {
	for _, parent := range z.locking {
		if _, err := tx.LockZone(ctx, parent); err != nil {
			return err
		}
	}
	return nil
}

// gather reads the records with some keys. The states come from the same moment, so a
// reindex cannot slip in between.
func (v *view) gather(ctx context.Context, keys []variants.Key, limit int) ([]Record, error) {
	if v.live == nil {
		return v.gatherEach(ctx, keys, limit)
	}
	get := v.live.Gather
	if tx, ok := v.tx.(LiveTx); ok {
		get = tx.LockSpan
	}
	states, records, err := get(ctx, Span{v.zone.locking, keys, limit})
	if err != nil || v.keying.inForce && v.keying.describes(states) {
		return records, err
	}
	if len(states) != len(v.zone.locking) {
		return nil, fmt.Errorf("the store gave %d states for %d zones", len(states), len(v.zone.locking))
	}
	guessed := v.keying
	actual, err := v.zone.resolve(ctx, v.live, states, guessed)
	if err != nil {
		return nil, err
	}
	v.keying = actual
	v.zone.lastKeying.Store(actual)
	if !slices.Equal(actual.reading, guessed.reading) || v.tx != nil && !actual.inForce {
		return nil, errMoved
	}
	return records, nil
}

// gatherEach is gather for a store that is not live, where there is at most one key.
func (v *view) gatherEach(ctx context.Context, keys []variants.Key, limit int) (all []Record, _ error) {
	get, q := v.Sharing, Query{Limit: limit}
	if len(keys) > 0 {
		if q.Key = keys[0]; v.tx != nil {
			get = v.tx.Lock
		}
	}
	for _, q.Zone = range v.zone.locking {
		index, records, err := get(ctx, q)
		if err == nil && v.tx != nil && index == (Index{}) {
			index, err = v.tx.InitIndex(ctx, q.Zone, v.zone.KeyerID())
		}
		switch {
		case err != nil:
			return nil, err
		case index.Reindexing && (index.Keyer == "" || index.Keyer == v.zone.KeyerID()):
			return nil, partlyReindexed(q.Zone)
		case index != Index{} && index.Keyer != v.zone.KeyerID():
			return nil, otherKeys(q.Zone)
		}
		all = append(all, records...)
	}
	return all, nil
}

// keyed gives records the keys that the store wants them to have now.
func (v *view) keyed(records ...Record) []Record {
	for i, r := range records {
		parent := slices.IndexFunc(v.zone.locking, func(p charprep.Name) bool { return p.ASCII() == parentOf(r.Name) })
		if keyer := v.keying.writing[parent]; keyer != v.zone.keyer() {
			records[i].Key = keyer.Key(r.Name)
		}
	}
	return records
}

func (v *view) insert(ctx context.Context, records ...Record) error {
	return v.tx.Insert(ctx, v.keyed(records...)...)
}

func (v *view) update(ctx context.Context, records ...Record) error {
	return v.tx.Update(ctx, v.keyed(records...)...)
}

// lockBundle reads a bundle under the key of its primary, which everybody who
// changes the bundle holds.
func (v *view) lockBundle(ctx context.Context, primary charprep.Name) (Bundle, error) {
	if _, err := v.sharing(ctx, primary, 0); err != nil {
		return Bundle{}, err
	}
	return v.zone.byPrimary(ctx, v, primary)
}
