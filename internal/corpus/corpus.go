// Package corpus gives tests the real tables and expected results in the folder
// that IDNVAR_CORPUS names. The corpus is not part of the repository.
package corpus

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
)

// Path returns the path of a file or folder in the corpus. It skips the test
// when there is no corpus.
func Path(tb testing.TB, elem ...string) string {
	tb.Helper()
	root := os.Getenv("IDNVAR_CORPUS")
	if root == "" {
		tb.Skip("IDNVAR_CORPUS does not name the corpus of real tables")
	}
	return filepath.Join(append([]string{root}, elem...)...)
}

// Glob returns the paths that match a pattern, and fails the test if none does.
func Glob(tb testing.TB, pattern string) []string {
	tb.Helper()
	paths, err := filepath.Glob(Path(tb, pattern))
	if err != nil || len(paths) == 0 {
		tb.Fatalf("the corpus has no %s (%v)", pattern, err)
	}
	return paths
}

// Read returns the content of a file in the corpus.
func Read(tb testing.TB, elem ...string) []byte {
	tb.Helper()
	data, err := os.ReadFile(Path(tb, elem...))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// Cases decodes a file that holds one JSON object a line, and fails the test if
// it holds none.
func Cases[T any](tb testing.TB, elem ...string) []T {
	tb.Helper()
	var cases []T
	for line := range bytes.Lines(Read(tb, elem...)) {
		var c T
		if err := json.Unmarshal(line, &c); err != nil {
			tb.Fatalf("%s:%d: %v", filepath.Join(elem...), len(cases)+1, err)
		}
		cases = append(cases, c)
	}
	if len(cases) == 0 {
		tb.Fatalf("%s holds no cases", filepath.Join(elem...))
	}
	return cases
}
