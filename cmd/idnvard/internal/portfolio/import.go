package portfolio

// An import reads its source up to four times: to check every record before any
// is stored, and then for domains, hosts and name servers, each of which needs the
// one before. So records may come in any order, and memory holds only a few batches
// and the ROIDs. What is already there is left alone, so an import that was stopped
// can be run again.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A Finding is the outcome for one record, or a later problem with its name servers.
type Finding struct {
	Line    int
	Name    epp.Name
	Outcome policy.Outcome // "" for a problem with name servers, or a mistake
	Problem error          // nil if all is well
}

// ErrMistakes means that nothing was imported, for the reasons that were reported.
var ErrMistakes = errors.New("the portfolio has mistakes, and nothing was imported")

// Import records a portfolio as it is, whatever the zones' policies would say of
// it today, and reports on each record once its batch is committed.
func Import(ctx context.Context, r *registry.Registry, source Source, report func(Finding)) error {
	m := importer{view: r.View(), source: source, report: report}
	var err error
	if m.preparer, err = newPreparer(ctx, m.view); err != nil {
		return err
	}
	passes := []*pass{
		{wants: func(l line) bool { return l.Domain != nil }, store: importDomains, size: bulkBatch},
		{wants: func(l line) bool { return l.Host != nil }, store: importHosts, size: hostBatch(m.view)},
		{wants: func(l line) bool { return l.Domain != nil && l.Domain.delegates() }, store: importDelegations, size: bulkBatch},
	}
	if err := m.check(ctx, passes); err != nil {
		return err
	}
	writer := m.view.Pacer()
	for _, p := range passes {
		if err := m.run(ctx, p, writer); err != nil {
			return err
		}
	}
	return nil
}

// bulkBatch is how many records one transaction loads, with the zone's other writers waiting.
const bulkBatch = 2000

// hostBatch keeps a transaction to some hundreds of locks, since PostgreSQL has room for only
// some thousands in all. A host takes one under each parent of its zone.
func hostBatch(v registry.View) int {
	parents := 1
	for _, zone := range v.Zones.All() {
		parents = max(parents, len(zone.Parents()))
	}
	return batchSize / parents
}

type importer struct {
	preparer
	view   registry.View
	source Source
	report func(Finding)
}

type pass struct {
	wants func(line) bool
	store func(context.Context, *registry.Tx, []line) ([]Finding, error)
	size  int     // of a batch
	lines big.Int // a bit for each that it wants
}

// check reports every mistake, and notes which lines each pass wants.
func (m importer) check(ctx context.Context, passes []*pass) error {
	var mistakes error
	mistake := func(number int, err error) {
		mistakes = ErrMistakes
		m.report(Finding{Line: number, Problem: err})
	}
	used, empty := make(roids), true
	err := m.batches(ctx, m.source, batchSize, func(int) bool { return true }, func(batch []line) error {
		empty = false
		for _, l := range batch {
			if l.err == nil {
				l.err = used.add(l)
			}
			if l.err != nil {
				mistake(l.number, l.err)
			}
			for _, p := range passes {
				if p.wants(l) {
					p.lines.SetBit(&p.lines, l.number, 1)
				}
			}
		}
		return nil
	})
	if err == nil && empty {
		return errors.New("the portfolio holds no records")
	}
	if err == nil && len(used) > 0 {
		err = m.view.Do(ctx, registry.Read, func(t *registry.Tx) error {
			return cmp.Or(used.stored(ctx, t, domainKind, mistake), used.stored(ctx, t, hostKind, mistake))
		})
	}
	return cmp.Or(err, mistakes)
}

func (m importer) run(ctx context.Context, p *pass, writer *registry.Pacer) error {
	if p.lines.Sign() == 0 {
		return nil
	}
	return m.batches(ctx, m.source, p.size, func(number int) bool { return p.lines.Bit(number) == 1 }, func(batch []line) error {
		if i := slices.IndexFunc(batch, func(l line) bool { return l.err != nil || !p.wants(l) }); i >= 0 {
			return fmt.Errorf("line %d changed during the import", batch[i].number)
		}
		var findings []Finding
		err := writer.Write(ctx, func(t *registry.Tx) (err error) {
			findings, err = p.store(ctx, t, batch)
			return err
		})
		if err != nil {
			return err
		}
		for _, f := range findings {
			m.report(f)
		}
		return nil
	})
}
