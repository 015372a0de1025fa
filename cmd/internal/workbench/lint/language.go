package lint

// What a table lacks, or has wrong, for its language.

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
)

// letters returns the first letter of each script that a primary may hold, and whether any is of ASCII.
func (l *linter) letters() (first map[string]rune, ascii bool) {
	first = map[string]rune{}
	for r := range l.Held(view.Admitted) {
		if !strings.HasPrefix(ucd.Category(r), "L") {
			continue
		}
		ascii = ascii || r <= unicode.MaxASCII
		if script := ucd.Script(r); first[script] == 0 || r < first[script] {
			first[script] = r
		}
	}
	return first, ascii
}

// lineOf returns the line of an entry that holds r.
func (l *linter) lineOf(r rune) int {
	if e := l.Find(tables.Sequence(r)); e != nil {
		return e.Line
	}
	return l.Entries[slices.IndexFunc(l.Entries, func(e view.Entry) bool { return strings.ContainsRune(string(e.Chars), r) })].Line
}

// scriptsOf are the scripts that one code of ISO 15924 takes in.
var scriptsOf = map[string][]string{
	"Hans": {"Hani"}, "Hant": {"Hani"}, "Hanb": {"Hani", "Bopo"}, "Jpan": {"Hani", "Hira", "Kana"}, "Hrkt": {"Hira", "Kana"}, "Kore": {"Hang", "Hani"},
}

// usualScripts are those of the languages that are commonly written in several.
var usualScripts = map[string][]string{
	"az": {"Latn", "Cyrl", "Arab"}, "bs": {"Latn", "Cyrl"}, "cnr": {"Latn", "Cyrl"}, "iu": {"Cans", "Latn"}, "kk": {"Cyrl", "Latn", "Arab"},
	"ku": {"Latn", "Arab", "Cyrl"}, "mn": {"Cyrl", "Mong"}, "pa": {"Guru", "Arab"}, "sr": {"Cyrl", "Latn"}, "uz": {"Latn", "Cyrl", "Arab"}, "zh": {"Hani"},
}

// writtenIn returns the scripts of a language, or nil if they are not known.
func writtenIn(tag language.Tag) []string {
	base, stated, _ := tag.Raw()
	script, sure := tag.Script()
	switch {
	case stated == language.Script{} && usualScripts[base.String()] != nil:
		return usualScripts[base.String()]
	case sure <= language.Low:
		return nil
	case scriptsOf[script.String()] != nil:
		return scriptsOf[script.String()]
	}
	if ranges, err := ucd.Property("sc", script.String()); err != nil || len(ranges) == 0 || strings.HasPrefix(script.String(), "Z") {
		return nil
	}
	return []string{script.String()}
}

func (l *linter) language() {
	first, ascii := l.letters()
	if r := first["Latn"]; r != 0 && !ascii {
		l.report(l.lineOf(r), Warning, "no-ldh",
			"Add a..z, with 0..9 and the hyphen if it lacks them. Some published lists take those for granted, but a table admits only what it lists.",
			"the table has Latin letters such as %s, but none of a to z, so it refuses nearly every word", ucd.Describe(r))
	}
	var sample rune // of the last script, since a to z stand beside many
	for script, r := range first {
		if script != "Zyyy" {
			sample = max(sample, r)
		}
	}
	for _, tag := range view.Languages(l.Meta) {
		if scripts := writtenIn(tag); sample != 0 && scripts != nil && !slices.ContainsFunc(scripts, func(s string) bool { return first[s] != 0 }) {
			l.report(l.lineOf(sample), Warning, "language-mismatch",
				"Correct the language tag. If the script is meant, put its code in the tag, as in sr-Latn or und-"+ucd.Script(sample)+".",
				"the table is for %s, which is written in %s, but it has no letter of that script; it has %s ones, such as %s",
				tag, scriptName(scripts[0]), ucd.ScriptName(sample), ucd.Describe(sample))
		}
	}
}

func scriptName(code string) string {
	if ranges, err := ucd.Property("sc", code); err == nil && len(ranges) > 0 {
		return ucd.ScriptName(ranges[0].First)
	}
	return code
}

// turkishCase is the fix for a capital that Turkish and Azerbaijani lower-case in their own
// way (Unicode's SpecialCasing.txt), and otherwise empty. What IDNA makes of İ is no letter of theirs.
func (l *linter) turkishCase(r rune) string {
	turkic := slices.ContainsFunc(l.Meta.Languages, func(tag language.Tag) bool {
		base, _, _ := tag.Raw()
		return base.String() == "tr" || base.String() == "az"
	})
	if r != 'İ' && (r != 'I' || !turkic) {
		return ""
	}
	return "Remove it. Capital İ and I lower-case differently in Turkish, to i and ı, and IDNA does not follow that: list i and ı, and type names in lower case."
}
