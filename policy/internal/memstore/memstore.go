// Package memstore is the plainest [policy.Store] that is right, for tests: a list
// that each write copies, under one lock.
package memstore

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// A Store is empty at its zero value.
type Store struct {
	writing   sync.Mutex
	committed atomic.Pointer[state]
}

type state struct {
	records []policy.Record
	indexes map[string]policy.Index
}

func (s *Store) now() *state { return cmp.Or(s.committed.Load(), &state{}) }

// CopyTo gives other what s has committed, with no regard for other's writers.
func (s *Store) CopyTo(other *Store) { other.committed.Store(s.now()) }

// Write implements [policy.Store].
func (s *Store) Write(ctx context.Context, do func(policy.Tx) error) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	next := &state{slices.Clone(s.now().records), map[string]policy.Index{}}
	maps.Copy(next.indexes, s.now().indexes)
	if err := cmp.Or(do(next), ctx.Err()); err != nil {
		return err
	}
	s.committed.Store(next)
	return nil
}

// Sharing implements [policy.Reader].
func (s *Store) Sharing(ctx context.Context, q policy.Query) (policy.Index, []policy.Record, error) {
	return s.now().Sharing(ctx, q)
}

// Holding implements [policy.Reader].
func (s *Store) Holding(ctx context.Context, names ...charprep.Name) ([]policy.Record, error) {
	return s.now().Holding(ctx, names...)
}

// Page implements [policy.Reader].
func (s *Store) Page(ctx context.Context, zone charprep.Name, after string, limit int) ([]policy.Record, error) {
	return s.now().Page(ctx, zone, after, limit)
}

// SharedKeys implements [policy.Reader].
func (s *Store) SharedKeys(ctx context.Context, zone charprep.Name, from variants.Key, limit int) ([]variants.Key, error) {
	return s.now().SharedKeys(ctx, zone, from, limit)
}

func (s *state) where(keep func(policy.Record) bool) (found []policy.Record) {
	for _, r := range s.records {
		if keep(r) {
			found = append(found, r)
		}
	}
	return found
}

func (s *state) find(name charprep.Name) int {
	return slices.IndexFunc(s.records, func(r policy.Record) bool { return r.Name.ASCII() == name.ASCII() })
}

func in(zone charprep.Name, r policy.Record) bool { return r.Name.Parent().ASCII() == zone.ASCII() }

func (s *state) Sharing(_ context.Context, q policy.Query) (policy.Index, []policy.Record, error) {
	found := s.where(func(r policy.Record) bool { return r.Key == q.Key && in(q.Zone, r) })
	return s.indexes[q.Zone.ASCII()], found[:min(len(found), q.Limit)], nil
}

func (s *state) Holding(_ context.Context, names ...charprep.Name) ([]policy.Record, error) {
	primaries := map[string]bool{}
	for _, name := range names {
		if i := s.find(name); i >= 0 {
			primaries[s.records[i].Primary.ASCII()] = true
		}
	}
	return s.where(func(r policy.Record) bool { return primaries[r.Primary.ASCII()] }), nil
}

func (s *state) Page(_ context.Context, zone charprep.Name, after string, limit int) ([]policy.Record, error) {
	found := s.where(func(r policy.Record) bool { return in(zone, r) && r.Primary.ASCII() > after })
	slices.SortStableFunc(found, func(a, b policy.Record) int { return cmp.Compare(a.Primary.ASCII(), b.Primary.ASCII()) })
	for i, r := range found {
		if r.Primary.ASCII() != after {
			if after, limit = r.Primary.ASCII(), limit-1; limit < 0 {
				return found[:i], nil
			}
		}
	}
	return found, nil
}

func (s *state) SharedKeys(_ context.Context, zone charprep.Name, from variants.Key, limit int) ([]variants.Key, error) {
	first, shared := map[variants.Key]string{}, map[variants.Key]bool{}
	for _, r := range s.where(func(r policy.Record) bool { return in(zone, r) && r.Key >= from }) {
		if first[r.Key] = cmp.Or(first[r.Key], r.Primary.ASCII()); first[r.Key] != r.Primary.ASCII() {
			shared[r.Key] = true
		}
	}
	return slices.Sorted(maps.Keys(shared))[:min(len(shared), limit)], nil
}

func (s *state) Lock(ctx context.Context, q policy.Query) (policy.Index, []policy.Record, error) {
	return s.Sharing(ctx, q)
}

func (s *state) LockZone(_ context.Context, zone charprep.Name) (policy.Index, error) {
	return s.indexes[zone.ASCII()], nil
}

func (s *state) InitIndex(_ context.Context, zone charprep.Name, keyer variants.KeyerID) (policy.Index, error) {
	s.indexes[zone.ASCII()] = cmp.Or(s.indexes[zone.ASCII()], policy.Index{Keyer: keyer})
	return s.indexes[zone.ASCII()], nil
}

func (s *state) SetIndex(_ context.Context, zone charprep.Name, index policy.Index) error {
	s.indexes[zone.ASCII()] = index
	return nil
}

func (s *state) Insert(_ context.Context, records ...policy.Record) error {
	for _, r := range records {
		if s.find(r.Name) >= 0 {
			return policy.ErrDuplicate
		}
		s.records = append(s.records, r)
	}
	return nil
}

func (s *state) Update(_ context.Context, records ...policy.Record) error {
	for _, r := range records {
		if i := s.find(r.Name); i >= 0 {
			s.records[i].Key, s.records[i].Status, s.records[i].Holder = r.Key, r.Status, r.Holder
		}
	}
	return nil
}

func (s *state) Delete(_ context.Context, names ...charprep.Name) error {
	for _, name := range names {
		if i := s.find(name); i >= 0 {
			s.records = slices.Delete(s.records, i, i+1)
		}
	}
	return nil
}
