package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/root"
)

// TestWalkthrough follows the page in an empty folder. A block after "`NAME`:" is a
// file to save, and any other holds commands with their output.
func TestWalkthrough(t *testing.T) {
	manual, err := os.ReadFile("../../docs/walkthrough.md")
	require.NoError(t, err)
	t.Chdir(t.TempDir())
	commands := 0
	blocks := regexp.MustCompile("(?s)(?:`([\\w.-]+)`:\n\n)?```\\w*\n(.*?)```\n")
	for _, block := range blocks.FindAllStringSubmatch(string(manual), -1) {
		if file := block[1]; file != "" {
			require.NoError(t, os.WriteFile(file, []byte(block[2]), 0o600))
			continue
		}
		for _, step := range strings.Split(block[2], "$ idnvar ")[1:] {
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
	assert.Equal(t, strings.Count(string(manual), "\n$ "), commands)
}
