package builtin_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
)

func edition(tb testing.TB, text string) *tables.Table {
	tb.Helper()
	e, err := builtin.ParseEdition(text)
	require.NoError(tb, err)
	table, err := e.Table()
	require.NoError(tb, err)
	return table
}

// A failure here means that an upgrade would change somebody's zone. Add an edition,
// and a line for it to the list.
func TestTablesAreFrozen(t *testing.T) {
	pinned, err := os.ReadFile("testdata/SHA256SUMS")
	require.NoError(t, err)
	files, err := filepath.Glob("*.toml")
	require.NoError(t, err)
	var sums []string
	for _, file := range files {
		data, err := os.ReadFile(file)
		require.NoError(t, err)
		sums = append(sums, fmt.Sprintf("%x  %s", sha256.Sum256(data), file))
	}
	assert.ElementsMatch(t, strings.Split(strings.TrimSpace(string(pinned)), "\n"), sums)
}

func TestParseEdition(t *testing.T) {
	for _, c := range []struct{ text, stored, newest string }{
		{"el", "el@1", "el@2"}, {"el@1", "el@1", "el@1"}, {"el@2", "el@2", "el@2"}, {"de", "de@1", "de@1"},
		{"GRE@2", "el@2", "el@2"}, {" ar-EG @ 2 ", "ar@2", "ar@2"}, {"fa_IR", "fa@1", "fa@2"},
	} {
		e, err := builtin.ParseEdition(c.text)
		require.NoError(t, err)
		assert.Equal(t, c.stored, e.String())
		e, err = builtin.ParseNewest(c.text)
		require.NoError(t, err)
		assert.Equal(t, c.newest, e.String())
	}
	for text, want := range map[string]string{
		"el@3": `"el@3"; el has el@1 and el@2`, "de@2": "de has de@1", "el@0": "el has", "el@": "el has", "el@-1": "el has",
		"el@2@2": "el has", "el@new": "el has", "@2": "not a language tag", "gsw@1": "for gsw", "lookalikes": "not a language tag",
	} {
		for _, parse := range []func(string) (builtin.Edition, error){builtin.ParseEdition, builtin.ParseNewest} {
			_, err := parse(text)
			require.ErrorIs(t, err, builtin.ErrNoTable, text)
			assert.ErrorContains(t, err, want, text)
		}
	}
}

func TestEditionThatDoesNotExist(t *testing.T) {
	for _, e := range []builtin.Edition{{}, {Language: language.German, Number: 9}, {Language: language.Zulu, Number: 1}} {
		_, err := e.Table()
		assert.ErrorIs(t, err, builtin.ErrNoTable, e)
		assert.Equal(t, e, e.Newest())
	}
}

func TestBareTagIsTheFirstEdition(t *testing.T) {
	for _, tag := range builtin.Languages() {
		want, err := os.ReadFile(tag.String() + ".toml")
		require.NoError(t, err)
		got, err := builtin.Source(tag)
		require.NoError(t, err)
		assert.Equal(t, sha256.Sum256(want), sha256.Sum256([]byte(got)), tag)
	}
	assert.Equal(t, edition(t, "el@1").Digest(), lookup(t, "el").Digest())
	assert.NotEqual(t, edition(t, "el@2").Digest(), lookup(t, "el").Digest())
}

// A zone that moves to the newest edition keeps every name, and every pair together.
func TestNewestEditionLosesNothing(t *testing.T) {
	for _, e := range builtin.Editions() {
		if e == e.Newest() {
			continue
		}
		old, newest := edition(t, e.String()), edition(t, e.Newest().String())
		assert.Empty(t, missing(repertoire(old), repertoire(newest)), e)
		if e.Language != language.Vietnamese { // whose first edition relates different words
			assert.Empty(t, missing(pairs(old), pairs(newest)), e)
		}
	}
	assert.Empty(t, missing(pairs(lookalikes(t, "lookalikes")), pairs(lookalikes(t, "lookalikes@2"))))
}

func TestCorrections(t *testing.T) {
	const saudi, saudiInUrdu = "\u0627\u0644\u0633\u0639\u0648\u062F\u064A\u0629", "\u0627\u0644\u0633\u0639\u0648\u062F\u06CC\u06C3"
	for _, c := range []struct {
		tag, label, variant string
		want                tables.Disposition
	}{
		{"zh", "游戏", "遊戲", tables.Activated},
		{"zh", "发布", "發佈", tables.Activated},
		{"zh-Hant", "信托", "信託", tables.Activated},
		{"zh-Hans", "遊戲", "游戏", tables.Activated},
		{"zh-Hans", "音乐", "音楽", tables.Allocatable},
		{"zh", "缺", "欠", ""},
		{"ar", saudi, saudiInUrdu, tables.Blocked},
		{"fa", "\u0627\u06CC\u0631\u0627\u0646", "\u0627\u064A\u0631\u0627\u0646", tables.Activated},
		{"el", "οδός", "οδος", tables.Activated},
		{"el", "μέρα", "mepa", tables.Blocked},
		{"hi", "प\u0922\u093Cना", "पढना", tables.Allocatable},
		{"hi", "\u092B\u093Cोन", "फोन", tables.Activated},
		{"hi", "बाजार", "बाज\u093Cार", tables.Allocatable},
		{"hi", "हिंदी", "हिन्दी", tables.Allocatable},
		{"hi", "कम्पनी", "कंपनी", tables.Allocatable},
		{"hi", "गंगा", "गङ्गा", tables.Allocatable},
		{"hi", "इन्सान", "इंसान", tables.Allocatable},
		{"hi", "अन्य", "अंय", ""},
		{"hi", "सन्त", "सम्त", ""},
		{"ja", "鶯", "鴬", tables.Allocatable},
		{"ja", "諌早", "諫早", tables.Allocatable},
		{"ja", "藪", "薮", tables.Allocatable},
		{"ja", "壷", "壺", tables.Allocatable},
		{"ja", "茅ヶ崎", "茅ケ崎", tables.Allocatable},
		{"ja", "飛驒", "飛騨", tables.Activated},
		{"ja", "巖", "巌", tables.Activated},
		{"ja", "巌", "巖", tables.Allocatable},
		{"ja", "齋藤", "斎藤", tables.Activated},
		{"ja", "渡邉", "渡邊", tables.Allocatable},
		{"ja", "山﨑", "山崎", tables.Activated},
		{"ja", "𠮷田", "吉田", tables.Activated},
		{"ja", "機", "机", ""},
		{"vi", "thuý", "thúy", tables.Activated},
		{"vi", "quý", "qúy", tables.Allocatable},
		{"vi", "cóai", "coái", tables.Allocatable},
		{"vi", "kí", "ký", tables.Allocatable},
		{"vi", "kỹthuật", "kĩthuật", tables.Allocatable},
		{"vi", "mĩphẩm", "mỹphẩm", tables.Allocatable},
		{"vi", "mỹanh", "mĩanh", tables.Allocatable},
		{"vi", "tính", "týnh", ""},
		{"vi", "mía", "mýa", ""},
		{"vi", "khí", "khý", ""},
		{"vi", "má", "ma", ""},
	} {
		sets, err := tabletest.Sets(t, c.label, edition(t, c.tag+"@2"))
		require.NoError(t, err)
		var got tables.Disposition
		for disposition, names := range sets {
			if slices.Contains(names, c.variant) {
				got = disposition
			}
		}
		assert.Equal(t, c.want, got, "%s and %s", c.label, c.variant)
	}
}

func missing[K comparable](want, have map[K]bool) []K {
	var keys []K
	for key := range want {
		if !have[key] {
			keys = append(keys, key)
		}
	}
	return keys
}

func ExampleParseEdition() {
	e, err := builtin.ParseEdition("el")
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(e, "can be replaced by", e.Newest())
	// Output: el@1 can be replaced by el@2
}
