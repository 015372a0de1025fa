package sqlstore

import (
	"context"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
)

// rowsInStatement is the most rows that one statement writes.
const rowsInStatement = 25

// A writer is a [policy.Tx].
type writer struct{ reader }

// takeWriteLock changes nothing. But SQLite gives a deferred transaction the write
// lock at its first write, and refuses it if what the transaction has read is stale.
const takeWriteLock = "DELETE FROM idnvar_zones WHERE false"

// write runs do in the transaction that r is in.
func (r reader) write(ctx context.Context, do func(policy.Tx) error) error {
	if r.dialect == SQLite {
		if err := r.exec(ctx, takeWriteLock); err != nil {
			return err
		}
	}
	return do(writer{r})
}

const lockQuery = "SELECT keyer, reindexing, reindex_after, " + recordColumns + " FROM idnvar_lock($1, $2, $3) ORDER BY seq"

func (w writer) Lock(ctx context.Context, q policy.Query) (policy.Index, []policy.Record, error) {
	if w.dialect == SQLite {
		return w.Sharing(ctx, q)
	}
	return w.indexed(ctx, lockQuery, q.Zone.ASCII(), []byte(q.Key), q.Limit)
}

func (w writer) LockZone(ctx context.Context, zone charprep.Name) (policy.Index, error) {
	if w.dialect == SQLite {
		return w.index(ctx, zone)
	}
	index, _, err := w.indexed(ctx, lockQuery, zone.ASCII(), nil, 0)
	return index, err
}

func (w writer) index(ctx context.Context, zone charprep.Name) (policy.Index, error) {
	index, _, err := w.Sharing(ctx, policy.Query{Zone: zone})
	return index, err
}

const insertColumns = "zone, " + recordColumns

func insertStatement(rows int) string {
	return "INSERT INTO idnvar_names (" + insertColumns + ") VALUES " + tuples(rows, strings.Count(insertColumns, ",")+1)
}

func (w writer) Insert(ctx context.Context, records ...policy.Record) error {
	if len(records) >= manyRecords {
		return w.load(ctx, records)
	}
	for chunk := range slices.Chunk(records, rowsInStatement) {
		var args []any
		for _, r := range chunk {
			row, err := insertArgs(r)
			if err != nil {
				return err
			}
			args = append(args, row...)
		}
		if err := w.exec(ctx, insertStatement(len(chunk)), args...); err != nil {
			return err
		}
	}
	return nil
}

// bytes returns the type of a column of bytes.
func (d Dialect) bytes() string {
	if d == PostgreSQL {
		return "bytea"
	}
	return "BLOB"
}

// Update passes the records as one JSON list, so that there is one statement to parse for any number.
func (w writer) Update(ctx context.Context, records ...policy.Record) error {
	if len(records) == 0 {
		return nil
	}
	rows := make([][6]string, len(records))
	for i, r := range records {
		rows[i] = [6]string{r.Name.ASCII(), hex.EncodeToString([]byte(r.Key)), string(r.Status), r.Holder.Registrar, r.Holder.Registrant, profileOf(r)}
	}
	list, err := json.Marshal(rows)
	if err != nil {
		return err
	}
	key, each := "unhex(value->>1)", "jsonb_each($1)"
	if w.dialect == PostgreSQL { // whose planner, with no limit, would expect 100 and might scan the table
		key, each = "decode(value->>1, 'hex')", fmt.Sprintf("(SELECT value FROM jsonb_array_elements($1::text::jsonb) LIMIT %d)", 1<<bits.Len(uint(len(records)-1)))
	}
	return w.exec(ctx, "UPDATE idnvar_names SET name_key = "+key+", status = value->>2, registrar = value->>3, registrant = value->>4, profile = value->>5 FROM "+
		each+" AS v WHERE name = value->>0", string(list))
}

func (w writer) Delete(ctx context.Context, names ...charprep.Name) error {
	for chunk := range slices.Chunk(names, rowsInStatement) {
		if err := w.exec(ctx, "DELETE FROM idnvar_names WHERE name IN "+tuples(1, len(chunk)), asciiArgs(chunk)...); err != nil {
			return err
		}
	}
	return nil
}
