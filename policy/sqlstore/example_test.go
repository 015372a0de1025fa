package sqlstore_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// register writes the registry's row and the bundle, or neither.
func register(ctx context.Context, store *sqlstore.Store, zone *policy.Zone, a policy.Application) error {
	tx, err := store.DB().BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // it does nothing after a commit
	if _, err := policy.NewLedger(zone, store.In(tx)).Create(ctx, a); err != nil {
		return err
	}
	if _, err := tx.ExecContext(ctx, "INSERT INTO domains VALUES ($1)", a.Name.ASCII()); err != nil {
		return err
	}
	return tx.Commit()
}

// must keeps the example short. A registry handles its errors.
func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleStore_In() {
	ctx, dir := context.Background(), must(os.MkdirTemp("", "registry"))
	defer os.RemoveAll(dir)
	zone := must(policy.ReadZone(ctx, "../testdata/example.toml"))
	store := must(sqlstore.Open(ctx, filepath.Join(dir, "registry.db")))
	defer store.Close()
	must(store.DB().ExecContext(ctx, "CREATE TABLE domains (name TEXT PRIMARY KEY)"))

	for _, text := range []string{"probestück.example", "probestueck.example"} {
		fmt.Println(register(ctx, store, zone, policy.Application{
			Name:   must(zone.Profile().Prepare(text)),
			Holder: policy.Holder{Registrar: "north", Registrant: "c1"},
		}))
	}
	// Output:
	// <nil>
	// probestueck.example: it is already provisioned as a variant of probestück.example
}
