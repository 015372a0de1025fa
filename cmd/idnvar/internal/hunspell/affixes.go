package hunspell

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// affixes holds what an .aff file says about reading the .dic.
type affixes struct {
	encoding  string   // SET
	notation  string   // FLAG: "long" for two characters, "num" for numbers, and otherwise one character
	aliases   []string // AF: their count, and then the flags for which 1, 2 and so on stand
	forbidden string   // FORBIDDENWORD: the flag of a misspelling
	ignored   string   // IGNORE: characters that are no part of a spelling, such as Arabic vowel marks
}

var setLine = regexp.MustCompile(`(?m)^\x{FEFF}?SET[ \t]+(\S+)`)

// usualNames turns Hunspell's names of encodings into everybody else's.
var usualNames = strings.NewReplacer("iso8859", "iso-8859", "microsoft-cp", "windows-", "tis620-2533", "tis-620")

func parseAffixes(data []byte) (a affixes, _ error) {
	if set := setLine.FindSubmatch(data); set != nil {
		a.encoding = usualNames.Replace(strings.ToLower(string(set[1])))
	}
	text, err := decode(data, a.encoding)
	if err != nil {
		return affixes{}, fmt.Errorf("its .aff file: %w", err)
	}
	for line := range strings.Lines(text) {
		fields := strings.Fields(line)
		if len(fields) < 2 {
			continue
		}
		switch value := fields[1]; fields[0] {
		case "FLAG":
			a.notation = value
		case "AF":
			a.aliases = append(a.aliases, value)
		case "FORBIDDENWORD":
			a.forbidden = value
		case "IGNORE":
			a.ignored = value
		}
	}
	return a, nil
}

// flags splits what follows a word's slash.
func (a affixes) flags(text string) []string {
	if n, err := strconv.Atoi(text); err == nil && 0 < n && n < len(a.aliases) {
		text = a.aliases[n]
	}
	switch a.notation {
	case "num":
		return strings.FieldsFunc(text, func(r rune) bool { return r == ',' })
	case "long":
		var flags []string
		for pair := range slices.Chunk([]rune(text), 2) {
			flags = append(flags, string(pair))
		}
		return flags
	}
	return strings.Split(text, "")
}

// strip removes the ignored characters of a word.
func (a affixes) strip(word string) string {
	if a.ignored == "" || !utf8.ValidString(word) {
		return word
	}
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(a.ignored, r) {
			return -1
		}
		return r
	}, word)
}
