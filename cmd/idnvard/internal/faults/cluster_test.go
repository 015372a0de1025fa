//go:build linux

package faults

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"
)

// A cluster is a PostgreSQL server of the test's own, which it is free to break.
type cluster struct {
	*testing.T
	bin, dir string
	port     int
	owner    *syscall.Credential // nil for the test's own user
}

func newCluster(t *testing.T) *cluster {
	initdb, err := exec.LookPath("initdb")
	if debian, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb"); err != nil && len(debian) > 0 {
		initdb = debian[len(debian)-1]
	} else if err != nil {
		t.Skip("PostgreSQL's initdb is not installed")
	}
	c := &cluster{T: t, bin: filepath.Dir(initdb), owner: unprivileged(t)}
	c.dir = ownedDir(t, c.owner)

	free, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	c.port = free.Addr().(*net.TCPAddr).Port
	require.NoError(t, free.Close())

	c.run("initdb", "--auth=trust", "--username=test", "--encoding=UTF8", "--no-locale", "--no-sync")
	c.start()
	t.Cleanup(func() { _ = c.command("pg_ctl", "stop", "--mode=immediate").Run() }) // it may be down already
	return c
}

// unprivileged returns a user for what root must not do, or nil if this is not root.
func unprivileged(t *testing.T) *syscall.Credential {
	if os.Geteuid() != 0 {
		return nil
	}
	nobody, err := user.Lookup("nobody")
	require.NoError(t, err)
	uid, uidErr := strconv.Atoi(nobody.Uid)
	gid, gidErr := strconv.Atoi(nobody.Gid)
	require.NoError(t, uidErr)
	require.NoError(t, gidErr)
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
}

// ownedDir is t.TempDir for another user, who could not reach that one.
func ownedDir(t *testing.T, owner *syscall.Credential) string {
	dir, err := os.MkdirTemp("", "idnvard")
	require.NoError(t, err)
	t.Cleanup(func() { os.RemoveAll(dir) })
	if owner != nil {
		require.NoError(t, os.Chown(dir, int(owner.Uid), int(owner.Gid)))
	}
	return dir
}

func (c *cluster) dsn() string {
	return fmt.Sprintf("postgres://test@127.0.0.1:%d/postgres?sslmode=disable", c.port)
}

func (c *cluster) command(name string, args ...string) *exec.Cmd {
	command := exec.Command(filepath.Join(c.bin, name), append(args, "--pgdata", filepath.Join(c.dir, "data"))...)
	command.Dir, command.SysProcAttr = c.dir, &syscall.SysProcAttr{Credential: c.owner}
	return command
}

func (c *cluster) run(name string, args ...string) {
	c.Helper()
	output, err := c.command(name, args...).CombinedOutput()
	require.NoError(c, err, "%s", output)
}

func (c *cluster) start(settings ...string) {
	c.Helper()
	options := fmt.Sprintf("-p %d -c listen_addresses=127.0.0.1 -c unix_socket_directories=", c.port)
	for _, setting := range settings {
		options += " -c " + setting
	}
	c.run("pg_ctl", "start", "--log", filepath.Join(c.dir, "log"), "--options", options)
}

// stop takes "fast" for a shutdown, and "immediate" for a crash.
func (c *cluster) stop(mode string) { c.run("pg_ctl", "stop", "--mode", mode) }
