package scenarios

// The door of a registry that embeds eppext with one dialect. A step that the dialect has
// no words for goes straight to the ledger, so that the later ones can still be played.

import (
	"cmp"
	"context"
	"database/sql"
	"slices"
	"strings"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/dialect"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

type embedder struct {
	ledger
	speaker servertest.Speaker
	handler eppext.Handler
	replies *servertest.Validator
}

func newEmbedder(s setting, speaker servertest.Speaker, replies *servertest.Validator) door {
	db, err := sql.Open("sqlite", ":memory:")
	require.NoError(s, err)
	s.Cleanup(func() { db.Close() })
	db.SetMaxOpenConns(1) // another would have another database
	store, err := sqlstore.New(s.Context(), db, sqlstore.SQLite)
	require.NoError(s, err)

	zones, err := eppext.NewZones(s.zones.All()...)
	require.NoError(s, err)
	dialects, err := dialect.Named(speaker.Name)
	require.NoError(s, err)

	d := &embedder{ledger: ledger{s, store}, speaker: speaker, replies: replies}
	d.handler = eppext.Handler{Zones: zones, Registry: d, Dialects: eppext.NewDialects(dialects...)}
	return d
}

func (d *embedder) do(s step) answer {
	command, registrar := d.express(s)
	if command == "" {
		return d.ledger.do(s)
	}
	response := d.send(registrar, command)
	if response.Code != epp.Success && response.Code != epp.ActionPending {
		return refusalIn(response.Code, string(response.XML()))
	}
	if s.verb != "delete" && d.speaker.Variants != "" {
		var active []string
		for _, v := range d.bundle(s.name).Variants {
			if v.Status == policy.Active {
				active = append(active, v.Name.ASCII())
			}
		}
		slices.Sort(active)
		require.Equal(d, active, d.speaker.Listed(d.send(registrar, "info "+s.name.ASCII()).Extensions))
	}
	return answer{}
}

func (d *embedder) send(registrar, command string) *epp.Response {
	cmd, err := epp.ParseCommand(servertest.Frame(command))
	require.NoError(d, err)
	cmd.TrID.Server = "placeholder"
	response, err := d.handler.Handle(d.Context(), eppext.Client{ID: epp.ClientID(registrar), Extensions: d.speaker.Namespaces}, cmd)
	require.NoError(d, err)
	d.replies.Add(response.XML())
	return response
}

// bundle is zero for a name that is not provisioned.
func (d *embedder) bundle(n charprep.Name) policy.Bundle {
	b, _ := policy.NewLedger(d.zoneOf(step{name: n}), d.store).Info(d.Context(), n)
	return b
}

// express returns the command of a step, if the dialect has one, and who sends it.
func (d *embedder) express(s step) (command, registrar string) {
	if s.verb != "create" && s.verb != "update" && s.verb != "delete" {
		return "", ""
	}
	b := d.bundle(s.name)
	sponsor := cmp.Or(b.Holder.Registrar, "registrar-a")
	switch s.verb {
	case "delete":
		return d.speaker.Extend("delete " + s.name.Unicode()), sponsor
	case "update":
		return d.update(s, b), sponsor
	}
	if len(s.languages) > 1 || len(s.variants) > 0 && (d.speaker.Variants == "" || !d.startActive(s, len(s.variants))) {
		return "", ""
	}
	var variants []string
	for _, v := range s.variants {
		variants = append(variants, v.Name.ASCII())
	}
	return d.speaker.Create("create "+s.name.Unicode()+" "+s.holder.Registrant, string(cmp.Or(s.languages...)), variants...), s.holder.Registrar
}

// update can remove and activate. To add is the same as to activate, for a new variant that would start active.
func (d *embedder) update(s step, b policy.Bundle) string {
	var add, remove []string
	for _, c := range s.changes {
		_, provisioned := b.Status(c.Name)
		active := slices.DeleteFunc(slices.Clone(b.Variants), func(v policy.Variant) bool { return v.Status != policy.Active })
		switch {
		case d.speaker.Variants == "":
			return ""
		case c.Op == policy.Remove:
			remove = append(remove, c.Name.ASCII())
		case c.Op == policy.Activate, c.Op == policy.Add && !provisioned && d.startActive(s, len(active)+len(add)+1):
			add = append(add, c.Name.ASCII())
		default:
			return ""
		}
	}
	return d.speaker.Update("update "+s.name.Unicode(), strings.Join(add, " "), strings.Join(remove, " "))
}

// startActive reports whether the zone would make that many variants of a domain active unasked.
func (d *embedder) startActive(s step, variants int) bool {
	config := d.zoneOf(s).Outline()
	return !config.StartReserved && variants <= *config.MaxActive
}

func (d *embedder) Transact(ctx context.Context, _ epp.ClientID, _ *epp.Command, work func(eppext.Repository) error) error {
	tx, err := d.store.DB().BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // it follows a commit, or an error that says more
	if err := work(bundlesOnly{d.store.In(tx)}); err != nil {
		return err
	}
	return tx.Commit()
}

// bundlesOnly is a repository whose domains have nothing but their bundles.
type bundlesOnly struct{ store policy.Store }

func (r bundlesOnly) Bundles() policy.Store                           { return r.store }
func (bundlesOnly) UpdateDomain(context.Context, eppext.Update) error { return nil }
func (bundlesOnly) DeleteDomain(context.Context, charprep.Name) error { return nil }

func (bundlesOnly) Domain(context.Context, charprep.Name, charprep.Name) (*epp.DomainData, error) {
	return &epp.DomainData{ROID: "D1-EXAMPLE", Statuses: []epp.Status{{Value: epp.OK}}, History: epp.History{Sponsor: "registrar-a"}}, nil
}

func (bundlesOnly) CreateDomain(context.Context, eppext.NewDomain) (created, expires time.Time, _ error) {
	return time.Unix(0, 0), time.Time{}, nil
}
