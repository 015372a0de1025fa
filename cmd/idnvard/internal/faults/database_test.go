//go:build linux

package faults

import (
	"errors"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
)

func health(s *servertest.Server) int {
	status, _ := s.Get("/healthz")
	return status
}

// TestPostgreSQLFaults keeps the same sessions busy through every fault.
func TestPostgreSQLFaults(t *testing.T) {
	pg := newCluster(t)
	site := germanSite(t, pg.dsn())
	s := spawn(site)
	st, reader := newStream(s), s.Login("b")
	st.start(s)
	readable := func() bool { return reader.Send(servertest.Frame("host-info ns1.dns.invalid")).Code == epp.Success }

	for i := range rounds(2) {
		st.await(20, epp.Success)
		pg.stop([]string{"fast", "immediate"}[i%2])
		st.await(8, epp.CommandFailed)
		assert.NotContains(t, reader.Must(epp.CommandFailed, "check frei.example").XML, "127.0.0.1")
		assert.Equal(t, http.StatusServiceUnavailable, health(s))
		pg.start()
		site.Until("the server is healthy", func() bool { return health(s) == http.StatusOK })
	}
	st.await(20, epp.Success)

	// A read-only database, as a standby is.
	pg.stop("fast")
	pg.start("default_transaction_read_only=on")
	s.Await("read-only transaction")
	site.Until("reads work", readable)
	reader.Must(epp.CommandFailed, "create frei.example")
	pg.stop("fast")
	pg.start()
	st.await(20, epp.Success)

	// A full disk, as PostgreSQL reports it, at a command's last insert.
	site.Exec(`CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
		CREATE TRIGGER no_space BEFORE INSERT ON idnvard_delegations EXECUTE FUNCTION no_space()`)
	s.Await("disk_full")
	st.await(8, epp.CommandFailed)
	site.Until("reads work", readable)
	site.Exec("DROP FUNCTION no_space CASCADE")
	st.await(20, epp.Success)

	st.stop()
	st.verify()
}

// TestSQLiteFullDisk limits the size of the server's files, so that a write fails
// part of the way, as it does on a full disk.
func TestSQLiteFullDisk(t *testing.T) {
	site := germanSite(t, servertest.SQLite(t))
	s := spawn(site)
	var unlimited unix.Rlimit
	require.NoError(t, unix.Getrlimit(unix.RLIMIT_FSIZE, &unlimited))
	limit := func(bytes uint64) {
		require.NoError(t, unix.Prlimit(s.Command.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: bytes, Max: unlimited.Max}, nil))
	}
	st, reader := newStream(s), s.Login("b")
	st.start(s)
	for i := range rounds(3) {
		st.await(10, epp.Success)
		limit(uint64(50_000 + i*7_001%50_000))
		st.await(10, epp.CommandFailed)
		reader.Must(epp.Success, "check frei.example")
		limit(unlimited.Cur)
	}
	st.await(10, epp.Success)
	limit(50_000)
	st.await(10, epp.CommandFailed)
	s.Stop()
	st.stop()
	st.verify()
}

func TestSQLiteReadOnly(t *testing.T) {
	// Root can write to any file, so the server runs as somebody else.
	owner := unprivileged(t)
	dir := ownedDir(t, owner)
	site := servertest.NewSite(t, filepath.Join(dir, "registry.db"))
	site.Dir = dir
	site.AddZone("example.toml", servertest.German)
	s := spawn(site)
	st := newStream(s)
	st.start(s)
	st.await(10, epp.Success)
	st.stop()
	s.Stop()
	before := site.Operate("export")

	require.NoError(t, os.Chmod(filepath.Dir(program), 0o755))
	require.NoError(t, os.Chmod(site.DSN, 0o444))
	command := exec.Command(program)
	command.SysProcAttr = &syscall.SysProcAttr{Credential: owner}
	s = site.Spawn(command)
	c := s.Login("a")
	c.Must(epp.Success, "info grüße-1.example")
	for _, write := range []string{"create frei.example", "delete grüße-1.example", "host ns2.dns.invalid"} {
		c.Must(epp.CommandFailed, write)
	}
	s.Await("is read-only for this user")
	s.Stop()

	files, err := filepath.Glob(site.DSN + "*")
	require.NoError(t, err)
	for _, file := range files {
		require.NoError(t, os.Chmod(file, 0o600))
	}
	assert.Equal(t, before, site.Operate("export"))
	st.verify()
}

func TestSQLiteSaysWhyItCannotStart(t *testing.T) {
	owner := unprivileged(t)
	dir := ownedDir(t, owner)
	site := servertest.NewSite(t, filepath.Join(dir, "registry.db"))
	require.NoError(t, errors.Join(os.Chmod(filepath.Dir(program), 0o755), os.Chmod(site.DSN, 0o666)))
	failure := func(script string) string {
		command := exec.Command("sh", "-c", script+`exec "$0" registrar list --db "$1"`, program, site.DSN)
		command.SysProcAttr = &syscall.SysProcAttr{Credential: owner}
		output, err := command.CombinedOutput()
		require.Error(t, err)
		return string(output)
	}
	require.NoError(t, os.Chmod(dir, 0o555))
	assert.Contains(t, failure(""), "its folder is read-only")
	require.NoError(t, os.Chmod(dir, 0o755))
	assert.Contains(t, failure("ulimit -f 1; "), "the disk is probably full")
}

func TestADatabaseThatTakesNoConnection(t *testing.T) {
	for name, closes := range map[string]bool{"it closes each": true, "it stays silent": false} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			listener, err := net.Listen("tcp", "127.0.0.1:0")
			require.NoError(t, err)
			defer listener.Close()
			go func() {
				for closes {
					conn, err := listener.Accept()
					if err != nil {
						return
					}
					conn.Close()
				}
			}()
			site := &servertest.Site{TB: t, Dir: t.TempDir(), DSN: "postgres://test@" + listener.Addr().String() + "/test"}
			site.AddZone("example.toml", servertest.German)
			o := site.Try("", "serve", "--listen", "127.0.0.1:0")
			assert.Equal(t, 2, o.Status)
			assert.Contains(t, o.Stderr, "waiting for the database")
			assert.Contains(t, o.Stderr, "has not taken a connection in 10s")
		})
	}
}
