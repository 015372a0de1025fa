package registry

// SQLite has one writer, and keeps no queue for its lock: a server that wants it
// looks again every 100 ms, and would never find it free between the batches of an
// import or a bulk move. So those pause for longer than that, and checkpoint meanwhile.

import (
	"context"
	"time"

	"github.com/idnvar/idnvar/policy/sqlstore"
)

const (
	pause       = 110 * time.Millisecond
	stintAlone  = time.Second
	stintShared = 150 * time.Millisecond // while others are writing too
)

// bulkSettings keep the indexes' busy pages, and the journal of a savepoint, in memory.
const bulkSettings = "PRAGMA cache_size = -65536; PRAGMA temp_store = MEMORY; PRAGMA wal_autocheckpoint = 0"

// A Pacer runs the transactions of a long job, one at a time.
type Pacer struct {
	View
	began   time.Time // the stint
	version int64     // changes when another connection has written
	shared  bool
}

// Pacer returns one for a job that begins now.
func (v View) Pacer() *Pacer { return &Pacer{View: v, began: time.Now()} }

// Write runs the next transaction.
func (p *Pacer) Write(ctx context.Context, work func(*Tx) error) error {
	if p.store.Dialect() == sqlstore.PostgreSQL { // which gives its locks in turn
		return p.Do(ctx, Write, work)
	}
	if err := p.giveWay(ctx); err != nil {
		return err
	}
	return p.Do(ctx, Write, func(t *Tx) error {
		before := p.version
		if err := t.SQL.QueryRowContext(ctx, "PRAGMA data_version").Scan(&p.version); err != nil {
			return err
		}
		p.shared = p.shared || before != 0 && p.version != before
		if err := t.Exec(ctx, bulkSettings); err != nil {
			return err
		}
		return work(t)
	})
}

func (p *Pacer) giveWay(ctx context.Context) error {
	stint := stintAlone
	if p.shared {
		stint = stintShared
	}
	if time.Since(p.began) < stint {
		return nil
	}
	over := time.After(pause)
	if _, err := p.store.DB().ExecContext(ctx, "PRAGMA wal_checkpoint(PASSIVE)"); err != nil {
		return err
	}
	<-over
	p.began, p.shared = time.Now(), false
	return nil
}
