package sqlstore

// This file makes the store a policy.LiveReader, and its transactions policy.LiveTx.

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/bulk"
	"github.com/idnvar/idnvar/policy"
)

var (
	_ policy.LiveReader = (*Store)(nil)
	_ policy.LiveTx     = writer{}
)

// A shape is the number of zones and of keys in a span.
type shape struct{ zones, keys int }

// listed stands for any number of keys that come as one argument. Given more than a few in
// IN, PostgreSQL reads a whole zone for which it has no statistics, as after an import.
const listed, fewKeys = -1, 2

// commonShapes are worth preparing: a few parents, at rest and during a reindex.
var commonShapes = []shape{{1, 1}, {1, 2}, {2, 1}, {2, 2}, {3, 1}, {3, 2}, {4, 1}, {4, 2}}

var gatherQueries sync.Map // by shape and question

// query returns the statement for Gather. Its arguments are the question's, if there is one,
// and then the zones, the keys and the limit. A row has a state or a record, or neither to
// say that the question has found something.
//
// The records are asked for in the order of the index on keys, since with any other, or none,
// PostgreSQL may scan the table. SQLite would compile the statement again each time for a limit
// that is a bare parameter.
func (s shape) query(question string) string {
	type variety struct {
		shape
		question string
	}
	if query, ok := gatherQueries.Load(variety{s, question}); ok {
		return query.(string)
	}
	first := 1
	if question != "" {
		first++
	}
	nulls := func(columns string) string { return strings.Repeat("NULL, ", strings.Count(columns, ",")+1) }
	zones := placeholders(first, s.zones)
	query := fmt.Sprintf("SELECT zone, %s, %sNULL FROM idnvar_zones WHERE zone IN (%s)", stateColumns, nulls(recordColumns), zones)
	switch {
	case s.keys == listed:
		query += fmt.Sprintf(` UNION ALL SELECT NULL, %s%s, seq FROM (
			SELECT found.* FROM json_array_elements_text($%d::text::json) AS wanted, LATERAL (
				SELECT * FROM idnvar_names WHERE zone IN (%s) AND name_key = decode(wanted.value, 'hex') ORDER BY zone, name_key, seq OFFSET 0
			) AS found LIMIT CAST($%d AS bigint)) AS n`,
			nulls(stateColumns), recordColumns, first+s.zones, zones, first+s.zones+1)
	case s.keys > 0:
		query += fmt.Sprintf(` UNION ALL SELECT NULL, %s%s, seq
			FROM (SELECT * FROM idnvar_names WHERE zone IN (%s) AND name_key IN (%s) ORDER BY zone, name_key, seq LIMIT CAST($%d AS bigint)) AS n`,
			nulls(stateColumns), recordColumns, zones, placeholders(first+s.zones, s.keys), first+s.zones+s.keys)
	}
	if question != "" {
		query += fmt.Sprintf(" UNION ALL SELECT NULL, %s%sNULL WHERE EXISTS (%s)", nulls(stateColumns), nulls(recordColumns), question)
	}
	gatherQueries.Store(variety{s, question}, query)
	return query
}

// shapeOf returns the shape of a span's statement, and its arguments.
func (r reader) shapeOf(s policy.Span) (shape, []any) {
	args := asciiArgs(s.Zones)
	switch {
	case s.Limit <= 0 || len(s.Keys) == 0:
		return shape{len(s.Zones), 0}, args
	case r.dialect == PostgreSQL && len(s.Keys) > fewKeys:
		keys := make([]string, len(s.Keys))
		for i, key := range s.Keys {
			keys[i] = hex.EncodeToString([]byte(key))
		}
		slices.Sort(keys)
		return shape{len(s.Zones), listed}, append(args, bulk.List(slices.Compact(keys)), s.Limit)
	}
	for _, key := range s.Keys {
		args = append(args, []byte(key))
	}
	return shape{len(s.Zones), len(s.Keys)}, append(args, s.Limit)
}

// Gather implements [policy.LiveReader].
func (r reader) Gather(ctx context.Context, s policy.Span) ([]policy.State, []policy.Record, error) {
	if len(s.Zones) == 0 {
		return nil, nil, nil
	}
	states, records, _, err := r.gather(ctx, s, "")
	return states, records, err
}

func (r reader) gather(ctx context.Context, s policy.Span, question string, args ...any) (_ []policy.State, _ []policy.Record, answered bool, _ error) {
	form, own := r.shapeOf(s)
	args = append(args, own...)

	type numbered struct {
		policy.Record
		seq int64
	}
	var (
		zone  sql.NullString
		state stateRow
		row   row
		seq   sql.NullInt64
		found []numbered
	)
	states := make([]policy.State, len(s.Zones))
	targets := slices.Concat([]any{&zone}, state.targets(), row.targets(), []any{&seq})
	err := r.query(ctx, form.query(question), args, targets, func() error {
		if zone.Valid {
			states[slices.IndexFunc(s.Zones, func(z charprep.Name) bool { return z.ASCII() == zone.String })] = state.state()
			return nil
		}
		if !seq.Valid {
			answered = true
			return nil
		}
		record, err := row.record()
		found = append(found, numbered{record, seq.Int64})
		return err
	})
	if err != nil || answered {
		return nil, nil, answered, err
	}
	slices.SortFunc(found, func(a, b numbered) int { return cmp.Compare(a.seq, b.seq) })
	var records []policy.Record
	for _, n := range found {
		records = append(records, n.Record)
	}
	return states, records, false, nil
}

// LockSpan reads in a statement of its own, whose snapshot is then newer than the locks.
func (w writer) LockSpan(ctx context.Context, s policy.Span) ([]policy.State, []policy.Record, error) {
	if w.dialect == PostgreSQL && len(s.Zones)*len(s.Keys) > 0 {
		var pairs []string
		var args []any
		for _, zone := range s.Zones {
			for _, key := range s.Keys {
				pairs = append(pairs, fmt.Sprintf("($%d::text, $%d::bytea)", len(args)+1, len(args)+2))
				args = append(args, zone.ASCII(), []byte(key))
			}
		}
		lock := "SELECT FROM (VALUES " + strings.Join(pairs, ", ") + ") AS v, idnvar_lock(v.column1, v.column2, 0)"
		if err := w.exec(ctx, lock, args...); err != nil {
			return nil, nil, err
		}
	}
	return w.Gather(ctx, s)
}

// Note implements [policy.LiveReader].
func (r reader) Note(ctx context.Context, name policy.NoteName) (body []byte, found bool, err error) {
	err = r.query(ctx, "SELECT body FROM idnvar_notes WHERE name = $1", []any{string(name)}, []any{&body}, func() error {
		found = true
		return nil
	})
	return body, found, err
}

func (w writer) AddNote(ctx context.Context, name policy.NoteName, body []byte) error {
	notNull := append([]byte{}, body...)
	return w.exec(ctx, "INSERT INTO idnvar_notes (name, body) VALUES ($1, $2) ON CONFLICT (name) DO NOTHING", string(name), notNull)
}

func (w writer) Rekey(ctx context.Context, records ...policy.Record) (all bool, _ error) {
	const rowsAtOnce = 100
	done := 0
	for chunk := range slices.Chunk(records, rowsAtOnce) {
		var rows []string
		var args []any
		for _, r := range chunk {
			rows = append(rows, fmt.Sprintf("(CAST($%d AS text), CAST($%d AS %s))", len(args)+1, len(args)+2, w.dialect.bytes()))
			args = append(args, r.Name.ASCII(), []byte(r.Key))
		}
		values := "(VALUES " + strings.Join(rows, ", ") + ") AS v"
		if w.dialect == PostgreSQL {
			// Waiting for a row could deadlock with a writer, who might be the one to lose.
			values = "(SELECT v.* FROM " + values + " JOIN idnvar_names n ON n.name = v.column1 FOR UPDATE OF n SKIP LOCKED) AS v"
		}
		var one int
		update := "UPDATE idnvar_names SET name_key = v.column2 FROM " + values + " WHERE name = v.column1 RETURNING 1"
		err := w.session.query(ctx, update, args, []any{&one}, func() error {
			done++
			return nil
		})
		if err != nil {
			return false, err
		}
	}
	return done == len(records), nil
}
