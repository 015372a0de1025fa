package policy

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy/internal/inforce"
	"github.com/idnvar/idnvar/variants"
)

// Each parent has a journal of what operators have done under it, among the store's notes.

// An Act is something that an operator did, or a change of policy.
type Act struct {
	Time   time.Time `json:"time"`
	Kind   ActKind   `json:"act"`
	Reason string    `json:"reason"` // empty for a policy that a server put in force by itself
	// Domains are the primaries that it made or changed.
	Domains []charprep.Name `json:"domains,omitempty"`
	// From has the holders that a move took them from, and To is the holder that it or an
	// override gave. In a move of all a registrar's domains they have no registrants.
	From []Holder `json:"from,omitempty"`
	To   Holder   `json:"to,omitzero"`
	// Differences are those of a change of policy; see [Ledger.Differences].
	Differences []string `json:"differences,omitempty"`
}

// An ActKind says what an [Act] was.
type ActKind string

// The kinds of act.
const (
	ActOverride ActKind = "override"
	ActJoin     ActKind = "join"
	ActMove     ActKind = "move"
	ActPolicy   ActKind = "policy"
)

// historyLock is no name's key. It is taken after any other.
const historyLock variants.Key = " history"

func journalOf(parent charprep.Name) inforce.Journal {
	return inforce.Journal("history/" + parent.ASCII())
}

func record(ctx context.Context, tx LiveTx, parent charprep.Name, act Act) error {
	body, err := json.Marshal(act)
	if err == nil {
		_, _, err = tx.LockSpan(ctx, Span{Zones: []charprep.Name{parent}, Keys: []variants.Key{historyLock}})
	}
	if err != nil {
		return err
	}
	return journalOf(parent).Append(notes{ctx, tx}, body)
}

// History returns the acts under the zone's parents, from the oldest. If a name is given, it
// returns only those on that domain, or on the one that has it as a variant now. A store that
// is not a [LiveReader] keeps none.
func (l *Ledger) History(ctx context.Context, name charprep.Name) (acts []Act, _ error) {
	names := []charprep.Name{name}
	if b, err := l.Info(ctx, name); err == nil {
		names = append(names, b.Primary)
	} else if CodeOf(err) == "" {
		return nil, err
	}
	seen := map[string]bool{} // a change of policy is in the journal of each parent
	for _, parent := range l.zone.zones {
		for i := 0; ; i++ {
			body, found, err := journalOf(parent.name).Get(notes{ctx, l.store}, i)
			if err != nil {
				return nil, err
			} else if !found {
				break
			}
			var act Act
			if err := json.Unmarshal(body, &act); err != nil {
				return nil, fmt.Errorf("entry %d of the history of %s is damaged: %s", i+1, parent.name, err.Error())
			}
			about := name.IsZero() || slices.ContainsFunc(act.Domains, func(d charprep.Name) bool { return contains(names, d) })
			if about && !seen[string(body)] {
				acts = append(acts, act)
			}
			if act.Kind == ActPolicy {
				seen[string(body)] = true
			}
		}
	}
	slices.SortStableFunc(acts, func(a, b Act) int { return a.Time.Compare(b.Time) })
	return acts, nil
}
