package ianatext_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
)

// TestRFC3743Examples takes the four tables and the seven examples of section 4
// from the RFC's own text, page breaks and all.
func TestRFC3743Examples(t *testing.T) {
	rfc, err := os.ReadFile(corpus.Path(t, "../specs/rfc3743.txt"))
	if err != nil {
		t.Skipf("the RFC is not beside the corpus: %v", err)
	}
	text := string(rfc)
	text = text[strings.LastIndex(text, "Examples of Guideline Use"):strings.LastIndex(text, "Syntax Description for")]
	examples := regexp.MustCompile(`Example \d:`).Split(text, -1)
	require.Len(t, examples, 8)

	byLanguage := map[string]*tables.Table{}
	for _, part := range strings.Split(examples[0], ") Language Variant Table for ")[1:] {
		languages, body, _ := strings.Cut(part, "\n")
		for tag := range strings.SplitSeq(languages, " and ") {
			byLanguage[strings.TrimSpace(tag)], _ = parse(t, body)
		}
	}
	require.Len(t, byLanguage, 5)

	for number, example := range examples {
		if number == 0 {
			continue
		}
		var in []*tables.Table
		for tag := range strings.SplitSeq(regexp.MustCompile(`\{L\} = \{(.*)\}`).FindStringSubmatch(example)[1], ",") {
			in = append(in, byLanguage[strings.TrimSpace(tag)])
		}
		label := labels(t, example)[0]
		sets, err := tabletest.Sets(t, label, in...)
		if strings.Contains(example, "Invalid registration") {
			assert.Error(t, err, "example %d", number)
			continue
		}
		require.NoError(t, err, "example %d", number)

		_, lists, _ := strings.Cut(example, "{ZV}")
		zone, others, _ := strings.Cut(lists, "CVall")
		reserved := labels(t, others)
		if number == 5 {
			// A slip in the RFC: it lists variants of variants, which step 3.2A does not
			// make. Its table gives U+8054 only U+806F, and U+56E2 only U+5718.
			// So five of its eight reserved labels, those with U+8068 or U+56E3, go.
			reserved = slices.DeleteFunc(reserved, func(v string) bool { return strings.ContainsAny(v, "\u8068\u56E3") })
			assert.Len(t, reserved, 3)
		}
		assert.ElementsMatch(t, labels(t, zone), append(sets[tables.Activated], label), "example %d", number)
		assert.ElementsMatch(t, reserved, sets[tables.Allocatable], "example %d", number)
		assert.Empty(t, slices.Concat(sets[tables.Blocked], sets[tables.Valid]), "example %d", number)
	}
}

func labels(t *testing.T, text string) []string {
	var all []string
	for _, m := range regexp.MustCompile(`\((U\+[^)]*)\)`).FindAllStringSubmatch(text, -1) {
		label, err := notation.Parse(m[1])
		require.NoError(t, err)
		all = append(all, label)
	}
	return all
}
