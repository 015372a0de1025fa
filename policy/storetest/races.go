package storetest

// The checks here set two servers against each other. A wait in them can only let
// a broken store pass on a slow machine; it cannot fail a sound one.

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/idnvar/idnvar/policy"
)

// headStart is how long a writer holds back, for its rival to get past a lock that
// does not hold.
const headStart = 100 * time.Millisecond

// interleave runs rival while a write is between its two halves, unless the store
// makes rival wait. It returns what the write returned.
func (t *trial) interleave(before, after func(policy.Tx) error, rival func()) error {
	done := make(chan struct{})
	started := false
	err := t.store.Write(t.ctx, func(tx policy.Tx) error {
		if err := before(tx); err != nil {
			return err
		}
		// A store may hold writes back until the next read.
		if _, err := tx.Holding(t.ctx, t.zone); err != nil {
			return err
		}
		if !started {
			started = true
			go func() {
				defer close(done)
				rival()
			}()
		}
		select {
		case <-done:
		case <-time.After(headStart):
		}
		return after(tx)
	})
	if started {
		<-done
	}
	return err
}

func isolation(t *trial) {
	r, errStop := t.record("a", "a", "k"), errors.New("stop")
	var got []policy.Record
	var readErr error
	err := t.interleave(
		func(tx policy.Tx) error { return tx.Insert(t.ctx, r) },
		func(policy.Tx) error { return errStop },
		func() { _, got, readErr = t.second.Sharing(t.ctx, t.query("k")) })
	if !errors.Is(err, errStop) {
		t.must("Insert", err)
	}
	t.expect("Sharing during a write that failed", got, readErr)
}

func locks(t *trial) {
	type lock struct {
		name string
		take func(policy.Tx) error
	}
	key := lock{"Lock", func(tx policy.Tx) error {
		_, _, err := tx.Lock(t.ctx, t.query("k"))
		return err
	}}
	zone := lock{"LockZone", func(tx policy.Tx) error {
		_, err := tx.LockZone(t.ctx, t.zone)
		return err
	}}

	var want []policy.Record
	for i, pair := range [][2]lock{{key, key}, {key, zone}, {zone, key}, {zone, zone}} {
		label := fmt.Sprint("n", i)
		want = append(want, t.record(label, label, "k"))
		var got []policy.Record
		var rivalErr error
		t.must(pair[0].name, t.interleave(pair[0].take, func(tx policy.Tx) error { return tx.Insert(t.ctx, want[i]) }, func() {
			rivalErr = t.second.Write(t.ctx, func(tx policy.Tx) (err error) {
				if pair[1].name == key.name { // whose own answer must be as fresh
					_, got, err = tx.Lock(t.ctx, t.query("k"))
				} else if err = pair[1].take(tx); err == nil {
					_, got, err = tx.Sharing(t.ctx, t.query("k"))
				}
				return err
			})
		}))
		t.expect(fmt.Sprintf("a read after %s, while another writer held %s,", pair[1].name, pair[0].name), got, rivalErr, want...)
	}
}

func firstIndex(t *trial) {
	var got [2]policy.Index
	var rivalErr error
	t.must("InitIndex", t.interleave(
		func(tx policy.Tx) (err error) {
			got[0], err = tx.InitIndex(t.ctx, t.zone, "first")
			return err
		},
		func(policy.Tx) error { return nil },
		func() {
			rivalErr = t.second.Write(t.ctx, func(tx policy.Tx) (err error) {
				got[1], err = tx.InitIndex(t.ctx, t.zone, "second")
				return err
			})
		}))
	t.must("a second InitIndex", rivalErr)
	want := policy.Index{Keyer: "first"}
	if got != [2]policy.Index{want, want} {
		t.failf("two calls of InitIndex gave %+v, want %+v from both", got, want)
	}
	t.expectIndex(want)
}

// oneMoment moves a record in and out of a key together with the index, as a
// reindex does. A reader must never see one without the other.
func oneMoment(t *trial) {
	r := t.record("a", "a", "out")
	t.insert(r)
	var reading sync.WaitGroup
	var readErr error
	stop := make(chan struct{})
	reading.Go(func() {
		for readErr == nil {
			select {
			case <-stop:
				return
			default:
			}
			index, got, err := t.second.Sharing(t.ctx, t.query("in"))
			if readErr = err; err == nil && (index.Keyer == "in") != (len(got) == 1) {
				readErr = fmt.Errorf("it gave index %+v with %d records, which were never there together", index, len(got))
			}
		}
	})
	for i := range 40 {
		index := policy.Index{Keyer: "in"}
		if r.Key = "in"; i%2 == 1 {
			r.Key, index.Keyer = "out", "out"
		}
		t.write("moving a record", func(tx policy.Tx) error {
			_, err := tx.LockZone(t.ctx, t.zone)
			return errors.Join(err, tx.Update(t.ctx, r), tx.SetIndex(t.ctx, t.zone, index))
		})
	}
	close(stop)
	reading.Wait()
	t.must("Sharing", readErr)
}
