package lgr

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func FuzzPlainTokenAgreesWithTheLibrary(f *testing.F) {
	for _, text := range []string{
		`<var cp="4E00" not-when="a b" />`, "<char\n\tcp=\"\">", `</char >`, " \n<a>", `<a b="]]>">`, `<a b="/">`,
		`<a b="c"d="e">`, `</a/>`, `<a:b/>`, `<a b="&lt;"/>`, `<a b="c`, `<-/>`, `<`, ` x`,
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var got, want token
		size := plainToken(text, &got)
		if size == 0 {
			return
		}
		wantSize, err := anyToken(text, &want)
		require.NoError(t, err)
		require.Equal(t, wantSize, size)
		want.attrs = append(got.attrs[:0:0], want.attrs...)
		require.Equal(t, want, got)
	})
}
