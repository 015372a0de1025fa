package portfolio

// SQLite has one writer, and keeps no queue for its lock: a server that wants it
// looks again every 100 ms, and would never find it free between the batches of an
// import. So an import pauses for longer than that, and checkpoints meanwhile.

import (
	"context"
	"time"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

const (
	pause       = 110 * time.Millisecond
	stintAlone  = time.Second
	stintShared = 150 * time.Millisecond // while others are writing too
)

// bulkSettings keep the indexes' busy pages, and the journal of a savepoint, in memory.
const bulkSettings = "PRAGMA cache_size = -65536; PRAGMA temp_store = MEMORY; PRAGMA wal_autocheckpoint = 0"

// A pacer runs the transactions of an import, one at a time.
type pacer struct {
	registry.View
	began   time.Time // the stint
	version int64     // changes when another connection has written
	shared  bool
}

func (p *pacer) write(ctx context.Context, work func(*registry.Tx) error) error {
	if p.Store().Dialect() == sqlstore.PostgreSQL { // which gives its locks in turn
		return p.Do(ctx, registry.Write, work)
	}
	if err := p.giveWay(ctx); err != nil {
		return err
	}
	return p.Do(ctx, registry.Write, func(t *registry.Tx) error {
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

func (p *pacer) giveWay(ctx context.Context) error {
	stint := stintAlone
	if p.shared {
		stint = stintShared
	}
	if time.Since(p.began) < stint {
		return nil
	}
	over := time.After(pause)
	if _, err := p.Store().DB().ExecContext(ctx, "PRAGMA wal_checkpoint(PASSIVE)"); err != nil {
		return err
	}
	<-over
	p.began, p.shared = time.Now(), false
	return nil
}
