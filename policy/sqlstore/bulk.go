package sqlstore

import (
	"context"
	"fmt"

	"github.com/idnvar/idnvar/internal/bulk"
	"github.com/idnvar/idnvar/policy"
)

// manyRecords is where loading in bulk repays the cost of beginning.
const manyRecords = 200

// load is Insert for many records.
func (w writer) load(ctx context.Context, records []policy.Record) error {
	rows := bulk.Rows{Table: "idnvar_names", Columns: insertColumns, Values: make([][]any, len(records))}
	for i, r := range records {
		var err error
		if rows.Values[i], err = insertArgs(r); err != nil {
			return err
		}
	}
	switch s := w.session.(type) {
	case *pipeline:
		if s.send(ctx) == nil { // what is held back comes first
			s.failed = explain(rows.Copy(ctx, s.conn))
		}
		return s.failed
	case uninterrupted:
		return s.tx.loadSQLite(ctx, rows)
	case plainSession:
		if w.dialect == SQLite {
			return s.loadSQLite(ctx, rows)
		}
	}
	return rows.PostgreSQL(ctx, w.exec)
}

func (s plainSession) loadSQLite(ctx context.Context, rows bulk.Rows) error {
	tx, ok := s.db.(bulk.Preparer)
	if !ok {
		return fmt.Errorf("a %T prepares no statements", s.db)
	}
	return explain(rows.SQLite(ctx, tx))
}
