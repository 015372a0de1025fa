package charprep_test

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/idna"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/internal/ucd"
)

func TestCorpus(t *testing.T) {
	type expected struct{ Input, ASCII, Unicode, Note string }
	for _, p := range []charprep.Profile{charprep.Nameprep, charprep.IDNA2008} {
		for _, c := range corpus.Cases[expected](t, "expected", p.String()+".jsonl") {
			name, err := p.Prepare(c.Input)
			assert.Equal(t, c.ASCII, name.ASCII(), "%v %+q (%s): %v", p, c.Input, c.Note, err)
			assert.Equal(t, c.Unicode, name.Unicode(), "%v %+q (%s)", p, c.Input, c.Note)
		}
	}
}

var escape = regexp.MustCompile(`\\u[0-9A-F]{4}|\\x\{[0-9A-F]+\}`)

func unescape(field string) string {
	return escape.ReplaceAllStringFunc(strings.Trim(field, " \t"), func(s string) string {
		n, _ := strconv.ParseInt(strings.Trim(s, `\ux{}`), 16, 32)
		return string(rune(n))
	})
}

// lookupOnlyBidi matches a status made only of the bidi rules that a
// left-to-right label can break.
var lookupOnlyBidi = regexp.MustCompile(`^\[(B[16](, )?)+\]$`)

// TestIdnaTestV2 holds UTS46 to the non-transitional ToASCII column, apart from
// the three cases that docs/reference/cli.md lists. Version 15.0.0 of the file does not
// mark its NV8 and XV8 rows, so they are found by their code points.
//
// The file describes lookup, and UTS46 is for registration. They agree on 6,113 of
// the 6,235 rows, and the counts at the end account for the other 122.
func TestIdnaTestV2(t *testing.T) {
	classes := map[string]int{}
	for line := range strings.Lines(string(corpus.Read(t, "expected", "IdnaTestV2-15.0.0.txt"))) {
		line, _, _ = strings.Cut(line, "#")
		f := strings.Split(line, ";")
		if len(f) < 5 {
			continue
		}
		or := func(column int, otherwise string) string {
			if s := unescape(f[column]); s != "" {
				return s
			}
			return otherwise
		}
		source := unescape(f[0])
		unicode := or(1, source)
		ascii, status := or(3, unicode), or(4, or(2, "[]"))

		name, err := charprep.UTS46.Prepare(source)
		var refusal *charprep.Error
		errors.As(err, &refusal)
		switch {
		case status != "[]" && err != nil:
			classes["refused by both"]++
		case status != "[]":
			classes["bidi rule in a left-to-right label"]++
			require.Regexp(t, lookupOnlyBidi, status, "%+q", source)
			require.Equal(t, ascii, name.ASCII())
			for label := range strings.SplitSeq(ascii, ".") {
				_, err := idna.Lookup.ToASCII(label)
				require.NoError(t, err, "%+q: lookup takes each label alone", source)
			}
		case strings.ContainsFunc(unicode, func(r rune) bool { return r != '.' && ucd.Lookup(r).IDNA == ucd.Disallowed }):
			classes["NV8 and XV8"]++
			require.Error(t, err, "%+q", source)
		case strings.HasSuffix(ascii, "."):
			classes["trailing dot"]++
			require.ErrorIs(t, err, &charprep.Error{Code: charprep.CodeEmptyLabel}, "%+q", source)
			name, err = charprep.UTS46.Prepare(strings.TrimRight(source, ".。．｡"))
			require.NoError(t, err)
			require.Equal(t, ascii, name.ASCII()+".")
		default:
			classes["accepted by both"]++
			require.NoError(t, err, "%+q", source)
			require.Equal(t, ascii, name.ASCII())
			require.Equal(t, unicode, name.Unicode())
		}
	}
	assert.Equal(t, map[string]int{
		"accepted by both": 338, "refused by both": 5775,
		"NV8 and XV8": 56, "trailing dot": 39, "bidi rule in a left-to-right label": 27,
	}, classes)
}
