package charprep

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLegacyTakesWhatWasEverRegistered(t *testing.T) {
	for text, want := range map[string][2]string{
		"AB--cd.example":        {"ab--cd.example", "ab--cd.example"},
		"ns--1.example.net":     {"ns--1.example.net", "ns--1.example.net"},
		"XN--LS8H.xn--fiqs8s":   {"xn--ls8h.中国", "xn--ls8h.xn--fiqs8s"},
		"xn--a.example":         {"xn--a.example", "xn--a.example"},
		"xn--n3h.example":       {"☃.example", "xn--n3h.example"},
		"☃.example":             {"☃.example", "xn--n3h.example"},
		"straße.example":        {"straße.example", "xn--strae-oqa.example"},
		"xn--strae-oqa.example": {"straße.example", "xn--strae-oqa.example"},
	} {
		name, err := Legacy.Prepare(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, [2]string{name.Unicode(), name.ASCII()})
		again, err := Legacy.Prepare(name.ASCII())
		require.NoError(t, err)
		assert.Equal(t, name, again)
	}
	for _, text := range []string{"-a.example", "a-.example", "a_b.example", "a..example", "a.example.", "Grüße.example", "a b", strings.Repeat("a", 64)} {
		_, err := Legacy.Prepare(text)
		assert.Error(t, err, text)
	}
}
