package registry

// A server's zones change in two ways. Its operator offers them, at the start and with
// SIGHUP, and they are put in force if the stored keys suit them. Or somebody else puts
// other tables in force, and the server looks for those in its files. That is this file's
// half: it never writes to the database. The other is in offer.go.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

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

// A Reloader keeps a server's zones in step with its files and with the database.
type Reloader struct {
	registry *Registry
	log      *slog.Logger
	count    func(error) // an automatic reload

	turn    chan struct{} // guards the sources
	sources []*source
}

// NewReloader makes the registry a server's, whose zones came from files. Call it before
// the first command. It fails as checkNesting does.
func (r *Registry) NewReloader(ctx context.Context, files []*ZoneFile, log *slog.Logger, count func(error)) (*Reloader, error) {
	r.reloader = &Reloader{registry: r, log: log, count: count, turn: make(chan struct{}, 1), sources: convert(files, newSource)}
	return r.reloader, r.reloader.checkNesting(ctx, r.Zones())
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

// UnderTablesInForce runs a task that uses the zones. If a server's are not in force, it
// looks in the files for those that are, and runs the task again.
func (r *Registry) UnderTablesInForce(ctx context.Context, task func(context.Context) error) error {
	const attempts = 10 // each after the second is owed to another change of tables
	for attempt := 1; ; attempt++ {
		used := r.Zones()
		err := task(ctx)
		if r.reloader == nil || !errors.Is(err, policy.ErrReindex) || attempt == attempts {
			return err
		}
		failure := r.reloader.inTurn(ctx, func() error {
			if r.Zones() != used {
				return nil
			}
			return r.reloader.catchUp(ctx, r.reloader.sources)
		})
		// Even the same zones get a second try, since they may just have come into force.
		if failure != nil || r.Zones() == used && attempt > 1 {
			return err
		}
	}
}

// Watch does until ctx ends what commands cannot be relied on for. It reads files as they
// change, so that no command has to wait for that, and keeps an idle server up to date.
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
	var due, offering []*source
	for _, s := range inUse(l.sources) {
		s.refresh(ctx, false)
		switch since := time.Since(s.asked); {
		case s.offered != nil && since >= time.Second:
			offering = append(offering, s)
		case s.offered == nil && (len(s.successors()) > 0 || since >= idleInterval):
			due = append(due, s)
		}
	}
	l.offer(ctx, offering)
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
		if refusal == nil && s.stale != "" {
			s.stale = ""
			l.log.Info("the zone's tables are now in force", "zone", s.served.Name())
		}
		if refusal == nil {
			s.replaced = nil
			continue
		} else if !errors.Is(refusal, policy.ErrReindex) {
			return refusal
		}
		s.refresh(ctx, s.stale == "" || time.Since(s.compared) >= time.Second)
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
		case s.joined:
		case s.served != next[s]:
			l.sayStale(s, refusal, cmp.Or(failure, s.mistake))
		default:
			l.count(nil)
			l.log.Info("took up the tables that have come into force", "zone", s.served.Name(), "file", s.path)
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

// sayStale logs and counts each reason once.
func (l *Reloader) sayStale(s *source, refusal, mistake error) {
	why := cmp.Or(mistake, errors.New("the files do not have the tables that are in force"))
	if said := fmt.Sprint(refusal, why); said != s.stale {
		s.stale = said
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
	zones, err := eppext.NewZones(convert(sources, func(s *source) *policy.Zone { return cmp.Or(next[s], s.served) })...)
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
		if s.offered == s.served {
			s.offered = nil
		}
		s.served, s.replaced, s.stale = zone, nil, ""
	}
	l.useOnly(sources)
	l.registry.zones.Store(zones)
	return nil
}

// NeedInForce fails if the database has another policy in force than one of the zones'.
// One from the first release has none, and any that its keys suit will do.
func (r *Registry) NeedInForce(ctx context.Context) error {
	for _, zone := range r.Zones().All() {
		inForce, err := r.Ledger(zone).InForce(ctx)
		if err != nil {
			return err
		} else if inForce {
			continue
		}
		states, _, err := r.store.Gather(ctx, policy.Span{Zones: convert(zone.Parents(), (*policy.Zone).Name)})
		if slices.ContainsFunc(states, func(s policy.State) bool { return s.Policy != "" }) {
			return fmt.Errorf("zone %s has other tables or settings in force than these", zone.Name())
		} else if err != nil {
			return err
		}
	}
	return nil
}
