package sqlstore_test

import (
	"database/sql"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/policy/sqlstore"
	"github.com/idnvar/idnvar/policy/storetest"
)

var noMigrate = sqlstore.Options{NoMigrate: true}

func TestNewSchemaDoesNotHideTheLedger(t *testing.T) {
	ctx, dsn, zone := t.Context(), pgtest.Database(t), zt.Zone(t, policy.Config{})
	running := policy.NewLedger(zone, open(t, dsn))
	_, err := running.Create(ctx, zt.Apply(zt.Ann, "cafe"))
	require.NoError(t, err)

	pgtest.Exec(t, dsn, "CREATE SCHEMA AUTHORIZATION CURRENT_USER")
	for _, ledger := range []*policy.Ledger{running, policy.NewLedger(zone, open(t, dsn))} {
		_, err = ledger.Create(ctx, zt.Apply(zt.Bob, "café"))
		require.Equal(t, policy.CodeRelated, policy.CodeOf(err), "%v", err)
	}

	open(t, pgtest.WithPath(t, dsn, `"$user"`)) // a second ledger, before the first
	_, err = sqlstore.Open(ctx, dsn)
	require.ErrorIs(t, err, sqlstore.ErrSearchPath)
	requireLost(t, running)
}

func requireLost(t *testing.T, ledger *policy.Ledger) {
	t.Helper()
	_, err := ledger.Create(t.Context(), zt.Apply(zt.Bob, "café"))
	require.ErrorIs(t, err, sqlstore.ErrSearchPath)
	_, err = ledger.Check(t.Context(), zt.Apply(zt.Bob, "café"))
	require.ErrorIs(t, err, sqlstore.ErrSearchPath)
}

func TestCallersTransactionCannotLeadToOtherTables(t *testing.T) {
	other := pgtest.DSN(t)
	open(t, other)
	store := open(t, pgtest.DSN(t))
	for _, statement := range []string{
		"SET LOCAL search_path = " + pgtest.Path(t, other),
		"CREATE TEMPORARY TABLE idnvar_names (LIKE idnvar_names)",
	} {
		tx := begin(t, store.DB(), nil)
		must(tx.ExecContext(t.Context(), statement))
		requireLost(t, policy.NewLedger(zt.Zone(t, policy.Config{}), store.In(tx)))
		_, err := store.In(tx).Holding(t.Context(), zt.Name("cafe"))
		require.ErrorIs(t, err, sqlstore.ErrSearchPath, "a query with no rows is guarded too")
		require.NoError(t, tx.Rollback())
	}
}

func TestSchemaWithAnOddName(t *testing.T) {
	dsn := pgtest.DSN(t)
	role, its := pgtest.Role(t, dsn)
	schema := `"` + role + ` A, 'b' ""c"" \ $1"`
	pgtest.Exec(t, dsn, "CREATE SCHEMA "+schema+" AUTHORIZATION "+role)
	for range 2 {
		ledger := policy.NewLedger(zt.Zone(t, policy.Config{}), open(t, pgtest.WithPath(t, its, schema)))
		require.NoError(t, ledger.Reindex(t.Context(), nil))
	}
}

func TestNoMigrate(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, dsn string) {
		ctx := t.Context()
		for range 2 { // the first try has made nothing
			_, err := noMigrate.Open(ctx, dsn)
			require.ErrorIs(t, err, sqlstore.ErrNotMigrated)
			require.NoFileExists(t, dsn)
		}

		db := open(t, dsn).DB()
		store, err := noMigrate.Open(ctx, dsn)
		require.NoError(t, err)
		require.NoError(t, store.Close())

		exec(t, db, "DELETE FROM idnvar_migrations WHERE version_id = (SELECT max(version_id) FROM idnvar_migrations)")
		_, err = noMigrate.New(ctx, db, store.Dialect())
		require.ErrorIs(t, err, sqlstore.ErrNotMigrated)
		require.ErrorContains(t, err, "this program needs version")

		exec(t, db, "INSERT INTO idnvar_migrations (version_id, is_applied) VALUES (999, true)")
		_, err = noMigrate.Open(ctx, dsn)
		require.ErrorIs(t, err, sqlstore.ErrNewerDatabase)
	})
}

func TestNoMigrateLeavesAnotherProgramsFileAlone(t *testing.T) {
	path := freshDSN(t, sqlstore.SQLite)
	db := must(sql.Open("sqlite", path))
	exec(t, db, "CREATE TABLE theirs (a)")
	require.NoError(t, db.Close())
	before := must(os.ReadFile(path))
	_, err := noMigrate.Open(t.Context(), path)
	require.ErrorIs(t, err, sqlstore.ErrNotMigrated)
	assert.Equal(t, before, must(os.ReadFile(path)))
}

func TestGrantsInTheDocs(t *testing.T) {
	ctx, dsn := t.Context(), pgtest.DSN(t)
	open(t, dsn)
	pgtest.Exec(t, dsn, "REVOKE ALL ON FUNCTION idnvar_lock FROM PUBLIC")
	role, its := pgtest.Role(t, dsn)
	_, err := noMigrate.Open(ctx, its)
	require.ErrorContains(t, err, "lacks USAGE")

	grants := regexp.MustCompile(`(?m)^GRANT .*;$`).FindAllString(string(must(os.ReadFile("../../docs/reference/library.md"))), -1)
	pgtest.Exec(t, dsn, strings.NewReplacer(" registry ", " "+pgtest.Path(t, dsn)+" ", " app;", " "+role+";").Replace(strings.Join(grants, "")))
	store, err := noMigrate.Open(ctx, its)
	require.NoError(t, err)
	defer store.Close()
	require.NoError(t, storetest.TestStore(ctx, store, callers{open(t, its)}))
}
