package pgtest

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"
)

// Bouncer starts PgBouncer in transaction mode before the database and schema of
// dsn, and returns a plain URL for it. Its settings are the defaults, and then the
// lines given. Bouncer skips the test when the program is absent.
func Bouncer(tb testing.TB, dsn string, settings ...string) string {
	tb.Helper()
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		if program, err = exec.LookPath("/usr/sbin/pgbouncer"); err != nil {
			tb.Skip("pgbouncer is not installed")
		}
	}
	c, err := pgx.ParseConfig(dsn)
	require.NoError(tb, err)
	target := fmt.Sprintf("host=%s port=%d dbname=%s user=%s", c.Host, c.Port, c.Database, c.User)
	if c.Password != "" {
		target += " password='" + strings.ReplaceAll(c.Password, "'", "''") + "'"
	}
	if path := Path(tb, dsn); path != "" {
		target += " connect_query='SET search_path = " + path + "'"
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(tb, err)
	address := listener.Addr().(*net.TCPAddr)
	require.NoError(tb, listener.Close())

	if os.Geteuid() == 0 { // it does not run as root
		settings = append(settings, "user = nobody")
	}
	file := filepath.Join(tb.TempDir(), "pgbouncer.ini")
	require.NoError(tb, os.WriteFile(file, fmt.Appendf(nil, `[databases]
pooled = %s
[pgbouncer]
pool_mode = transaction
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
auth_type = any
%s
`, target, address.Port, strings.Join(settings, "\n")), 0o600))

	var log strings.Builder
	command := exec.Command(program, file)
	command.Stderr = &log
	require.NoError(tb, command.Start())
	tb.Cleanup(func() {
		_ = command.Process.Kill()
		_ = command.Wait()
		if text := log.String(); tb.Failed() {
			tb.Log("the end of PgBouncer's log:", text[max(0, len(text)-1000):])
		}
	})
	require.Eventually(tb, func() bool {
		conn, err := net.Dial("tcp", address.String())
		return err == nil && conn.Close() == nil
	}, 30*time.Second, 10*time.Millisecond, "PgBouncer does not listen")
	return fmt.Sprintf("postgres://anybody@%s/pooled?sslmode=disable", address)
}
