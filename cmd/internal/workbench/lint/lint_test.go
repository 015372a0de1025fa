package lint

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
)

func TestFindings(t *testing.T) {
	for text, want := range map[string][]string{
		`repertoire = ["a..z",
"☃",
"A..Z",
"U+0065 U+0301",
"ж"]`: {
			"^3 error idna-refused: the uts46 profile refuses ☃ .* Remove it.$",
			"^4 error mapped-away: the uts46 profile maps A .* to a, .*25 others like it in this range",
			`^5 error not-nfc: .*U\+0065 U\+0301.* not in normalization form C.* use é `,
			"^6 warning mixed-scripts: the table is mostly Latin, but has 1 character of Cyrillic",
		},
		`repertoire = ["d..z"]
entry = [{char = "a", variants = [{to = "b", type = "allocatable"}]},
{char = "b", variants = [{to = "c"}]},
{char = "c", variants = [{to = "b"}, {to = "é"}]},
{char = "ab", variants = [{to = "bb", type = "blocked"}]}]`: {
			"^3 warning not-symmetric: a .* has the variant b .* but not the other way round",
			"^3 warning not-transitive: a .* which has the variant c .* but a does not",
			"^5 error target-outside: c .* has the variant é .* outside the repertoire",
			"^6 warning not-symmetric: ab ",
			`^6 warning conflicting-derivations: the label ab gives bb in two ways: as blocked \(ab to bb\), which stands, and as allocatable \(a to b\)`,
		},
		`repertoire = ["a..z"]
class = [{name = "spare", pattern = '[a b]'}]
rule = [{name = "idle", pattern = '"x"'}, {name = "vowel-first", pattern = 'start tag(vowle)'}]
action = [{disposition = "blocked", any_variant = ["blokced"]},
{disposition = "valid"},
{disposition = "invalid", match = "vowel-first"}]`: {
			`^3 note unused-class: class "spare" is never used`,
			`^4 warning empty-tag: no entry has the tag "vowle"`,
			`^4 warning unused-rule: rule "idle" is never used`,
			`^5 note unreachable-action: the action "blocked if any mapping used is of type blokced" never fires: no mapping`,
			`^7 warning unreachable-action: the action "invalid if rule vowel-first matches" never fires: "valid otherwise" comes first, on line 6`,
		},
		`repertoire = ["a..z", "åäö", "ch", "l·l"]
entry = [{char = "a", variants = [{to = "b", type = "Blocked"}]}, {char = "b", variants = [{to = "a", type = "blocked"}]}]
rule = [{name = "x", pattern = '"x"'}, {name = "y", pattern = '"y"'}]
action = [{disposition = "invlaid", match = "x"}, {disposition = "premium", match = "y"}]`: {
			"^2 warning run-together: åäö .* is one sequence",
			`^3 warning misspelt: the type "Blocked" .* Did you mean "blocked"`,
			`^5 warning misspelt: the disposition "invlaid" .* Did you mean "invalid"`,
			`^5 warning own-word: the disposition "premium" .* refuses nothing: .* write "invalid"`,
		},
	} {
		got := Table(worktest.Table(t, text), charprep.UTS46)
		require.Len(t, got.Findings, len(want), text)
		assert.False(t, got.Passed())
		for i, f := range got.Findings {
			assert.Regexp(t, want[i], fmt.Sprintf("%d %s %s: %s. %s", f.Line, f.Severity, f.Code, f.Problem, f.Fix))
		}
	}
}

func TestANotePasses(t *testing.T) {
	got := Table(worktest.Table(t, "repertoire = ['a']\nclass = [{name = 'spare', pattern = '[a]'}]"), charprep.UTS46)
	assert.Equal(t, 1, got.Count(Note))
	assert.True(t, got.Passed())
}
