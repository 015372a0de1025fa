package storetest_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/internal/memstore"
	"github.com/idnvar/idnvar/policy/storetest"
	"github.com/idnvar/idnvar/variants"
)

func ExampleTestStore() {
	var store memstore.Store // yours goes here
	fmt.Println(storetest.TestStore(context.Background(), &store, nil))
	// Output: <nil>
}

func TestBrokenStoresAreCaught(t *testing.T) {
	var all sync.WaitGroup // the checks mostly wait, so run them all at once
	for fault, caught := range map[fault]string{
		keepsFailedWrites: "a failed write leaves nothing",
		locksNothing:      "locks exclude",
		readsThenLocks:    "locks exclude",
		overwrites:        "a name has one record",
		newestFirst:       "records are in the order of insertion",
		ignoresLimit:      "records are in the order of insertion",
		forgetsTables:     "records come back as they went in",
		lastIndexWins:     "the first index wins",
		splitsBundles:     "pages hold whole bundles",
	} {
		all.Go(func() {
			err := storetest.TestStore(t.Context(), &broken{fault: fault}, nil)
			assert.ErrorContains(t, err, caught, "a store that %s", fault)
		})
	}
	assert.NoError(t, storetest.TestStore(t.Context(), &broken{}, nil), "the same wrapper with no fault")
	all.Wait()
}

type fault string

const (
	keepsFailedWrites fault = "keeps failed writes"
	locksNothing      fault = "locks nothing"
	readsThenLocks    fault = "reads before it has the lock"
	overwrites        fault = "overwrites a name"
	newestFirst       fault = "gives the newest record first"
	ignoresLimit      fault = "ignores the limit"
	forgetsTables     fault = "forgets tables"
	lastIndexWins     fault = "lets the last index win"
	splitsBundles     fault = "splits bundles between pages"
)

type broken struct {
	memstore.Store
	fault fault
}

func (b *broken) Sharing(ctx context.Context, q policy.Query) (policy.Index, []policy.Record, error) {
	if b.fault == ignoresLimit {
		q.Limit = 10_000
	}
	index, records, err := b.Store.Sharing(ctx, q)
	if b.fault == newestFirst {
		slices.Reverse(records)
	}
	return index, records, err
}

func (b *broken) Page(ctx context.Context, zone charprep.Name, after string, limit int) ([]policy.Record, error) {
	records, err := b.Store.Page(ctx, zone, after, limit)
	if b.fault == splitsBundles {
		records = records[:min(len(records), limit)]
	}
	return records, err
}

func (b *broken) Write(ctx context.Context, do func(policy.Tx) error) error {
	if b.fault == locksNothing {
		return b.writeUnlocked(ctx, do)
	}
	var before memstore.Store
	if b.fault == readsThenLocks {
		b.CopyTo(&before)
	}
	var failure error
	err := b.Store.Write(ctx, func(tx policy.Tx) error {
		if failure = do(brokenTx{tx, b.fault, &before}); b.fault == keepsFailedWrites {
			return nil
		}
		return failure
	})
	return errors.Join(err, failure)
}

// writeUnlocked works on a private copy and then publishes it, as if alone.
func (b *broken) writeUnlocked(ctx context.Context, do func(policy.Tx) error) error {
	var private memstore.Store
	b.CopyTo(&private)
	defer private.CopyTo(&b.Store)
	return private.Write(ctx, do)
}

type brokenTx struct {
	policy.Tx
	fault  fault
	before policy.Reader
}

func (tx brokenTx) Lock(ctx context.Context, q policy.Query) (policy.Index, []policy.Record, error) {
	if tx.fault == readsThenLocks {
		return tx.before.Sharing(ctx, q)
	}
	return tx.Tx.Lock(ctx, q)
}

func (tx brokenTx) Insert(ctx context.Context, records ...policy.Record) error {
	for _, r := range records {
		if tx.fault == forgetsTables {
			r.Tables = nil
		}
		if tx.fault == overwrites {
			if err := tx.Delete(ctx, r.Name); err != nil {
				return err
			}
		}
		if err := tx.Tx.Insert(ctx, r); err != nil {
			return err
		}
	}
	return nil
}

func (tx brokenTx) InitIndex(ctx context.Context, zone charprep.Name, keyer variants.KeyerID) (policy.Index, error) {
	if tx.fault == lastIndexWins {
		return policy.Index{Keyer: keyer}, tx.SetIndex(ctx, zone, policy.Index{Keyer: keyer})
	}
	return tx.Tx.InitIndex(ctx, zone, keyer)
}
