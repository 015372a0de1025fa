package charprep_test

import (
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/idna"

	"github.com/idnvar/idnvar/charprep"
)

func FuzzPrepare(f *testing.F) {
	for _, seed := range []string{
		"Grüße.example", "xn--gre-6ka8l", "ب\u200Cب", "क्\u200Dष", "l·l", "ＡＢ。ｃ", "a\u0323\u0301", "中文-域名1", "각", "אב1", "\xFF", "ab--c",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, p := range profiles {
			checkWithLabel(t, p, text)
			name, err := p.Prepare(text)
			if err != nil {
				require.IsType(t, &charprep.Error{}, err)
				require.False(t, strings.ContainsFunc(err.Error(), unicode.IsControl))
				continue
			}
			for _, form := range []string{name.Unicode(), name.ASCII(), strings.ToUpper(name.ASCII())} {
				again, err := p.Prepare(form)
				require.NoError(t, err)
				require.Equal(t, name, again)
			}
			// x/net encodes even what it refuses, such as Nameprep's leading marks.
			ascii, _ := idna.Punycode.ToASCII(name.Unicode())
			require.Equal(t, ascii, name.ASCII())

			same, err := name.WithLabel(name.Label())
			require.NoError(t, err)
			require.Equal(t, name, same)
			_, rest, _ := strings.Cut(name.ASCII(), ".")
			parent, _ := p.Prepare(rest)
			require.Equal(t, parent, name.Parent())
		}
	})
}

// checkWithLabel holds WithLabel to Prepare: it takes exactly the labels that
// Prepare leaves as they are.
func checkWithLabel(t *testing.T, p charprep.Profile, label string) {
	base, err := p.Prepare("a")
	require.NoError(t, err)
	want, _ := p.Prepare(label)
	if want.Label() != label {
		want = charprep.Name{}
	}
	got, err := base.WithLabel(label)
	require.Equal(t, want, got)
	require.Equal(t, want.IsZero(), err != nil)
}
