package registry

// This file puts in force the zones that a server's operator has offered it.

import (
	"context"
	"errors"
	"time"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/policy"
)

// ErrKept means that a reload has done all but replace some zones. The log says why.
var ErrKept = errors.New("a zone keeps its old tables and settings")

// TakeOver puts in force the zones that the server started with. If the database cannot
// be written now, [Reloader.Watch] tries again.
func (l *Reloader) TakeOver(ctx context.Context) {
	_ = l.inTurn(ctx, func() error { // what fails is logged, and stops no start
		l.offer(ctx, l.sources)
		ctx, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		return l.catchUp(ctx, l.sources)
	})
}

// Reload reads every zone file. If they are all sound, and then also succeeds, it puts the
// zones in force and serves them. It fails with [ErrKept] if some need a reindex, or must
// wait for the database.
func (l *Reloader) Reload(ctx context.Context, also func() error) error {
	return l.inTurn(ctx, func() error {
		sources := inUse(l.sources)
		var all []*policy.Zone
		for _, s := range sources {
			zone, err := s.read(ctx)
			if err != nil {
				return err
			}
			for _, warning := range zone.Warnings() {
				l.log.Warn("table", "warning", warning)
			}
			all = append(all, zone)
		}
		zones, err := eppext.NewZones(all...)
		if err == nil {
			err = l.checkNesting(ctx, zones)
		}
		if err == nil {
			err = also()
		}
		if err != nil {
			return err
		}
		for i, s := range sources {
			s.offered, s.waiting = all[i], false
		}
		l.offer(ctx, sources)
		for i, s := range sources {
			if s.served != all[i] {
				return ErrKept
			}
		}
		return nil
	})
}

// offer serves the offered zones that the database accepts, and forgets those that it refuses.
func (l *Reloader) offer(ctx context.Context, sources []*source) {
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	next := map[*source]*policy.Zone{}
	for _, s := range sources {
		if s.offered == nil { // an early health check has found its successor
			continue
		}
		switch err := l.takeOver(limited, s); {
		case err == nil:
			if s.waiting {
				l.log.Info("the zone's tables are now in force", "zone", s.offered.Name())
			}
			next[s], s.offered = s.offered, nil
		case errors.Is(err, policy.ErrReindex):
			if s.offered != s.served {
				l.log.Error(l.whyKept(limited, s), "zone", s.offered.Name(), "file", s.path, "error", err)
			}
			s.offered = nil
		case !s.waiting && ctx.Err() == nil:
			s.waiting = true
			l.log.Warn("cannot put the zone's tables in force yet, and will try again", "zone", s.offered.Name(), "error", err)
		}
		s.asked = time.Now()
	}
	if err := l.serve(ctx, next); err != nil {
		l.log.Error("the zones stay as they were", "error", err)
	}
}

func (l *Reloader) takeOver(ctx context.Context, s *source) error {
	// While the offer waited, a reindex may have put later files in force.
	if latest := s.latest; latest != nil && latest != s.offered {
		if inForce, err := l.registry.Ledger(latest).InForce(ctx); err != nil {
			return err
		} else if inForce {
			s.offered = latest
		}
	}
	return l.registry.Ledger(s.offered).TakeOver(ctx)
}

// whyKept does not tell the operator of a stale server to reindex, which would undo the
// change that its files have missed.
func (l *Reloader) whyKept(ctx context.Context, s *source) string {
	if errors.Is(l.registry.Ledger(s.served).Ready(ctx), policy.ErrReindex) {
		return "the files still do not have the tables that are in force"
	}
	return "the new tables need a reindex, and the zone keeps its old ones"
}
