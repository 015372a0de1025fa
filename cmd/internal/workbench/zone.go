package workbench

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/policy"
)

// Parents returns the settings of each parent, in the order of [policy.Zone.Parents].
func Parents(c policy.Config) []policy.VariantZone {
	return append([]policy.VariantZone{{Name: c.Name, Tables: c.Tables, BlockVariants: c.BlockVariants}}, c.VariantZones...)
}

// Blocks reports whether a parent blocks all the variants of one of its tables.
func Blocks(p policy.VariantZone, table policy.Language) bool {
	return slices.ContainsFunc(p.BlockVariants, func(l policy.Language) bool { return strings.EqualFold(string(l), string(table)) })
}
