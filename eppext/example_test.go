package eppext_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// registry is somebody else's registry, with one table of its own and no hosts.
type registry struct{ store *sqlstore.Store }

func (r registry) Transact(ctx context.Context, registrar epp.ClientID, cmd *epp.Command, work func(eppext.Repository) error) error {
	tx, err := r.store.DB().BeginTx(ctx, &sql.TxOptions{ReadOnly: !cmd.Transforms()})
	if err != nil {
		return err
	}
	if err := work(repository{tx, r.store.In(tx), registrar}); err != nil {
		return errors.Join(err, tx.Rollback())
	}
	return tx.Commit()
}

type repository struct {
	tx        *sql.Tx
	bundles   policy.Store
	registrar epp.ClientID
}

func (r repository) Bundles() policy.Store { return r.bundles }

func (r repository) Domain(ctx context.Context, primary, _ charprep.Name) (*epp.DomainData, error) {
	d := &epp.DomainData{Statuses: make([]epp.Status, 1)}
	row := r.tx.QueryRowContext(ctx, "SELECT rowid || '-EXAMPLE', sponsor, status FROM domains WHERE name = $1", primary.ASCII())
	return d, row.Scan(&d.ROID, &d.Sponsor, &d.Statuses[0].Value)
}

func (r repository) CreateDomain(ctx context.Context, d eppext.NewDomain) (created, expires time.Time, err error) {
	_, err = r.tx.ExecContext(ctx, "INSERT INTO domains VALUES ($1, $2, 'inactive')", d.Name.ASCII(), r.registrar)
	return time.Now(), time.Time{}, err
}

func (r repository) UpdateDomain(_ context.Context, u eppext.Update) error {
	if len(u.Delegate)+len(u.Undelegate)+len(u.Promoted) > 0 {
		return epp.Errorf(epp.UnimplementedOption, nil, "this registry neither delegates nor promotes variants")
	}
	return nil
}

func (r repository) DeleteDomain(ctx context.Context, primary charprep.Name) error {
	_, err := r.tx.ExecContext(ctx, "DELETE FROM domains WHERE name = $1", primary.ASCII())
	return err
}

// DeferDelete makes the repository an eppext.DeferredDeleter.
func (r repository) DeferDelete(ctx context.Context, primary charprep.Name) (pending bool, err error) {
	_, err = r.tx.ExecContext(ctx, "UPDATE domains SET status = 'pendingDelete' WHERE name = $1", primary.ASCII())
	return true, err
}

// restore brings a deleted domain back. Its bundle has never left.
func (r registry) restore(ctx context.Context, primary charprep.Name) error {
	_, err := r.store.DB().ExecContext(ctx, "UPDATE domains SET status = 'inactive' WHERE name = $1", primary.ASCII())
	return err
}

// purge removes a deleted domain for good, with its bundle, unless it has been restored.
func (r registry) purge(ctx context.Context, zone *policy.Zone, primary charprep.Name) error {
	tx, err := r.store.DB().BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	_, err = policy.NewLedger(zone, r.store.In(tx)).Delete(ctx, primary)
	if err == nil {
		const purge = "DELETE FROM domains WHERE name = $1 AND status = 'pendingDelete' RETURNING name"
		err = tx.QueryRowContext(ctx, purge, primary.ASCII()).Scan(new(string))
	}
	if err != nil {
		return errors.Join(err, tx.Rollback())
	}
	return tx.Commit()
}

// answer is the server's step from a registrar's frame to the response.
func answer(ctx context.Context, handler *eppext.Handler, registrar epp.ClientID, frame string) *epp.Response {
	cmd, err := epp.ParseCommand([]byte(frame))
	if err != nil {
		return epp.Failure(err)
	}
	response, err := handler.Handle(ctx, eppext.Client{ID: registrar}, cmd)
	if errors.Is(err, eppext.ErrNotMine) {
		return &epp.Response{Code: epp.UnimplementedCommand} // the server's own commands go here
	}
	if err != nil {
		return epp.Failure(err) // and the error goes in its log
	}
	return response
}

func Example() {
	ctx := context.Background()
	dir := must(os.MkdirTemp("", "registry"))
	defer os.RemoveAll(dir)
	store := must(sqlstore.Open(ctx, filepath.Join(dir, "registry.db")))
	defer store.Close()
	must(store.DB().ExecContext(ctx, "CREATE TABLE domains (name TEXT PRIMARY KEY, sponsor TEXT, status TEXT)"))

	zone := must(policy.ReadZone(ctx, "testdata/example.toml"))
	reg := registry{store}
	handler := &eppext.Handler{Zones: must(eppext.NewZones(zone)), Registry: reg}
	send := func(registrar epp.ClientID, verb epp.Verb, name, rest string) {
		const frame = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><%[1]s>
			<%[1]s xmlns="urn:ietf:params:xml:ns:domain-1.0"><name>%s</name>%s</%[1]s>
		</%[1]s></command></epp>`
		fmt.Println(registrar, verb, name, answer(ctx, handler, registrar, fmt.Sprintf(frame, verb, name, rest)).Code)
	}
	const password = "<authInfo><pw>placeholder</pw></authInfo>"
	primary := must(zone.Profile().Prepare("grüße.example"))

	send("registrar-a", epp.Create, "grüße.example", password)
	send("registrar-b", epp.Create, "gruesse.example", password) // its variant
	send("registrar-b", epp.Create, "grüsse.example", password)  // related to it
	send("registrar-a", epp.Renew, "grüße.example", "")          // the server's own

	// The names stay taken for as long as the domain can come back.
	send("registrar-a", epp.Delete, "grüße.example", "")
	send("registrar-b", epp.Create, "gruesse.example", password)
	fmt.Println("restore:", reg.restore(ctx, primary))
	send("registrar-a", epp.Info, "gruesse.example", "")

	send("registrar-a", epp.Delete, "grüße.example", "")
	fmt.Println("purge:", reg.purge(ctx, zone, primary))
	send("registrar-b", epp.Create, "gruesse.example", password)
	// Output:
	// registrar-a create grüße.example 1000
	// registrar-b create gruesse.example 2302
	// registrar-b create grüsse.example 2306
	// registrar-a renew grüße.example 2101
	// registrar-a delete grüße.example 1001
	// registrar-b create gruesse.example 2302
	// restore: <nil>
	// registrar-a info gruesse.example 1000
	// registrar-a delete grüße.example 1001
	// purge: <nil>
	// registrar-b create gruesse.example 1000
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
