// Package harmonize completes the variant sets of a table, from other tables and by symmetry
// and transitivity (RFC 8228, section 3). All that it adds is blocked.
//
// The result accepts exactly the labels that the table did, and every variant keeps its
// disposition. A mapping that would break either promise is left out, and reported.
package harmonize

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A Cause says why a mapping is called for.
type Cause string

// The causes.
const (
	OtherTable   Cause = "other-table"
	Symmetry     Cause = "symmetry"
	Transitivity Cause = "transitivity"
	Revived      Cause = "revived" // the table had it, to a target that it lacked
)

// A Mapping is one that was missing.
type Mapping struct {
	Chars  tables.Sequence `json:"chars"`
	Target tables.Sequence `json:"target"`
	view.Context
	Cause Cause  `json:"cause"`
	Table string `json:"table,omitempty"` // the other table that has it
}

func (m Mapping) inASCII() bool {
	both := string(m.Chars + m.Target)
	return m.Chars != "" && m.Target != "" && utf8.RuneCountInString(both) == len(both)
}

// Condition returns the context of m.
func (m Mapping) Condition() tables.Condition {
	return tables.Condition{Rule: cmp.Or(m.When, m.NotWhen), Not: m.NotWhen != ""}
}

// An Omission is a mapping that is still missing.
type Omission struct {
	Mapping
	Reason string `json:"reason"`
}

// A Result is the completed table, and what was done to it.
type Result struct {
	Table       *tables.Table       `json:"-"`
	Added       []Mapping           `json:"added"`
	VariantOnly []tables.Sequence   `json:"variant_only"` // now listed, though no primary may hold them
	Sequences   []tables.Sequence   `json:"sequences"`    // of the table's own characters, now listed to carry mappings
	Rules       []tables.Identifier `json:"rules"`        // copied, as contexts of mappings
	Actions     []string            `json:"actions"`      // added, in words
	LeftOut     []Omission          `json:"left_out"`
	InASCII     []Mapping           `json:"in_ascii,omitempty"` // those added that relate plain ASCII names, as i to l does
}

// Table completes a checked table, which it leaves as it is.
func Table(ctx context.Context, t *tables.Table, others ...*tables.Table) (Result, error) {
	own := newRepertoire(view.Of(t))
	rules := newRulebook(own.Table)
	g := newGraph(own, rules, others)
	missing, leftOut, err := g.missing(ctx)
	if err != nil {
		return Result{}, err
	}
	clashes, err := findClashes(ctx, own, missing)
	if err != nil {
		return Result{}, err
	}
	added := []Mapping{}
	for i, m := range missing {
		if reason, clash := clashes[i]; clash {
			leftOut = append(leftOut, Omission{m, reason})
		} else {
			added = append(added, m)
		}
	}
	result := build(own, rules, added)
	result.InASCII = slices.DeleteFunc(slices.Clone(added), func(m Mapping) bool { return !m.inASCII() || !own.holds(m.Chars) })
	result.LeftOut = append([]Omission{}, leftOut...)
	slices.SortStableFunc(result.LeftOut, func(a, b Omission) int { return compareMappings(a.Mapping, b.Mapping) })
	if _, err := variants.Compile(result.Table); err != nil {
		return Result{}, fmt.Errorf("the harmonized table cannot be used: %w", err)
	}
	return result, nil
}

func compareMappings(a, b Mapping) int {
	return cmp.Or(cmp.Compare(a.Chars, b.Chars), cmp.Compare(a.Target, b.Target))
}
