package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/root"
)

func TestExamplesInTheManual(t *testing.T) {
	t.Chdir("../..")
	for _, page := range []string{"README.md", "docs/gtld.md", "docs/reference/cli.md", "testdata/README.md"} {
		t.Run(page, func(t *testing.T) { runCommands(t, read(t, page), nil) })
	}
}

// follow runs a page in an empty folder. A block after "`NAME`:" is a file to save.
func follow(t *testing.T, page string) {
	t.Chdir(t.TempDir())
	runCommands(t, page, func(name, text string) { require.NoError(t, os.WriteFile(name, []byte(text), 0o600)) })
}

func TestTheLinguistsGuide(t *testing.T) { follow(t, read(t, "../../docs/linguist.md")) }

func TestTheGoRegistrysGuide(t *testing.T) {
	blocks := regexp.MustCompile("(?s)```\\w+\n(.*?)```").FindAllStringSubmatch(read(t, "../../docs/embedding.md"), -1)
	require.Len(t, blocks, 3)
	dir := t.TempDir()
	for i, name := range []string{"example.toml", "main.go"} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(blocks[i][1]), 0o600))
	}
	program := filepath.Join(dir, "registry.exe")
	out, err := exec.CommandContext(t.Context(), "go", "build", "-o", program, filepath.Join(dir, "main.go")).CombinedOutput()
	require.NoError(t, err, "%s", out)

	t.Chdir(dir)
	out, err = exec.CommandContext(t.Context(), program).CombinedOutput()
	require.NoError(t, err, "%s", out)
	assert.Equal(t, blocks[2][1], string(out))
}

// The samples are the files of the walk-through, as it leaves them.
func TestWalkthrough(t *testing.T) {
	page, samples := read(t, "../../docs/walkthrough.md"), map[string]string{}
	for _, path := range []string{"tables/da.toml", "tables/da-2.toml", "lists/registered.txt"} {
		samples[filepath.Base(path)] = read(t, "../../testdata/"+path)
	}
	follow(t, page)
	for name, sample := range samples {
		assert.Equal(t, sample, read(t, name), name)
	}
}

// runCommands runs each line of a page that begins with "$", and expects the output below it.
func runCommands(t *testing.T, page string, save func(name, text string)) {
	commands := 0
	blocks := regexp.MustCompile("(?s)(?:`([\\w.-]+)`:\n\n)?```\\w*\n(.*?)```\n")
	for _, block := range blocks.FindAllStringSubmatch(page, -1) {
		if block[1] != "" && save != nil {
			save(block[1], block[2])
		}
		for _, step := range regexp.MustCompile(`(?m)^\$ (?:go run ./cmd/)?idnvar `).Split(block[2], -1)[1:] {
			args, want, _ := strings.Cut(step, "\n")
			var out strings.Builder
			cmd := root.Command()
			cmd.SetOut(&out)
			cmd.SetErr(&out)
			cmd.SetArgs(strings.Fields(args))
			assert.NotEqual(t, cli.StatusFailed, cli.Run(t.Context(), cmd), args)
			assert.Equal(t, want, out.String(), args)
			commands++
		}
	}
	assert.Positive(t, commands)
	assert.Equal(t, strings.Count(page, "\n$ "), commands)
}

func TestFilesNamedInTheTourExist(t *testing.T) {
	t.Chdir("../..")
	paths := regexp.MustCompile("`((?:charprep|cmd|eppext|internal|policy|tables|testdata|variants)/[\\w./-]*)`").FindAllStringSubmatch(read(t, "docs/development.md"), -1)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		_, err := os.Stat(path[1])
		assert.NoError(t, err)
	}
}

func read(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}
