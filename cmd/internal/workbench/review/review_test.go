package review

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// reviewed also has the engine confirm each example.
func reviewed(t *testing.T, table, reference *tables.Table) Report {
	t.Helper()
	report, err := Table(t.Context(), table, reference)
	require.NoError(t, err)
	var engines []*variants.Table
	for _, f := range report.Findings {
		if f.Grade == Subset {
			continue
		}
		require.NotEmpty(t, f.Label, f.Problem)
		label, err := charprep.IDNA2008.Prepare(f.Label)
		if assert.Equal(t, f.Alone, err != nil, f); f.Alone {
			continue
		}
		for _, source := range []*tables.Table{table, reference}[len(engines):] {
			engine, err := variants.Compile(source)
			require.NoError(t, err)
			engines = append(engines, engine)
		}
		for i, claimed := range []tables.Disposition{f.Table, f.Reference} {
			got, refusal := engines[i].Validate(label)
			if f.Variant != "" && refusal == nil {
				variant, err := charprep.IDNA2008.Prepare(f.Variant)
				require.NoError(t, err)
				set, err := variants.Of(label, engines[i])
				require.NoError(t, err)
				var is bool
				if got, is, _ = set.Match(variant); !is {
					got = tables.Invalid
				}
			}
			assert.Equal(t, got, claimed, f)
		}
	}
	return report
}

func TestFindings(t *testing.T) {
	const (
		abc     = `repertoire = ["a..c"]` + "\n"
		invalid = "\n" + `action = [{disposition = "invalid", match = "r"}]`
		typed   = `entry = [{char = "a", variants = [{to = "b", type = "x"}]}, {char = "b", variants = [{to = "a", type = "y"}]}, {char = "c"}]` + "\n"
	)
	rule := func(pattern string) string { return "\nrule = [{name = 'r', pattern = '" + pattern + "'}]" }
	for name, c := range map[string]struct {
		table, reference string
		want             []string
	}{
		"a rule in other words": {abc + rule(`"a" [b]`) + invalid, abc + rule(`"ab" | "z"`) + invalid, nil},
		"types by other names": {
			abc + `blocked = [["a", "b"]]`, typed + `action = [{disposition = "blocked", any_variant = ["x", "y"]}]`, nil,
		},
		"a language of the reference's script": {`language = "de"` + "\n" + abc, `language = "und-Latn"` + "\n" + abc, nil},
		"another language":                     {`language = "de"` + "\n" + abc, `language = "fr"` + "\n" + abc, []string{"language manual-check other-language a"}},
		"fewer characters, with their variants and rules": {
			`repertoire = ["a..b"]`, abc + `equivalent = [["a", "c"]]` + rule(`"cc"`) + invalid, []string{"repertoire subset fewer-characters"},
		},
		"no look-alikes of another script": {abc, abc + `blocked = [["a", "U+0430"]]`, []string{"variants subset fewer-variants"}},
		"a character that needs a neighbour": {
			`repertoire = ["a..c", "U+0331"]`, abc, []string{"repertoire manual-check extra-character a\u0331"},
		},
		"two characters of which the reference admits one": {
			`repertoire = ["a..d"]`, abc + `blocked = [["a", "d"]]`,
			[]string{"repertoire manual-check extra-character d", "variants review missing-variant a d", "variants review missing-variant d a"},
		},
		"extra variants": {abc + `blocked = [["a", "b"]]`, abc, []string{"variants manual-check extra-variant a b", "variants manual-check extra-variant b a"}},
		"stricter variants": {
			abc + `blocked = [["a", "b"]]`, abc + `equivalent = [["a", "b"]]`, []string{"variants note stricter-variant a b", "variants note stricter-variant b a"},
		},
		"a mix that is looser": {
			typed + `action = [{disposition = "allocatable", any_variant = ["x", "y"]}]`,
			typed + `action = [{disposition = "allocatable", all_variants = ["x"]}, {disposition = "allocatable", all_variants = ["y"]}, {disposition = "blocked", any_variant = ["x"]}]`,
			[]string{"actions review looser-variant ab ba"},
		},
		"a mapping that is stricter alone, and looser in a mix": {
			typed + `action = [{disposition = "allocatable", all_variants = ["y"]}]`,
			typed + `action = [{disposition = "allocatable", all_variants = ["x"]}, {disposition = "allocatable", all_variants = ["y"]}, {disposition = "blocked", any_variant = ["x"]}]`,
			[]string{"variants note stricter-variant a b", "actions review looser-variant ab ba"},
		},
		"a mapping that gives a variant only in a mix": {
			`entry = [{char = "a", variants = [{to = "b", type = "x"}]}, {char = "b"}]` + "\n" + `action = [{disposition = "invalid", only_variants = ["x"]}]`,
			`repertoire = ["a..b"]`, []string{"variants manual-check extra-variant aa ab"},
		},
		"a rule that blocks variants": {
			typed, typed + rule(`"bcb"`) + "\n" + `action = [{disposition = "blocked", match = "r", any_variant = ["x"]}]`,
			[]string{"actions review looser-variant acb bcb"},
		},
		"a long pattern":  {abc, abc + rule(`"abcabcabcabc"`) + invalid, []string{"rules review looser-rule abcabcabcabc"}},
		"a stricter rule": {abc + rule(`"cc"`) + invalid, abc, []string{"rules note stricter-rule cc"}},
		"a rule that may mean the same": {
			abc + rule(`"a" "a"{1,}`) + invalid, abc + rule(`"aa"`) + invalid, []string{"rules manual-check missing-rule aa", "rules note extra-rule aa"},
		},
		"hyphens": {
			`repertoire = ["a", "-"]`, `entry = [{char = "a"}, {char = "-", not_when = "r"}]` + rule(`anchor look-ahead(end)`),
			[]string{"rules manual-check left-to-idna -"},
		},
		"leading marks": {
			`repertoire = ["a", "U+0331"]`, `repertoire = ["a", "U+0331"]` + rule(`start [U+0331]`) + invalid, []string{"rules manual-check left-to-idna \u0331"},
		},
		"another context": {
			`entry = [{char = "a"}, {char = "b", not_when = "r"}]` + rule(`anchor look-ahead(end)`), `repertoire = ["a..b"]`,
			[]string{"repertoire manual-check other-context b", "rules note stricter-rule b"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			var got []string
			for _, f := range reviewed(t, worktest.Table(t, c.table), worktest.Table(t, c.reference)).Findings {
				got = append(got, view.Join(" ", fmt.Sprint(f.Section, " ", f.Grade, " ", f.Code), f.Label, f.Variant))
			}
			assert.Equal(t, c.want, got)
		})
	}
}

func TestACancelledReviewHasNoGrade(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Table(ctx, worktest.Table(t, `repertoire = ["a..c"]`), worktest.Table(t, `repertoire = ["a..b"]`))
	assert.ErrorIs(t, err, context.Canceled)
}
