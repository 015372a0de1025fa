package source

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
)

func TestEncodingAppliesToAZoneFileThatNeedsIt(t *testing.T) {
	read := func(name, encoding string) (string, error) {
		path := filepath.Join(t.TempDir(), "zone.toml")
		require.NoError(t, os.WriteFile(path, []byte("format = 1\ntables = ['de']\nname = '"+name+"'\n"), 0o600))
		cmd := &cobra.Command{}
		cmd.SetContext(t.Context())
		cli.EncodingFlag(cmd)
		require.NoError(t, cmd.Flags().Set("encoding", encoding))
		zone, err := ReadZone(cmd, path)
		if err != nil {
			return "", err
		}
		return zone.Name().Unicode(), nil
	}
	_, err := read("k\xf6ln", "")
	assert.ErrorContains(t, err, "--encoding")
	for _, saved := range []string{"k\xf6ln", "köln"} {
		name, err := read(saved, "windows-1252")
		require.NoError(t, err)
		assert.Equal(t, "köln", name)
	}
}
