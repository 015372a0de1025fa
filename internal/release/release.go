// Package release builds the programs of the first release, for tests that compare with them.
package release

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const commit = "b6009dd"

// Build returns the path of the release's idnvar or idnvard. It skips the test if the
// repository's history does not have the release.
func Build(tb testing.TB, command string) string {
	tb.Helper()
	run := func(dir, program string, args ...string) (string, error) {
		cmd := exec.CommandContext(tb.Context(), program, args...)
		cmd.Dir = dir
		output, err := cmd.CombinedOutput()
		return strings.TrimSpace(string(output)), err
	}
	dir := tb.TempDir()
	output, err := run(".", "git", "rev-parse", "--show-toplevel")
	if err == nil {
		output, err = run(output, "git", "archive", "--output", filepath.Join(dir, "release.tar"), commit)
	}
	if err != nil {
		tb.Skipf("the repository's history does not have the release, %s: %v: %s", commit, err, output)
	}
	output, err = run(dir, "tar", "-xf", "release.tar")
	require.NoError(tb, err, output)
	output, err = run(dir, "go", "build", "-buildvcs=false", "-o", "released", "./cmd/"+command)
	require.NoError(tb, err, output)
	return filepath.Join(dir, "released")
}
