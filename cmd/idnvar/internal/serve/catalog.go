package serve

import (
	"fmt"

	"github.com/idnvar/idnvar/policy"
)

// A catalog is the zones that are served between two reloads.
type catalog struct {
	zones   []*policy.Zone
	parents map[string]*policy.Zone // by ASCII form
}

func newCatalog() *catalog { return &catalog{parents: map[string]*policy.Zone{}} }

func (c *catalog) add(zone *policy.Zone) error {
	for _, parent := range zone.Parents() {
		if c.parents[parent.Name().ASCII()] != nil {
			return fmt.Errorf("an earlier zone file has %s too", parent.Name().Unicode())
		}
		c.parents[parent.Name().ASCII()] = parent
	}
	c.zones = append(c.zones, zone)
	return nil
}
