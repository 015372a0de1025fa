package registry

import (
	"context"
	"crypto/rand"
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"time"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/dberror"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// A View is the registry with its zones as they were when a task began.
type View struct {
	*Registry
	Zones *eppext.Zones
}

// View returns the registry with the zones that it serves now.
func (r *Registry) View() View { return View{r, r.Zones()} }

// A Tx is one transaction. It is the [eppext.Repository] of the IDN handler.
type Tx struct {
	View
	SQL    *sql.Tx
	access access
	now    time.Time
	// registrar and cmd are zero in an operator's transaction.
	registrar epp.ClientID
	cmd       *epp.Command
}

type access int

// What a transaction may do.
const (
	Read access = iota
	Write
)

// Transact implements [eppext.Registry].
func (v View) Transact(ctx context.Context, registrar epp.ClientID, cmd *epp.Command, work func(eppext.Repository) error) error {
	if cmd.Verb == epp.Check {
		if settled, err := v.glanceAt(registrar, work); settled {
			return err
		}
	}
	return v.command(ctx, registrar, cmd, func(t *Tx) error { return work(t) })
}

func (v View) command(ctx context.Context, registrar epp.ClientID, cmd *epp.Command, work func(*Tx) error) error {
	a := Read
	if cmd.Transforms() {
		a = Write
	}
	return v.Do(ctx, a, func(t *Tx) error {
		t.registrar, t.cmd = registrar, cmd
		if err := t.needEnabled(ctx); err != nil {
			return err
		}
		return work(t)
	})
}

// Do runs work in a transaction, and a write again if it ended in a deadlock.
func (v View) Do(ctx context.Context, a access, work func(*Tx) error) error {
	if a == Write && v.writer != nil {
		select {
		case v.writer <- struct{}{}:
			defer func() { <-v.writer }()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	const attempts = 5
	for attempt := 1; ; attempt++ {
		err := v.attempt(ctx, a, work)
		if err == nil || a == Read || attempt == attempts || !sqlstore.Retryable(err) {
			return dberror.Explain(err)
		}
	}
}

func (v View) attempt(ctx context.Context, a access, work func(*Tx) error) error {
	options := &sql.TxOptions{ReadOnly: a == Read}
	if v.store.Dialect() == sqlstore.PostgreSQL {
		// A reader sees one snapshot. A writer must see what was committed while it waited for a lock.
		options.Isolation = sql.LevelRepeatableRead
		if a == Write {
			options.Isolation = sql.LevelReadCommitted
		}
	}
	pool := v.store.DB()
	if a == Read {
		pool = v.store.ReadDB() // which writers that wait for a lock cannot use up
	}
	sqlTx, err := pool.BeginTx(ctx, options)
	if err != nil {
		return err
	}
	defer func() { _ = sqlTx.Rollback() }() // after a commit it does nothing
	if err := work(&Tx{View: v, SQL: sqlTx, access: a, now: time.Now().UTC().Truncate(time.Millisecond)}); err != nil {
		return err
	}
	return sqlTx.Commit()
}

// Bundles implements [eppext.Repository].
func (t *Tx) Bundles() policy.Store {
	if t.access == Read {
		return t.store.InRead(t.SQL)
	}
	return t.store.In(t.SQL)
}

// Ledger returns the bundles of a zone, inside the transaction.
func (t *Tx) Ledger(zone *policy.Zone) *policy.Ledger { return policy.NewLedger(zone, t.Bundles()) }

// locking adds a locking clause to a writer's query. SQLite has none, and needs
// none: its one writer holds the whole database.
func (t *Tx) locking(query, clause string) string {
	if t.access == Write && t.store.Dialect() == sqlstore.PostgreSQL {
		return query + " " + clause
	}
	return query
}

// Exec runs a statement.
func (t *Tx) Exec(ctx context.Context, query string, args ...any) error {
	_, err := t.SQL.ExecContext(ctx, query, args...)
	return err
}

// affects runs a statement and reports whether it changed a row.
func (t *Tx) affects(ctx context.Context, query string, args ...any) (bool, error) {
	result, err := t.SQL.ExecContext(ctx, query, args...)
	if err != nil {
		return false, err
	}
	n, err := result.RowsAffected()
	return n > 0, err
}

// rows runs a query and scans each row into the fields of a new T.
func rows[T any](ctx context.Context, t *Tx, fields func(*T) []any, query string, args ...any) ([]T, error) {
	result, err := t.SQL.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer result.Close()
	var all []T
	for result.Next() {
		var v T
		if err := result.Scan(fields(&v)...); err != nil {
			return nil, err
		}
		all = append(all, v)
	}
	return all, result.Err()
}

// row is rows for a query of at most one row. It returns nil if there is none.
func row[T any](ctx context.Context, t *Tx, fields func(*T) []any, query string, args ...any) (*T, error) {
	all, err := rows(ctx, t, fields, query, args...)
	if len(all) == 0 {
		return nil, err
	}
	return &all[0], nil
}

// Names runs a query of one column of names.
func (t *Tx) Names(ctx context.Context, query string, args ...any) ([]epp.Name, error) {
	return rows(ctx, t, func(n *epp.Name) []any { return []any{n} }, query, args...)
}

// millis is a time as a column, to be read or written.
type millis struct{ t *time.Time }

func (m millis) Value() (driver.Value, error) {
	if m.t.IsZero() {
		return int64(0), nil
	}
	return m.t.UnixMilli(), nil
}

func (m millis) Scan(src any) error {
	n, ok := src.(int64)
	if !ok {
		return fmt.Errorf("a time is stored as %T", src)
	}
	if *m.t = (time.Time{}); n != 0 {
		*m.t = time.UnixMilli(n).UTC()
	}
	return nil
}

// list is a slice as a JSON column, to be read or written.
type list[T any] struct{ items *[]T }

func (l list[T]) Value() (driver.Value, error) {
	if len(*l.items) == 0 {
		return "[]", nil
	}
	data, err := json.Marshal(*l.items)
	return string(data), err
}

func (l list[T]) Scan(src any) error {
	text, ok := src.(string)
	if !ok {
		return fmt.Errorf("a list is stored as %T", src)
	}
	return json.Unmarshal([]byte(text), l.items)
}

// NewID returns an identifier that no server will make again.
func NewID() string { return rand.Text() }

// newROID takes D for a domain and H for a host.
func newROID(kind string) epp.ROID { return epp.ROID(kind + NewID() + "-IDNVAR") }
