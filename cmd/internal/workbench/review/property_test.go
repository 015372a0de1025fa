package review

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

const seeds = 60

// borrow replaces one part of a table with that of another.
func borrow(r *rand.Rand, t, other *tables.Table) {
	e, like := &t.Entries[r.IntN(len(t.Entries))], worktest.Pick(r, other.Entries...)
	switch r.IntN(6) {
	case 0:
		t.Actions = other.Actions
	case 1:
		t.Actions = slices.Concat(other.Actions[:min(1, len(other.Actions))], t.Actions)
	case 2:
		t.Rules = other.Rules
	case 3:
		e.Context = like.Context
	case 4:
		if e.Last == 0 {
			e.Mappings = like.Mappings
		}
	default:
		t.Entries = slices.Delete(t.Entries, max(1, len(t.Entries)-1), len(t.Entries))
	}
}

// A table that passes accepts no label that the reference refuses, relates the labels that
// the reference does, and gives no variant a looser disposition. A match differs in nothing.
func TestNoFalseReassurance(t *testing.T) {
	labels, passed := worktest.Labels(4), 0
	for seed := range uint64(seeds) {
		r, sequences := rand.New(rand.NewPCG(seed, 0)), seed%2 == 1
		reference := worktest.Random(t, rand.New(rand.NewPCG(seed, 0)), sequences)
		table := worktest.Random(t, r, sequences)
		for range 10 {
			if borrow(r, table, worktest.Random(t, r, sequences)); table.Digest() != reference.Digest() {
				break
			}
		}
		report, err := Table(t.Context(), table, reference)
		require.NoError(t, err)
		if report.Passed() {
			passed++
			if fault := looser(t, table, reference, labels, report.Grade == Match); fault != "" {
				var text strings.Builder
				require.NoError(t, table.WriteTOML(&text))
				require.NoError(t, reference.WriteTOML(&text))
				t.Errorf("seed %d is graded %s, but %s\n%s", seed, report.Grade, fault, &text)
			}
		}
	}
	require.Greater(t, passed, seeds/5)
}

func looser(t *testing.T, table, reference *tables.Table, labels []string, exact bool) string {
	own, err := variants.Compile(table)
	require.NoError(t, err)
	ref, err := variants.Compile(reference)
	require.NoError(t, err)
	for _, label := range labels {
		name, err := prepare(tables.Sequence(label))
		require.NoError(t, err)
		is, _ := own.Validate(name)
		was, _ := ref.Validate(name)
		if refuses(was) && !refuses(is) || exact && is != was {
			return fmt.Sprintf("%s is %s against %s", label, is, was)
		}
		if refuses(is) || len(label) > 3 {
			continue
		}
		ownSet, err := variants.Of(name, own)
		require.NoError(t, err)
		refSet, err := variants.Of(name, ref)
		require.NoError(t, err)
		for _, set := range []*variants.Set{ownSet, refSet} {
			for _, d := range set.Dispositions() {
				for v := range set.List(d) {
					is, inOwn, _ := ownSet.Match(v.Name)
					was, inRef, _ := refSet.Match(v.Name)
					free, _ := own.Validate(v.Name)
					if exact && is != was || inRef && !inOwn && !refuses(free) || inOwn && (inRef && strictness(is) < strictness(was) || !inRef && !refuses(is)) {
						return fmt.Sprintf("%s to %s is %s against %s", label, v.Name, is, was)
					}
				}
			}
		}
	}
	return ""
}
