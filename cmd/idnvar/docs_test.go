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

func TestExamplesInTheManual(t *testing.T) {
	for _, page := range []string{"README.md", "docs/cli.md"} {
		t.Run(page, func(t *testing.T) { testExamples(t, "../../"+page) })
	}
}

func testExamples(t *testing.T, path string) {
	manual, err := os.ReadFile(path)
	require.NoError(t, err)
	examples := regexp.MustCompile("(?s)```\n\\$ (?:go run ./cmd/)?idnvar (.*?)\n(.*?)```").FindAllStringSubmatch(string(manual), -1)
	require.NotEmpty(t, examples)
	for _, example := range examples {
		var out strings.Builder
		cmd := root.Command()
		cmd.SetOut(&out)
		cmd.SetArgs(strings.Fields(example[1]))
		assert.NotEqual(t, cli.StatusFailed, cli.Run(t.Context(), cmd), example[1])
		assert.Equal(t, example[2], out.String(), example[1])
	}
}
