package main

// These benchmarks set a server's checks against what they cannot go below, in turns within
// one run. Add -bundles 20000 for a quick one.
//
//	go test -run '^$' -bench 'Floor|Fifty|Beside' -benchtime 10x -timeout 1h ./cmd/idnvard

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"
	"golang.org/x/sys/unix"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/client"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/load"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

func plainCheck(names ...string) []byte {
	check := epp.Domain.Element("check")
	for _, name := range names {
		check.Add(epp.Domain.Text("name", name))
	}
	return client.Command(check)
}

func succeed(c *servertest.Session, frame []byte) error {
	reply, err := c.Exchange(frame)
	if err == nil && !bytes.Contains(reply, []byte(`<result code="1000">`)) && !bytes.Contains(reply, []byte("<greeting>")) {
		err = fmt.Errorf("the reply is %s", reply)
	}
	return err
}

// cpuOf returns the processor time that a process has had.
func cpuOf(b *testing.B, pid int) time.Duration {
	var now unix.Timespec
	require.NoError(b, unix.ClockGettime(int32(^pid<<3|2), &now)) // the clock of clock_getcpuclockid(3)
	return time.Duration(now.Nano())
}

// BenchmarkFloor compares the server's processor time for a check with that for a hello,
// plus what this process needs for a prepared query of one row by its primary key.
func BenchmarkFloor(b *testing.B) {
	const each = 3200
	program, hello := buildProgram(b), servertest.Frame("<hello/>")
	eachDatabase(b, func(b *testing.B, open func(string) string) {
		s := filledSite(b, open("")).Spawn(exec.Command(program))
		store, err := sqlstore.Open(b.Context(), s.DSN)
		require.NoError(b, err)
		defer store.Close()
		bare, err := store.ReadDB().PrepareContext(b.Context(), "SELECT count(registrar) FROM idnvar_names WHERE name = $1")
		require.NoError(b, err)
		defer bare.Close()
		for _, connections := range []int{1, 32} {
			b.Run(fmt.Sprint(connections, "-connections"), func(b *testing.B) {
				sessions := make([]*servertest.Session, connections)
				for i := range sessions {
					sessions[i] = s.Login("b")
				}
				spent := map[string]float64{}
				measure := func(what string, pid int, do func(*servertest.Session, charprep.Name) error) {
					names := make([]charprep.Name, each)
					for i := range names {
						require.NoError(b, names[i].UnmarshalText([]byte(randomName())))
					}
					var all errgroup.Group
					before := cpuOf(b, pid)
					for i, c := range sessions {
						all.Go(func() (err error) {
							for j := i; j < each && err == nil; j += connections {
								err = do(c, names[j])
							}
							return err
						})
					}
					require.NoError(b, all.Wait())
					spent[what] += microseconds(cpuOf(b, pid)-before) / each
				}
				for server := s.Command.Process.Pid; b.Loop(); {
					measure("hello", server, func(c *servertest.Session, _ charprep.Name) error { return succeed(c, hello) })
					measure("query", os.Getpid(), func(_ *servertest.Session, n charprep.Name) error { return bare.QueryRow(n.ASCII()).Scan(new(int)) })
					measure("plain", server, func(c *servertest.Session, n charprep.Name) error { return succeed(c, plainCheck(n.ASCII())) })
					measure("idn", server, func(c *servertest.Session, n charprep.Name) error { return succeed(c, load.Check(n.ASCII(), "de")) })
				}
				for what, sum := range spent {
					b.ReportMetric(sum/float64(b.N), "µs/"+what)
				}
				b.ReportMetric(spent["plain"]/(spent["hello"]+spent["query"]), "plain-ratio")
				b.ReportMetric(spent["idn"]/(spent["hello"]+spent["query"]), "idn-ratio")
				b.ReportMetric(0, "ns/op")
			})
		}
	})
}

func median(all []time.Duration) float64 {
	slices.Sort(all)
	return microseconds(all[len(all)/2])
}

// timed returns how long a client waits for the answers to some frames, one after another.
func timed(b *testing.B, c *servertest.Session, frames ...[]byte) time.Duration {
	start := time.Now()
	for _, frame := range frames {
		require.NoError(b, succeed(c, frame))
	}
	return time.Since(start)
}

// BenchmarkFifty compares a check of 50 names with 50 checks of one.
func BenchmarkFifty(b *testing.B) {
	program := buildProgram(b)
	eachDatabase(b, func(b *testing.B, open func(string) string) {
		c := filledSite(b, open("")).Spawn(exec.Command(program)).Login("b")
		var together, apart []time.Duration
		for b.Loop() {
			for range 20 {
				names, frames := make([]string, 50), make([][]byte, 50)
				for i := range names {
					names[i], frames[i] = randomName(), plainCheck(randomName())
				}
				together, apart = append(together, timed(b, c, plainCheck(names...))), append(apart, timed(b, c, frames...))
			}
		}
		b.ReportMetric(median(together), "µs/together")
		b.ReportMetric(median(apart), "µs/apart")
		b.ReportMetric(median(together)/median(apart), "ratio")
		b.ReportMetric(0, "ns/op")
	})
}

// BenchmarkBeside times one registrar's check and create of a plain name, while another
// keeps 64 sessions busy with names that have 1,000 recommended variants.
func BenchmarkBeside(b *testing.B) {
	const heavy = "üüüüüüüüüüüü-%d.example"
	program := buildProgram(b)
	loads := map[string]func(i int) []byte{
		"nothing": nil,
		"creates": func(i int) []byte { return load.Create(fmt.Sprintf(heavy, i), "de", "holder-2") },
		"checks": func(int) []byte {
			check := epp.IDN.Element("check")
			for i := range 20 {
				check.Add(epp.IDN.Element("domain", epp.IDN.Text("primary", fmt.Sprintf(heavy, i)), epp.IDN.Element("lang")))
			}
			return client.Command(check)
		},
	}
	eachDatabase(b, func(b *testing.B, open func(string) string) {
		for name, frame := range loads {
			b.Run(name, func(b *testing.B) {
				s := servertest.NewSite(b, open(""), servertest.German+"recommend_allocatable = true\nmax_variants = 1000").Spawn(exec.Command(program))
				a := s.Login("a")
				if frame != nil {
					var others []*servertest.Session
					for range 64 {
						others = append(others, s.Login("b"))
					}
					var busy sync.WaitGroup
					defer busy.Wait()
					defer s.Stop()
					for i, c := range others {
						busy.Go(func() {
							for err := error(nil); err == nil; i += len(others) {
								_, err = c.Exchange(frame(i))
							}
						})
					}
				}
				var checks, creates []time.Duration
				for i := 0; b.Loop(); i++ {
					time.Sleep(50 * time.Millisecond)
					checks = append(checks, timed(b, a, plainCheck("abc.example")))
					creates = append(creates, timed(b, a, servertest.Frame(fmt.Sprintf("create abc-%d.example", i))))
				}
				b.ReportMetric(median(checks)/1000, "ms/check")
				b.ReportMetric(median(creates)/1000, "ms/create")
				b.ReportMetric(0, "ns/op")
			})
		}
	})
}
