package storetest

// The checks here are for a store that is a policy.LiveReader.

import (
	"errors"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// live runs a check only on a store that offers what it checks.
func live(check func(*trial, policy.LiveReader)) func(*trial) {
	return func(t *trial) {
		if second, ok := t.second.(policy.LiveReader); ok {
			check(t, second)
		}
	}
}

func asLive(do func(policy.LiveTx) error) func(policy.Tx) error {
	return func(tx policy.Tx) error {
		if live, ok := tx.(policy.LiveTx); ok {
			return do(live)
		}
		return errors.New("the store is a LiveReader, but its transaction is no LiveTx")
	}
}

func spans(t *trial, second policy.LiveReader) {
	a, b, c, d := t.record("a.below", "a.below", "k"), t.record("b", "b", ""), t.record("c.below", "c.below", ""), t.record("d", "d", "k")
	t.insert(a, b, t.record("other", "other", "other"), c, t.record("a.beside", "a.beside", "k"), d)
	span := policy.Span{Zones: []charprep.Name{t.zone, t.name("below")}, Keys: []variants.Key{"", "k"}, Limit: 4}
	_, got, err := second.Gather(t.ctx, span)
	t.expect("Gather", got, err, a, b, c, d)
	for _, span.Limit = range []int{0, 3} {
		t.write("LockSpan", asLive(func(tx policy.LiveTx) error {
			states, got, err := tx.LockSpan(t.ctx, span)
			if err == nil && (len(got) != span.Limit || len(states) != 2) {
				t.failf("LockSpan of 2 zones with limit %d gave %d states and %d records", span.Limit, len(states), len(got))
			}
			return err
		}))
	}
}

func states(t *trial, second policy.LiveReader) {
	expect := func(want policy.State) {
		got, _, err := second.Gather(t.ctx, policy.Span{Zones: []charprep.Name{t.name("unwritten"), t.zone}})
		if t.must("Gather", err); !slices.Equal(got, []policy.State{{}, want}) {
			t.failf("Gather gave the states %+v, want a zero one and %+v", got, want)
		}
	}
	set := func(s policy.State) {
		t.write("SetState", asLive(func(tx policy.LiveTx) error { return tx.SetState(t.ctx, t.zone, s) }))
		expect(s)
	}
	s := policy.State{Index: policy.Index{Keyer: "one"}, Policy: "p", Previous: "q", Target: "r", Fenced: true}
	set(s)
	t.expectIndex(s.Index)
	s.Next, s.After = "two", "a.example"
	set(s)
	t.expectIndex(policy.Index{Reindexing: true})
	t.write("SetIndex", func(tx policy.Tx) error { return tx.SetIndex(t.ctx, t.zone, policy.Index{Keyer: "three"}) })
	expect(policy.State{Index: policy.Index{Keyer: "three"}})
}

func notes(t *trial, second policy.LiveReader) {
	for name, want := range map[policy.NoteName]string{"storetest/empty": "", "storetest/bytes": "\x00\xff'"} {
		if _, found, err := second.Note(t.ctx, name); found || err != nil {
			t.failf("Note of a name that was never stored gave %t, %v", found, err)
		}
		t.write("AddNote", asLive(func(tx policy.LiveTx) error {
			return errors.Join(tx.AddNote(t.ctx, name, []byte(want)), tx.AddNote(t.ctx, name, []byte("later")))
		}))
		if got, found, err := second.Note(t.ctx, name); !found || err != nil || string(got) != want {
			t.failf("Note gave %q, %t, %v, want %q", got, found, err, want)
		}
	}
}

// rekey sets a key while a rival changes the same record. Neither change may be lost
// unless Rekey says so.
func rekey(t *trial, _ policy.LiveReader) {
	a, b := t.record("a", "a", "old"), t.record("b", "b", "old")
	t.insert(a, b)
	moved := a
	moved.Holder.Registrant = "another"
	a.Key, b.Key = "", ""
	var all bool
	do := asLive(func(tx policy.LiveTx) (err error) {
		all, err = tx.Rekey(t.ctx, a, b)
		return err
	})
	var rivalErr error
	t.must("Update", t.interleave(
		func(tx policy.Tx) error { return tx.Update(t.ctx, moved) },
		func(policy.Tx) error { return nil },
		func() { rivalErr = t.second.Write(t.ctx, do) }))
	if t.must("Rekey", rivalErr); !all {
		t.write("Rekey", do)
	}
	moved.Key = ""
	if t.expectSharing("", moved, b); !all {
		t.failf("Rekey passed over a record that nobody was writing")
	}
}

func spanLocks(t *trial, _ policy.LiveReader) {
	r := t.record("a", "a", "k")
	span := policy.Span{Zones: []charprep.Name{t.name("below"), t.zone}, Keys: []variants.Key{"j", "k"}, Limit: 10}
	var got []policy.Record
	var rivalErr error
	t.must("Lock", t.interleave(
		func(tx policy.Tx) error {
			_, _, err := tx.Lock(t.ctx, t.query("k"))
			return err
		},
		func(tx policy.Tx) error { return tx.Insert(t.ctx, r) },
		func() {
			rivalErr = t.second.Write(t.ctx, asLive(func(tx policy.LiveTx) (err error) {
				_, got, err = tx.LockSpan(t.ctx, span)
				return err
			}))
		}))
	t.expect("LockSpan, while another writer held one of its keys,", got, rivalErr, r)
}
