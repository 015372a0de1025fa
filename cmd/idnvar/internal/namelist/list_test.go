package namelist

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// told returns all that the user is told of a file: the notes, and then the error.
func told(t *testing.T, file, content string, args ...string) string {
	path := filepath.Join(t.TempDir(), file)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	cmd := &cobra.Command{}
	cmd.SetContext(t.Context())
	var notes strings.Builder
	cmd.SetErr(&notes)
	flags := AddFlags(cmd)
	require.NoError(t, cmd.ParseFlags(append(args, "--input", path)))
	list, err := flags.Open(nil)
	if err == nil {
		defer list.Close()
		for range list.All() {
			continue
		}
		err = list.Err()
	}
	if err != nil {
		notes.WriteString(err.Error())
	}
	return notes.String()
}

func TestMessagesNameTheFileAndTheFlag(t *testing.T) {
	assert.Contains(t, told(t, "a.csv", "Old,New\na.de,b.de\n"), `a.csv: it is not clear which column holds the names; choose one with --column: 1 "Old", 2 "New"`)
	assert.Regexp(t, "a.txt:2: byte 0xFC .*--encoding", told(t, "a.txt", "a\ngr\xFCn\n"))
	assert.Contains(t, told(t, "a.txt", "grün\n", "--encoding", "windows-1252"), "looks like UTF-8")
	assert.Contains(t, told(t, "a.csv", ""), "a.csv holds no names")
}

func TestHosts(t *testing.T) {
	for _, name := range strings.Fields("www.smør.example WWW2.hus.co.uk. ns1.hus.example shop.smør.example shop.xn--smr-1na.example") {
		assert.True(t, looksLikeHost(name), name)
	}
	for _, name := range strings.Fields("www www.example www.example. mail.co.uk hus.zone.example shop.公司.cn smør.bær.example") {
		assert.False(t, looksLikeHost(name), name)
	}
	notes := told(t, "a.txt", strings.Repeat("www.hus.example\n", 50))
	assert.Equal(t, maxHostWarnings, strings.Count(notes, "probably not the registered one"))
}

func TestProgressShowsOnlyForLongBatches(t *testing.T) {
	var screen strings.Builder
	p := &progress{read: 60, size: 100, screen: &screen, began: time.Now().Add(time.Hour)}
	p.update(10)
	assert.Empty(t, screen.String())

	p.began, p.outputInTheWay = time.Now().Add(-time.Hour), true
	p.update(10)
	assert.Empty(t, screen.String())

	p.outputInTheWay = false
	p.update(10)
	assert.Contains(t, screen.String(), "50%")
}
