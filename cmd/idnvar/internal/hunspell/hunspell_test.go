package hunspell

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParse(t *testing.T) {
	for name, c := range map[string]struct {
		dic, aff, encoding, want string
		forbidden                int
	}{
		"flags and grammar": {dic: "5\nHaus/Sp\nging st:gehen\nMaus/S po:noun\ngut\t[adj]\nad hoc/X\n", want: "Haus|ging|Maus|gut|ad hoc"},
		"escaped slash":     {dic: "2\nkm\\/h/X\nund\\/oder", want: "km/h|und/oder"},
		"comments":          {dic: "1 # by us\n\tlicence\n/ more\n# and more\n\nHaus\n42\n", want: "Haus|42"},
		"as Windows saves":  {dic: "\uFEFF1\r\ngrün/A\r\n", want: "grün"},
		"no count, UTF-16":  {dic: "\xFF\xFEg\x00\xFC\x00\r\x00\n\x00a\x00", aff: "SET ISO8859-1", want: "gü|a"},
		"Greek":             {dic: "1\n\xE1\xE2\n", aff: "# Greek\r\nSET ISO8859-7\r\n", want: "αβ"},
		"Romanian":          {dic: "1\n\xBA\n", aff: "SET ISO8859-16", want: "ș"},
		"Bulgarian":         {dic: "1\n\xE4\xE0\n", aff: "SET microsoft-cp1251", want: "да"},
		"Thai":              {dic: "1\n\xA1\n", aff: "SET TIS620-2533", want: "ก"},
		"saved as UTF-8":    {dic: "1\nαβ\n", aff: "SET ISO8859-7", want: "αβ"},
		"named encoding":    {dic: "1\n\xE1\n", aff: "SET ISO8859-7", encoding: "latin1", want: "á"},
		"unknown encoding":  {dic: "2\ngr\xFCn\nHaus", want: "gr\xFCn|Haus"},
		"ignored marks":     {dic: "1\nза\u0301мок", aff: "IGNORE \u0301", want: "замок"},
		"forbidden":         {dic: "2\nStandart/Ad\nStandard/A", aff: "FORBIDDENWORD d", want: "Standard", forbidden: 1},
		"long flags":        {dic: "2\na/AB{}\nb/A{}B", aff: "FLAG long\nFORBIDDENWORD {}", want: "b", forbidden: 1},
		"numbered flags":    {dic: "2\na/10,6\nb/16", aff: "FLAG num\nFORBIDDENWORD 6", want: "b", forbidden: 1},
		"aliases":           {dic: "2\na/1\nb/2", aff: "FLAG num\nFORBIDDENWORD 2\nAF 2\nAF 2,7\nAF 7", want: "b", forbidden: 1},
		"past the limit":    {dic: "a\nb\nc\nd\ne\nf\n", want: "a|b|c|d|e"},
	} {
		d, err := Parse([]byte(c.dic), []byte(c.aff), c.encoding, 5)
		require.NoError(t, err, name)
		assert.Equal(t, Dictionary{strings.Split(c.want, "|"), c.forbidden}, d, name)
	}
}

func TestEncodingThatIsNotKnown(t *testing.T) {
	_, err := Parse([]byte("1\n\xA4\n"), []byte("SET ISCII-DEVANAGARI"), "", 5)
	assert.ErrorContains(t, err, `"iscii-devanagari" is not a known encoding`)
}

func TestResembles(t *testing.T) {
	for text, want := range map[string]bool{
		"2\nHaus\nMaus/S\n": true, "\uFEFF2 # by us\r\nMaus/S": true, "Haus\nMaus/S\n": false, "2\n3\nhaus\n": false, "": false,
	} {
		assert.Equal(t, want, Resembles([]byte(text)), text)
	}
}
