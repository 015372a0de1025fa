package display

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestContrast(t *testing.T) {
	for _, c := range []struct{ form, other, want string }{
		{"gruen", "grün", ""},
		{"grüße", "gruesse", ""},
		{"οδος", "οδός", ""},
		{"ёж", "еж", ""},
		{"same", "same", ""},
		{"b\u0430nk", "bank", "U+0430"},
		{"bank", "b\u0430nk", "U+0061"},
		{"\u0441a\u0441\u043E", "caco", "U+0441, U+0441 U+043E"},
		{"gru\u0435n", "grün", "U+0075 U+0435"},
		{"\u0451", "ë", "U+0451"},
		{"ș", "ş", "U+0219"},
		{"ı", "i", "U+0131"},
		{"í", "i", "U+00ED"},
		{"ạ", "a", "U+1EA1"},
		{"c0m", "com", "U+0030"},
		{"corn", "com", "U+0072 U+006E"},
		{"مکه", "مكه", "U+06A9"},
		{"説", "說", "U+8AAC"},
		{"冨納富提", "富纳富提", "U+51A8 U+7D0D"}, // a repeated character is replaced, not dropped
		{"基恩喬乔", "基恩乔乔", "U+55AC"},
		{"سؤٺو", "سوتو", "U+0624 U+067A"},
		{"میشود", "می\u200Cشود", "without U+200C"},
	} {
		assert.Equal(t, c.want, Contrast(c.form, c.other), "%s beside %s", c.form, c.other)
	}
	assert.Empty(t, Contrast("ă", "a"))
	assert.Equal(t, "U+0103", Contrast("ă", "a", "ǎ", "ă"), "two variants of one letter")
}
