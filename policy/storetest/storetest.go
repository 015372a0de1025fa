package storetest

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// patience is how long one check may take before the store is taken to be stuck.
const patience = time.Minute

// TestStore checks a store, and returns an error that lists all that it did wrong.
// A second store, if there is one, must reach the same data by another way, such
// as another connection pool; it plays the other server in every race. A store that
// is a [policy.LiveReader] is checked as one too.
//
// TestStore writes to zones under storetest.invalid, which must be empty, and
// leaves its records there. A typical test is:
//
//	if err := storetest.TestStore(t.Context(), store, nil); err != nil {
//		t.Fatal(err)
//	}
func TestStore(ctx context.Context, store, second policy.Store) error {
	if second == nil {
		second = store
	}
	var failures []error
	for i, check := range checks {
		zone, err := charprep.IDNA2008.Prepare(fmt.Sprintf("z%d.storetest.invalid", i))
		if err != nil {
			return err
		}
		limited, cancel := context.WithTimeout(ctx, patience)
		t := &trial{ctx: limited, store: store, second: second, zone: zone}
		check.run(t)
		cancel()
		if t.err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", check.name, t.err))
		}
	}
	return errors.Join(failures...)
}

var checks = []struct {
	name string
	run  func(*trial)
}{
	{"records come back as they went in", roundTrip},
	{"records are in the order of insertion", order},
	{"zones are apart", zonesApart},
	{"a name has one record", unique},
	{"a failed write leaves nothing", atomicity},
	{"updates and deletes touch what they name", changes},
	{"many records at once", bulk},
	{"pages hold whole bundles", pages},
	{"shared keys", sharedKeys},
	{"the index is kept", index},
	{"uncommitted writes are unseen", isolation},
	{"a read sees one moment", oneMoment},
	{"locks exclude", locks},
	{"the first index wins", firstIndex},
	{"a span has several zones and keys", live(spans)},
	{"a span's locks exclude", live(spanLocks)},
	{"states are kept", live(states)},
	{"notes are kept", live(notes)},
	{"rekeying loses no other change", live(rekey)},
}

// A trial is one check in a zone of its own. It keeps the first failure.
type trial struct {
	ctx           context.Context
	store, second policy.Store
	zone          charprep.Name
	err           error
}

func (t *trial) failf(format string, args ...any) {
	if t.err == nil {
		t.err = fmt.Errorf(format, args...)
	}
}

func (t *trial) must(what string, err error) {
	if err != nil {
		t.failf("%s: %w", what, err)
	}
}

func (t *trial) name(label string) charprep.Name { return t.nameUnder(charprep.IDNA2008, label) }

func (t *trial) nameUnder(profile charprep.Profile, label string) charprep.Name {
	name, err := profile.Prepare(label + "." + t.zone.ASCII())
	t.must("preparing a name", err)
	return name
}

func (t *trial) record(label, primary string, key variants.Key) policy.Record {
	return policy.Record{
		Name: t.name(label), Primary: t.name(primary), Key: key,
		Status: policy.Active, Holder: policy.Holder{Registrar: "registrar", Registrant: "registrant"},
	}
}

func (t *trial) query(key variants.Key) policy.Query {
	return policy.Query{Zone: t.zone, Key: key, Limit: 10_000}
}

func (t *trial) write(what string, do func(policy.Tx) error) { t.must(what, t.store.Write(t.ctx, do)) }

func (t *trial) insert(records ...policy.Record) {
	t.write("Insert", func(tx policy.Tx) error { return tx.Insert(t.ctx, records...) })
}

// expectSharing reads through the second store, to see only what was committed.
func (t *trial) expectSharing(key variants.Key, want ...policy.Record) {
	_, got, err := t.second.Sharing(t.ctx, t.query(key))
	t.expect(fmt.Sprintf("Sharing %.20q", key), got, err, want...)
}

func (t *trial) expect(what string, got []policy.Record, err error, want ...policy.Record) {
	t.must(what, err)
	if len(got) != len(want) {
		t.failf("%s gave [%.300s], want [%.300s]", what, labels(got), labels(want))
		return
	}
	for i, r := range got {
		if len(r.Tables) == 0 {
			r.Tables = nil
		}
		if !reflect.DeepEqual(r, want[i]) {
			t.failf("%s gave %+v as record %d, want %+v", what, r, i+1, want[i])
		}
	}
}

func labels(records []policy.Record) string {
	all := make([]string, len(records))
	for i, r := range records {
		all[i] = r.Name.Label()
	}
	return strings.Join(all, " ")
}
