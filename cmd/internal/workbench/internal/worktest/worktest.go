// Package worktest holds what the tests of the workbench share.
package worktest

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

// Table parses a table in TOML, whose first line, the format, is supplied.
func Table(t *testing.T, text string) *tables.Table {
	t.Helper()
	table, err := tables.Parse("t.toml", []byte("format = 1\n"+text))
	require.NoError(t, err)
	return table
}

// JSON returns a value as a program would be given it.
func JSON[T any](t *testing.T, value T) string {
	t.Helper()
	text, err := json.Marshal(value)
	require.NoError(t, err)
	return string(text)
}

// Zone parses a zone file for the parent x, whose format and name are supplied.
func Zone(t *testing.T, text string) *policy.Zone {
	t.Helper()
	zone, err := policy.ParseZone(t.Context(), "zone.toml", []byte("format = 1\nname = 'x'\n"+text))
	require.NoError(t, err)
	return zone
}

// List saves some labels, and returns the section of a zone file that has them as a list.
func List(t *testing.T, name, effect string, labels ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "list.txt")
	require.NoError(t, os.WriteFile(path, []byte("# labels\n"+strings.Join(labels, "\n")), 0o600))
	return fmt.Sprintf("[[list]]\nname = %q\neffect = %q\nfile = %q\n", name, effect, path)
}
