package display

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idnvar/idnvar/internal/ucd"
)

func TestName(t *testing.T) {
	for text, want := range map[string]string{
		"grüße a":       "grüße a",
		"a\x1b[2Jb\n":   "a<U+001B>[2Jb<U+000A>",
		"a\u202Eb\xFC":  "a<U+202E>b<0xFC>",
		"\u3164\u00A0":  "<U+3164><U+00A0>",
		"\u0301a":       "◌\u0301a",
		"می\u200Cشود.x": "\u2068می<U+200C>شود.x\u2069",
	} {
		assert.Equal(t, want, Name(text))
	}
}

func TestMessageKeepsOnlyClosedIsolates(t *testing.T) {
	described := "first\n\t" + ucd.Describe('א') + " in " + Name("אב")
	assert.Equal(t, described, Message(described))
	assert.Equal(t, "<U+2068>a<U+000D>", Message("\u2068a\r"))
	assert.Equal(t, "<U+2068><U+202E><U+2069>", Message("\u2068\u202E\u2069"))
}

func TestNumbers(t *testing.T) {
	assert.Equal(t, "15,000,000,000,000,000", Number(big.NewInt(15e15)))
	assert.Equal(t, []string{"1 name", "999 names", "1,000 names"}, []string{Count(1, "name"), Count(999, "name"), Count(1000, "name")})
}
