package scenarios

// The two doors for a registry in Go.

import (
	"slices"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// stateless keeps its own records, oldest first, and has no rule but a unique index on the name.
type stateless struct {
	setting
	records []policy.Record
}

func newStateless(s setting) door { return &stateless{setting: s} }

func (d *stateless) do(s step) answer {
	if s.isOperators() {
		e, err := operate(d.setting, s, d.records)
		d.apply(e)
		return answerOf(d.T, err)
	}
	zone, warning := d.zoneOf(s), false
	registered := around(d.records, string(zone.Key(s.name)), func(r policy.Record) (string, string) { return string(r.Key), r.Primary.ASCII() })
	var e policy.Edit
	var err error
	switch s.verb {
	case "create":
		var sets *policy.Evaluation
		if sets, err = zone.Evaluate(s.name, s.languages...); err == nil {
			sharing := slices.DeleteFunc(registered, func(r policy.Record) bool { return r.Key != sets.Key() })
			decision := sets.Create(s.holder, sharing, s.application().Variants...)
			e.Insert, err = zone.Records(decision.Bundle), decision.Refusal
		}
	case "import":
		var b policy.Bundle
		b, err = zone.BundleOf(s.existing())
		e.Insert, warning = zone.Records(b), err == nil && zone.Audit(b) != nil
	case "update":
		e, err = zone.Update(s.name, registered, s.changes...)
	case "transfer":
		e, err = zone.Transfer(d.Context(), policy.Transfer{Name: s.name, To: s.holder}, registered)
	case "delete":
		d.records = slices.DeleteFunc(d.records, func(r policy.Record) bool { return r.Primary.ASCII() == s.name.ASCII() })
	}
	d.apply(e)
	a := answerOf(d.T, err)
	a.warning = warning
	return a
}

// operate works out an operator's step from all the records.
func operate(in setting, s step, records []policy.Record) (e policy.Edit, err error) {
	zone, m := in.zoneOf(s), s.move()
	switch s.verb {
	case "override":
		d := zone.Override(s.application(), records)
		if d.Refusal != nil {
			return e, d.Refusal
		}
		return policy.Edit{Insert: zone.Records(d.Bundle), Domains: []policy.Bundle{d.Bundle}}, nil
	case "join":
		return zone.Join(in.Context(), s.names, records)
	case "merge":
		for _, b := range bundlesOf(records) {
			if b.Holder.Registrar == s.from {
				m.Names = append(m.Names, b.Primary)
			}
		}
		if m.Names == nil {
			return e, nil
		}
	}
	e, _, err = zone.Move(in.Context(), m, records)
	return e, err
}

func (d *stateless) find(n charprep.Name) int {
	return slices.IndexFunc(d.records, func(r policy.Record) bool { return r.Name.ASCII() == n.ASCII() })
}

func (d *stateless) apply(e policy.Edit) {
	for _, n := range e.Delete {
		d.records = slices.Delete(d.records, d.find(n), d.find(n)+1)
	}
	for _, r := range e.Insert {
		require.Negative(d, d.find(r.Name), "%s would be there twice", r.Name)
		d.records = append(d.records, r)
	}
	for _, r := range e.Update {
		d.records[d.find(r.Name)] = r
	}
}

func (d *stateless) domains() []policy.Bundle { return bundlesOf(d.records) }

func (d *stateless) groups() (all []string) {
	for _, zone := range d.zones.All() {
		found, err := zone.Groups(d.Context(), slices.DeleteFunc(slices.Clone(d.records), func(r policy.Record) bool { return !zone.Contains(r.Name) }))
		require.NoError(d, err)
		for _, g := range found {
			all = append(all, describeRecords(g))
		}
	}
	return all
}

func describeRecords(g policy.Group) string {
	var names []charprep.Name
	for _, r := range g.Records {
		names = append(names, r.Name)
	}
	return describeGroup(g.Verdict, names)
}

type ledger struct {
	setting
	store *sqlstore.Store
}

func newLedger(s setting, dsn string) door {
	store, err := sqlstore.Open(s.Context(), dsn)
	require.NoError(s, err)
	s.Cleanup(func() { store.Close() })
	return ledger{s, store}
}

// do also requires each check to foresee the step.
func (d ledger) do(s step) answer {
	ctx, l := d.Context(), policy.NewLedger(d.zoneOf(s), d.store)
	operator, err := l.Operator("a scenario")
	require.NoError(d, err)
	switch s.verb {
	case "override":
		_, err = operator.Create(ctx, s.application())
	case "join":
		_, err = operator.Join(ctx, s.names...)
	case "move":
		_, err = operator.Move(ctx, s.move())
	case "merge":
		for m := (policy.BulkMove{From: s.from, To: s.holder.Registrar}); !m.Done && err == nil; {
			m, _, err = operator.Step(ctx, m)
		}
	case "create":
		foreseen, failure := l.Check(ctx, s.application())
		require.NoError(d, failure)
		why, failure := l.Why(ctx, s.application())
		require.NoError(d, failure)
		require.Equal(d, foreseen.Refusal, why.Refusal)
		var got policy.Decision
		got, err = l.Create(ctx, s.application())
		require.Equal(d, answerOf(d.T, foreseen.Refusal), answerOf(d.T, err))
		require.Equal(d, foreseen.Bundle, got.Bundle)
	case "import":
		var got policy.Imported
		err = l.Import(ctx, func(yield func(policy.Existing, error) bool) { yield(s.existing(), nil) }, func(i policy.Imported) { got = i })
		if got.Outcome == policy.Skipped {
			return answerOf(d.T, got.Problem)
		}
		require.NoError(d, err)
		return answer{warning: got.Problem != nil}
	case "update":
		_, err = l.Update(ctx, s.name, s.changes...)
	case "transfer":
		foreseen, refusal := l.CheckTransfer(ctx, policy.Transfer{Name: s.name, To: s.holder})
		var moved []policy.Bundle
		moved, err = l.ChangeHolder(ctx, s.name, s.holder)
		require.Equal(d, answerOf(d.T, refusal), answerOf(d.T, err))
		require.Equal(d, foreseen, moved)
	case "delete":
		_, err = l.Delete(ctx, s.name)
	}
	return answerOf(d.T, err)
}

func (d ledger) domains() (all []policy.Bundle) {
	for _, zone := range d.zones.All() {
		for b, err := range policy.NewLedger(zone, d.store).Bundles(d.Context()) {
			require.NoError(d, err)
			all = append(all, b)
		}
	}
	return all
}

func (d ledger) groups() (all []string) {
	for _, zone := range d.zones.All() {
		for g, err := range policy.NewLedger(zone, d.store).Groups(d.Context()) {
			require.NoError(d, err)
			all = append(all, describeRecords(g))
		}
	}
	return all
}
