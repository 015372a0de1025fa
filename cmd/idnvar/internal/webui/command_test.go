package webui_test

import (
	"bytes"
	"encoding/json"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/root"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/webui"
)

var files = map[string]string{
	"old.toml": "format = 1\nlanguage = 'da'\nrepertoire = ['a..z', 'æ', 'ø', 'å']\nequivalent = [['å', 'aa']]\n",
	"new.toml": "format = 1\nlanguage = 'da'\nrepertoire = ['a..z', 'æ', 'å']\nequivalent = [['å', 'aa'], ['æ', 'ae']]\n",

	"held.csv":   "Domains;May;\nNo;Domain;Holder\n1;kær.test;Ek\n2;kaer.test;Berg\n3;ørn.test;Ek\n4;;Berg\n5;#NV;Ek\nTotal;5;\n",
	"clean.txt":  "hus.test\n",
	"faulty.txt": "Domain name\nhus.test\nb\xE6r.test\nwww.hus.test\ntwo words\n",
	"db.zone":    "$ORIGIN test.\nhus NS a.example.\nbil A 192.0.2.1\n",
	"words.csv":  "word,count\nkær,3\nkaer,2\n,2\nørn,1\n",
}

func command(t *testing.T, args ...string) (out, notes string) {
	var stdout, stderr strings.Builder
	cmd := root.Command()
	cmd.SetArgs(args)
	cmd.SetOut(&stdout)
	cmd.SetErr(&stderr)
	require.NotEqual(t, cli.StatusFailed, cli.Run(t.Context(), cmd), stderr.String())
	return stdout.String(), stderr.String()
}

type answer struct {
	Table  string
	Result struct {
		File     string
		Document struct {
			Blocks []struct{ Conclusion json.RawMessage }
		}
	}
}

func TestPageAndCommandAgree(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		require.NoError(t, os.WriteFile(name, []byte(content), 0o600))
	}
	h := gate.New(gate.Options{Log: slog.New(slog.DiscardHandler), Loopback: true}, webui.Routes(nil)...)
	page := func(path, file string) (last answer) {
		w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, "http://localhost/ui/"+path, strings.NewReader(files[file]))
		r.Header.Set("Idnvar-Titles", url.Values{"list": {file}}.Encode())
		h.ServeHTTP(w, r)
		lines := bytes.Split(bytes.TrimSpace(w.Body.Bytes()), []byte("\n"))
		require.NoError(t, json.Unmarshal(lines[len(lines)-1], &last), w.Body)
		return last
	}
	own, old := page("load", "new.toml").Table, page("load", "old.toml").Table

	for _, c := range []struct{ path, other, list, args, outcome string }{
		{"impact", old, "held.csv", "diff old.toml new.toml", "found"},
		{"impact", old, "clean.txt", "diff old.toml new.toml", "clear"},
		{"impact", old, "faulty.txt", "diff old.toml new.toml", "partial"},
		{"impact", old, "db.zone", "diff old.toml new.toml", "partial"},
		{"impact", own, "clean.txt", "diff new.toml new.toml", "partial"},
		{"measure", "", "words.csv", "measure new.toml", "found"},
		{"review", old, "", "review new.toml --reference old.toml", "found"},
		{"review", "da@1", "", "review new.toml --reference da@1", "partial"},
	} {
		args, path := append([]string{"table"}, strings.Fields(c.args)...), c.path+"?table="+own+"&other="+c.other
		if c.list != "" {
			args = append(args, "--input", c.list)
		}
		var printed struct {
			Conclusion json.RawMessage
			Impact     *struct{ Conclusion json.RawMessage }
		}
		out, _ := command(t, append(args, "--format", "json")...)
		require.NoError(t, json.Unmarshal([]byte(out), &printed))
		if printed.Impact != nil {
			printed.Conclusion = printed.Impact.Conclusion
		}
		var shown string
		for _, block := range page(path, c.list).Result.Document.Blocks {
			shown += string(block.Conclusion)
		}
		assert.JSONEq(t, string(printed.Conclusion), shown, c)
		assert.Contains(t, shown, `"outcome":"`+c.outcome+`"`, c)

		// Below their titles the two have the same rows. The page ends with what the command tells on standard error.
		out, notes := command(t, append(args, "--format", "csv")...)
		rows, told, _ := strings.Cut(page(path+"&format=csv", c.list).Result.File, "How the list was read")
		assert.Equal(t, withoutFlags(strings.SplitN(out, "\n", 3)[2]), strings.SplitN(rows, "\n", 3)[2], c)
		assert.Equal(t, strings.Count(notes, "\n"), strings.Count(told, "\n"), c)
		for note := range strings.Lines(withoutFlags(notes)) {
			assert.Contains(t, told, strings.ReplaceAll(strings.TrimSpace(strings.TrimPrefix(note, "idnvar: ")), `"`, `""`), c)
		}
	}
}

// withoutFlags takes out the advice for which the page has a field.
func withoutFlags(text string) string {
	return strings.ReplaceAll(text, ". Save it as UTF-8, or name the code page, as in --encoding windows-1252.", "")
}
