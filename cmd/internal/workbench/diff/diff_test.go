package diff

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idnvar/idnvar/cmd/internal/workbench/impact"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/tables"
)

const (
	upAndDown = `entry = [{char = "a", variants = [{to = "b", type = "up"}]}, {char = "b", variants = [{to = "a", type = "down"}]}]
rule = [{name = "double", pattern = '"bb"'}]
`
	double = `{disposition = "invalid", match = "double"},`
	up     = `{disposition = "allocatable", all_variants = ["up"]},`
	rest   = `{disposition = "allocatable", all_variants = ["down"]}, {disposition = "blocked", any_variant = ["up", "down"]}]`
	typed  = upAndDown + "action = [" + double + up + rest
)

func TestWhatThingsAreCalledIsNoChange(t *testing.T) {
	renamed := strings.NewReplacer(`"up"`, `"x"`, `"down"`, `"y"`, "double", "twice").Replace(typed)
	got := Tables(worktest.Table(t, typed), worktest.Table(t, renamed))
	assert.JSONEq(t, `{"identical": false, "changes": []}`, worktest.JSON(t, got))
	assert.True(t, got.Quiet())
	got.Impact = &impact.Impact{Unread: 1}
	assert.False(t, got.Quiet(), "a line that was left out may be affected")
	assert.True(t, Tables(worktest.Table(t, typed), worktest.Table(t, typed)).Identical)
}

func TestASearchThatIsCutShortSaysSo(t *testing.T) {
	// Each table blocks one mix of three types, and the two mixes differ.
	table := func(kinds int, mix string) *tables.Table {
		var entries []string
		for i := range kinds {
			entries = append(entries, fmt.Sprintf(`{char = "%c", variants = [{to = "a", type = "t%d"}]}`, '一'+i, i))
		}
		return worktest.Table(t, "repertoire = ['a']\nentry = ["+strings.Join(entries, ",")+`]
action = [{disposition = "allocatable", all_variants = ["t0", "t1"]}, {disposition = "allocatable", all_variants = ["t0", "t2"]},
  {disposition = "allocatable", all_variants = ["t1", "t2"]}, {disposition = "`+mix+`", all_variants = ["t0", "t1", "t2"]}]`)
	}
	verbs := func(r Report) (all []Verb) {
		for _, c := range r.Changes {
			all = append(all, c.Verb)
		}
		return all
	}
	assert.Equal(t, []Verb{Changed}, verbs(Tables(table(3, "blocked"), table(3, "allocatable"))))
	many := Tables(table(maxKinds, "blocked"), table(maxKinds, "allocatable"))
	assert.Equal(t, []Verb{Unknown}, verbs(many))
	assert.False(t, many.Quiet())

	assert.Empty(t, Tables(table(maxKinds, "blocked"), table(maxKinds, "blocked")).Changes)
	wider := table(maxKinds, "blocked")
	wider.Entries = append(wider.Entries, tables.Entry{Chars: "b"})
	assert.Equal(t, []Verb{Added}, verbs(Tables(table(maxKinds, "blocked"), wider)), "the same actions on the same types need no search")
}

func TestChangesInTheActions(t *testing.T) {
	const (
		rules = "repertoire = ['a..z']\nrule = [{name = 'x', pattern = '\"x\"'}, {name = 'y', pattern = '\"y\"'}]\naction = ["
		keptA = "entry = [{char = 'a', variants = [{to = 'a', type = 'blocked'}]}]"
		x, y  = `{disposition = "valid", match = "x"},`, `{disposition = "invalid", match = "y"},`
	)
	for _, c := range []struct {
		before, after string
		want          Change
	}{
		{typed, strings.NewReplacer(`"up"`, `"allocatable"`, `"down"`, `"allocatable"`).Replace(upAndDown) + "action = [" + double + "]",
			Change{Subject: Disposition, Verb: Changed, What: "a variant that changes a to b and changes b to a", Old: "blocked", New: "allocatable"}},
		{typed, upAndDown + "action = [" + up + double + rest,
			Change{Subject: Disposition, Verb: Changed, What: "a variant that changes a to b, if rule double matches", Old: "invalid", New: "allocatable"}},
		{"repertoire = ['a', 'b', 'bc']", "repertoire = ['a', 'b', 'bc', 'ab']",
			Change{Subject: Rule, Verb: Added, What: "ab is read as one, which can cut into bc"}},
		{"repertoire = ['b', 'ab']\n" + keptA, "repertoire = ['b']\n" + keptA,
			Change{Subject: Disposition, Verb: Changed, What: "a primary that keeps ab", Old: "valid", New: "blocked"}},
		{rules + x + y + "]", rules + y + x + "]",
			Change{Subject: Rule, Verb: Changed, What: "invalid if rule y matches", Old: `after "valid if rule x matches"`, New: "before it"}},
	} {
		got := Tables(worktest.Table(t, c.before), worktest.Table(t, c.after))
		assert.Equal(t, []Change{c.want}, got.Changes)
		assert.False(t, got.Quiet())
	}
}
