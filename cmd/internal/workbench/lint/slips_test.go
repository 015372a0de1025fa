package lint

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
)

func TestSlips(t *testing.T) {
	set := func(repertoire, members string) string {
		return "repertoire = [" + repertoire + "]\nblocked = [[" + members + "]]"
	}
	tagged := func(tag, repertoire string) string {
		return "language = '" + tag + "'\nrepertoire = [" + repertoire + "]"
	}
	recommending := func(repertoire, from, to string) string {
		return "repertoire = [" + repertoire + "]\nequivalent = [['" + from + "', '" + to + "']]\n[recommended]\n'" + from + "' = '" + to + "'"
	}
	for text, want := range map[string]string{
		set(`"a..z", "è..ê"`, `"e", "éèê"`):           `^run-together: .*"e", "é", "è", "ê"\.\n$`,
		set(`"a..z", "é"`, `"e", "eé"`):               `^run-together: `,
		set(`"a..z"`, `"o", "öø"`):                    `^run-together: `,
		set(`"国", "國", "囯"`, `"国", "國囯"`):             `^run-together: `,
		set(`"ى", "ي", "ی"`, `"ي", "ىی"`):             `^run-together: `,
		set(`"a..z", "š"`, `"š", "sch"`):              `^$`,
		set(`"a..z", "ß"`, `"ß", "ss"`):               `^$`,
		set(`"а..я", "љ"`, `"љ", "ль"`):               `^$`,
		tagged("it", `"à", "0..9"`):                   `^no-ldh: `,
		tagged("ru", `"а..я"`):                        `^$`,
		tagged("sv", `"а..я"`):                        `^language-mismatch: the table is for sv, which is written in Latin, .* Cyrillic ones`,
		tagged("ja", `"a..z"`):                        `^language-mismatch: `,
		tagged("und-Grek", `"а..я"`):                  `^language-mismatch: `,
		tagged("sr-Latn", `"а..я"`):                   `^language-mismatch: `,
		tagged("sr", `"a..z"`):                        `^$`,
		tagged("ja", `"ぁ..ん"`):                        `^$`,
		tagged("tr", `"a..z", "İ"`):                   `^mapped-away: .*\. Remove it\. Capital İ and I lower-case differently in Turkish`,
		tagged("az", `"a..z", "I"`):                   `^mapped-away: .* lower-case differently`,
		tagged("de", `"a..z", "I"`):                   `^mapped-away: .* the table has i .* already`,
		recommending(`"l", "-", "·"`, "l·l", "l-l"):   `^conflicting-derivations: the table can read l·l as one unit .* list "l·l" in the repertoire in place of "·"`,
		recommending(`"l", "-", "l·l"`, "l·l", "l-l"): `^$`,
	} {
		var got string
		for _, f := range Table(worktest.Table(t, text), charprep.UTS46).Findings {
			got += string(f.Code) + ": " + f.Problem + ". " + f.Fix + "\n"
		}
		assert.Regexp(t, want, got, text)
	}
}
