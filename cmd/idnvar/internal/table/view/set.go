package view

import (
	"fmt"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// Registrable returns the set of a name that could be registered under a table. To a
// person, a name that the table blocks is as refused as one that it finds invalid.
func Registrable(name charprep.Name, t *variants.Table) (*variants.Set, error) {
	set, err := variants.Of(name, t)
	if err == nil && set.Primary().Disposition == tables.Blocked {
		return nil, fmt.Errorf("table %s blocks it", t.Name())
	}
	return set, err
}
