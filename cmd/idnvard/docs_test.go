package main

import (
	"encoding/csv"
	"net"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
)

func codeBlocks(t *testing.T, page, language string) (blocks []string) {
	text, err := os.ReadFile("../../docs/" + page)
	require.NoError(t, err)
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		blocks = append(blocks, match[1])
	}
	return blocks
}

func TestExamplesInTheDocs(t *testing.T) {
	site := germanSite(t)
	site.Operate("import", site.Write("portfolio.jsonl", codeBlocks(t, "reference/server.md", "json")[0]))
	c := site.Serve().Login("a")

	blocks := codeBlocks(t, "reference/epp.md", "xml")
	require.Len(t, blocks, 6)
	check, answer, create, update := blocks[0], blocks[1], blocks[2], blocks[3]
	assert.Contains(t, c.Must(epp.Success, check).XML, regexp.MustCompile(`\n *| xmlns:idn="[^"]*"`).ReplaceAllString(answer, ""))
	c.Must(epp.Success, "host ns1.example.net")
	c.Must(epp.Success, update)
	c.Must(epp.Success, strings.ReplaceAll(create, "grü", "fü"))
	for _, extension := range blocks[4:] {
		c.Must(epp.Success, "<domain:check><domain:name>grüße.example</domain:name></domain:check><extension>"+extension+"</extension>")
	}
	for _, command := range []string{check, create, update} {
		servertest.ValidatorOf(t).Add(servertest.Frame(command))
	}
}

// TestTheOperatorsGuide runs each line of the page that begins with "$", and expects the output below it.
func TestTheOperatorsGuide(t *testing.T) {
	files := map[string]string{"example.toml": codeBlocks(t, "operator.md", "toml")[0], "portfolio.jsonl": codeBlocks(t, "operator.md", "json")[0]}
	steps := regexp.MustCompile("(?m)^\\$ idnvard (.*)\n((?:[^$`].*\n)*)").FindAllStringSubmatch(fixture(t, "../../docs/operator.md"), -1)
	require.NotEmpty(t, steps)
	t.Chdir(t.TempDir())
	for name, text := range files {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
	times := regexp.MustCompile(`\S+T\S+Z `)
	for _, step := range steps {
		words := csv.NewReader(strings.NewReader(step[1])) // which knows quotes
		words.Comma = ' '
		args, err := words.Read()
		require.NoError(t, err)
		var out strings.Builder
		assert.Less(t, cli.Run(t.Context(), args, strings.NewReader(servertest.Password), &out, &out), 2, step[1])
		assert.Equal(t, times.ReplaceAllString(step[2], ""), times.ReplaceAllString(out.String(), ""), step[1])
	}
}

// TestTheRegistrarsGuide sends each command with the page's own client, and expects the lines below it.
func TestTheRegistrarsGuide(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("python3 is not installed")
	}
	site := germanSite(t)
	client := site.Write("epp.py", codeBlocks(t, "registrar.md", "python")[0])
	_, port, err := net.SplitHostPort(site.Serve().Address)
	require.NoError(t, err)
	steps := regexp.MustCompile("(?s)`(registrar-.)`:\n\n```xml\n(.*?)```\n\n```xml\n(.*?)```").FindAllStringSubmatch(fixture(t, "../../docs/registrar.md"), -1)
	require.Len(t, codeBlocks(t, "registrar.md", "xml"), 2*len(steps))
	for _, step := range steps {
		cmd := exec.CommandContext(t.Context(), "python3", client, port, step[1])
		cmd.Stdin, cmd.Env = strings.NewReader(step[2]), append(os.Environ(), "PYTHONUTF8=1", "PASSWORD="+servertest.Password)
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s", out)
		for line := range strings.Lines(step[3]) {
			assert.Contains(t, string(out), line)
		}
	}
}
