package charprep_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/idnvar/idnvar/charprep" //nolint:revive // the tables below are mostly codes and profiles
)

var profiles = []Profile{IDNA2008, UTS46, Nameprep}

func TestAccepted(t *testing.T) {
	marks := "x" + strings.Repeat("\u0301", 35)
	longest := strings.Repeat(strings.Repeat("a", 63)+".", 3) + strings.Repeat("a", 61)
	for _, c := range []struct {
		profile              Profile
		text, unicode, ascii string
	}{
		{IDNA2008, "grüße.Example", "grüße.example", "xn--gre-6ka8l.example"},
		{IDNA2008, "XN--GRE-6KA8L", "grüße", "xn--gre-6ka8l"},
		{IDNA2008, "ä--b", "ä--b", "xn----b-pla"},
		{IDNA2008, "l·l", "l·l", "xn--ll-0ea"},
		{IDNA2008, "1a.אב", "1a.אב", "1a.xn--4dbc"},
		{IDNA2008, longest, longest, longest},
		{UTS46, "GRU\u0308ßE。ｅｘａｍｐｌｅ", "grüße.example", "xn--gre-6ka8l.example"},
		{UTS46, "ｘｎ－－ｔｄａ", "ü", "xn--tda"},
		{UTS46, "a\u00ADb", "ab", "ab"},
		{UTS46, "\u1E9E", "ss", "ss"}, // Unicode 15.1 maps it to ß
		{UTS46, "ㄱㅏ", "가", "xn--o39a"},
		{Nameprep, "Grüße", "grüsse", "xn--grsse-lva"},
		{Nameprep, "☃", "☃", "xn--n3h"},
		{Nameprep, "a\u1806b", "ab", "ab"},
		{Nameprep, "ab--c", "ab--c", "ab--c"},
		{Nameprep, "\U0002F874", "\u5F33", "xn--x1t"},
		{Nameprep, marks, marks, "xn--x-xbb" + strings.Repeat("a", 34)},
		{UTS46, marks, marks, "xn--x-xbb" + strings.Repeat("a", 34)},
	} {
		name, err := c.profile.Prepare(c.text)
		assert.NoError(t, err, "%v %+q", c.profile, c.text)
		assert.Equal(t, c.unicode, name.Unicode())
		assert.Equal(t, c.ascii, name.ASCII())
	}
}

func TestRefused(t *testing.T) {
	for _, c := range []struct {
		profile  Profile
		text     string
		code     Code
		r        rune
		position int
	}{
		{9, "a", CodeUnknownProfile, 0, 0},
		{IDNA2008, "", CodeEmptyName, 0, 0},
		{IDNA2008, "a.", CodeEmptyLabel, 0, 0},
		{UTS46, "\u00AD.a", CodeEmptyLabel, 0, 0},
		{IDNA2008, strings.Repeat("a", 64), CodeLabelTooLong, 0, 0},
		{IDNA2008, strings.Repeat("a", 56) + "ü", CodeLabelTooLong, 0, 0},
		{IDNA2008, strings.Repeat("a.", 126) + "aa", CodeNameTooLong, 0, 0},
		{UTS46, "a" + strings.Repeat("\u00AD", 2048), CodeNameTooLong, 0, 0},
		{IDNA2008, "xn--", CodeBadALabel, 0, 0},
		{IDNA2008, "xn--abc-", CodeBadALabel, 0, 0},
		{IDNA2008, "xn---tda", CodeBadALabel, 0, 0},
		{IDNA2008, "xn--99999999999999a", CodeBadALabel, 0, 0},
		{UTS46, "a.b\xFC", CodeEncoding, 0, 4},
		{IDNA2008, "ü.a☃", CodeDisallowed, '☃', 4},
		{IDNA2008, "Über", CodeDisallowed, 'Ü', 1},
		{IDNA2008, "Müll", CodeDisallowed, 'M', 1},
		{UTS46, "xn--n3h", CodeDisallowed, '☃', 1},
		{UTS46, "\u00ADa½", CodeDisallowed, '½', 3},
		{UTS46, "\U0002F868", CodeDisallowed, 0x2F868, 1},
		{Nameprep, "a\u2024b", CodeDisallowed, 0x2024, 2},
		{Nameprep, "xn--ab-r13a", CodeDisallowed, '。', 2},
		{UTS46, "\U0002EBF0", CodeUnassigned, 0x2EBF0, 1}, // new in Unicode 15.1
		{UTS46, "\uA7CB", CodeUnassigned, 0xA7CB, 1},      // Unicode 16 maps it to a valid letter
		{Nameprep, "\u1D2C", CodeUnassigned, 0x1D2C, 1},   // Unicode 4 normalizes it to A
		{Nameprep, "xn--zca", CodeMapped, 'ß', 1},
		{IDNA2008, "gru\u0308n", CodeNotNFC, 0x308, 4},
		{IDNA2008, "x\u0301\u0316", CodeNotNFC, 0x316, 3},
		{IDNA2008, "-a", CodeLeadingHyphen, '-', 1},
		{Nameprep, "ü-", CodeTrailingHyphen, '-', 2},
		{IDNA2008, "äb--c", CodeDoubleHyphen, '-', 4},
		{IDNA2008, "ab--c", CodeDoubleHyphen, '-', 4},
		{IDNA2008, "xn--が-", CodeACEPrefix, '-', 4},
		{Nameprep, "xn--ü", CodeACEPrefix, '-', 4},
		{IDNA2008, "\u0301a", CodeLeadingMark, 0x301, 1},
		{IDNA2008, "a\u200Db", CodeContextJ, 0x200D, 2},
		{IDNA2008, "ت\u200C٠ج", CodeContextJ, 0x200C, 2},
		{IDNA2008, "a·b", CodeContextO, '·', 2},
		{IDNA2008, "α\u0375", CodeContextO, 0x375, 2},
		{IDNA2008, "\u05F3א", CodeContextO, 0x5F3, 1},
		{IDNA2008, "a・", CodeContextO, '・', 2},
		{IDNA2008, "abא", CodeBidiMixed, 'א', 3},
		{Nameprep, "אaב", CodeBidiMixed, 'a', 2},
		{IDNA2008, "ب١۱", CodeBidiDigits, '۱', 3},
		{IDNA2008, "1א", CodeBidiStart, '1', 1},
		{IDNA2008, "١۱", CodeBidiStart, '١', 1},
		{IDNA2008, "א\u02B9\u05B0", CodeBidiEnd, 0x2B9, 2},
		{Nameprep, "א1", CodeBidiEnd, '1', 2},
	} {
		name, err := c.profile.Prepare(c.text)
		var got *Error
		require.ErrorAs(t, err, &got, "%v %+q", c.profile, c.text)
		assert.Equal(t, []any{c.code, c.r, c.position}, []any{got.Code, got.Rune, got.Position}, "%v %+q", c.profile, c.text)
		assert.NotContains(t, err.Error(), "is refused", "each code has its own sentence")
		assert.True(t, name.IsZero())
	}
}

func TestWithLabelMapsNothing(t *testing.T) {
	for _, p := range profiles {
		name, err := p.Prepare("a.bücher.example")
		require.NoError(t, err)
		for _, label := range []string{"", "A", "a.b", "a。b", "xn--tda", "u\u0308", "ａ", "a\u00AD", "\xFF"} {
			_, err := name.WithLabel(label)
			assert.Error(t, err, "%v %+q", p, label)
		}
		_, err = name.WithLabel("ß")
		assert.Equal(t, p == Nameprep, err != nil)
	}

	long, err := IDNA2008.Prepare(strings.Repeat("a.", 126) + "a")
	require.NoError(t, err)
	_, err = long.WithLabel("ab")
	assert.ErrorIs(t, err, &Error{Code: CodeNameTooLong})
}

func TestAllocations(t *testing.T) {
	name, _ := UTS46.Prepare("a.example")
	assert.EqualValues(t, 0, testing.AllocsPerRun(10, func() { _, _ = UTS46.Prepare("plain.example") }))
	for _, text := range []string{"grüße", "ज़रूर", "中文域名"} {
		assert.EqualValues(t, 1, testing.AllocsPerRun(10, func() { _, _ = UTS46.Prepare(text) }), text)
		assert.EqualValues(t, 1, testing.AllocsPerRun(10, func() { _, _ = name.WithLabel(text) }), text)
	}
}

func TestProfileText(t *testing.T) {
	for _, p := range profiles {
		text, err := p.MarshalText()
		require.NoError(t, err)
		got := Profile(9)
		require.NoError(t, got.UnmarshalText([]byte(strings.ToUpper(string(text)))))
		assert.Equal(t, p, got)
	}
	assert.ErrorContains(t, new(Profile).UnmarshalText([]byte("idna2003")), "nameprep")
	_, err := Profile(9).MarshalText()
	assert.Error(t, err)
}
