// Package servertest runs idnvard for tests, on loopback, and talks to it.
package servertest

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/crypto/bcrypt"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// Password is that of each of a site's registrars.
const Password = "placeholder-pw"

// German is the file of a zone "example" with the built-in German table.
const German = "format = 1\nname = \"example\"\ntables = [\"de\"]\n"

// A Site is a folder of zone files, and a database with the accounts registrar-a,
// registrar-b and registrar-c.
type Site struct {
	testing.TB
	Dir, DSN string
	Zones    []string // paths
}

// SQLite returns the name of a new database.
func SQLite(tb testing.TB) string { return filepath.Join(tb.TempDir(), "registry.db") }

// EachDatabase runs a test on a new SQLite database and on a new PostgreSQL schema.
func EachDatabase(t *testing.T, test func(t *testing.T, dsn string)) {
	t.Run("sqlite", func(t *testing.T) { test(t, SQLite(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, pgtest.DSN(t)) })
}

// NewSite makes a site that has one zone for each text.
func NewSite(tb testing.TB, dsn string, zones ...string) *Site {
	tb.Helper()
	s := &Site{TB: tb, Dir: tb.TempDir(), DSN: dsn}
	for _, zone := range zones {
		s.AddZone(registry.NewID()+".toml", zone)
	}
	r, err := registry.Open(tb.Context(), dsn, nil, registry.DefaultOptions)
	require.NoError(tb, err)
	require.NoError(tb, r.Close())

	// The cheapest hash, since tests log in thousands of times.
	hash, err := bcrypt.GenerateFromPassword([]byte(Password), bcrypt.MinCost)
	require.NoError(tb, err)
	for _, id := range []string{"registrar-a", "registrar-b", "registrar-c"} {
		s.Exec("INSERT INTO idnvard_registrars VALUES ($1, $2, '[]', FALSE) ON CONFLICT DO NOTHING", id, string(hash))
	}
	return s
}

// Exec runs a statement on the database.
func (s *Site) Exec(statement string, args ...any) {
	s.Helper()
	store, err := sqlstore.Open(s.Context(), s.DSN)
	require.NoError(s, err)
	defer store.Close()
	_, err = store.DB().ExecContext(s.Context(), statement, args...)
	require.NoError(s, err)
}

// Write makes a file in the site's folder, and returns its path.
func (s *Site) Write(name, content string) string {
	s.Helper()
	path := filepath.Join(s.Dir, name)
	require.NoError(s, os.WriteFile(path, []byte(content), 0o644))
	return path
}

// AddZone writes a zone file that every command is then given.
func (s *Site) AddZone(name, content string) { s.Zones = append(s.Zones, s.Write(name, content)) }

// args adds the database to a command line, and the zones unless it names its own.
func (s *Site) args(args ...string) []string {
	args = append(args, "--db", s.DSN)
	if !strings.Contains(strings.Join(args, " "), "--zone") {
		for _, zone := range s.Zones {
			args = append(args, "--zone", zone)
		}
	}
	return args
}

// An Outcome is what an operator's command did.
type Outcome struct {
	Status         int
	Stdout, Stderr string
}

// Try runs an operator's command.
func (s *Site) Try(stdin string, args ...string) Outcome {
	var stdout, stderr bytes.Buffer
	status := cli.Run(s.Context(), s.args(args...), strings.NewReader(stdin), &stdout, &stderr)
	return Outcome{status, stdout.String(), stderr.String()}
}

// Operate runs an operator's command that must succeed, and returns its output.
func (s *Site) Operate(args ...string) string {
	s.Helper()
	o := s.Try("", args...)
	require.Zero(s, o.Status, "%v: %+v", args, o)
	return o.Stdout
}
