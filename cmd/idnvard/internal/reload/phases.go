package reload

import (
	"context"
	"log/slog"
)

// A phase is where one zone file of a server stands.
type phase string

const (
	serving  phase = "serving"  // the database takes its zone, as far as is known
	offering phase = "offering" // the operator wants what the file has now put in force
	waiting  phase = "waiting"  // likewise, but the database has not answered
	stale    phase = "stale"    // other tables are in force, and the files do not have them
	aside    phase = "aside"    // another file's zone has all its parents; see joining.go
)

// An event is something that a server is told, or finds out.
type event string

const (
	offered    event = "offered"    // by the operator, with SIGHUP
	accepted   event = "accepted"   // the offer is in force
	refused    event = "refused"    // the offer needs a reindex, or is out of date
	unanswered event = "unanswered" // the database is away or read-only
	superseded event = "superseded" // the served zone is not in force, nor is what the files have
	found      event = "found"      // the files have what is in force
	usable     event = "usable"     // the served zone is in force
	joined     event = "joined"
	parted     event = "parted"
)

// A move leads to a phase, and may have something to say in the log.
type move struct {
	to    phase
	level slog.Level
	says  string
}

const (
	nowInForce = "the zone's tables are now in force"
	tookUp     = "took up the tables that have come into force"
	setAside   = "the zone is now served from another file: leave this one out at the next start"
)

// moves has every way out of each phase. An event that is not listed changes nothing.
var moves = map[phase]map[event]move{
	serving: {
		offered:    {to: offering},
		superseded: {to: stale},
		found:      {serving, slog.LevelInfo, tookUp},
		joined:     {aside, slog.LevelWarn, setAside},
	},
	offering: {
		accepted:   {to: serving},
		refused:    {to: serving},
		unanswered: {waiting, slog.LevelWarn, "cannot put the zone's tables in force yet, and will try again"},
		found:      {offering, slog.LevelInfo, tookUp},
		joined:     {aside, slog.LevelWarn, setAside},
	},
	waiting: {
		offered:  {to: offering},
		accepted: {serving, slog.LevelInfo, nowInForce},
		refused:  {to: serving},
		found:    {waiting, slog.LevelInfo, tookUp},
		joined:   {aside, slog.LevelWarn, setAside},
	},
	stale: {
		offered: {to: offering},
		found:   {serving, slog.LevelInfo, tookUp},
		usable:  {serving, slog.LevelInfo, nowInForce},
		joined:  {aside, slog.LevelWarn, setAside},
	},
	aside: {
		parted: {serving, slog.LevelInfo, "the zone is served from its own file again"},
	},
}

// on makes the move that an event calls for. The details go in the log.
func (l *Reloader) on(s *source, e event, details ...slog.Attr) {
	m, ok := moves[s.phase][e]
	if !ok {
		return
	}
	if s.phase = m.to; m.says != "" {
		about := []slog.Attr{slog.String("zone", s.served.Name().Unicode()), slog.String("file", s.path)}
		l.log.LogAttrs(context.Background(), m.level, m.says, append(about, details...)...)
	}
}
