package tables_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
)

// A randomTable is a short form over single letters, which the test can apply by
// following the manual to the letter.
type randomTable struct {
	equivalent, blocked string // one set each, with no letter in both
	ways                []map[rune]string
}

func newRandomTable(random *rand.Rand) randomTable {
	letters := []rune("abcdef")
	random.Shuffle(len(letters), func(i, j int) { letters[i], letters[j] = letters[j], letters[i] })
	r := randomTable{equivalent: string(letters[:2+random.IntN(2)]), blocked: string(letters[3:5]) + "x"}
	for range 1 + random.IntN(2) {
		forms := map[rune]string{}
		for _, from := range r.equivalent {
			for _, to := range r.equivalent {
				if random.IntN(3) == 0 {
					forms[from] += string(to)
				}
			}
		}
		r.ways = append(r.ways, forms)
	}
	return r
}

func (r randomTable) toml() string {
	list := func(letters string) string { return "['" + strings.Join(strings.Split(letters, ""), "', '") + "']" }
	text := fmt.Sprintf("format = 1\nrepertoire = ['a..f']\nequivalent = [%s]\nblocked = [%s]\n", list(r.equivalent), list(r.blocked))
	for i, forms := range r.ways {
		if len(r.ways) == 1 {
			text += "[recommended]\n"
		} else {
			text += fmt.Sprintf("[recommended.way%d]\n", i)
		}
		for _, from := range r.equivalent {
			if forms[from] != "" {
				text += fmt.Sprintf("%c = %s\n", from, list(forms[from]))
			}
		}
	}
	return text
}

func (r randomTable) sets(label string) map[tables.Disposition][]string {
	labels := []string{""}
	for _, c := range label {
		choices := string(c)
		for _, set := range []string{r.equivalent, r.blocked} {
			if strings.ContainsRune(set, c) {
				choices = set
			}
		}
		var longer []string
		for _, prefix := range labels {
			for _, choice := range choices {
				longer = append(longer, prefix+string(choice))
			}
		}
		labels = longer
	}
	slices.Sort(labels)
	sets := map[tables.Disposition][]string{}
	for _, variant := range labels {
		if variant != label {
			disposition := r.disposition(label, variant)
			sets[disposition] = append(sets[disposition], variant)
		}
	}
	return sets
}

func (r randomTable) disposition(label, variant string) tables.Disposition {
	for i, c := range label {
		if variant[i] != label[i] && strings.ContainsRune(r.blocked, c) {
			return tables.Blocked
		}
	}
	for _, forms := range r.ways {
		follows := true
		for i, c := range label {
			follows = follows && (strings.Contains(forms[c], variant[i:i+1]) || forms[c] == "" && variant[i] == label[i])
		}
		if follows {
			return tables.Activated
		}
	}
	return tables.Allocatable
}

func TestShortFormMeansWhatTheManualSays(t *testing.T) {
	random := rand.New(rand.NewPCG(7940, 3743))
	for range 300 {
		r := newRandomTable(random)
		table := parse(t, r.toml())
		text, _ := tabletest.ThroughTOML(t, throughXML(t, table))
		require.NotContains(t, text, "[[", "the short form was not recovered from\n%s", r.toml())
		for range 5 {
			label := ""
			for range 1 + random.IntN(4) {
				label += string((r.equivalent + r.equivalent + "abcdef")[random.IntN(2*len(r.equivalent)+6)])
			}
			got, err := tabletest.Sets(t, label, table)
			require.NoError(t, err)
			require.Equal(t, r.sets(label), got, "%s under\n%s", label, r.toml())
		}
	}
}

func TestShortFormWithSequencesRulesAndEntries(t *testing.T) {
	tabletest.RequireExamples(t, parse(t, `
format = 1
repertoire = ["a..z", "ä", "ü"]
equivalent = [["ä", "ae"], ["ü", "ue"]]
blocked = [["o", "о"]]
recommended = { "ae" = "ä", "ü" = "ue" }
entry = [
  { char = "ü", not_when = "last", variants = [{ to = "y", type = "blocked" }] },
  { char = "p..q", not_when = "last" },
]
rule = [{ name = "last", pattern = "anchor look-ahead(end)" }, { name = "zz", pattern = '"z"{2}' }]
action = [{ disposition = "invalid", match = "zz" }]
example = [
  { label = "aeüx", recommended = ["äuex"], allocatable = ["aeuex", "äüx"], reserved = ["aeuex", "äüx", "aeyx", "äyx"] },
  { label = "ue", recommended = [], reserved = [] },
  { label = "oz", reserved = ["оz"], allocatable = [] },
  { label = "оz", refused = true },
  { label = "xü", refused = true },
  { label = "q", refused = true },
  { label = "r" },
  { label = "zz", refused = true },
]`))
}

func TestSizeLeavesOutWhatIsOnlyAVariant(t *testing.T) {
	assert.Equal(t, 27, parse(t, header+`blocked = [["o", "о"], ["m", "rn"]]`).Size())
}
