package sqlstore

import (
	"context"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/bulk"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// A reader is a [policy.Reader]. Each read is one statement, which sees one moment
// at any isolation level.
type reader struct {
	session
	dialect Dialect
	guard   string // ends each query; see [guard]
}

// over returns a reader of the same tables in another session.
func (r reader) over(s session) reader {
	r.session = s
	return r
}

// query runs a SELECT that has no OFFSET. Every write begins with one, so it too is guarded.
func (r reader) query(ctx context.Context, query string, args, targets []any, each func() error) error {
	return r.session.query(ctx, query+r.guard, args, targets, each)
}

const sharingQuery = `
	SELECT z.keyer, z.reindexing, z.reindex_after, ` + recordColumns + `
	FROM (SELECT 1) AS one
	LEFT JOIN idnvar_zones z ON z.zone = $1
	LEFT JOIN (SELECT * FROM idnvar_names WHERE zone = $1 AND name_key = $2 ORDER BY seq LIMIT $3) AS n ON true
	ORDER BY seq`

// Sharing implements [policy.Reader].
func (r reader) Sharing(ctx context.Context, q policy.Query) (policy.Index, []policy.Record, error) {
	return r.indexed(ctx, sharingQuery, q.Zone.ASCII(), []byte(q.Key), q.Limit)
}

// indexed runs a query whose rows are a zone's index and then a record. Either
// may be all null.
func (r reader) indexed(ctx context.Context, query string, args ...any) (policy.Index, []policy.Record, error) {
	var state stateRow
	records, err := r.records(ctx, state.targets()[:3], query, args...)
	return state.index(), records, err
}

// fewNames is the most names that Holding passes as an argument each. More go as one list.
const fewNames = 200

// Holding implements [policy.Reader]. The records of all the bundles come oldest first.
func (r reader) Holding(ctx context.Context, names ...charprep.Name) ([]policy.Record, error) {
	if len(names) == 0 {
		return nil, nil
	}
	bundles, args := r.bundlesOf(names)
	return r.records(ctx, nil, "SELECT "+recordColumns+" FROM idnvar_names WHERE (zone, primary_name) IN ("+bundles+") ORDER BY seq", args...)
}

// bundlesOf returns a query for the zone and the primary of each name that is provisioned.
func (r reader) bundlesOf(names []charprep.Name) (query string, args []any) {
	if len(names) <= fewNames {
		return "SELECT zone, primary_name FROM idnvar_names WHERE name IN " + tuples(1, len(names)), asciiArgs(names)
	}
	ascii := make([]string, len(names))
	for i, name := range names {
		ascii[i] = name.ASCII()
	}
	lookup, args := bulk.Lookup{Columns: "zone, primary_name", Table: "idnvar_names", Key: "name"}, []any{bulk.List(ascii)}
	if r.dialect == SQLite {
		return lookup.SQLite(), args
	}
	return lookup.PostgreSQL(), args
}

// Page implements [policy.Reader]. The limit is kept from PostgreSQL's planner, which
// takes a zone that it has no statistics for to be smaller, and sorts it all for each page.
func (r reader) Page(ctx context.Context, zone charprep.Name, after string, limit int) ([]policy.Record, error) {
	return r.records(ctx, nil, `
		SELECT `+recordColumns+` FROM idnvar_names
		WHERE zone = $1 AND primary_name > $2 AND primary_name <= (
			SELECT max(primary_name) FROM (
				SELECT DISTINCT primary_name FROM idnvar_names
				WHERE zone = $1 AND primary_name > $2 ORDER BY primary_name LIMIT (SELECT CAST($3 AS bigint))
			) AS page)
		ORDER BY primary_name, seq`, zone.ASCII(), after, limit)
}

// SharedKeys implements [policy.Reader].
func (r reader) SharedKeys(ctx context.Context, zone charprep.Name, from variants.Key, limit int) ([]variants.Key, error) {
	var keys []variants.Key
	var key []byte
	err := r.query(ctx, `
		SELECT name_key FROM idnvar_names WHERE zone = $1 AND name_key >= $2
		GROUP BY name_key HAVING min(primary_name) <> max(primary_name)
		ORDER BY name_key LIMIT $3`, []any{zone.ASCII(), []byte(from), limit}, []any{&key}, func() error {
		keys = append(keys, variants.Key(key))
		return nil
	})
	return keys, err
}

// records runs a query whose rows end in recordColumns, and scans any columns
// before those into leading.
func (r reader) records(ctx context.Context, leading []any, query string, args ...any) ([]policy.Record, error) {
	var records []policy.Record
	var row row
	err := r.query(ctx, query, args, append(leading, row.targets()...), func() error {
		if !row.name.Valid {
			return nil
		}
		record, err := row.record()
		records = append(records, record)
		return err
	})
	if err != nil {
		return nil, err
	}
	return records, nil
}
