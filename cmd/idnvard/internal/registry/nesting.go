package registry

import (
	"context"
	"errors"
	"fmt"

	"github.com/idnvar/idnvar/eppext"
)

// CheckNesting looks for zones whose names are in the bundles of an outer zone.
// It is an error to begin serving such a zone. One that has domains already cannot
// be withheld from their holders, and goes to warn.
func (r *Registry) CheckNesting(ctx context.Context, zones *eppext.Zones, warn func(error)) error {
	for _, parent := range parentsOf(zones) {
		name := parent.zone.Name()
		problem := zones.Vacant(ctx, r.store, name)
		if problem == nil {
			continue
		}
		records, err := r.store.Page(ctx, name, "", 1)
		if err != nil {
			return errors.Join(problem, err)
		}
		if len(records) == 0 {
			return fmt.Errorf("%w; serve without zone %s until that is settled", problem, name)
		}
		warn(problem)
	}
	return nil
}
