package registry

// An import reads its source up to four times: to check every record before any
// is stored, and then for domains, hosts and name servers, each of which needs the
// one before. So records may come in any order, and memory holds one batch. What is
// already there is left alone, so an import that was stopped can be run again.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A Line is a record, or why a line of a portfolio is none.
type Line struct {
	Number int
	Record
	Err error
}

// A Source gives each line of a portfolio to visit, from the first, every time
// that it is called. It stops at the first error from visit.
type Source func(visit func(Line) error) error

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
func (r *Registry) Import(ctx context.Context, source Source, report func(Finding)) error {
	registrars, err := r.Registrars(ctx)
	if err != nil {
		return err
	}
	m := importer{view: r.view(), source: source, report: report}
	m.preparer = preparer{m.view.zones, make(map[epp.ClientID]bool)}
	for _, a := range registrars {
		m.registrars[a.ID] = true
	}
	passes := []pass{
		{wants: func(l Line) bool { return l.Domain != nil }, store: (*tx).importDomains},
		{wants: func(l Line) bool { return l.Host != nil }, store: oneByOne((*tx).importHost)},
		{wants: func(l Line) bool { return l.Domain != nil && len(l.Domain.delegations()) > 0 }, store: oneByOne((*tx).importDelegations)},
	}
	if err := m.check(ctx, passes); err != nil {
		return err
	}
	for _, p := range passes {
		if err := m.run(ctx, p); err != nil {
			return err
		}
	}
	return nil
}

type importer struct {
	preparer
	view   view
	source Source
	report func(Finding)
}

type pass struct {
	wants  func(Line) bool
	store  func(*tx, context.Context, []Line) ([]Finding, error)
	needed bool
}

// lines is the source with its records prepared.
func (m importer) lines(ctx context.Context, visit func(Line) error) error {
	return m.source(func(l Line) error {
		if l.Err == nil {
			l.Err = m.prepare(l.Record)
		}
		return cmp.Or(ctx.Err(), visit(l))
	})
}

// check reports every mistake, and notes which passes have anything to do.
func (m importer) check(ctx context.Context, passes []pass) error {
	var mistakes error
	err := m.lines(ctx, func(l Line) error {
		if l.Err != nil {
			mistakes = ErrMistakes
			m.report(Finding{Line: l.Number, Problem: l.Err})
		}
		for i, p := range passes {
			passes[i].needed = p.needed || p.wants(l)
		}
		return nil
	})
	if err == nil && mistakes == nil && !slices.ContainsFunc(passes, func(p pass) bool { return p.needed }) {
		return errors.New("the portfolio holds no records")
	}
	return cmp.Or(err, mistakes)
}

func (m importer) run(ctx context.Context, p pass) error {
	if !p.needed {
		return nil
	}
	var batch []Line
	flush := func() error {
		var findings []Finding
		err := m.view.transact(ctx, write, func(t *tx) (err error) {
			findings, err = p.store(t, ctx, batch)
			return err
		})
		if batch = batch[:0]; err == nil {
			for _, f := range findings {
				m.report(f)
			}
		}
		return err
	}
	err := m.lines(ctx, func(l Line) error {
		if l.Err != nil {
			return fmt.Errorf("line %d changed during the import: %w", l.Number, l.Err)
		}
		if p.wants(l) {
			batch = append(batch, l)
		}
		if len(batch) < batchSize {
			return nil
		}
		return flush()
	})
	if err != nil {
		return err
	}
	return flush()
}

// oneByOne makes a pass of a step. A refusal is a finding, and the batch goes on.
func oneByOne(step func(*tx, context.Context, Line) (Finding, error)) func(*tx, context.Context, []Line) ([]Finding, error) {
	return func(t *tx, ctx context.Context, batch []Line) ([]Finding, error) {
		findings := make([]Finding, len(batch))
		for i, l := range batch {
			f, err := step(t, ctx, l)
			if err != nil && epp.Failure(err).Code == epp.CommandFailed {
				return nil, err
			}
			f.Line, f.Problem = l.Number, err
			findings[i] = f
		}
		return findings, nil
	}
}

// complete fills in what a record may leave out.
func (t *tx) complete(o *object, kind string) {
	o.Creator = cmp.Or(o.Creator, o.Sponsor)
	if o.ROID == "" {
		o.ROID = newROID(kind)
	}
	if o.Created.IsZero() {
		o.Created = t.now
	}
}

func (t *tx) importDomains(ctx context.Context, batch []Line) ([]Finding, error) {
	insert, err := t.sql.PrepareContext(ctx, insertDomain)
	if err != nil {
		return nil, err
	}
	defer insert.Close()
	var findings []Finding
	for _, zone := range t.zones.All() {
		lines := slices.DeleteFunc(slices.Clone(batch), func(l Line) bool { return l.Domain.zone != zone })
		results, err := t.importBundles(ctx, zone, lines)
		if err != nil {
			return nil, err
		}
		for i, result := range results {
			d := &lines[i].Domain.domain
			f := Finding{Line: lines[i].Number, Name: d.Name, Outcome: result.Outcome}
			if result.Problem != nil {
				f.Problem = result.Problem
			}
			if findings = append(findings, f); result.Outcome != policy.Added {
				continue
			}
			if t.complete(&d.object, "D"); d.Expires.IsZero() {
				d.Expires = defaultPeriod.After(t.now)
			}
			_, err := insert.ExecContext(ctx, d.fields()...)
			if err == nil && d.first(epp.PendingCreate) != "" {
				err = t.requestReview(ctx, d.Name, d.Name, epp.TrID{Server: NewID()})
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return findings, nil
}

// importBundles returns a result for each line, in order.
func (t *tx) importBundles(ctx context.Context, zone *policy.Zone, lines []Line) (results []policy.Imported, err error) {
	if len(lines) == 0 {
		return nil, nil
	}
	domains := func(yield func(policy.Existing, error) bool) {
		for _, l := range lines {
			if !yield(l.Domain.existing, nil) {
				return
			}
		}
	}
	err = t.ledger(zone).Import(ctx, domains, func(r policy.Imported) { results = append(results, r) })
	return results, err
}

func (t *tx) importHost(ctx context.Context, l Line) (Finding, error) {
	h := l.Host
	f := Finding{Name: h.Name, Outcome: policy.Skipped}
	other, err := t.host(ctx, h.Name)
	if other != nil && other.Sponsor == h.Sponsor {
		f.Outcome = policy.Present
	}
	if err != nil || f.Outcome == policy.Present {
		return f, err
	}
	p, err := t.claim(ctx, h.Name, h)
	if err != nil {
		return f, err
	}
	t.complete(&h.object, "H")
	if inserted, err := t.insertHost(ctx, h); !inserted {
		return f, cmp.Or(err, p.taken())
	}
	f.Outcome = policy.Added
	return f, nil
}

// importDelegations gives name servers only to names that have none, and are in
// the record's own bundle with the record's own holder.
func (t *tx) importDelegations(ctx context.Context, l Line) (Finding, error) {
	d := l.Domain
	f := Finding{Name: d.Name}
	r, err := t.primary(ctx, d.Name)
	if err != nil || r.bundle.Holder != d.existing.Holder {
		return f, cmp.Or(err, epp.Errorf(epp.AuthorizationError, nil, "its name servers were left out, because it has another holder"))
	}
	have, err := t.nameServers(ctx, d.Name)
	if err != nil {
		return f, err
	}
	wanted := d.delegations()
	var refusal error
	for _, v := range append([]policy.Variant{{Name: r.bundle.Primary}}, r.bundle.Variants...) {
		name := stored(v.Name)
		if len(have[name]) > 0 {
			continue
		}
		err := t.delegate(ctx, d.Name, name, nil, wanted[name])
		if err != nil && epp.Failure(err).Code == epp.CommandFailed {
			return f, err
		}
		refusal = cmp.Or(refusal, err)
	}
	return f, refusal
}
