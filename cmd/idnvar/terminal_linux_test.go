package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
)

// onTerminal returns what a command shows on a terminal of some width.
func onTerminal(t *testing.T, cmd *exec.Cmd, width uint16) string {
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		t.Skipf("no pseudo-terminal: %v", err)
	}
	defer screen.Close()
	ioctl := func(request uintptr, argument unsafe.Pointer) {
		_, _, errno := syscall.Syscall(syscall.SYS_IOCTL, screen.Fd(), request, uintptr(argument))
		require.Zero(t, errno)
	}
	var unlocked, number uint32
	ioctl(syscall.TIOCSPTLCK, unsafe.Pointer(&unlocked))
	ioctl(syscall.TIOCGPTN, unsafe.Pointer(&number))
	ioctl(syscall.TIOCSWINSZ, unsafe.Pointer(&[4]uint16{24, width}))
	line, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
	require.NoError(t, err)
	cmd.Stdout, cmd.Env = line, append(os.Environ(), "TERM=xterm", "NO_COLOR=1")
	require.NoError(t, cmd.Start())
	require.NoError(t, line.Close())
	shown, _ := io.ReadAll(screen) // it ends in EIO
	_ = cmd.Wait()
	return strings.ReplaceAll(string(shown), "\r", "")
}

func TestNoWordIsBrokenOnATerminal(t *testing.T) {
	const width = 60
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("f", []byte("format = 1\nrepertoire = ['a..z', 'İ']"), 0o600))
	for _, args := range []string{
		"normalize Straße.example", "validate --lang de grün.example œuf", "variants --lang fr --limit 3 café œß",
		"explain --lang de grüße", "explain --lang de grün grun", "collisions --lang de grün gruen", "table lint f",
	} {
		piped, _ := exec.Command("idnvar", strings.Fields(args)...).Output()
		require.Regexp(t, fmt.Sprintf(".{%d}", width+1), string(piped))
		shown := onTerminal(t, exec.Command("idnvar", strings.Fields(args)...), width)
		assert.Equal(t, strings.Fields(string(piped)), strings.Fields(shown), args)
		for line := range strings.SplitSeq(shown, "\n") {
			assert.LessOrEqual(t, term.Width(line), width, "%s: %s", args, line)
		}
	}
}
