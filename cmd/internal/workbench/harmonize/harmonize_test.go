package harmonize

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

func TestCases(t *testing.T) {
	for name, c := range map[string]struct {
		table, other   string
		added, leftOut []string
		variants       map[[2]string]tables.Disposition
	}{
		"a range is cut, and a stranger is kept out": {
			table: `repertoire = ["a..z"]`, other: `repertoire = ["o", "ο", "ж", "х"]` + "\n" + `equivalent = [["o", "ο"], ["ж", "х"]]`,
			added:    []string{"o ο other-table", "ο o other-table"},
			variants: map[[2]string]tables.Disposition{{"top", "tοp"}: tables.Blocked},
		},
		"symmetry and transitivity": {
			table: `entry = [{char = "a", variants = [{to = "b", type = "allocatable"}]}, {char = "b", variants = [{to = "c", type = "allocatable"}]}, {char = "c"}]`,
			added: []string{"a c transitivity", "b a symmetry", "c a transitivity", "c b symmetry"},
			variants: map[[2]string]tables.Disposition{
				{"ab", "bc"}: tables.Allocatable, {"ab", "ba"}: tables.Blocked,
			},
		},
		"actions that would not block": {
			table: `entry = [{char = "a", variants = [{to = "b", type = "blocked"}]}, {char = "b"}]
action = [{disposition = "allocatable", any_variant = ["blocked"]}, {disposition = "valid"}]`,
			added:    []string{"b a symmetry"},
			variants: map[[2]string]tables.Disposition{{"a", "b"}: tables.Allocatable, {"ab", "ba"}: tables.Blocked},
		},
		"a target that was outside is not offered": {
			table:    `entry = [{char = "a", variants = [{to = "à", type = "activated"}]}]`,
			added:    []string{"a à revived", "à a symmetry"},
			variants: map[[2]string]tables.Disposition{{"a", "à"}: tables.Blocked},
		},
		"a context is copied with its tags, under a free name": {
			table: `repertoire = ["a..c"]` + "\n" + `rule = [{name = "r", pattern = '"cc"'}]`,
			other: `entry = [{char = "a", variants = [{to = "b", when = "r"}]}, {char = "b"}, {char = "c", tags = ["t"]}]
rule = [{name = "r", pattern = 'anchor look-ahead(tag(t))'}]`,
			added:    []string{"a b other-table only where r-2 matches", "b a symmetry only where r-2 matches"},
			variants: map[[2]string]tables.Disposition{{"ac", "bc"}: tables.Blocked, {"ca", "cb"}: tables.Invalid},
		},
		"the table's own context keeps its disposition": {
			table: `entry = [{char = "a", variants = [{to = "b", type = "allocatable", when = "last"}]}, {char = "b", variants = [{to = "a", type = "blocked"}]}]
rule = [{name = "last", pattern = 'anchor look-ahead(end)'}]`,
			added:    []string{"a b symmetry except where last matches"},
			variants: map[[2]string]tables.Disposition{{"aa", "ab"}: tables.Allocatable, {"aa", "ba"}: tables.Blocked},
		},
		"a character that is switched off": {
			table: `entry = [{char = "e"}, {char = "é", when = "never"}]` + "\n" + `rule = [{name = "never", pattern = "start end"}]`,
			other: `repertoire = ["e", "é"]` + "\n" + `equivalent = [["e", "é"]]`,
			added: []string{"e é other-table", "é e other-table"}, variants: map[[2]string]tables.Disposition{{"e", "é"}: tables.Blocked},
		},
		"a sequence gets an entry": {
			table: `repertoire = ["a..z"]`, other: `repertoire = ["s", "ß"]` + "\n" + `equivalent = [["ß", "ss"]]`,
			added: []string{"ss ß other-table", "ß ss other-table"}, variants: map[[2]string]tables.Disposition{{"mass", "maß"}: tables.Blocked},
		},
		"a sequence that its letters relate already": {
			table: `repertoire = ["a", "b"]` + "\n" + `equivalent = [["a", "b"]]`, other: `repertoire = ["a", "b"]` + "\n" + `blocked = [["aa", "bb"]]`,
			variants: map[[2]string]tables.Disposition{{"aa", "bb"}: tables.Allocatable},
		},
		"a sequence that its letters only seem to relate": {
			table: `entry = [{char = "a", variants = [{to = "c"}]}]`, other: `repertoire = ["a", "c"]` + "\n" + `blocked = [["aa", "cc"]]`,
			added: []string{"a c revived", "aa cc other-table", "c a symmetry", "cc aa other-table"},
		},
		"a mapping that would overrule another": {
			table:   `entry = [{char = "a", variants = [{to = "aa", type = "allocatable"}]}]`,
			leftOut: []string{"aa a symmetry"}, variants: map[[2]string]tables.Disposition{{"aaaa", "aaaaa"}: tables.Allocatable},
		},
		"a sequence that would cut into another": {
			table: `repertoire = ["s", "sx", "z"]`, other: `repertoire = ["s", "z"]` + "\n" + `blocked = [["z", "ss"]]`,
			leftOut: []string{"ss z other-table", "z ss other-table"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			table := worktest.Table(t, c.table)
			var others []*tables.Table
			if c.other != "" {
				others = append(others, worktest.Table(t, c.other))
			}
			digest := table.Digest()
			result, err := Table(t.Context(), table, others...)
			require.NoError(t, err)
			assert.Equal(t, digest, table.Digest(), "the table itself is left alone")

			words := func(m Mapping) string {
				return view.Join(" ", fmt.Sprint(m.Chars, " ", m.Target, " ", m.Cause), view.Where(m.Condition()))
			}
			var added, leftOut []string
			for _, m := range result.Added {
				added = append(added, words(m))
			}
			for _, o := range result.LeftOut {
				leftOut = append(leftOut, words(o.Mapping))
			}
			assert.Equal(t, c.added, added)
			assert.Equal(t, c.leftOut, leftOut)
			after := compile(t, throughTOML(t, result.Table))
			for labels, want := range c.variants {
				relation, err := after.Derive(prepare(t, labels[0]), prepare(t, labels[1]))
				require.NoError(t, err)
				assert.Equal(t, want, relation.Disposition, labels)
			}
			for _, chars := range result.VariantOnly {
				assert.False(t, after.Accepts(prepare(t, string(chars))))
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	chain := &tables.Table{}
	for r := '一'; r < '一'+maxSet+1; r++ {
		chain.Entries = append(chain.Entries, tables.Entry{Chars: tables.Sequence(r), Mappings: []tables.Mapping{{Target: tables.Sequence(r + 1)}}})
	}
	_, err := Table(t.Context(), chain)
	require.ErrorContains(t, err, "would have 514 members")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Table(ctx, chain)
	assert.ErrorIs(t, err, context.Canceled)
}
