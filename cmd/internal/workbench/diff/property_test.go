package diff

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// slip makes one small edit, of the sort that is easily taken for no change.
func slip(r *rand.Rand, t, other *tables.Table) {
	e := &t.Entries[r.IntN(len(t.Entries))]
	switch r.IntN(5) {
	case 0:
		t.Actions = other.Actions
	case 1:
		slices.Reverse(t.Actions)
	case 2:
		t.Entries = append(t.Entries, tables.Entry{Chars: e.Chars + worktest.Pick(r, t.Entries...).Chars})
	case 3:
		e.Mappings = append(e.Mappings, tables.Mapping{Target: e.Chars, Type: worktest.Pick[tables.VariantType](r, "x", "blocked", "activated")})
	default:
		for i := range e.Mappings {
			e.Mappings[i].Type = worktest.Pick[tables.VariantType](r, "", "x", "allocatable")
		}
	}
}

func TestNoChangeIsFoundOnlyIfNoShortLabelChanges(t *testing.T) {
	const seeds = 2000
	labels, quiet := worktest.Labels(3), 0
	for seed := range uint64(seeds) {
		r := rand.New(rand.NewPCG(seed, 0))
		before, after := worktest.Random(t, rand.New(rand.NewPCG(seed, 0)), true), worktest.Random(t, r, true)
		if slip(r, after, worktest.Random(t, r, true)); after.Check() != nil {
			continue
		}
		if r.IntN(2) == 0 {
			before, after = after, before
		}
		if report := Tables(before, after); report.Quiet() && !report.Identical {
			quiet++
			if change := firstChange(t, before, after, labels); change != "" {
				var text strings.Builder
				require.NoError(t, before.WriteTOML(&text))
				require.NoError(t, after.WriteTOML(&text))
				t.Errorf("seed %d: no change was found, but %s\n%s", seed, change, &text)
			}
		}
	}
	require.Greater(t, quiet, seeds/10)
}

func firstChange(t *testing.T, before, after *tables.Table, labels []string) string {
	a, err := variants.Compile(before)
	require.NoError(t, err)
	b, err := variants.Compile(after)
	require.NoError(t, err)
	for _, label := range labels {
		name, err := charprep.IDNA2008.Prepare(label)
		require.NoError(t, err)
		was, _ := a.Validate(name)
		if is, _ := b.Validate(name); is != was {
			return fmt.Sprintf("%s goes from %s to %s", label, was, is)
		}
		if was == tables.Invalid {
			continue
		}
		x, err := variants.Of(name, a)
		require.NoError(t, err)
		y, err := variants.Of(name, b)
		require.NoError(t, err)
		changes, err := x.Changes(y)
		if require.NoError(t, err); len(changes) > 0 {
			return fmt.Sprintf("%s of %s goes from %s to %s", changes[0].First, label, changes[0].From, changes[0].To)
		}
	}
	return ""
}
