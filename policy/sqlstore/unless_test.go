package sqlstore_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/variants"
)

func TestGatherUnless(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, dsn string) {
		const question = "SELECT 1 FROM suspended WHERE id = $1"
		ctx, store := t.Context(), open(t, dsn)
		exec(t, store.DB(), "CREATE TABLE suspended (id TEXT)")
		exec(t, store.DB(), "INSERT INTO suspended VALUES ('registrar-b')")
		var records []policy.Record
		var keys []variants.Key
		for i := range 300 {
			name, key := zt.Name(fmt.Sprint("name", i)), variants.Key([]byte{0, byte(255 - i), byte(i >> 8), '"'})
			records, keys = append(records, policy.Record{Name: name, Primary: name, Key: key, Status: policy.Active, Holder: zt.Ann}), append(keys, key)
		}
		require.NoError(t, store.Write(ctx, func(tx policy.Tx) error { return tx.Insert(ctx, records...) }))

		for _, n := range []int{0, 1, 2, 3, 50, 299} {
			span := policy.Span{Zones: []charprep.Name{records[0].Name.Parent()}, Keys: keys[:n], Limit: 1000}
			states, got, found, err := store.GatherUnless(ctx, span, question, "registrar-a")
			require.NoError(t, err)
			assert.False(t, found)
			assert.Len(t, states, 1)
			assert.Equal(t, append([]policy.Record(nil), records[:n]...), got)

			span.Limit = 2
			_, got, err = store.Gather(ctx, span)
			require.NoError(t, err)
			assert.Len(t, got, min(n, 2))

			_, got, found, err = store.GatherUnless(ctx, span, question, "registrar-b")
			require.NoError(t, err)
			assert.True(t, found)
			assert.Empty(t, got)
		}
	})
}
