package main

import (
	"context"
	"encoding/json"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/root"
)

// measure runs outside the pages, which allow no script. For each highlighted name
// it gives the width as it is, with no marks, and with marks that do break shaping.
const measure = `<pre id=result></pre><script>
onload = () => result.textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(frame =>
  [...frame.contentDocument.querySelectorAll(".name:has(mark)")].map(name => {
    const width = () => name.getBoundingClientRect().width, marks = [...name.querySelectorAll("mark")];
    const seen = {text: name.textContent, lang: name.lang, dir: getComputedStyle(name).direction,
      background: getComputedStyle(marks[0]).backgroundColor, marked: width()};
    marks.forEach(mark => mark.style.display = "inline-block");
    seen.broken = width();
    marks.forEach(mark => mark.replaceWith(mark.textContent));
    name.normalize();
    return {...seen, plain: width()};
  })));
</script>`

func TestHTMLInChromium(t *testing.T) {
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	pages := []struct{ lang, dir, repertoire, equivalent, name, variant string }{
		{"ar", "rtl", `"U+0621..U+063A", "U+0641..U+064A", "ک"`, `["ك", "ک"], ["ا", "أ"]`, "مكلام.example", "مکلأم.example"},
		{"hi", "ltr", `"U+0905..U+0939", "U+093E..U+094D"`, `["ि", "ी"], ["ष", "श"]`, "लक्षित.भारत", "लक्शीत.भारत"},
		{"zh-Hant", "ltr", `"中", "国", "國"`, `["国", "國"]`, "中国.example", "中國.example"},
	}
	const commands = 2
	dir := t.TempDir()
	harness := "<!DOCTYPE html><meta charset=utf-8>" + measure
	for _, p := range pages {
		save := func(name, content string) string {
			path := filepath.Join(dir, name)
			require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
			return path
		}
		plain := fmt.Sprintf("format = 1\nlanguage = %q\nrepertoire = [%s]\n", p.lang, p.repertoire)
		table := save("new.toml", plain+"equivalent = ["+p.equivalent+"]\n")
		for _, args := range [commands][]string{
			{"variants", "--table", table, p.name},
			{"table", "diff", save("old.toml", plain), table, "--input", save("names.txt", p.name+"\n"+p.variant)},
		} {
			var out strings.Builder
			cmd := root.Command()
			cmd.SetOut(&out)
			cmd.SetArgs(append(args, "--format", "html"))
			require.NotEqual(t, cli.StatusFailed, cli.Run(t.Context(), cmd))
			assert.NotRegexp(t, `<script|src=|href=|url\(|@import`, out.String(), "the page is self-contained")
			harness += `<iframe width=1000 srcdoc="` + html.EscapeString(out.String()) + `"></iframe>`
		}
	}
	path := filepath.Join(dir, "harness.html")
	require.NoError(t, os.WriteFile(path, []byte(harness), 0o600))

	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=" + filepath.Join(dir, "profile"), "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it
	}
	dom, err := exec.CommandContext(ctx, chromium, append(args, "file://"+path)...).Output()
	require.NoError(t, err)
	result := regexp.MustCompile(`<pre id="result">(.+)</pre>`).FindSubmatch(dom)
	require.NotNil(t, result, "the script did not run")
	var seen [][]struct {
		Text, Lang, Dir, Background string
		Marked, Plain, Broken       float64
	}
	require.NoError(t, json.Unmarshal([]byte(html.UnescapeString(string(result[1]))), &seen))
	require.Len(t, seen, commands*len(pages))

	breakable := false
	for i := range seen {
		p := pages[i/commands]
		var texts []string
		for _, name := range seen[i] {
			texts = append(texts, name.Text)
			assert.Equal(t, []string{p.lang, p.dir}, []string{name.Lang, name.Dir})
			assert.NotEqual(t, "rgba(0, 0, 0, 0)", name.Background)
			assert.InDelta(t, name.Plain, name.Marked, 0.5, "highlighting changes the shape of %s", name.Text)
			breakable = breakable || name.Broken-name.Plain > 1
		}
		assert.Contains(t, texts, p.variant)
	}
	if !breakable {
		t.Skip("no installed font joins Arabic letters, so the widths show nothing")
	}
}
