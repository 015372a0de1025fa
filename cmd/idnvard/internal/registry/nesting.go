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
	for _, zone := range zones.All() {
		problem := zones.Vacant(ctx, r.store, zone)
		if problem == nil {
			continue
		}
		inService := false
		for _, err := range r.Ledger(zone).Bundles(ctx) {
			if err != nil {
				return errors.Join(problem, err)
			}
			inService = true
			break
		}
		if !inService {
			return fmt.Errorf("%w; serve without zone %s until that is settled", problem, zone.Name())
		}
		warn(problem)
	}
	return nil
}
