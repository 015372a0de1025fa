// Package release builds the programs of a release, for tests that compare with them.
package release

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// A Commit is a release.
type Commit string

// The releases.
const (
	First  Commit = "b6009dd"
	Second Commit = "679ea50"
)

// Build returns the path of the release's idnvar or idnvard. It skips the test if the
// repository's history does not have the release.
func (commit Commit) Build(tb testing.TB, command string) string {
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
		output, err = run(output, "git", "archive", "--output", filepath.Join(dir, "release.tar"), string(commit))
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
