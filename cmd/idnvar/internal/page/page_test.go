package page

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"golang.org/x/text/language"
)

func TestNames(t *testing.T) {
	assert.Equal(t, `<bdi class="name" lang="de" dir="ltr">gr<mark>ue</mark>n.<bdi>example</bdi></bdi>`,
		Variant("grün.example", "gruen.example", language.German))
	assert.Equal(t, "<bdi class=\"name\" lang=\"und-Arab\" dir=\"rtl\">می\u200Cشود</bdi>", Name("می\u200Cشود", language.Und))
	assert.Equal(t, `<bdi class="name" lang="und" dir="ltr">&lt;U+200C&gt;</bdi>`, Name("\u200C", language.Und))
	assert.Equal(t, `<bdi class="name" lang="und-Latn" dir="ltr">&lt;b&gt;&lt;U+202E&gt;.<bdi>&#34;&amp;</bdi></bdi>`,
		Name("<b>\u202E.\"&", language.Und))
}
