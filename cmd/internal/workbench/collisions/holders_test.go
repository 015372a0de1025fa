package collisions

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/policy"
)

func TestJudgements(t *testing.T) {
	const twoParents = "conflicts = 'first-come'\n[[variant_zone]]\nname = 'y'"
	for _, c := range []struct {
		settings, lines string // each line is name,registrar,registrant
		want            Judgement
	}{
		{"", "maß.x mass.x", Judgement{}},
		{"", "maß.x,,a mass.x,,a", Judgement{policy.Same, policy.VerdictRelated}},
		{"", "maß.x,,a mass.x,,A", Judgement{policy.Different, policy.VerdictConflict}},
		{"", "maß.x,,a mass.x,,a maß.x,,b", Judgement{policy.Different, policy.VerdictConflict}},
		{"", "maß.x,1,a mass.x,2,a", Judgement{policy.Different, policy.VerdictConflict}},
		{"", "maß.x,1,a mass.x,,a", Judgement{policy.Unknown, policy.VerdictUnclear}},
		{"", "maß.x,1, mass.x,1,", Judgement{policy.Unknown, policy.VerdictUnclear}},
		{"", "maß.x,1, mass.x,1,a", Judgement{policy.Different, policy.VerdictConflict}},
		{"", "maß.x,, mass.x,,a", Judgement{policy.Unknown, policy.VerdictUnclear}},
		{"", "maß.x,1,REDACTED mass.x,2,a", Judgement{policy.Different, policy.VerdictConflict}},
		{twoParents, "maß.x,,a mass.x,,b mass.y,,N/A", Judgement{policy.Different, policy.VerdictUnclear}},
		{"", "maß.x,,N/A mass.x,,N/A", Judgement{policy.Unknown, policy.VerdictUnclear}},
		{"holder = 'registrar'", "maß.x,1,a mass.x,1,b", Judgement{policy.Same, policy.VerdictRelated}},
		{"holder = 'registrar'", "maß.x,,a mass.x,,a", Judgement{policy.Unknown, policy.VerdictUnclear}},
		{"conflicts = 'block'", "maß.x,,a mass.x,,a", Judgement{policy.Same, policy.VerdictConflict}},
		{twoParents, "maß.x,,a mass.y,,b", Judgement{policy.Different, policy.VerdictRelated}},
		{twoParents, "maß.x,,a maß.y,,b", Judgement{policy.Different, policy.VerdictConflict}},
	} {
		found, err := Find(t.Context(), worktest.Zone(t, "tables = ['de']\n"+c.settings), func(yield func(Line, error) bool) {
			for text := range strings.FieldsSeq(c.lines) {
				cells := strings.Split(text, ",")
				name, err := charprep.UTS46.Prepare(cells[0])
				line := Line{Name: name}
				if len(cells) > 1 {
					line.Holder = &policy.Holder{Registrar: cells[1], Registrant: cells[2]}
				}
				if !yield(line, err) {
					return
				}
			}
		})
		require.NoError(t, err)
		var got []Judgement
		for group, err := range found.Groups(t.Context()) {
			require.NoError(t, err)
			got = append(got, group.Judgement)
		}
		assert.Equal(t, []Judgement{c.want}, got, "%s: %s", c.settings, c.lines)
	}
}

func TestPlaceholders(t *testing.T) {
	for _, id := range []string{"", "***", "(none)", "<NULL>", `\N`, "#N/A", "#REF!", "0", "1.23457E+11", "1,2E+15", "GDPR Masked", "Example Proxy, LLC", "Not Disclosed"} {
		assert.True(t, isPlaceholder(id), id)
	}
	for _, id := range []string{"10", "#12", "N", "Nana", "Private Bank", "1E5", "王", "\xCD\xF5"} {
		assert.False(t, isPlaceholder(id), id)
	}
}
