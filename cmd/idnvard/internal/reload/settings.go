package reload

import (
	"github.com/idnvar/idnvar/cmd/internal/workbench/zonediff"
	"github.com/idnvar/idnvar/policy"
)

// logSettings says how a zone differs from the one that it replaces. Aliases, lists and most
// settings are each server's own and no part of the policy in force, so the store cannot say it.
func (l *Reloader) logSettings(s *source, next *policy.Zone) {
	const most = 20
	changes := zonediff.Settings(s.served, next)
	for _, c := range changes[:min(len(changes), most)] {
		l.log.Info("a setting has changed", "zone", next.Name(), "what", c.What, "was", c.Old, "now", c.New)
	}
	if len(changes) > most {
		l.log.Info("more settings have changed", "zone", next.Name(), "count", len(changes)-most)
	}
}
