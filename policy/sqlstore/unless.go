package sqlstore

// A check is so little work that the way to the database counts. For a context that can end,
// database/sql starts a goroutine with each query, and SQLite's driver another. Waking them
// costs as much as the query, so the sessions here do without.

import (
	"context"
	"database/sql"
	"io"
	"math/bits"
	"slices"
	"sync"

	"github.com/jackc/pgx/v5"

	"github.com/idnvar/idnvar/policy"
)

// GatherUnless is [Store.Gather], and in the same statement asks a question of the registry's
// own, such as whether a registrar has been suspended. A check then takes one round trip, and
// needs no transaction to see one moment.
//
// The question is a constant SELECT, in which $1 is arg. If it has a row, found is true and
// nothing else is returned. On SQLite it is not interrupted, so it should be quick. The span
// must have a zone.
func (s *Store) GatherUnless(ctx context.Context, span policy.Span, question string, arg any) (_ []policy.State, _ []policy.Record, found bool, _ error) {
	r, pool := s.reader, s.options.ReadDB
	switch n := len(span.Keys); {
	case s.link.pipelines():
		r = r.over(direct{r.session, pool})
	case s.dialect == SQLite && 0 < n && n <= mostPadded:
		// Repeating a key leaves few shapes of statement, so that each is worth preparing.
		span.Keys = slices.Concat(span.Keys, slices.Repeat(span.Keys[:1], 1<<bits.Len(uint(n-1))-n))
		r = r.over(preparing{r.session, pool, &s.gathers})
	}
	return r.gather(ctx, span, question, arg)
}

// mostPadded is enough for a check of 100 names while a reindex gives each two keys.
const mostPadded = 256

// A direct session gives its queries straight to pgx.
type direct struct {
	session
	pool *sql.DB
}

func (d direct) query(ctx context.Context, query string, args, targets []any, each func() error) error {
	return onBare(ctx, d.pool, func(conn *pgx.Conn) (fit bool, err error) {
		rows, _ := conn.Query(ctx, query, args...) // the rows have its error
		_, err = pgx.ForEachRow(rows, targets, each)
		return !conn.IsClosed(), explain(err)
	})
}

// statements are prepared as they are first needed, by their text.
type statements struct{ sync.Map }

func (s *statements) Close() error {
	var all []io.Closer
	for _, stmt := range s.Range {
		all = append(all, stmt.(*sql.Stmt))
	}
	return closeAll(all)
}

// A preparing session keeps each query's statement, which SQLite's driver does not.
type preparing struct {
	session
	pool *sql.DB
	kept *statements
}

func (p preparing) query(ctx context.Context, query string, args, targets []any, each func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	stmt, ok := p.kept.Load(query)
	if !ok {
		fresh, err := p.pool.PrepareContext(ctx, query)
		if err != nil {
			return explain(err)
		}
		if stmt, ok = p.kept.LoadOrStore(query, fresh); ok {
			defer fresh.Close()
		}
	}
	rows, err := stmt.(*sql.Stmt).QueryContext(context.WithoutCancel(ctx), args...) // a reader waits for no writer
	if err != nil {
		return explain(err)
	}
	return scan(rows, targets, each)
}
