package suggest

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestClosest(t *testing.T) {
	known := []string{"repertoire", "equivalent", "not_when", "when", "to"}
	for word, want := range map[string]string{
		"repetoire": "repertoire", "Equivalents": "equivalent", "not-when": "not_when",
		"whenn": "when", "colour": "", "xy": "", "": "",
	} {
		got, ok := Closest(word, known)
		assert.Equal(t, want, got, word)
		assert.Equal(t, want != "", ok, word)
	}
}
