package sqlstore

import (
	"context"
	"slices"

	"github.com/idnvar/idnvar/charprep"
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

// namesInQuery is the most names that Holding asks about in one statement.
const namesInQuery = 200

// Holding implements [policy.Reader].
func (r reader) Holding(ctx context.Context, names ...charprep.Name) ([]policy.Record, error) {
	var all []policy.Record
	for chunk := range slices.Chunk(names, namesInQuery) {
		records, err := r.records(ctx, nil, `
			SELECT `+recordColumns+` FROM idnvar_names
			WHERE (zone, primary_name) IN (SELECT zone, primary_name FROM idnvar_names WHERE name IN `+tuples(1, len(chunk))+`)
			ORDER BY seq`, asciiArgs(chunk)...)
		if err != nil || len(names) == len(chunk) {
			return records, err
		}
		all = append(all, records...)
	}
	// A bundle with names in two chunks has come twice.
	seen := map[charprep.Name]bool{}
	return slices.DeleteFunc(all, func(record policy.Record) bool {
		repeat := seen[record.Name]
		seen[record.Name] = true
		return repeat
	}), nil
}

// Page implements [policy.Reader].
func (r reader) Page(ctx context.Context, zone charprep.Name, after string, limit int) ([]policy.Record, error) {
	return r.records(ctx, nil, `
		SELECT `+recordColumns+` FROM idnvar_names
		WHERE zone = $1 AND primary_name > $2 AND primary_name <= (
			SELECT max(primary_name) FROM (
				SELECT DISTINCT primary_name FROM idnvar_names
				WHERE zone = $1 AND primary_name > $2 ORDER BY primary_name LIMIT $3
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
