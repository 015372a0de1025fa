package sqlstore_test

import (
	"database/sql"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/policy/sqlstore"
	"github.com/idnvar/idnvar/policy/storetest"
)

func openFixture(t *testing.T, dialect sqlstore.Dialect) *sqlstore.Store {
	dsn := freshDSN(t, dialect)
	db := must(sql.Open(map[sqlstore.Dialect]string{sqlstore.SQLite: "sqlite", sqlstore.PostgreSQL: "pgx"}[dialect], dsn))
	exec(t, db, string(must(os.ReadFile("../../testdata/releases/1/ledger/version1."+string(dialect)+".sql"))))
	require.NoError(t, db.Close())
	return open(t, dsn)
}

func TestVersion1DatabaseOpensWhole(t *testing.T) {
	de, fr := policy.TableRef{Name: "de", Version: "2026-12", Digest: "d1"}, policy.TableRef{Name: "fr", Version: "1", Digest: "d2"}
	green, accented, plain := zt.Name("grün"), zt.Name("gruén"), zt.Name("plain")
	snowman := must(charprep.Nameprep.Prepare("☃.test"))
	want := []struct {
		index   policy.Index
		records []policy.Record
	}{
		{policy.Index{Keyer: "keyer-1"}, []policy.Record{
			{Name: green, Primary: green, Key: "gruen", Status: policy.Active, Holder: zt.Ann, Tables: []policy.TableRef{de, fr}},
			{Name: zt.Name("gruen"), Primary: green, Key: "gruen", Status: policy.Reserved, Holder: zt.Ann},
			{Name: accented, Primary: accented, Key: "gruen", Status: policy.Active, Holder: zt.Ann, Tables: []policy.TableRef{fr}},
		}},
		{policy.Index{Keyer: "keyer-1"}, []policy.Record{
			{Name: plain, Primary: plain, Key: "plain", Status: policy.Active, Holder: policy.Holder{Registrar: "south", Registrant: "o'neil"}},
		}},
		{policy.Index{Keyer: "keyer-2", Reindexing: true, After: "a.test"}, []policy.Record{
			{Name: snowman, Primary: snowman, Status: policy.Active, Holder: policy.Holder{Registrar: "south"}},
		}},
	}
	for _, dialect := range dialects {
		t.Run(string(dialect), func(t *testing.T) {
			ctx, store := t.Context(), openFixture(t, dialect)
			for _, w := range want {
				index, records, err := store.Sharing(ctx, policy.Query{Zone: w.records[0].Name.Parent(), Key: w.records[0].Key, Limit: 10})
				require.NoError(t, err)
				assert.Equal(t, w.index, index)
				assert.Equal(t, w.records, records)
			}

			ledger := policy.NewLedger(zt.Zone(t, policy.Config{}), store)
			require.NoError(t, ledger.Reindex(ctx, nil))
			moved, err := ledger.ChangeHolder(ctx, accented, zt.Bob)
			require.NoError(t, err)
			assert.Len(t, moved, 2)
			require.NoError(t, storetest.TestStore(ctx, store, nil))
		})
	}
}
