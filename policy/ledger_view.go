package policy

// Every operation of a ledger reaches the store through a view, which knows the keys to
// read and to lock, and refuses a store whose keys or policy are not right for the zone.

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy/internal/inforce"
	"github.com/idnvar/idnvar/variants"
)

// A view is a zone's records during one attempt at an operation.
type view struct {
	reader liveReader
	zone   *Zone
	tx     LiveTx // nil if the operation only reads
	keying *keying
}

// A keying is how the store keys the zone's names. To find that out would cost each check a
// query. So a view guesses that it is as the zone last saw it, and the states that come back
// with the records show whether that was right.
type keying struct {
	inforce.Keying
	states []State
}

func (z *Zone) guessKeying() *keying {
	if last := z.policy.lastKeying.Load(); last != nil {
		return last
	}
	return &keying{Keying: z.policy.OwnKeying()}
}

// SpanOf returns what checks of the names will most likely ask a [LiveReader] for, so that a
// caller can read it all in one query. It passes over a name that is in none of the zones.
func (z *Zones) SpanOf(names ...charprep.Name) Span {
	s := Span{Limit: MaxSharing + 1}
	for _, name := range names {
		zone, _ := z.Enclosing(name)
		if zone == nil || zone.policy == nil {
			continue
		}
		if !contains(s.Zones, zone.name) {
			s.Zones = append(s.Zones, zone.policy.Parents...)
		}
		s.Keys = append(s.Keys, zone.guessKeying().Keys(name)...)
	}
	slices.Sort(s.Keys)
	s.Keys = slices.Compact(s.Keys)
	return s
}

// describes disregards how far a reindex has got.
func (k *keying) describes(states []State) bool {
	return slices.EqualFunc(k.states, states, func(a, b State) bool {
		a.After = b.After
		return a == b
	})
}

var (
	errNoLedger = errors.New("only a zone from NewZone or ReadZone can have a ledger, and not one from ForTables")
	// errMoved ends an attempt that asked for the wrong keys, or that may write only
	// once its policy is in force. Ending it frees its locks, so that the next one can
	// take the right ones in order.
	errMoved = errors.New("the zone's keys or policy changed again and again")
)

const (
	// attempts is more than one reindex can spoil, since each step that moves the keys
	// is followed by a pass over the zone.
	attempts = 10
	// everything is the limit of a query that must miss nothing.
	everything = math.MaxInt32
)

// read runs do on a view that takes no locks.
func read[T any](l *Ledger, do func(*view) (T, error)) (result T, err error) {
	if l.zone.policy == nil {
		return result, errNoLedger
	}
	v := &view{reader: l.store.liveReader, zone: l.zone, keying: l.zone.guessKeying()}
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
	if l.zone.policy == nil {
		return none, errNoLedger
	}
	v := &view{zone: l.zone, keying: l.zone.guessKeying()}
	for attempt := 1; ; attempt++ {
		err := l.store.write(ctx, func(tx LiveTx) (err error) {
			v.reader, v.tx = tx, tx
			result, err = do(v)
			return err
		})
		if err == nil {
			return result, nil
		}
		if !errors.Is(err, errMoved) || attempt == attempts {
			return none, err
		}
		if !v.keying.InForce {
			if err := l.changeStates(ctx, l.zone.policy.TakeOver); err != nil {
				return none, err
			}
		}
	}
}

// gather reads the records with some keys, under every parent. A view that writes first
// locks them. The states come from the same moment, so a reindex cannot slip in between.
func (v *view) gather(ctx context.Context, keys []variants.Key, limit int) ([]Record, error) {
	if err := ctx.Err(); err != nil { // a store that answers from memory would not notice
		return nil, err
	}
	get := v.reader.Gather
	if v.tx != nil {
		get = v.tx.LockSpan
	}
	p, guessed := v.zone.policy, v.keying
	states, records, err := get(ctx, Span{p.Parents, keys, limit})
	if err != nil || guessed.InForce && guessed.describes(states) {
		return records, err
	}
	if len(states) != len(p.Parents) {
		return nil, fmt.Errorf("the store gave %d states for %d zones", len(states), len(p.Parents))
	}
	actual, err := p.Resolve(notes{ctx, v.reader}, toInforce(states), guessed.Keying)
	if err != nil {
		return nil, err
	}
	v.keying = &keying{actual, states}
	p.lastKeying.Store(v.keying)
	if !slices.Equal(actual.Reading, guessed.Reading) || v.tx != nil && !actual.InForce {
		return nil, errMoved
	}
	return records, nil
}

// sharing returns the records that may be related to name.
func (v *view) sharing(ctx context.Context, name charprep.Name, limit int) ([]Record, error) {
	return v.gather(ctx, v.keying.Keys(name), limit)
}

// neighbours prepares records that the view has read for a decision.
func (v *view) neighbours(name charprep.Name, records []Record) *neighbours {
	n := v.zone.neighbours(name, records)
	n.byParent = !knowsAges(v.reader)
	return n
}

// around returns the records of some domains, and all those that share a key with any of
// them. Which domains is up to pick, which is shown the records so far.
//
// A bundle nearly always has one key. After a change of tables it may have several, and each
// can lead to more domains. So this reads again until no key is new: in a view that
// writes, the last reading is then under every lock that guards it.
func (v *view) around(ctx context.Context, names []charprep.Name, limit int, pick func([]Record) []charprep.Name) ([]Record, error) {
	for keys := v.keying.Keys(names...); ; {
		records, err := v.gather(ctx, keys, limit)
		if err != nil {
			return nil, err
		}
		whole, err := v.reader.Holding(ctx, pick(records)...)
		if err != nil {
			return nil, err
		}
		names = slices.Concat(names, namesOf(whole))
		known := len(keys)
		if keys = v.keying.Keys(names...); len(keys) > known {
			continue
		}
		if len(records) >= limit { // then they may lack some of the domains' own
			records = append(slices.DeleteFunc(records, func(r Record) bool { return contains(names, r.Name) }), whole...)
		}
		return records, nil
	}
}

// domain returns the records that an update of a domain needs.
func (v *view) domain(ctx context.Context, primary charprep.Name) ([]Record, error) {
	names := []charprep.Name{primary}
	return v.around(ctx, names, MaxSharing+1, func([]Record) []charprep.Name { return names })
}

// group returns the records that a change of holder needs, for some domains.
func (v *view) group(ctx context.Context, primaries ...charprep.Name) ([]Record, error) {
	return v.around(ctx, primaries, everything, func(records []Record) (own []charprep.Name) {
		var holders []Holder
		for _, r := range records {
			if contains(primaries, r.Name) {
				holders = append(holders, r.Holder)
			}
		}
		for _, r := range records {
			if slices.ContainsFunc(holders, func(h Holder) bool { return v.zone.SameHolder(h, r.Holder) }) {
				own = append(own, r.Name)
			}
		}
		return own
	})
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
	for _, parent := range z.policy.Parents {
		if _, err := tx.LockZone(ctx, parent); err != nil {
			return err
		}
	}
	return nil
}

// apply writes an edit, with the keys that the store wants its records to have now.
func (v *view) apply(ctx context.Context, e Edit) (err error) {
	for _, records := range [][]Record{e.Insert, e.Update} {
		for i, r := range records {
			if keyer := v.keying.Writing[v.zone.policy.Place(parentOf(r.Name))]; keyer != v.zone.keyer() {
				records[i].Key = keyer.Key(r.Name)
			}
		}
	}
	if len(e.Delete) > 0 {
		err = v.tx.Delete(ctx, e.Delete...)
	}
	if len(e.Insert) > 0 && err == nil {
		err = v.tx.Insert(ctx, e.Insert...)
	}
	if len(e.Update) > 0 && err == nil {
		err = v.tx.Update(ctx, e.Update...)
	}
	if err != nil {
		return err
	}
	return v.checkMarks(ctx, e)
}

// checkMarks reads back the marks that an edit has written. A store from before there were
// any takes a record with one, and drops it.
func (v *view) checkMarks(ctx context.Context, e Edit) error {
	var written []Record
	if e.remarks {
		written = slices.Clone(e.Update)
	}
	for _, r := range e.Insert {
		if r.Apart != 0 {
			written = append(written, r)
		}
	}
	if len(written) == 0 {
		return nil
	}
	stored, err := v.tx.Holding(ctx, namesOf(written)...)
	marks := make(map[string]Mark, len(stored))
	for _, r := range stored {
		marks[r.Name.ASCII()] = r.Apart
	}
	for _, r := range written {
		if marks[r.Name.ASCII()] != r.Apart && err == nil {
			return refuse(CodeNoMark, r.Primary, "its new holder has a related domain already, and this registry cannot keep the two apart")
		}
	}
	return err
}
