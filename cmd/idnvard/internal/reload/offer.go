package reload

// This file puts in force the zones that a server's operator has offered it.

import (
	"context"
	"errors"
	"log/slog"
	"strings"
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
				l.log.Warn("table or list", "warning", warning)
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
			s.offer = all[i]
			l.on(s, offered)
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
		if !s.hasOffer() {
			continue
		}
		switch err := l.takeOver(limited, s); {
		case err == nil:
			next[s] = s.offer
			l.on(s, accepted)
		case errors.Is(err, policy.ErrReindex):
			if s.offer != s.served {
				l.log.Error(l.whyKept(limited, s), "zone", s.offer.Name(), "file", s.path, "error", err)
			}
			l.on(s, refused)
		case ctx.Err() == nil:
			l.on(s, unanswered, slog.Any("error", err))
		}
		s.asked = time.Now()
	}
	if err := l.serve(ctx, next); err != nil {
		l.log.Error("the zones stay as they were", "error", err)
	}
}

func (l *Reloader) takeOver(ctx context.Context, s *source) error {
	// While the offer waited, a reindex may have put later files in force.
	if latest := s.latest; latest != nil && latest != s.offer {
		if inForce, err := l.registry.Ledger(latest).InForce(ctx); err != nil {
			return err
		} else if inForce {
			s.offer = latest
		}
	}
	ledger := l.registry.Ledger(s.offer)
	was, err := ledger.InForce(ctx)
	if err == nil {
		err = ledger.TakeOver(ctx)
	}
	if was || err != nil {
		return err
	}
	if differences, _ := ledger.Differences(ctx); differences != nil { // a failure leaves only less to say
		l.log.Warn("this server's files have replaced the zone's policy on every server; takeover = false prevents that",
			"zone", s.offer.Name(), "file", s.path, "differences", strings.Join(differences, "; "))
	}
	return nil
}

// whyKept advises a reindex only if the served zone is in force. If it is not, the files have
// missed a change, and a reindex with them would undo it.
func (l *Reloader) whyKept(ctx context.Context, s *source) string {
	if errors.Is(l.registry.Ledger(s.served).Ready(ctx), policy.ErrReindex) {
		return "the files still do not have the tables that are in force"
	}
	return "the new tables need a reindex, and the zone keeps its old ones"
}
