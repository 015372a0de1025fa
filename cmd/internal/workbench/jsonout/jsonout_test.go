package jsonout

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"
)

func FuzzString(f *testing.F) {
	for _, seed := range []string{"", "grüße", "\"\\\x00\x7F\u0085", "\u202E\U000E0041\u2028", "\xFC\uFFFD"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		encoded := String(nil, text)
		var got string
		require.NoError(t, json.Unmarshal(encoded, &got))
		require.Equal(t, string([]rune(text)), got)
		require.False(t, strings.ContainsFunc(string(encoded), func(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Bidi_Control) }))
	})
}
