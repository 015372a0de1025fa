package servertest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/internal/corpus"
)

// A Validator gathers a test's frames, so that one xmllint can validate them all.
type Validator struct {
	mu     sync.Mutex
	frames map[string]bool
}

var validators sync.Map // by testing.TB

// ValidatorOf returns the validator that runs when the test ends. Without the
// corpus or xmllint it does nothing; the test of the schema then skips, and says so.
func ValidatorOf(tb testing.TB) *Validator {
	stored, known := validators.LoadOrStore(tb, &Validator{frames: make(map[string]bool)})
	v := stored.(*Validator)
	if known {
		return v
	}
	tb.Cleanup(func() {
		validators.Delete(tb)
		if _, err := exec.LookPath("xmllint"); err != nil || os.Getenv("IDNVAR_CORPUS") == "" {
			return
		}
		var frames []string
		for frame := range v.frames {
			frames = append(frames, frame)
		}
		for batch := range slices.Chunk(frames, 2000) {
			for frame, complaint := range Invalid(tb, batch...) {
				tb.Errorf("%s\n%.2000s", complaint, frame)
			}
		}
	})
	return v
}

var serverID = regexp.MustCompile(`<svTRID>[A-Z2-7]{26}<`)

// Add notes a frame that must be valid. Frames that differ only in a well-formed
// svTRID count as one.
func (v *Validator) Add(frame []byte) {
	frame = serverID.ReplaceAll(frame, []byte("<svTRID>placeholder<"))
	v.mu.Lock()
	defer v.mu.Unlock()
	v.frames[string(frame)] = true
}

// Invalid returns xmllint's complaint about each frame that the schemas refuse: EPP's,
// those of the dialects, and ours. It skips the test if it cannot run.
func Invalid(tb testing.TB, frames ...string) map[string]string {
	tb.Helper()
	all := string(corpus.Read(tb, "xsd", "all.xsd"))
	if _, err := exec.LookPath("xmllint"); err != nil {
		tb.Skip("xmllint is not installed")
	}
	dir, err := os.MkdirTemp("", "frames")
	require.NoError(tb, err)
	defer os.RemoveAll(dir)
	for _, folder := range []string{"xsd", "xsd-deployed"} {
		require.NoError(tb, os.CopyFS(filepath.Join(dir, folder), os.DirFS(corpus.Path(tb, folder))))
	}

	// Our schema takes the place of the other one for its namespace.
	require.Contains(tb, all, "idnmap-idn-1.0.xsd")
	files := map[string]string{"xsd/ours.xsd": eppext.Schema, "xsd/all.xsd": strings.Replace(all, "idnmap-idn-1.0.xsd", "ours.xsd", 1)}
	lint := exec.Command("xmllint", "--noout", "--nonet", "--schema", "xsd-deployed/all.xsd")
	for i, frame := range frames {
		files[strconv.Itoa(i)] = frame
		lint.Args = append(lint.Args, strconv.Itoa(i))
	}
	for name, content := range files {
		require.NoError(tb, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	lint.Dir = dir
	output, _ := lint.CombinedOutput() // a frame is valid only if the output says so

	verdicts := make(map[string]bool)
	for line := range strings.Lines(string(output)) {
		verdicts[line] = true
	}
	complaints := make(map[string]string)
	for i, frame := range frames {
		if !verdicts[fmt.Sprintln(i, "validates")] {
			complaints[frame] = "xmllint: " + regexp.MustCompile(fmt.Sprintf(`(?m)^(%d|\S+\.xsd):.*`, i)).FindString(string(output))
		}
	}
	return complaints
}
