package ucd

import (
	"compress/bzip2"
	"io"
	"os"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/corpus"
)

// records returns the fields of each line of a file in the format of UAX #44.
func records(data []byte) (all [][]string) {
	for line := range strings.Lines(string(data)) {
		line, _, _ = strings.Cut(line, "#")
		if fields := strings.Split(line, ";"); len(fields) > 1 {
			for i := range fields {
				fields[i] = strings.TrimSpace(fields[i])
			}
			all = append(all, fields)
		}
	}
	return all
}

func codePoints(field string) (runes []rune) {
	for hex := range strings.FieldsSeq(strings.ReplaceAll(field, "..", " ")) {
		n, _ := strconv.ParseInt(hex, 16, 32)
		runes = append(runes, rune(n))
	}
	return runes
}

// installed reads a file of Debian's unicode-data, or skips the test.
func installed(t *testing.T, name string) []byte {
	t.Helper()
	file, err := os.Open("/usr/share/unicode/" + name)
	if err != nil {
		t.Skip("unicode-data is not installed:", err)
	}
	defer file.Close()
	var r io.Reader = file
	if strings.HasSuffix(name, ".bz2") {
		r = bzip2.NewReader(file)
	}
	data, err := io.ReadAll(r)
	require.NoError(t, err)
	if !strings.Contains(string(data[:100]), Version) {
		t.Skip("the installed unicode-data is not version " + Version)
	}
	return data
}

func TestIDNAPropertyOfEveryCodePoint(t *testing.T) {
	names := [...]string{PValid: "PVALID", ContextJ: "CONTEXTJ", ContextO: "CONTEXTO", Disallowed: "DISALLOWED", Unassigned: "UNASSIGNED"}
	checked := 0
	for _, f := range records(corpus.Read(t, "expected", "Idna2008-15.0.0.txt")) {
		ends := codePoints(f[0])
		for r := ends[0]; r <= ends[len(ends)-1]; r++ {
			if got := names[Lookup(r).IDNA]; got != f[1] {
				t.Fatalf("%U is %s, want %s", r, got, f[1])
			}
			checked++
		}
	}
	assert.Equal(t, unicode.MaxRune+1, rune(checked))
}

func TestNormalizationConformance(t *testing.T) {
	rows := records(installed(t, "NormalizationTest.txt.bz2"))
	require.NotEmpty(t, rows)
	for _, f := range rows {
		for column, wantColumn := range []int{1, 1, 1, 3, 3} {
			text := codePoints(f[column])
			require.Equal(t, codePoints(f[wantColumn]), NFC(nil, text), "%U", text)
			require.Equal(t, f[column] == f[wantColumn], IsNFC(text), "%U", text)
		}
	}
}

func TestEveryName(t *testing.T) {
	for _, f := range records(installed(t, "extracted/DerivedName.txt")) {
		ends := codePoints(f[0])
		for r := ends[0]; r <= ends[len(ends)-1]; r++ {
			if want := strings.Replace(f[1], "*", strings.ToUpper(strconv.FormatInt(int64(r), 16)), 1); Name(r) != want {
				t.Fatalf("%U is %q, want %q", r, Name(r), want)
			}
		}
	}
}

func TestProperty(t *testing.T) {
	for _, c := range []struct {
		name, value string
		in, out     rune
	}{
		{"gc", "Mn", 0x301, 0x903}, {"gc", "M", 0x903, 'a'}, {"gc", "LC", 'a', 'א'}, {"gc", "Cn", unicode.MaxRune, 'a'},
		{"sc", "Latn", 'é', '1'}, {"sc", "Zzzz", 0x2EBF0, 'a'}, {"ccc", "9", 0x94D, 0x301}, {"ccc", "0", 'a', 0x301},
		{"bc", "AL", 'ب', 'א'}, {"bc", "R", 0x5FF, 'a'}, {"jt", "D", 'ب', 'ا'}, {"jt", "T", 0x64E, 'a'},
		{"InSC", "Virama", 0x94D, 'क'}, {"Dep", "Y", 0x149, 'a'},
	} {
		ranges, err := Property(c.name, c.value)
		require.NoError(t, err)
		var in, out bool
		for i, r := range ranges {
			require.True(t, i == 0 || ranges[i-1].Last+1 < r.First, "ranges are sorted and apart")
			in, out = in || r.First <= c.in && c.in <= r.Last, out || r.First <= c.out && c.out <= r.Last
		}
		assert.True(t, in && !out, "%+v", c)
	}

	for _, c := range [][3]string{
		{"lb", "AL", "use one of gc, sc, ccc, bc, jt, InSC, Dep"},
		{"insc", "Virama", `write "InSC"`},
		{"sc", "Latin", `write "Latn"`},
		{"sc", "Elvish", "four-letter code"},
		{"jt", "", "use one of C, D, L, R, T, U"},
	} {
		_, err := Property(c[0], c[1])
		assert.ErrorContains(t, err, c[2])
	}
}

func TestDescribe(t *testing.T) {
	for r, want := range map[rune]string{
		'é':     "é (U+00E9 LATIN SMALL LETTER E WITH ACUTE)",
		0x301:   "◌\u0301 (U+0301 COMBINING ACUTE ACCENT)",
		'א':     "\u2068א\u2069 (U+05D0 HEBREW LETTER ALEF)",
		'한':     "한 (U+D55C HANGUL SYLLABLE HAN)",
		0x1B:    "U+001B ESCAPE",
		0x202E:  "U+202E RIGHT-TO-LEFT OVERRIDE",
		0x3164:  "U+3164 HANGUL FILLER",
		0xD800:  "U+D800 <surrogate>",
		0x2EBF0: "U+2EBF0 <unassigned>",
		0xFFFF:  "U+FFFF <noncharacter>",
	} {
		assert.Equal(t, want, Describe(r))
	}
	assert.Equal(t, "Zzzz", Script(-1))
	assert.Equal(t, "Han", ScriptName('中'))
}
