package lint

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/tablefile"
)

const (
	sinhala      = "repertoire = ['U+0D85..U+0D96', 'U+0D9A..U+0DB1', 'U+0DBA..U+0DBB', 'U+0DCA', "
	joinerAlone  = sinhala + "'U+200D']"
	loneLigature = "repertoire = ['a..z', 'é', 'œ']\nequivalent = [['e', 'é']]"
	openChain    = "repertoire = ['a..z', 'é', 'æ', 'ǽ']\nequivalent = [['e', 'é'], ['æ', 'ae'], ['ǽ', 'aé']]"
)

func holesOf(table *tables.Table) (words string) {
	for _, f := range Table(table, charprep.UTS46).Findings {
		if f.Code == "unrelated-spellings" {
			words += f.Problem + ". " + f.Fix + "\n"
		}
	}
	return words
}

func TestHoles(t *testing.T) {
	const dropped = "\nentry = [{char = 'U+200D', variants = [{to = '', type = 'blocked'"
	for text, want := range map[string]string{
		joinerAlone:                         `^\S+<U\+200D> and \S+ are both valid, .* Give U\+200D an empty .* char = "U\+200D" and variants = \[\{ to = "", type = "blocked" \}\]\.\n$`,
		sinhala + "'U+0DCA U+200D U+0DBB']": `^.* nothing relates .*\(U\+0DCA U\+200D U\+0DBB\) to .*\(U\+0DCA U\+0DBB\).*\n$`,
		"repertoire = ['U+0627..U+063A', 'U+200C..U+200D']": `^.* nothing relates U\+200C .*\n$`,
		joinerAlone + dropped + "}]}]":                      `^$`,
		joinerAlone + dropped + ", when = 'r'}]}]\nrule = [{name = 'r', pattern = 'anchor look-ahead(U+0DBB)'}]": `Take the context off`,

		loneLigature:                      `^œ and oe are both valid, .* add \["œ", "oe"\] to blocked\.\n$`,
		"repertoire = ['a..z', 'é', 'œ']": `^$`,
		// œ is no variant of oé, but they share oe, so they cannot go to different holders.
		"repertoire = ['a..z', 'é', 'œ']\nequivalent = [['e', 'é'], ['œ', 'oe']]": `^$`,

		openChain: `^æ and ǽ are both valid, .* each of æ, ae, aé, ǽ is a variant of the one before\. .*\n$`,
	} {
		assert.Regexp(t, want, holesOf(worktest.Table(t, text)), text)
	}
}

func TestHolesInICANNsTables(t *testing.T) {
	for pattern, want := range map[string]string{
		"icann-2022/lgr-second-level-sinhala-*": "though a joiner is invisible",
		"icann-2024/und-Sinh.xml":               "ඛ්<U\\+200D>ය and බ්<U\\+200D>ය are both valid",
		"icann-2024/fr.xml":                     "^œ and oe ",
		"icann-2024/und-Deva.xml":               "^$",
	} {
		table, _, err := tablefile.Read(t.Context(), corpus.Glob(t, "tables/"+pattern)[0], tablefile.Options{})
		require.NoError(t, err)
		assert.Regexp(t, want, holesOf(table), pattern)
	}
}
