package server

// A registrar may have a hundred sessions. If all could work at once, they would take every
// connection to the database and nearly all of the processors' time, and another registrar's
// one check would wait behind them all. So each registrar has a few turns, and its further
// commands wait for one of those.

import (
	"context"
	"runtime"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// A lane is some turns at one kind of work.
type lane chan struct{}

// within runs work once it has a turn.
func (l lane) within(ctx context.Context, work func() error) error {
	select {
	case l <- struct{}{}:
		defer func() { <-l }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// turns are one registrar's. Writers have their own, since they may wait for a lock.
type turns struct{ parsing, reading, writing lane }

// largeFrame is the size from which parsing is work enough to need a turn.
const largeFrame = 2 << 10

func (s *Server) newTurns() *turns {
	writers := 4 // of the 16 connections for writing
	if s.Registry.Store().Dialect() == sqlstore.SQLite {
		writers = 1 // as many as it has
	}
	readers := min(max(2, runtime.GOMAXPROCS(0)), 8) // of the 16 for reading
	return &turns{make(lane, 1), make(lane, readers), make(lane, writers)}
}

func (t *turns) parse(ctx context.Context, frame []byte) (cmd *epp.Command, err error) {
	if len(frame) < largeFrame {
		return epp.ParseCommand(frame)
	}
	cmd = new(epp.Command)
	err = t.parsing.within(ctx, func() error {
		cmd, err = epp.ParseCommand(frame)
		return err
	})
	return cmd, err
}

func (t *turns) laneOf(cmd *epp.Command) lane {
	if cmd.Transforms() {
		return t.writing
	}
	return t.reading
}
