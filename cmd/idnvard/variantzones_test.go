package main

import (
	"cmp"
	"database/sql"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/internal/pgtest"
)

func variantZone(name string) string { return fmt.Sprintf("\n[[variant_zone]]\nname = %q\n", name) }

// TestVariantTLDAllocatability puts ICANN's cases for variant TLDs through <domain:create>.
// A zone has only the two tables of its cases, so that no third can relate their labels.
func TestVariantTLDAllocatability(t *testing.T) {
	t.Parallel()
	type testCase struct {
		Tables                [2]string
		First, Second, Expect string
	}
	byPair := make(map[[2]string][]testCase)
	for _, c := range corpus.Cases[testCase](t, "expected", "variantzones.jsonl") {
		pair := c.Tables
		slices.Sort(pair[:])
		byPair[pair] = append(byPair[pair], c)
	}
	site := servertest.NewSite(t, servertest.SQLite(t))
	parents := make(map[[2]string][2]string) // by the tables of a case
	for pair := range byPair {
		x, y := fmt.Sprint("x", len(site.Zones)), fmt.Sprint("y", len(site.Zones))
		parents[pair], parents[[2]string{pair[1], pair[0]}] = [2]string{x, y}, [2]string{y, x}
		tables := func(i int) string {
			return fmt.Sprintf("tables = [%q]\n", corpus.Path(t, "tables", "icann-2024", pair[i]+".xml"))
		}
		site.AddZone(x+".toml", fmt.Sprintf("format = 1\nname = %q\n", x)+tables(0)+variantZone(y)+tables(1))
	}
	s := site.Serve()
	a, b := s.Login("a"), s.Login("b")

	for _, cases := range byPair {
		for _, c := range cases {
			first, second := c.First+"."+parents[c.Tables][0], c.Second+"."+parents[c.Tables][1]
			create := func(session *servertest.Session, name, table, registrant string) epp.Code {
				return session.Send(servertest.Frame(fmt.Sprintf(`<domain:create><domain:name>%s</domain:name><domain:registrant>%s</domain:registrant>
					<domain:authInfo><domain:pw>placeholder-auth</domain:pw></domain:authInfo></domain:create>
					<extension><idn:data><idn:table>%s</idn:table></idn:data></extension>`, name, registrant, table))).Code
			}
			require.Equal(t, epp.Success, create(a, first, c.Tables[0], "holder-1"), "%+v", c)
			assert.False(t, available(b, second), "another registrar's check: %+v", c)
			assert.Equal(t, epp.ValuePolicyError, create(b, second, c.Tables[1], "holder-1"), "another registrar: %+v", c)
			assert.Equal(t, epp.ValuePolicyError, create(a, second, c.Tables[1], "holder-2"), "another registrant: %+v", c)
			want := map[string]epp.Code{"allocatable": epp.Success, "blocked": epp.ValuePolicyError}[c.Expect]
			assert.Equal(t, want == epp.Success, available(a, first, second), "the sponsor's check: %+v", c)
			require.Equal(t, want, create(a, second, c.Tables[1], "holder-1"), "the same holder: %+v", c)
			a.Must(epp.Success, "delete "+first)
			if want == epp.Success {
				a.Must(epp.Success, "delete "+second)
			}
		}
	}
}

// TestRacingAcrossParents has registrars on two servers work on the same labels under
// three parents.
func TestRacingAcrossParents(t *testing.T) {
	for _, conflicts := range []string{"same-holder", "block", "first-come"} {
		t.Run(conflicts, func(t *testing.T) {
			t.Parallel()
			t.Run("sqlite", func(t *testing.T) { race(t, servertest.SQLite(t), conflicts) })
			t.Run("postgres", func(t *testing.T) {
				dsn := pgtest.Database(t)
				t.Run("race", func(t *testing.T) { race(t, dsn, conflicts) })
				assert.Zero(t, deadlocks(t, dsn))
			})
		})
	}
}

// deadlocks counts those of a database, which a server would have got over by trying
// again. A connection has reported its own by the time it is gone.
func deadlocks(t *testing.T, dsn string) (n int) {
	db, err := sql.Open("pgx", dsn)
	require.NoError(t, err)
	defer db.Close()
	db.SetMaxOpenConns(1)
	count := func(query string) int {
		require.NoError(t, db.QueryRowContext(t.Context(), query+" datname = current_database()").Scan(&n))
		return n
	}
	(&servertest.Site{TB: t}).Until("the servers' connections are gone", func() bool {
		return count("SELECT count(*) FROM pg_stat_activity WHERE backend_type = 'client backend' AND") == 1
	})
	return count("SELECT deadlocks FROM pg_stat_database WHERE")
}

func race(t *testing.T, dsn, conflicts string) {
	const rounds = 8
	parents := []string{"example", "test", "beispiel"}
	site := servertest.NewSite(t, dsn, servertest.German+fmt.Sprintf("conflicts = %q", conflicts)+variantZone(parents[1])+variantZone(parents[2]))
	var sessions []*servertest.Session
	for _, server := range []*servertest.Server{site.Serve(), site.Serve()} {
		sessions = append(sessions, server.Login("a"), server.Login("b"), server.Login("c"))
	}
	// together has every session send its commands, and counts the successes of each verb.
	together := func(commands func(i int) []string) map[string]int {
		var mu sync.Mutex
		var racers sync.WaitGroup
		succeeded := make(map[string]int)
		for i, c := range sessions {
			list := commands(i)
			racers.Go(func() {
				for _, command := range list {
					r, err := c.Try(servertest.Frame(command))
					assert.NoError(t, err)
					assert.NotEqual(t, epp.CommandFailed, r.Code, command)
					mu.Lock()
					if err == nil && r.Code < 2000 {
						succeeded[strings.Fields(command)[0]]++
					}
					mu.Unlock()
				}
			})
		}
		racers.Wait()
		return succeeded
	}

	random, total := rand.New(rand.NewPCG(1, 2)), make(map[string]int)
	for round := range rounds {
		name := func(i int) string { return fmt.Sprintf("grüße%d.%s", round, parents[i%len(parents)]) }
		won := together(func(i int) []string { return []string{fmt.Sprintf("create %s holder-%d", name(i+round), i)} })
		require.Equal(t, 1, won["create"], "six holders asked for one label")
		for verb, n := range together(func(int) (commands []string) {
			for range 12 {
				command := []string{"create # holder-0", "create # holder-0", "registrant # holder-0", "registrant # holder-0", "registrant # holder-1",
					"request # placeholder-auth", "approve #", "approve #"}[random.IntN(8)]
				commands = append(commands, strings.Replace(command, "#", name(random.IntN(len(parents))), 1))
			}
			return commands
		}) {
			total[verb] += n
		}
		// Whether those succeeded is chance, so each verb also has a race that somebody must win.
		for _, command := range []string{"request # placeholder-auth", "approve #", "registrant # holder-9", "create # holder-9"} {
			for verb, n := range together(func(i int) (commands []string) {
				for j := range parents {
					commands = append(commands, strings.Replace(command, "#", name(i+j), 1))
				}
				return commands
			}) {
				total[verb] += n
			}
		}
	}
	assert.NotZero(t, total["approve"])
	assert.NotZero(t, total["registrant"])
	assert.Equal(t, conflicts != "block", total["create"] > 0)

	holders := make(map[string]string) // by label
	for line := range strings.Lines(site.Operate("export")) {
		var r struct{ Domain walked }
		require.NoError(t, json.Unmarshal([]byte(line), &r))
		label, _, _ := strings.Cut(r.Domain.Name, ".")
		holder := r.Domain.Registrar + " " + r.Domain.Registrant
		assert.Equal(t, cmp.Or(holders[label], holder), holder, r.Domain.Name)
		holders[label] = holder
	}
	assert.Len(t, holders, rounds)
}

// agesTable lets c have a and b, which may not have each other.
const agesTable = `<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0"><meta><language>de</language></meta><data>
	<char cp="0061"><var cp="0062" type="blocked"/><var cp="0063" type="allocatable"/></char>
	<char cp="0062"><var cp="0061" type="blocked"/><var cp="0063" type="allocatable"/></char>
	<char cp="0063"><var cp="0061" type="allocatable"/><var cp="0062" type="allocatable"/></char></data></lgr>`

func TestExportThenImportKeepsTheOldestAcrossParents(t *testing.T) {
	own := strings.Replace(servertest.German, `"de"`, `"table.xml"`, 1)
	site := func(t *testing.T, dsn string, zones ...string) *servertest.Site {
		s := servertest.NewSite(t, dsn, zones...)
		s.Write("table.xml", agesTable)
		return s
	}
	// A zone that has just gained its variant zone may be exported before it is reindexed.
	for name, before := range map[string][]string{
		"joined": {own + variantZone("test") + `tables = ["table.xml"]`},
		"apart":  {own, strings.Replace(own, `"example"`, `"test"`, 1) + `related = ["lookalikes"]`},
	} {
		t.Run(name, func(t *testing.T) {
			servertest.EachDatabase(t, func(t *testing.T, dsn string) {
				from, to := site(t, dsn, before...), site(t, servertest.SQLite(t), own+variantZone("test"))
				a := from.Serve().Login("a")
				a.Must(epp.Success, "host ns1.dns.invalid")
				for _, name := range []string{"c.test", "a.example", "aa.test", "cc.example", "ccc.example", "aaa.test", "aaaa.test"} {
					a.Must(epp.Success, "create "+name+" holder-1 ns1.dns.invalid")
				}
				a.Must(epp.Success, "host ns1.c.test 192.0.2.1")
				portfolio := from.Operate("export", "--zone", to.Zones[0])
				assert.Equal(t, 9, strings.Count(portfolio, "\n"))
				to.Operate("import", to.Write("p.jsonl", portfolio))
				assert.Equal(t, portfolio, to.Operate("export"))
				c := to.Serve().Login("a")
				c.Must(epp.Success, "create b.example holder-1")
				c.Must(epp.ValuePolicyError, "create bb.example holder-1")
				c.Must(epp.Success, "create bbb.test holder-1")
			})
		})
	}
}

func TestAVariantZoneWhoseNameIsInABundle(t *testing.T) {
	outer, inner := servertest.German+"accept_ascii = false", zoneNamed("cologne")
	site := servertest.NewSite(t, servertest.SQLite(t), outer+variantZone("test"), inner)
	before := site.Serve()
	before.Login("a").Must(epp.Success, "create köln.test holder-1")
	before.Login("b").Must(epp.Success, "create dom.cologne holder-2")
	before.Stop()

	// That its first parent has domains is no reason to begin serving it.
	site.Write(filepath.Base(site.Zones[1]), inner+variantZone("koeln.example"))
	requireFailure(t, site.Try("", "serve", "--listen", "127.0.0.1:0"), "the domain köln.test has that name or a related one; serve without zone koeln.example")
}
