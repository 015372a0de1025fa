package eppext

// A check asks the ledger about one key again and again: in each language that might
// do, for each variant, and then for the statuses of related domains. This file lets
// all of that cost the queries of one question.

import (
	"context"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// remembering returns a store that repeats no read. It is for use while nothing is written.
func remembering(store policy.Store) policy.Store {
	m := memory{store, make(map[question]answer)}
	if live, ok := store.(policy.LiveReader); ok {
		return liveMemory{m, live}
	}
	return m
}

type memory struct {
	policy.Store
	answers map[question]answer
}

// A question is a method with its arguments.
type question string

type answer struct {
	index   policy.Index
	states  []policy.State
	records []policy.Record
}

func (m memory) recall(q question, read func() (answer, error)) (a answer, err error) {
	a, known := m.answers[q]
	if !known {
		if a, err = read(); err != nil {
			return answer{}, err
		}
		m.answers[q] = a
	}
	return answer{a.index, slices.Clone(a.states), slices.Clone(a.records)}, nil
}

func (m memory) Sharing(ctx context.Context, q policy.Query) (policy.Index, []policy.Record, error) {
	a, err := m.recall(ask("Sharing", q.Limit, []charprep.Name{q.Zone}, q.Key), func() (a answer, err error) {
		a.index, a.records, err = m.Store.Sharing(ctx, q)
		return a, err
	})
	return a.index, a.records, err
}

func (m memory) Holding(ctx context.Context, names ...charprep.Name) ([]policy.Record, error) {
	a, err := m.recall(ask("Holding", 0, names), func() (a answer, err error) {
		a.records, err = m.Store.Holding(ctx, names...)
		return a, err
	})
	return a.records, err
}

type liveMemory struct {
	memory
	policy.LiveReader
}

func (m liveMemory) Gather(ctx context.Context, s policy.Span) ([]policy.State, []policy.Record, error) {
	a, err := m.recall(ask("Gather", s.Limit, s.Zones, s.Keys...), func() (a answer, err error) {
		a.states, a.records, err = m.LiveReader.Gather(ctx, s)
		return a, err
	})
	return a.states, a.records, err
}

func ask(method string, limit int, names []charprep.Name, keys ...variants.Key) question {
	q := fmt.Appendf(nil, "%s %d %q", method, limit, keys)
	for _, name := range names {
		q = append(append(q, ' '), name.ASCII()...)
	}
	return question(q)
}
