//go:build linux

package faults

import (
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/server"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

func TestKill(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := germanSite(t, dsn)
		s := spawn(site)
		st := newStream(s)
		for i := range rounds(4) {
			st.start(s)
			st.await(10+i*7%23, epp.Success)
			require.NoError(t, s.Command.Process.Signal(syscall.SIGKILL))
			s.Wait()
			st.stop()
			s = spawn(site)
		}
		st.verify()
		assert.Zero(t, st.codes[epp.CommandFailed])
	})
}

func TestDrain(t *testing.T) {
	site := germanSite(t, servertest.SQLite(t))
	s := spawn(site)
	busy, idle := s.Login("a"), s.Login("b")

	// Holding the database's write lock keeps a command in progress.
	store, err := sqlstore.Open(t.Context(), site.DSN)
	require.NoError(t, err)
	defer store.Close()
	lock, err := store.DB().BeginTx(t.Context(), nil)
	require.NoError(t, err)
	require.NoError(t, epp.WriteFrame(busy, servertest.Frame("create grüße.example")))
	site.Until("the command has begun", func() bool { return s.Metric("idnvard_commands_in_progress") == 1 })

	require.NoError(t, s.Command.Process.Signal(syscall.SIGTERM))
	idle.RequireClosed()
	status, body := s.Get("/healthz")
	assert.Equal(t, "503 draining\n", fmt.Sprint(status, " ", body))
	require.NoError(t, lock.Rollback())
	assert.Equal(t, epp.Success, busy.Send(nil).Code)
	busy.RequireClosed()
	assert.Zero(t, s.Wait())
}

func TestReload(t *testing.T) {
	site := servertest.NewSite(t, servertest.SQLite(t), "format = 1\nname = \"example\"\ntables = [\"table.toml\"]\n")
	table := func(rest string) { site.Write("table.toml", "format = 1\nlanguage = \"fr\"\nversion = \"1\"\n"+rest) }
	table(`repertoire = ["a..z"]`)
	writeCertificate(site)
	s := spawn(site, "--cert", filepath.Join(site.Dir, "cert.pem"), "--key", filepath.Join(site.Dir, "key.pem"))
	reloads := 0
	reload := func() {
		reloads++
		require.NoError(t, s.Command.Process.Signal(syscall.SIGHUP))
		site.Until("the reload has ended", func() bool {
			return strings.Count(s.Log(), "reloaded")+strings.Count(s.Log(), "reload failed") == reloads
		})
	}
	a, b := s.Login("a"), s.Login("b")
	a.Must(epp.ValuePolicyError, "create café.example")
	a.Must(epp.Success, "create cafe.example")

	table(`repertoire = ["a..z", "é"]`)
	renewed := writeCertificate(site)
	reload()
	b.Must(epp.Success, "create café.example")
	assert.True(t, renewed.Equal(s.Connect().ConnectionState().PeerCertificates[0]))

	table(`repertoire = [`)
	reload()
	assert.Contains(t, s.Log(), "table.toml")
	assert.EqualValues(t, 1, s.Metric(`idnvard_reloads_total{result="failed"}`))
	a.Must(epp.Success, "create thé.example")

	// A new equivalence changes the keys.
	table("repertoire = [\"a..z\", \"é\"]\nequivalent = [[\"e\", \"é\"]]")
	reload()
	assert.Contains(t, s.Log(), "the new tables need a reindex")
	assert.EqualValues(t, 2, s.Metric(`idnvard_reloads_total{result="failed"}`))
	assert.Contains(t, b.Must(epp.Success, "check the.example").XML, `avail="1"`)
	assert.Equal(t, http.StatusOK, health(s))
	o := site.Try("", "reindex")
	assert.Equal(t, 1, o.Status)
	assert.Regexp(t, `conflict:\n +cafe.example .*registrar-a.*\n +xn--caf-dma.example .*registrar-b`, o.Stdout)
	b.Must(epp.ValuePolicyError, "create the.example")
	b.Must(epp.Success, "info café.example")

	// Tables that have been replaced do not come back so, though the certificate does.
	table(`repertoire = ["a..z", "é"]`)
	renewed = writeCertificate(site)
	reload()
	assert.Contains(t, s.Log(), "have been replaced")
	b.Must(epp.ValuePolicyError, "create the.example")
	assert.True(t, renewed.Equal(s.Connect().ConnectionState().PeerCertificates[0]))
}

func TestHangupAfterAChangeElsewhere(t *testing.T) {
	dsn, two := servertest.SQLite(t), strings.Replace(servertest.German, "example", "two", 1)
	joined := servertest.German + "[[variant_zone]]\nname = \"two\"\n"
	site := servertest.NewSite(t, dsn, servertest.German, two)
	s := spawn(site)
	servertest.NewSite(t, dsn, joined).Operate("reindex")

	require.NoError(t, s.Command.Process.Signal(syscall.SIGHUP))
	s.Await("reloaded, except")
	assert.Contains(t, s.Log(), "the files still do not have the tables that are in force")
	assert.NotContains(t, s.Log(), "the new tables need a reindex", "which would undo the change")

	site.Write(filepath.Base(site.Zones[0]), joined)
	s.Await("leave this one out at the next start")
	site.Write(filepath.Base(site.Zones[0]), "withheld = [\"nic\"]\n"+joined)
	require.NoError(t, s.Command.Process.Signal(syscall.SIGHUP))
	s.Await("msg=reloaded")
	s.Login("a").Must(epp.ValuePolicyError, "create nic.two")
}

func writeCertificate(site *servertest.Site) *x509.Certificate {
	c, err := server.SelfSigned(time.Now())
	require.NoError(site, err)
	key, err := x509.MarshalPKCS8PrivateKey(c.PrivateKey)
	require.NoError(site, err)
	site.Write("cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: c.Leaf.Raw})))
	site.Write("key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
	return c.Leaf
}

// race sends each session its command at the same moment.
func race(t *testing.T, sessions []*servertest.Session, command func(i int) string) []epp.Code {
	codes := make([]epp.Code, len(sessions))
	var racing sync.WaitGroup
	for i, c := range sessions {
		racing.Go(func() {
			r, err := c.Try(servertest.Frame(command(i)))
			assert.NoError(t, err)
			assert.NotEqual(t, epp.CommandFailed, r.Code, command(i))
			codes[i] = r.Code
		})
	}
	racing.Wait()
	return codes
}

func TestTwoServersOneHolder(t *testing.T) {
	site := germanSite(t, pgtest.DSN(t))
	var sessions []*servertest.Session
	for _, s := range []*servertest.Server{spawn(site), spawn(site)} {
		for _, letter := range []string{"a", "b", "c", "a", "b", "c"} {
			sessions = append(sessions, s.Login(letter))
		}
	}
	spellings := []string{"grüße", "gruesse", "grüsse", "grueße", "GRUESSE"}
	for round := range rounds(30) {
		codes := race(t, sessions, func(i int) string {
			return fmt.Sprintf("create %s-%d.example holder-%d", spellings[(i+round)%len(spellings)], round, i)
		})
		winners := 0
		for _, code := range codes {
			if code == epp.Success {
				winners++
			}
		}
		require.Equal(t, 1, winners, "round %d: %v", round, codes)
	}
	assert.Empty(t, site.Operate("reindex"), "no two domains are related")
}

// TestTwoServersKeepGroupsWhole races a transfer against all that could change
// the group that it moves.
func TestTwoServersKeepGroupsWhole(t *testing.T) {
	site := germanSite(t, pgtest.DSN(t))
	one, two := spawn(site), spawn(site)
	sessions := []*servertest.Session{one.Login("b"), two.Login("a"), two.Login("a"), one.Login("a"), two.Login("a"), two.Login("c")}
	a := sessions[1]
	for round := range rounds(20) {
		numbered := strings.NewReplacer("#", fmt.Sprintf("-%d.example", round)).Replace
		a.Must(epp.Success, numbered("create grüße# holder-1"))
		a.Must(epp.Success, numbered("create grüsse# holder-1"))
		commands := []string{
			"request grüße# placeholder-auth", "create grueße# holder-1", "registrant grüsse# holder-2",
			"promote grüße# gruesse#", "host ns1.gruesse# 192.0.2.1", "request grüsse# placeholder-auth",
		}
		codes := race(t, sessions, func(i int) string { return numbered(commands[i]) })
		require.ElementsMatch(t, []epp.Code{epp.ActionPending, epp.ObjectPendingTransfer}, []epp.Code{codes[0], codes[5]})
		a.Must(epp.Success, numbered("approve grüße#"))

		gaining := map[bool]int{true: 0, false: 5}[codes[0] == epp.ActionPending]
		holders := make(map[string]bool)
		for _, name := range []string{"grüße#", "grüsse#", "gruesse#", "grueße#"} {
			if r := sessions[gaining].Send(servertest.Frame(numbered("info " + name))); r.Code == epp.Success {
				data := r.Root.Child("response").Child("resData").Child("domain:infData")
				holders[data.Child("clID").Token()+" "+data.Child("registrant").Token()] = true
			}
		}
		require.Len(t, holders, 1, "round %d: %v", round, codes)
		if codes[4] == epp.Success {
			sessions[gaining].Must(epp.Success, numbered("host-delete ns1.gruesse#"))
		}
	}
	assert.NotContains(t, site.Operate("reindex"), "conflict")
}

func TestServersStartTogether(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := &servertest.Site{TB: t, DSN: dsn}
		var starting sync.WaitGroup
		for i := range 4 {
			starting.Go(func() { assert.Zero(t, site.Try(servertest.Password, "registrar", "add", fmt.Sprint("registrar-", i))) })
		}
		starting.Wait()
	})
}
