// Package bulk inserts many rows at once, in the way that is fastest on each
// database. It works within its caller's transaction, and leaves nothing in the session.
package bulk

import (
	"cmp"
	"context"
	"database/sql"
	"slices"
	"strconv"
	"strings"
)

// Rows are rows for one table. After an error some may have been inserted, so the
// caller must roll back.
type Rows struct {
	Table   string
	Columns string  // with commas between
	Values  [][]any // as database/sql takes them: text, bytes and integers
}

// rowsInStatement weighs the cost of running a statement against that of parsing it.
const rowsInStatement = 20

// A Preparer is a *sql.Tx.
type Preparer interface {
	PrepareContext(ctx context.Context, query string) (*sql.Stmt, error)
}

// SQLite inserts the rows with a statement that is parsed once. It stops between
// two runs if ctx ends, and so never interrupts the transaction.
func (r Rows) SQLite(ctx context.Context, tx Preparer) error {
	whole := len(r.Values) - len(r.Values)%rowsInStatement
	if err := r.repeat(ctx, tx, r.Values[:whole]); err != nil {
		return err
	}
	return r.repeat(ctx, tx, r.Values[whole:])
}

// repeat inserts rows that fill statements of one length.
func (r Rows) repeat(ctx context.Context, tx Preparer, rows [][]any) error {
	if len(rows) == 0 {
		return nil
	}
	// OR FAIL spares SQLite a journal for each statement. It takes $1 for a name,
	// and finds each name by searching all the others.
	insert, err := tx.PrepareContext(ctx, "INSERT OR FAIL INTO "+r.values(min(len(rows), rowsInStatement), func(int) string { return "?" }))
	if err != nil {
		return err
	}
	defer insert.Close()
	// The driver would watch ctx with a goroutine for each statement.
	steady := context.WithoutCancel(ctx)
	var args []any
	for chunk := range slices.Chunk(rows, rowsInStatement) {
		args = args[:0]
		for _, row := range chunk {
			args = append(args, row...)
		}
		if _, err := insert.ExecContext(steady, args...); err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
	}
	return nil
}

// An Exec runs a statement in a transaction.
type Exec func(ctx context.Context, statement string, args ...any) error

// PostgreSQL inserts the rows with COPY or, behind a wrapper that hides pgx, with INSERT.
func (r Rows) PostgreSQL(ctx context.Context, exec Exec) error {
	if len(r.Values) == 0 {
		return nil
	}
	c := copier{rows: r}
	if err := exec(ctx, "SELECT", &c); c.ran {
		return err
	}
	for chunk := range slices.Chunk(r.Values, rowsInStatement) {
		statement := "INSERT INTO " + r.values(len(chunk), func(n int) string { return "$" + strconv.Itoa(n) })
		if err := exec(ctx, statement, slices.Concat(chunk...)...); err != nil {
			return err
		}
	}
	return nil
}

func (r Rows) target() string { return r.Table + " (" + r.Columns + ")" }

func (r Rows) values(rows int, placeholder func(n int) string) string {
	tuples, row := make([]string, rows), make([]string, len(r.Values[0]))
	for i := range tuples {
		for j := range row {
			row[j] = placeholder(i*len(row) + j + 1)
		}
		tuples[i] = strings.Join(row, ", ")
	}
	return r.target() + " VALUES (" + strings.Join(tuples, "), (") + ")"
}
