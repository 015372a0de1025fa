package eppext

// A check asks the ledger about one key again and again: in each language that might
// do, for each variant, and then for the statuses of related domains. And it may have a
// hundred names. This file lets all of that cost one query, as a rule.

import (
	"context"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// remembering returns a store that repeats no read. It is for use while nothing is written.
func remembering(store policy.Store) policy.Store {
	m := &memory{Store: store}
	if live, ok := store.(policy.LiveReader); ok {
		return &liveMemory{memory: m, LiveReader: live}
	}
	return m
}

// readAhead returns a store that has read a span in one query, and answers from that for any
// part of it. Whatever else it is asked it passes on, and does not keep.
func readAhead(ctx context.Context, store policy.Store, s policy.Span) (policy.Store, error) {
	live, ok := store.(policy.LiveReader)
	if !ok {
		return store, nil
	}
	states, records, err := live.Gather(ctx, s)
	return ahead{store, live, gathered{s, states, records}}, err
}

type ahead struct {
	policy.Store
	policy.LiveReader
	read gathered
}

func (a ahead) Gather(ctx context.Context, s policy.Span) ([]policy.State, []policy.Record, error) {
	if states, records, ok := a.read.part(s); ok {
		return states, records, nil
	}
	return a.LiveReader.Gather(ctx, s)
}

// gathered is the answer to a Gather.
type gathered struct {
	policy.Span
	states  []policy.State
	records []policy.Record
}

// part returns the answer for another span, if it is sure to be within this one.
func (g gathered) part(s policy.Span) (states []policy.State, records []policy.Record, ok bool) {
	if len(g.records) >= g.Limit { // some may be missing, so it answers only the same question
		ok = s.Limit == g.Limit && slices.Equal(s.Keys, g.Keys) && slices.EqualFunc(s.Zones, g.Zones, same)
		return slices.Clone(g.states), slices.Clone(g.records), ok
	}
	if slices.ContainsFunc(s.Keys, func(key variants.Key) bool { return !slices.Contains(g.Keys, key) }) {
		return nil, nil, false
	}
	for _, zone := range s.Zones {
		i := slices.IndexFunc(g.Zones, func(other charprep.Name) bool { return same(other, zone) })
		if i < 0 {
			return nil, nil, false
		}
		states = append(states, g.states[i])
	}
	for i := range g.records {
		if r := &g.records[i]; len(records) < s.Limit && slices.Contains(s.Keys, r.Key) && contains(s.Zones, r.Name.Parent()) {
			records = append(records, *r)
		}
	}
	return states, records, true
}

type liveMemory struct {
	*memory
	policy.LiveReader
	read []gathered
}

func (m *liveMemory) Gather(ctx context.Context, s policy.Span) ([]policy.State, []policy.Record, error) {
	for _, g := range m.read {
		if states, records, ok := g.part(s); ok {
			return states, records, nil
		}
	}
	states, records, err := m.LiveReader.Gather(ctx, s)
	if err == nil {
		m.read = append(m.read, gathered{s, states, records})
	}
	return slices.Clone(states), slices.Clone(records), err
}

type memory struct {
	policy.Store
	answers map[question]answer
}

// A question is the argument of Sharing, or the names of Holding.
type question struct {
	policy.Query
	names string
}

type answer struct {
	index   policy.Index
	records []policy.Record
}

func (m *memory) recall(q question, read func() (answer, error)) (_ policy.Index, _ []policy.Record, err error) {
	a, known := m.answers[q]
	if !known {
		if a, err = read(); err != nil {
			return policy.Index{}, nil, err
		}
		if m.answers == nil {
			m.answers = make(map[question]answer)
		}
		m.answers[q] = a
	}
	return a.index, slices.Clone(a.records), nil
}

func (m *memory) Sharing(ctx context.Context, q policy.Query) (policy.Index, []policy.Record, error) {
	return m.recall(question{Query: q}, func() (a answer, err error) {
		a.index, a.records, err = m.Store.Sharing(ctx, q)
		return a, err
	})
}

func (m *memory) Holding(ctx context.Context, names ...charprep.Name) ([]policy.Record, error) {
	var list strings.Builder
	for _, name := range names {
		list.WriteString(name.ASCII() + " ")
	}
	_, records, err := m.recall(question{names: list.String()}, func() (a answer, err error) {
		a.records, err = m.Store.Holding(ctx, names...)
		return a, err
	})
	return records, err
}
