package table

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/internal/workbench/measure"
	"github.com/idnvar/idnvar/internal/textfile"
)

var everyLanguage = flag.Bool("every-language", false, "measure every built-in language, which takes 15 more dictionaries and a minute")

// dictionaries has, for each row of the figures in docs/reference/builtin.md, the table, the Debian
// package and its file.
const (
	dictionaries = `
		bn@1 hunspell-bn bn_BD, bn@2 hunspell-bn bn_BD, hi@1 hunspell-hi hi_IN, hi@2 hunspell-hi hi_IN,
		ja@1 edict -, ja@2 edict -, vi@1 hunspell-vi vi_VN, vi@2 hunspell-vi vi_VN,
		zh@3 python3-jieba -, zh-Hans@3 rime-essay -, zh-Hant@3 python3-jieba -`
	moreDictionaries = `,
		ar@2 hunspell-ar ar, da@1 hunspell-da da_DK, de@1 hunspell-de-de de_DE, el@2 hunspell-el el_GR,
		es@1 hunspell-es es_ES, fa@2 myspell-fa fa_IR, fr@1 hunspell-fr-classical fr_FR, he@1 hunspell-he he_IL,
		it@1 hunspell-it it_IT, ko@1 hunspell-ko ko, pl@1 hunspell-pl pl_PL, pt@1 hunspell-pt-br pt_BR,
		ru@1 hunspell-ru ru_RU, sv@1 hunspell-sv sv_SE, ta@1 aspell-ta -, th@1 hunspell-th th_TH,
		tr@1 hunspell-tr tr_TR, uk@1 hunspell-uk uk_UA`
)

// An edition never changes, so a figure that does shows a fault in the engine or the measure.
func TestDictionaries(t *testing.T) {
	page, err := os.ReadFile("../../../../docs/reference/builtin.md")
	require.NoError(t, err)
	rows := dictionaries
	if *everyLanguage {
		rows += moreDictionaries
	}
	for row := range strings.SplitSeq(rows, ",") {
		fields := strings.Fields(row)
		t.Run(fields[0], func(t *testing.T) {
			m := measureWith(t, fields[0], fields[1], fields[2])
			figures := fmt.Sprintf("| `%s` | `%s` | %s | %s | %s | %s | %s |", strings.TrimSuffix(m.Table, "@1"), fields[1], number(m.Words),
				number(m.RefusedByIDNA), number(m.Refused-m.RefusedByIDNA), share(m.Related, m.Words), share(m.RecommendingWord, m.Words))
			assert.True(t, bytes.Contains(page, []byte(figures)), "docs/reference/builtin.md lacks %s", figures)
		})
	}
}

func TestLookalikesRelateNoEnglishWords(t *testing.T) {
	m := measureWith(t, "lookalikes@2", "wamerican", "-")
	assert.Greater(t, m.Words-m.Refused, 60_000)
	assert.Zero(t, m.Related)
}

func measureWith(t *testing.T, table, debianPackage, dictionary string) (m measure.Report) {
	path := map[string]string{
		"edict": "/usr/share/edict/edict", "aspell-ta": "/usr/lib/aspell/ta.multi", "wamerican": "/usr/share/dict/american-english",
		"python3-jieba": "/usr/lib/python3/dist-packages/jieba/dict.txt", "rime-essay": "/usr/share/rime-data/essay.txt",
	}[debianPackage]
	if path == "" {
		path = "/usr/share/hunspell/" + dictionary + ".dic"
	}
	if _, err := os.Stat(path); err != nil {
		t.Skipf("install Debian's %s", debianPackage)
	}

	var in, out bytes.Buffer
	switch debianPackage {
	case "edict":
		writeHeadwords(t, &in, path)
		path = "-"
	case "aspell-ta":
		dump := exec.CommandContext(t.Context(), "aspell", "--master=ta", "--encoding=utf-8", "dump", "master")
		dump.Stdout, path = &in, "-"
		require.NoError(t, dump.Run())
	}
	cmd := measureCommand()
	cmd.SetIn(&in)
	cmd.SetOut(&out)
	cmd.SetArgs([]string{table, "--input", path, "--format", "json"})
	require.NoError(t, cmd.ExecuteContext(t.Context()))
	require.NoError(t, json.Unmarshal(out.Bytes(), &m))
	return m
}

// writeHeadwords writes the first field of each line of EDICT, after its own heading.
func writeHeadwords(t *testing.T, to *bytes.Buffer, path string) {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	data, err = textfile.Decode(data[bytes.IndexByte(data, '\n')+1:], "euc-jp")
	require.NoError(t, err)
	for line := range bytes.Lines(data) {
		word, _, _ := bytes.Cut(line, []byte(" "))
		fmt.Fprintf(to, "%s\n", word)
	}
}
