package tables_test

import (
	"os"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/tables/internal/tabletest"
)

func TestTheManualsTablesDoWhatItSays(t *testing.T) {
	page, err := os.ReadFile("../docs/reference/tables.md")
	require.NoError(t, err)
	blocks := regexp.MustCompile("(?s)```toml\n(.*?)```").FindAllSubmatch(page, -1)
	require.NotEmpty(t, blocks)
	for _, block := range blocks {
		tabletest.RequireExamples(t, parse(t, string(block[1])))
	}
}
