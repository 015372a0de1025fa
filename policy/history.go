package policy

// This file compares a zone with the policies that its parents had before it.

import (
	"context"
	"maps"
	"slices"

	"github.com/idnvar/idnvar/charprep"
)

// A history has the policy that each parent had before the zone's.
type history struct {
	from     LiveReader
	policies map[string]Digest // by parent
	zones    map[Digest]*Zone  // as they are needed
}

func (l *Ledger) history(ctx context.Context) (*history, error) {
	h := &history{policies: map[string]Digest{}, zones: map[Digest]*Zone{"": nil}}
	if l.zone.preview() {
		return nil, errPreview
	}
	if h.from, _ = l.store.(LiveReader); h.from == nil {
		return h, nil
	}
	states, _, err := h.from.Gather(ctx, Span{Zones: l.zone.locking})
	for i, s := range states {
		if s.Policy == l.zone.policy {
			s.Policy = s.Previous
		}
		h.policies[l.zone.locking[i].ASCII()] = s.Policy
	}
	return h, err
}

func (h *history) novelty(ctx context.Context, g Group) (_ Novelty, err error) {
	id := h.policies[parentOf(g.Records[0].Name)]
	if slices.ContainsFunc(g.Records, func(r Record) bool { return h.policies[parentOf(r.Name)] != id }) {
		return NewGroup, nil // the parents were apart
	}
	old, ok := h.zones[id]
	if !ok {
		old, err = recall(ctx, h.from, id, definition.zone)
		h.zones[id] = old
	}
	if old == nil {
		return "", err
	}
	groups, err := old.groupRecords(ctx, g.Records)
	if len(groups) == 1 && len(groups[0]) == len(g.Records) && (!g.Conflict || old.conflicting(g.Records)) {
		return OldGroup, nil
	}
	return NewGroup, err
}

// Dropped lists the parents that the change to this zone takes out, although they have
// names, and that no other zone has taken since. It answers before and after a reindex, and
// changes nothing. A store that is not a [LiveReader] knows of none.
func (l *Ledger) Dropped(ctx context.Context) (dropped []charprep.Name, _ error) {
	h, err := l.history(ctx)
	if err != nil {
		return nil, err
	}
	for _, id := range slices.Compact(slices.Sorted(maps.Values(h.policies))) {
		parents, err := recall(ctx, h.from, id, definition.parents)
		if err != nil {
			return nil, err
		}
		for _, parent := range parents {
			if _, kept := h.policies[parent.ASCII()]; kept {
				continue
			}
			states, _, err := h.from.Gather(ctx, Span{Zones: []charprep.Name{parent}})
			if err != nil {
				return nil, err
			}
			records, err := l.store.Page(ctx, parent, "", 1)
			if err != nil {
				return nil, err
			}
			if len(records) > 0 && slices.ContainsFunc(states, func(s State) bool { return s.Policy == id }) {
				dropped = append(dropped, parent)
			}
		}
	}
	return dropped, nil
}
