// Package reload keeps a server's zones in step with its files and with the database.
//
// They change in two ways. The operator offers new ones, at the start and with SIGHUP, and
// they are put in force if the stored keys suit them: that is offer.go. Or somebody else puts
// other tables in force, and the server looks for those in its files: that is this file,
// which never writes to the database. phases.go has the phases that both lead through.
package reload

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/policy"
)

const (
	watchInterval = 100 * time.Millisecond
	// UptakeTime is ample for every running server to notice a change of its files.
	UptakeTime = 5 * watchInterval
	// idleInterval is how often a zone whose files are unchanged is looked at in the database.
	idleInterval = 5 * time.Second
	// patience bounds a wait for the database that no command has set a limit to.
	patience = 5 * time.Second
)

// A Reloader is safe for concurrent use.
type Reloader struct {
	registry *registry.Registry
	log      *slog.Logger
	count    func(error) // an automatic reload

	turn    chan struct{} // guards the sources
	sources []*source
}

// New makes the registry a server's, whose zones came from files. Call it before the first
// command. It fails as checkNesting does.
func New(ctx context.Context, r *registry.Registry, files []*ZoneFile, log *slog.Logger, count func(error)) (*Reloader, error) {
	l := &Reloader{registry: r, log: log, count: count, turn: make(chan struct{}, 1)}
	for _, f := range files {
		l.sources = append(l.sources, newSource(f))
	}
	r.CatchUp = func(ctx context.Context, used *eppext.Zones) error {
		return l.inTurn(ctx, func() error {
			if r.Zones() != used { // another command has seen to it
				return nil
			}
			return l.catchUp(ctx, l.sources)
		})
	}
	return l, l.checkNesting(ctx, r.Zones())
}

// inTurn runs do when nobody else is reloading.
func (l *Reloader) inTurn(ctx context.Context, do func() error) error {
	select {
	case l.turn <- struct{}{}:
		defer func() { <-l.turn }()
		return do()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Watch runs until ctx ends. It reads files as they change, so that no command has to wait
// for that, and it keeps a server up to date that gets no commands.
func (l *Reloader) Watch(ctx context.Context) {
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		// A database that is away is for commands and the health check to report.
		_ = l.inTurn(ctx, func() error { return l.watch(ctx) })
	}
}

func (l *Reloader) watch(ctx context.Context) error {
	var due, offers []*source
	for _, s := range inUse(l.sources) {
		s.refresh(ctx, false)
		switch since := time.Since(s.asked); {
		case s.hasOffer() && since >= time.Second:
			offers = append(offers, s)
		case !s.hasOffer() && (len(s.successors()) > 0 || since >= idleInterval):
			due = append(due, s)
		}
	}
	l.offer(ctx, offers)
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return l.catchUp(ctx, due)
}

// catchUp replaces each zone that is not in force, if its files have the one that is.
func (l *Reloader) catchUp(ctx context.Context, sources []*source) error {
	next, refusals := map[*source]*policy.Zone{}, map[*source]error{}
	for _, s := range inUse(sources) {
		s.asked = time.Now()
		refusal := l.registry.Ledger(s.served).Ready(ctx)
		if refusal == nil {
			s.replaced, s.complaint = nil, ""
			l.on(s, usable)
			continue
		} else if !errors.Is(refusal, policy.ErrReindex) {
			return refusal
		}
		s.refresh(ctx, s.phase != stale || time.Since(s.compared) >= time.Second)
		zone, err := l.firstInForce(ctx, s.successors())
		if err != nil {
			return err
		}
		if refusals[s], s.replaced = refusal, nil; zone != nil {
			next[s] = zone
		}
	}
	failure := l.serve(ctx, next)
	for s, refusal := range refusals {
		switch {
		case s.phase == aside:
		case s.served != next[s]:
			l.on(s, superseded)
			l.complain(s, refusal, cmp.Or(failure, s.mistake))
		default:
			l.count(nil)
			l.on(s, found)
		}
	}
	return nil
}

func (l *Reloader) firstInForce(ctx context.Context, zones []*policy.Zone) (*policy.Zone, error) {
	for _, zone := range zones {
		if inForce, err := l.registry.Ledger(zone).InForce(ctx); err != nil {
			return nil, err
		} else if inForce {
			return zone, nil
		}
	}
	return nil, nil
}

// complain logs and counts each reason once.
func (l *Reloader) complain(s *source, refusal, mistake error) {
	why := cmp.Or(mistake, errors.New("the files do not have the tables that are in force"))
	if said := fmt.Sprint(refusal, why); said != s.complaint {
		s.complaint = said
		l.count(why)
		l.log.Error("checks and writes will be refused", "zone", s.served.Name(), "error", refusal, "file", s.path, "why", why)
	}
}

// serve replaces the zones of some sources, all or none.
func (l *Reloader) serve(ctx context.Context, next map[*source]*policy.Zone) error {
	if len(next) == 0 {
		return nil
	}
	sources := l.toServe(next)
	var all []*policy.Zone
	for _, s := range sources {
		all = append(all, cmp.Or(next[s], s.served))
	}
	zones, err := eppext.NewZones(all...)
	otherParents := func(s *source) bool {
		return next[s] != nil && !slices.Equal(parentNames(next[s]), parentNames(s.served))
	}
	if err == nil && slices.ContainsFunc(l.sources, otherParents) {
		err = l.checkNesting(ctx, zones)
	}
	if err != nil {
		return err
	}
	for s, zone := range next {
		if s.offer == s.served { // the zone that the server started with
			l.on(s, refused)
		}
		l.logSettings(s, zone)
		s.served, s.replaced, s.complaint = zone, nil, ""
	}
	for _, s := range l.sources {
		if slices.Contains(sources, s) {
			l.on(s, parted)
		} else {
			l.on(s, joined)
		}
	}
	l.registry.Serve(zones)
	return nil
}
