package sqlstore

// A program of schema 1 may still be running on the tables. It reads only keyer and
// reindexing, and refuses a zone whose keyer is not its own. So a mark in front of
// the keyer is what fences a zone, and a second mark says that keys are being rebuilt.
// If such a program reindexes, the marks go, and with them all that they vouched for.

import (
	"context"
	"database/sql"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

const (
	fencedMark   = "fenced:"
	rekeyingMark = "rekeying:"
	stateColumns = "keyer, reindexing, reindex_after, next_keyer, policy, previous_policy, target_policy"
)

// A stateRow holds stateColumns as they are scanned. The first three are the index.
type stateRow struct {
	keyer, after, next, policy, previous, target sql.NullString
	reindexing                                   sql.NullBool
}

func (r *stateRow) targets() []any {
	return []any{&r.keyer, &r.reindexing, &r.after, &r.next, &r.policy, &r.previous, &r.target}
}

func (r *stateRow) state() policy.State {
	keyer, rekeying := strings.CutPrefix(r.keyer.String, rekeyingMark)
	keyer, fenced := strings.CutPrefix(keyer, fencedMark)
	s := policy.State{
		Index:  policy.Index{Keyer: variants.KeyerID(keyer), Reindexing: r.reindexing.Bool, After: r.after.String},
		Policy: policy.Digest(r.policy.String), Previous: policy.Digest(r.previous.String), Target: policy.Digest(r.target.String),
		Fenced: fenced,
	}
	if rekeying {
		s.Next = variants.KeyerID(r.next.String)
	}
	return s
}

func (r *stateRow) index() policy.Index {
	if strings.HasPrefix(r.keyer.String, rekeyingMark) {
		return policy.Index{Reindexing: true}
	}
	return r.state().Index
}

func (w writer) SetState(ctx context.Context, zone charprep.Name, s policy.State) error {
	keyer := string(s.Keyer)
	if s.Fenced {
		keyer = fencedMark + keyer
	}
	if s.Next != "" {
		keyer = rekeyingMark + keyer
	}
	return w.exec(ctx, "INSERT INTO idnvar_zones (zone, "+stateColumns+") VALUES "+tuples(1, 8)+` ON CONFLICT (zone) DO UPDATE
		SET keyer = $2, reindexing = $3, reindex_after = $4, next_keyer = $5, policy = $6, previous_policy = $7, target_policy = $8`,
		zone.ASCII(), keyer, s.Reindexing, s.After, string(s.Next), string(s.Policy), string(s.Previous), string(s.Target))
}

func (w writer) SetIndex(ctx context.Context, zone charprep.Name, index policy.Index) error {
	return w.SetState(ctx, zone, policy.State{Index: index})
}

func (w writer) InitIndex(ctx context.Context, zone charprep.Name, keyer variants.KeyerID) (policy.Index, error) {
	const insert = "INSERT INTO idnvar_zones (zone, keyer, reindexing, reindex_after) VALUES ($1, $2, $3, $4) ON CONFLICT (zone) DO NOTHING"
	if err := w.exec(ctx, insert, zone.ASCII(), string(keyer), false, ""); err != nil {
		return policy.Index{}, err
	}
	return w.index(ctx, zone)
}
