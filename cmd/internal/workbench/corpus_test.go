package workbench_test

import (
	"bytes"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/tablefile"
)

func TestICANNTablesHaveNoErrorsAndNoChangeAcrossFormats(t *testing.T) {
	for _, path := range corpus.Glob(t, "tables/icann-*/*.xml") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			table, _, err := tablefile.Read(t.Context(), path, tablefile.Options{})
			require.NoError(t, err)
			for _, f := range lint.Table(table, charprep.UTS46).Findings {
				assert.NotEqual(t, lint.Error, f.Severity, "%+v", f)
				assert.True(t, f.Line > 0 && f.Fix != "", "%+v", f)
			}
			var toml bytes.Buffer
			require.NoError(t, table.WriteTOML(&toml))
			imported, err := tables.Parse("imported.toml", toml.Bytes())
			require.NoError(t, err)
			assert.Empty(t, diff.Tables(table, imported).Changes)
		})
	}
}

func TestBuiltinTablesAreClean(t *testing.T) {
	for _, edition := range builtin.Editions() {
		table, err := edition.Table()
		require.NoError(t, err)
		assert.Empty(t, lint.Table(table, charprep.UTS46).Findings, edition.String())
	}
}
