//go:build linux

package faults

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// A stream creates and updates domains from several sessions, and remembers what
// the server acknowledged. Each command writes rows of both the bundle store and
// the registry, so a half-written one would show.
type stream struct {
	site    *servertest.Site
	running sync.WaitGroup

	mu      sync.Mutex
	next    int
	stopped bool
	acked   map[string]int // the steps done on each domain, by its registrant
	codes   map[epp.Code]int
}

// The states of a stream's domain, after one step and after two.
var shapes = []string{
	"1 name servers; gruesse active with 0",
	"1 name servers; gruesse reserved with 0; other active with 1",
}

func newStream(s *servertest.Server) *stream {
	s.Login("a").Must(epp.Success, "host ns1.dns.invalid")
	return &stream{site: s.Site, acked: make(map[string]int), codes: make(map[epp.Code]int)}
}

// start runs sessions until stop, or until their connections break.
func (st *stream) start(s *servertest.Server) {
	st.stopped = false
	s.Cleanup(st.stop)
	for range 4 {
		c := s.Login("a")
		st.running.Go(func() {
			defer c.Close()
			for st.domain(c) {
			}
		})
	}
}

func (st *stream) stop() {
	st.mu.Lock()
	st.stopped = true
	st.mu.Unlock()
	st.running.Wait()
}

func (st *stream) domain(c *servertest.Session) (more bool) {
	st.mu.Lock()
	st.next++
	n, stopped := st.next, st.stopped
	st.mu.Unlock()
	if stopped {
		return false
	}
	holder := fmt.Sprint("holder-", n)
	for _, command := range []string{
		fmt.Sprintf("create grüße-%d.example %s ns1.dns.invalid", n, holder),
		fmt.Sprintf(`<idn:update><idn:primary>grüße-%[1]d.example</idn:primary>
			<idn:add><idn:var><idn:name>grüsse-%[1]d.example</idn:name><idn:ns>ns1.dns.invalid</idn:ns></idn:var></idn:add>
			<idn:chg><idn:var><idn:name>gruesse-%[1]d.example</idn:name><idn:status s="reserve"/></idn:var></idn:chg></idn:update>`, n),
	} {
		r, err := c.Try(servertest.Frame(command))
		if err != nil {
			return false
		}
		st.mu.Lock()
		if st.codes[r.Code]++; r.Code == epp.Success {
			st.acked[holder]++
		}
		st.mu.Unlock()
		if r.Code != epp.Success {
			break
		}
	}
	return true
}

// await waits until n more commands have had a result code.
func (st *stream) await(n int, code epp.Code) {
	st.site.Helper()
	count := func() int {
		st.mu.Lock()
		defer st.mu.Unlock()
		return st.codes[code]
	}
	n += count()
	st.site.Until(fmt.Sprint("commands get ", code), func() bool { return count() >= n })
}

// verify requires that all that was acknowledged is stored, and that all that is
// stored is whole. A command that was not acknowledged may have happened.
func (st *stream) verify() {
	t := st.site
	t.Helper()
	for code := range st.codes {
		require.Contains(t, []epp.Code{epp.Success, epp.CommandFailed}, code)
	}
	steps := make(map[string]int)
	for line := range strings.Lines(t.Operate("export")) { // which fails on a bundle without its domain
		var record struct{ Domain *exported }
		require.NoError(t, json.Unmarshal([]byte(line), &record))
		if d := record.Domain; d != nil {
			require.Contains(t, shapes, d.shape(), line)
			steps[d.Registrant] = slices.Index(shapes, d.shape()) + 1
		}
	}
	for holder, acked := range st.acked {
		require.GreaterOrEqual(t, steps[holder], acked, holder)
	}

	store, err := sqlstore.Open(t.Context(), t.DSN)
	require.NoError(t, err)
	defer store.Close()
	var domains int
	require.NoError(t, store.DB().QueryRowContext(t.Context(), "SELECT count(*) FROM idnvard_domains").Scan(&domains))
	require.Len(t, steps, domains, "every domain has its bundle")
}

type exported struct {
	Name, Status, Registrant string
	NameServers              []string `json:"name_servers"`
	Variants                 []exported
}

func (d *exported) shape() string {
	var parts []string
	for _, v := range d.Variants {
		kind := "other"
		if strings.HasPrefix(v.Name, "gruesse") {
			kind = "gruesse"
		}
		parts = append(parts, fmt.Sprintf("%s %s with %d", kind, v.Status, len(v.NameServers)))
	}
	slices.Sort(parts)
	return fmt.Sprintf("%d name servers; %s", len(d.NameServers), strings.Join(parts, "; "))
}
