//go:build linux

package faults

import (
	"fmt"
	"iter"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
)

var (
	// program is built without the race detector, whose memory no cap could hold.
	program string
	soak    time.Duration
)

func TestMain(m *testing.M) {
	status, err := run(m)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		status = 1
	}
	os.Exit(status)
}

func run(m *testing.M) (status int, err error) {
	if text := os.Getenv("IDNVAR_SOAK"); text != "" {
		if soak, err = time.ParseDuration(text); err != nil {
			return 0, fmt.Errorf("IDNVAR_SOAK: %w", err)
		}
	}
	dir, err := os.MkdirTemp("", "idnvard")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	program = filepath.Join(dir, "idnvard")
	if output, err := exec.Command("go", "build", "-buildvcs=false", "-o", program, "../..").CombinedOutput(); err != nil {
		return 0, fmt.Errorf("%w: %s", err, output)
	}
	return m.Run(), nil
}

// rounds counts to least, and on for as long as the soak lasts.
func rounds(least int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, start := 0, time.Now(); i < least || time.Since(start) < soak; i++ {
			if !yield(i) {
				return
			}
		}
	}
}

func germanSite(t *testing.T, dsn string) *servertest.Site {
	return servertest.NewSite(t, dsn, servertest.German)
}

func spawn(site *servertest.Site, flags ...string) *servertest.Server {
	site.Helper()
	return site.Spawn(exec.Command(program), flags...)
}
