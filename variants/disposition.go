package variants

import (
	"cmp"

	"github.com/idnvar/idnvar/tables"
)

// compareStrictness orders dispositions from the least restrictive to the most.
// Invalid comes before all, so that any other outweighs it in a merge.
func compareStrictness(a, b tables.Disposition) int {
	return cmp.Or(cmp.Compare(strictness(a), strictness(b)), cmp.Compare(b, a))
}

func strictness(d tables.Disposition) int {
	switch d {
	case tables.Invalid:
		return 0
	case tables.Activated:
		return 1
	case tables.Allocatable:
		return 2
	case tables.Valid:
		return 3
	case tables.Blocked:
		return 5
	}
	return 4
}

// stricter merges two derivations of one label under one table.
func stricter(a, b tables.Disposition) tables.Disposition {
	if compareStrictness(a, b) < 0 {
		return b
	}
	return a
}

// united merges the verdicts of two tables on one variant. What any of them
// recommends is recommended (RFC 3743, section 3.2.3).
func united(a, b tables.Disposition) tables.Disposition {
	if a == tables.Activated || b == tables.Activated {
		return tables.Activated
	}
	return stricter(a, b)
}
