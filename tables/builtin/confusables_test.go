package builtin_test

import (
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/unicode/norm"

	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables/lgr"
)

// admittedByICANN returns every character that one of ICANN's tables lets a primary hold.
func admittedByICANN(t *testing.T) []rune {
	all := map[rune]bool{}
	for _, path := range corpus.Glob(t, "tables/icann-202[24]/*.xml") {
		table, err := lgr.Parse(path, readFile(t, path))
		require.NoError(t, err)
		for chars := range repertoire(table) {
			all[[]rune(chars)[0]] = true
		}
		for _, e := range table.Entries { // some marks are admitted only in sequences
			if chars := []rune(e.Chars); len(chars) > 1 && len(e.Mappings) == 0 {
				for _, r := range chars {
					all[r] = true
				}
			}
		}
	}
	return slices.Sorted(maps.Keys(all))
}

// skeletons has ICU give those of UTS #39, section 4. Characters with the same one are confusable.
func skeletons(t *testing.T, chars []rune) []string {
	const script = `
import icu, sys
assert icu.UNICODE_VERSION == "15.0"
checker = icu.SpoofChecker()
for char in sys.stdin.read():
    print(checker.getSkeleton(0, char))`
	python := exec.CommandContext(t.Context(), "/usr/bin/python3", "-X", "utf8", "-c", script)
	python.Stdin = strings.NewReader(string(chars))
	out, err := python.Output()
	if err != nil {
		t.Skipf("install Debian 12's python3-icu: %v", err)
	}
	all := strings.Split(strings.TrimSuffix(string(out), "\n"), "\n")
	require.Len(t, all, len(chars))
	return all
}

// reasonApart returns the row of docs/reference/builtin.md that excuses two unrelated confusables, if one does.
func reasonApart(a, b rune) string {
	either := func(test func(rune) bool) bool { return test(a) || test(b) }
	kind := func(r rune) byte { return ucd.Category(r)[0] }
	switch {
	case either(func(r rune) bool { return ucd.Category(r) == "Nd" || kind(r) == 'P' }):
		return "A digit or punctuation"
	case ucd.Script(a) == ucd.Script(b) && ucd.Script(a) != "Latn":
		return "Two of one script, other than Latin"
	case either(func(r rune) bool { return ucd.Lookup(r).Bidi&ucd.BidiRTL != 0 }):
		return "A right-to-left letter and another script's"
	case (kind(a) == 'M') != (kind(b) == 'M'):
		return "A sign and a letter"
	}
	return ""
}

func TestConfusablesAreRelatedOrExcused(t *testing.T) {
	chars := admittedByICANN(t)
	alike, compound := map[string][]rune{}, 0
	for i, skeleton := range skeletons(t, chars) {
		alike[skeleton] = append(alike[skeleton], chars[i])
		if utf8.RuneCountInString(skeleton) > utf8.RuneCountInString(norm.NFD.String(string(chars[i]))) && ucd.Script(chars[i]) != "Hang" {
			compound++
		}
	}
	all, related, apart := readingsOf(lookalikes(t, "lookalikes@2")), 0, map[string]int{}
	for _, group := range alike {
		for i, a := range group {
			for _, b := range group[:i] {
				if all.meet(a, b) {
					related++
				} else if reason := reasonApart(a, b); reason != "" {
					apart[reason]++
				} else {
					t.Errorf("%s and %s are confusable, and unrelated for no reason", ucd.Describe(a), ucd.Describe(b))
				}
			}
		}
	}
	assertDocumented(t, "The table relates %d pairs", related)
	for reason, n := range apart {
		assertDocumented(t, "| %s | %d |", reason, n)
	}
	assertDocumented(t, "| One letter and several, or a letter with a mark | %d letters |", compound)
}
