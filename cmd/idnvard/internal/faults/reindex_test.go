//go:build linux

package faults

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// An edition of the zone's tables has some of two edits.
type edition int

const (
	// grave makes è a variant of e, in place of é. Neither's keys suit the other, so a
	// reindex makes two passes.
	grave edition = 1 << iota
	// umlaut makes u a variant of ü in German as it is in French, which keeps the keys.
	umlaut
	editions
)

func (e edition) write(site *servertest.Site) {
	letter, blocked := "é", ""
	if e&grave != 0 {
		letter = "è"
	}
	if e&umlaut != 0 {
		blocked = `blocked = [["ü", "u"]]`
	}
	const head = "format = 1\nlanguage = %q\nrepertoire = [\"a..z\", \"0..9\", \"-\", \"ü\", %s]\n"
	site.Write("fr.toml", fmt.Sprintf(head+`blocked = [["ü", "u"], ["e", %q]]`, "fr", `"é", "è"`, letter))
	site.Write("de.toml", fmt.Sprintf(head+"equivalent = [[\"ß\", \"ss\"]]\n%s", "de", `"ß"`, blocked))
}

// rivals are pairs of labels, and the editions under which they are related.
var rivals = []struct {
	labels  [2]string
	related func(edition) bool
}{
	{[2]string{"maß", "mass"}, func(edition) bool { return true }},
	{[2]string{"café", "cafe"}, func(e edition) bool { return e&grave == 0 }},
	{[2]string{"mère", "mere"}, func(e edition) bool { return e&grave != 0 }},
	{[2]string{"füße", "fuße"}, func(e edition) bool { return e&umlaut != 0 }},
}

const seeded = 1000 // bundles, whose keys every pass changes

// A changingZone is a zone with two servers, whose tables a test changes.
type changingZone struct {
	*servertest.Site
	t       *testing.T
	store   *sqlstore.Store
	ledgers [editions]*policy.Ledger
	servers []*servertest.Server
	// editing keeps a race from spanning more than one change.
	editing sync.Mutex
	races   atomic.Int64
}

func newChangingZone(t *testing.T, dsn string) *changingZone {
	z := &changingZone{Site: servertest.NewSite(t, dsn, strings.Replace(servertest.German, `"de"`, `"de.toml", "fr.toml"`, 1)), t: t}
	var err error
	z.store, err = sqlstore.Open(t.Context(), dsn)
	require.NoError(t, err)
	t.Cleanup(func() { z.store.Close() })
	for e := editions - 1; e >= 0; e-- {
		e.write(z.Site)
		zone, err := policy.ReadZone(t.Context(), z.Zones[0])
		require.NoError(t, err)
		z.ledgers[e] = policy.NewLedger(zone, z.store)
	}
	require.Equal(t, z.ledgers[0].Zone().KeyerID(), z.ledgers[umlaut].Zone().KeyerID())
	var portfolio strings.Builder
	for i := range seeded {
		fmt.Fprintf(&portfolio, `{"domain": {"name": "éèü-%d.example", "registrar": "registrar-c"}}`+"\n", i)
	}
	z.Operate("import", z.Write("portfolio.jsonl", portfolio.String()))
	z.servers = []*servertest.Server{spawn(z.Site), spawn(z.Site)}
	return z
}

func (z *changingZone) state() policy.State {
	states, _, err := z.store.Gather(z.Context(), policy.Span{Zones: []charprep.Name{z.ledgers[0].Zone().Name()}})
	require.NoError(z, err)
	return states[0]
}

// inForce may be called from any goroutine.
func (z *changingZone) inForce() edition {
	for e := edition(0); ; e = (e + 1) % editions {
		if yes, err := z.ledgers[e].InForce(z.Context()); !assert.NoError(z, err) || yes {
			return e
		}
	}
}

// race has strangers on both servers ask for rival names, and for a variant of an old one.
func (z *changingZone) race(sessions []*servertest.Session) {
	z.editing.Lock()
	defer z.editing.Unlock()
	round, before := int(z.races.Add(1)), z.inForce()
	codes := race(z.t, sessions, func(i int) string {
		if i/2 < len(rivals) {
			return fmt.Sprintf("create %s-%d.example holder-%d", rivals[i/2].labels[(i+round)%2], round, i)
		}
		return fmt.Sprintf("create éèu-%d.example holder-%d", (round*37+i*500)%seeded, i)
	})
	after := z.inForce()
	for i, r := range rivals {
		pair := slices.Sorted(slices.Values(codes[2*i : 2*i+2]))
		one, both := []epp.Code{epp.Success, epp.ValuePolicyError}, []epp.Code{epp.Success, epp.Success}
		under := map[bool][]epp.Code{true: one, false: both}
		assert.Contains(z, [][]epp.Code{under[r.related(before)], under[r.related(after)]}, pair, "%v, round %d, editions %d and %d", r.labels, round, before, after)
	}
	assert.Equal(z, []epp.Code{epp.ValuePolicyError, epp.ValuePolicyError}, codes[2*len(rivals):], "round %d", round)
}

// reindex kills a run after it has been seen to take some steps, and reports whether it ended first.
func (z *changingZone) reindex(steps int) (ended bool) {
	var stderr bytes.Buffer
	run := exec.CommandContext(z.Context(), program, "reindex", "--db", z.DSN, "--zone", z.Zones[0])
	run.Stderr = &stderr
	last := z.state()
	require.NoError(z, run.Start())
	done := make(chan error, 1)
	go func() { done <- run.Wait() }()
	for ; steps > 0 && len(done) == 0; time.Sleep(2 * time.Millisecond) {
		if s := z.state(); s != last {
			last, steps = s, steps-1
		}
	}
	time.Sleep(rand.N(10 * time.Millisecond)) // so that it may be within a step
	_ = run.Process.Signal(syscall.SIGKILL)   // it may have ended
	err := <-done
	require.NotEqual(z, 2, run.ProcessState.ExitCode(), "%v: %s", err, &stderr)
	return run.ProcessState.Exited()
}

var commands = flag.Int("commands", 0, "go on racing and changing tables until this many commands have been sent to each kind of database")

func TestTablesChangeUnderRacesAndKills(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		z, random := newChangingZone(t, dsn), rand.New(rand.NewPCG(1, 1))
		sessions := make([]*servertest.Session, 2*len(rivals)+2)
		login := func(server int) {
			for i := server; i < len(sessions); i += 2 {
				sessions[i] = z.servers[server].Login([]string{"a", "b"}[server])
			}
		}
		login(0)
		login(1)
		var racing sync.WaitGroup
		var over atomic.Bool
		defer racing.Wait()
		defer over.Store(true)
		racing.Go(func() {
			for !over.Load() && !t.Failed() {
				if z.race(sessions); *commands == 0 {
					time.Sleep(20 * time.Millisecond)
				}
			}
		})

		// Where a kill falls is chance, so the changes go on until one has fallen within a pass.
		files, kills, midway, i := edition(0), 0, 0, 0
		sent := func() int { return int(z.races.Load()) * len(sessions) }
		for start := time.Now(); i < 5 || midway == 0 || sent() < *commands || time.Since(start) < soak; i++ {
			z.editing.Lock()
			for _, s := range z.servers {
				assert.Equal(t, http.StatusOK, health(s))
			}
			if victim := z.servers[1]; i%4 == 1 && z.inForce() == files {
				assert.NotContains(t, victim.Log(), "level=ERROR")
				assert.NoError(t, victim.Command.Process.Kill())
				victim.Wait()
				z.servers[1] = spawn(z.Site)
				login(1)
			}
			files ^= []edition{grave, umlaut}[i%2]
			files.write(z.Site)
			z.editing.Unlock()
			abandon := i%7 == 2
			for goOn := true; goOn && !z.reindex(1+random.IntN(12)); goOn = !abandon {
				if kills++; z.state().Next != "" {
					midway++
				}
			}
			races := z.races.Load()
			z.Until("there has been a whole race", func() bool { return z.races.Load() > races+1 || t.Failed() })
			require.True(t, abandon || z.inForce() == files)
			require.False(t, t.Failed())
		}
		t.Logf("%d racing commands, %d changes of tables, %d kills of a reindex, %d of them within a pass", sent(), i, kills, midway)
		z.Operate("verify")
		for _, s := range z.servers {
			assert.NotContains(t, s.Log(), "level=ERROR")
		}
		assert.NotZero(t, z.servers[0].Metric(`idnvard_automatic_reloads_total{result="ok"}`))
	})
}

func TestStartOnADatabaseThatIsAwayAndThenReadOnly(t *testing.T) {
	pg := newCluster(t)
	site := germanSite(t, pg.dsn())
	pg.stop("fast")
	var starting sync.WaitGroup
	starting.Go(func() {
		time.Sleep(500 * time.Millisecond)
		pg.start("default_transaction_read_only=on")
	})
	s := spawn(site)
	starting.Wait()
	s.Await("cannot put the zone's tables in force yet")
	s.Login("a").Must(epp.Success, "check frei.example")
	pg.stop("fast")
	pg.start()
	s.Await("tables are now in force")

	pg.stop("fast")
	site.Write(strings.TrimPrefix(site.Zones[0], site.Dir), servertest.German+`conflicts = "block"`)
	require.NoError(t, s.Command.Process.Signal(syscall.SIGHUP))
	s.Await("reloaded, except")
	pg.start()
	site.Until("the new settings are in force", func() bool { return site.Try("", "report").Status == 0 })
}
