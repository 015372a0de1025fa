// Package suggest finds the word that somebody probably meant.
package suggest

import (
	"strings"

	"github.com/agext/levenshtein"
)

// A file can define any number of names, each of any length, and every one of
// its mistakes asks for a suggestion.
const (
	maxCandidates = 300
	maxLength     = 64
)

// Closest returns the known word that is nearest to word, if any is near enough
// to be a slip of the hand.
func Closest(word string, known []string) (string, bool) {
	if len(word) > maxLength {
		return "", false
	}
	word = fold(word)
	best, least := "", 1+(len(word)+2)/3
	for _, candidate := range known[:min(len(known), maxCandidates)] {
		if len(candidate) > maxLength {
			continue
		}
		if d := levenshtein.Distance(word, fold(candidate), nil); d < least {
			best, least = candidate, d
		}
	}
	return best, best != ""
}

func fold(word string) string {
	return strings.ReplaceAll(strings.ToLower(word), "_", "-")
}

// Fix words the closest known word as advice, or else returns otherwise.
func Fix(word string, known []string, otherwise string) string {
	if closest, ok := Closest(word, known); ok {
		return `Did you mean "` + closest + `"?`
	}
	return otherwise
}
