package registry

import (
	"context"
	"errors"
	"fmt"

	"github.com/idnvar/idnvar/eppext"
)

// checkNesting looks for zones whose names are in the bundles of an outer zone.
// It is an error to begin serving such a zone. One that has domains already cannot
// be withheld from their holders, and is only logged.
func (l *Reloader) checkNesting(ctx context.Context, zones *eppext.Zones) error {
	store := l.registry.store
	for _, parent := range parentsOf(zones) {
		name := parent.zone.Name()
		problem := zones.Vacant(ctx, store, name)
		if problem == nil {
			continue
		}
		records, err := store.Page(ctx, name, "", 1)
		if err != nil {
			return errors.Join(problem, err)
		}
		if len(records) == 0 {
			return fmt.Errorf("%w; serve without zone %s until that is settled", problem, name)
		}
		l.log.Error("a zone's name may be a registrar's", "error", problem)
	}
	return nil
}
