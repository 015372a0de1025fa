package registry

// Most checks need one query of the ledger. A transaction around it, and a look at the
// registrar's account, would make four round trips of that one. So a check is first tried
// with a single statement, which asks about the account too, and sees one moment by itself.
// If it turns out to need a second read, it starts over in a transaction.

import (
	"context"
	"errors"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/dberror"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

var errNeedsTransaction = errors.New("one statement was not enough")

// A glance is a repository, and its own store of bundles, for one read. The interfaces in it
// are nil, and stand for the methods that a check never calls.
type glance struct {
	eppext.Repository
	policy.Store

	store     *sqlstore.Store
	registrar epp.ClientID
	used      bool
	short     bool // it has had to refuse a read
}

// glanceAt runs a check, and reports whether that has settled it.
func (v View) glanceAt(registrar epp.ClientID, work func(eppext.Repository) error) (settled bool, _ error) {
	g := &glance{store: v.store, registrar: registrar}
	err := work(g)
	if g.short || !g.used { // without a read, the account is still to be looked at
		return false, nil
	}
	return true, dberror.Explain(err)
}

func (g *glance) giveUp() error {
	g.short = true
	return errNeedsTransaction
}

func (g *glance) Bundles() policy.Store { return g }

func (g *glance) Gather(ctx context.Context, s policy.Span) ([]policy.State, []policy.Record, error) {
	if g.used {
		return nil, nil, g.giveUp()
	}
	g.used = true
	states, records, disabled, err := g.store.GatherUnless(ctx, s, "SELECT 1 FROM idnvard_registrars WHERE id = $1 AND disabled", string(g.registrar))
	if disabled { // and the transaction will say so
		err = g.giveUp()
	}
	return states, records, err
}

func (g *glance) Note(context.Context, policy.NoteName) ([]byte, bool, error) {
	return nil, false, g.giveUp()
}

func (g *glance) Holding(context.Context, ...charprep.Name) ([]policy.Record, error) {
	return nil, g.giveUp()
}

func (g *glance) Domain(context.Context, charprep.Name, charprep.Name) (*epp.DomainData, error) {
	return nil, g.giveUp()
}
