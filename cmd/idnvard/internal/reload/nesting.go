package reload

import (
	"context"
	"errors"
	"fmt"

	"github.com/idnvar/idnvar/eppext"
)

// checkNesting refuses to begin serving shop.example if a registrar has that name as a domain
// of example. An inner zone that has domains already must be served, so it is only logged.
func (l *Reloader) checkNesting(ctx context.Context, zones *eppext.Zones) error {
	store := l.registry.Store()
	for _, zone := range zones.All() {
		for _, parent := range zone.Parents() {
			problem := zones.Vacant(ctx, store, parent.Name())
			if problem == nil {
				continue
			}
			records, err := store.Page(ctx, parent.Name(), "", 1)
			if err != nil {
				return errors.Join(problem, err)
			}
			if len(records) == 0 {
				return fmt.Errorf("%w; serve without zone %s until that is settled", problem, parent.Name())
			}
			l.log.Error("a zone's name may be a registrar's", "error", problem)
		}
	}
	return nil
}
