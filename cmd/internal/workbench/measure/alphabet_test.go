package measure

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
)

func charsOf(letters []Letter) (chars string) {
	for _, l := range letters {
		chars += string(l.Char)
	}
	return chars
}

func TestAlphabet(t *testing.T) {
	many := randomWords("abcä", 4000, 12)
	var ideographs []string
	for r := '一'; r < '一'+300; r++ {
		ideographs = append(ideographs, "人"+string(r))
	}
	for name, c := range map[string]struct {
		tag                      language.Tag
		entries                  []string
		common, rare, disallowed string
	}{
		"as names have them": {language.Und, []string{"L'Été", "e\u0301-2", "xn--b-zfa", "Ａ B"}, "abltäé", "", " '"},
		"Turkish capitals":   {language.Turkish, []string{"İL", "IS"}, "ilsı", "", ""},
		"rare letters":       {language.Und, append([]string{"caé", "baé", "añ"}, many...), "abcä", "éñ", ""},
		"another script":     {language.Und, append(randomWords("жд", 20, 9), many...), "abcä", "дж", ""},
		"each is rare":       {language.Und, ideographs, "", "", ""},
	} {
		a, err := AlphabetOf(List{Entries: c.entries}, c.tag)
		require.NoError(t, err, name)
		if c.common != "" {
			assert.Equal(t, c.common, charsOf(a.Common), name)
		}
		assert.ElementsMatch(t, []rune(c.rare), []rune(charsOf(a.Rare)), name)
		assert.Equal(t, c.disallowed, charsOf(a.Disallowed), name)
	}
}

func TestNoAlphabet(t *testing.T) {
	for want, entries := range map[string][]string{"no word": nil, "no letter": {"123", "?"}, "--encoding": {"haus", "gr\xFCn"}} {
		_, err := AlphabetOf(List{Entries: entries}, language.Und)
		assert.ErrorContains(t, err, want)
	}
}

func TestDraftAcceptsRareLettersOnceTheyAreChosen(t *testing.T) {
	words := append(randomWords("אבג", 2000, 12), "אבד", "\u05D0\u05B8", "א\"\n]ב")
	a, err := AlphabetOf(List{Entries: words}, language.Hebrew)
	require.NoError(t, err)
	draft := a.Draft()
	assert.Contains(t, draft, `# "U+05D3",  # U+05D3 HEBREW LETTER DALET, in 1 word: אבד`)
	assert.Contains(t, builtin.Blank(language.Hebrew), draft[strings.Index(draft, "# Sets whose"):strings.Index(draft, "[[example]]")])

	for refused, text := range map[int]string{3: draft, 1: regexp.MustCompile(`(?m)^  # "`).ReplaceAllString(draft, `  "`)} {
		table, err := tables.Parse("new.toml", []byte(text))
		require.NoError(t, err)
		assert.Equal(t, "he", table.Name())
		assert.Len(t, table.Examples, 1)
		assert.Equal(t, refused, measured(t, table, 1, words...).Refused)
	}
}
