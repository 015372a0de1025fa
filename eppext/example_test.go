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
	d := &epp.DomainData{Statuses: []epp.Status{{Value: epp.Inactive}}}
	row := r.tx.QueryRowContext(ctx, "SELECT rowid || '-EXAMPLE', sponsor FROM domains WHERE name = $1", primary.ASCII())
	return d, row.Scan(&d.ROID, &d.Sponsor)
}

func (r repository) CreateDomain(ctx context.Context, d eppext.NewDomain) (created, expires time.Time, err error) {
	_, err = r.tx.ExecContext(ctx, "INSERT INTO domains VALUES ($1, $2)", d.Name.ASCII(), r.registrar)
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
	must(store.DB().ExecContext(ctx, "CREATE TABLE domains (name TEXT PRIMARY KEY, sponsor TEXT)"))

	zone := must(policy.ReadZone(ctx, "testdata/example.toml"))
	handler := &eppext.Handler{Zones: must(eppext.NewZones(zone)), Registry: registry{store}}

	const create = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><create>
		<create xmlns="urn:ietf:params:xml:ns:domain-1.0"><name>%s</name><authInfo><pw>placeholder</pw></authInfo></create>
	</create></command></epp>`
	const poll = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><poll op="req"/></command></epp>`
	fmt.Println(answer(ctx, handler, "registrar-a", fmt.Sprintf(create, "grüße.example")).Code.Message())
	fmt.Println(answer(ctx, handler, "registrar-b", fmt.Sprintf(create, "gruesse.example")).Code.Message())
	fmt.Println(answer(ctx, handler, "registrar-b", fmt.Sprintf(create, "grüsse.example")).Code.Message())
	fmt.Println(answer(ctx, handler, "registrar-b", poll).Code.Message())
	// Output:
	// Command completed successfully
	// Object exists
	// Parameter value policy error
	// Unimplemented command
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
