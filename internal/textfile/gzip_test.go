package textfile_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/textfile"
)

func packed(t *testing.T, text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return out.String()
}

func TestGunzip(t *testing.T) {
	const limit = 1 << 20
	full, word := strings.Repeat("a", limit), packed(t, "grüße\n")
	for name, c := range map[string]struct{ in, want, problem string }{
		"empty":          {},
		"plain":          {in: full + "a", want: full + "a"},
		"half the magic": {in: "\x1F", want: "\x1F"},
		"packed":         {in: word, want: "grüße\n"},
		"two members":    {in: word + word, want: "grüße\ngrüße\n"},
		"at the limit":   {in: packed(t, full), want: full},
		"past the limit": {in: packed(t, full) + word, problem: "more than the limit of 1 MiB"},
		"cut short":      {in: word[:len(word)-3], problem: "cut short"},
		"only a header":  {in: word[:4], problem: "cut short"},
		"wrong checksum": {in: word[:len(word)-8] + "12345678", problem: "damaged"},
	} {
		t.Run(name, func(t *testing.T) {
			whole, wholeErr := textfile.Unpack([]byte(c.in), limit)
			var streamed []byte
			r, err := textfile.Gunzip(iotest.HalfReader(strings.NewReader(c.in)), limit)
			if err == nil {
				streamed, err = io.ReadAll(r)
			}
			if c.problem != "" {
				require.ErrorContains(t, wholeErr, c.problem)
				require.ErrorContains(t, err, c.problem)
				return
			}
			require.NoError(t, wholeErr)
			require.NoError(t, err)
			require.Equal(t, c.want, string(whole))
			require.Equal(t, c.want, string(streamed))
		})
	}
}

func TestDecodeNamesCompression(t *testing.T) {
	for _, data := range []string{packed(t, "a"), "BZh91AY&SY", "\xFD7zXZ\x00", "\x28\xB5\x2F\xFD"} {
		_, err := textfile.Decode([]byte(data), "")
		require.ErrorContains(t, err, "compressed")
	}
}
