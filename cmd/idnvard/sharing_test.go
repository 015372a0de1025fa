package main

// What a command costs the database, and the other registrars.

import (
	"fmt"
	"io"
	"math"
	"net"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

var otherZone = strings.Replace(servertest.German, "example", "other", 1)

// A tally counts what is written to it.
type tally struct{ atomic.Int64 }

func (t *tally) Write(p []byte) (int, error) {
	t.Add(1)
	return len(p), nil
}

// relay returns a URL that leads to the same database, and counts the messages on the way there.
func relay(t *testing.T, dsn string) (string, *tally) {
	u, err := url.Parse(dsn)
	require.NoError(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { listener.Close() })
	database, sent := u.Host, new(tally)
	pass := func(to, from net.Conn, count io.Writer) {
		defer to.Close()
		_, _ = io.Copy(to, io.TeeReader(from, count)) // until either side closes
	}
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			if far, err := net.Dial("tcp", database); assert.NoError(t, err) {
				go pass(far, near, sent)
				go pass(near, far, io.Discard)
			}
		}
	}()
	u.Host = listener.Addr().String()
	return u.String(), sent
}

func TestACheckIsOneRoundTrip(t *testing.T) {
	dsn, sent := relay(t, pgtest.DSN(t))
	a := servertest.NewSite(t, dsn, servertest.German+"[[variant_zone]]\nname = 'test'", otherZone).Serve().Login("a")
	a.Must(epp.Success, "create grüße.example holder-1")
	a.Must(epp.Success, "create füße.other holder-1")
	names := "grüße.example grüsse.test grüße.other füsse.other café.example a_b.example a.elsewhere"
	for i := range 43 {
		names += fmt.Sprintf(" für-%d.example", i)
	}
	draft := strings.Repeat(`<idn:domain><idn:primary>grüsse.example</idn:primary><idn:lang l="de"/></idn:domain>`, 50)
	for _, command := range []string{"check grüße.example", "check " + names, "<idn:check>" + draft + "</idn:check>"} {
		least := int64(math.MaxInt64)
		for range 5 { // the first prepares its statement, and the server has chores too
			before := sent.Load()
			a.Must(epp.Success, command)
			least = min(least, sent.Load()-before)
		}
		assert.EqualValues(t, 1, least, "%.50s", command)
	}
}

func TestACheckOfManyNamesSaysWhatEachAloneWould(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		s := servertest.NewSite(t, dsn, servertest.German+"holder = 'registrar'\n[[variant_zone]]\nname = 'test'", otherZone).Serve()
		a, b := s.Login("a"), s.Login("b")
		a.Must(epp.Success, "create grüße.example")
		a.Must(epp.Success, "create maß.test")
		b.Must(epp.Success, "create füße.other")
		s.Operate("status", "add", "grüße.example", "serverHold")
		const names = "grüße.example grüsse.example grüße.test grüße.other füße.other füsse.other füße.example maß.example mass.test frei.test frei.test"
		answers := func(c *servertest.Session, names string) []*epp.Element {
			return c.Must(epp.Success, "check "+names).Root.Child("response").Child("resData").Child("domain:chkData").Children
		}
		// The sponsor's check must look at statuses too, and so starts over in a transaction.
		for c, reason := range map[*servertest.Session]string{a: "Related domain is on hold", b: "Related to a registered name"} {
			var alone []*epp.Element
			for name := range strings.FieldsSeq(names) {
				alone = append(alone, answers(c, name)...)
			}
			assert.Equal(t, alone, answers(c, names))
			assert.Equal(t, reason, alone[1].Child("reason").Token())
		}
	})
}

// whileLocked runs a test while no write to the zone "example" can begin.
func whileLocked(t *testing.T, dsn string, test func()) {
	store, err := sqlstore.Open(t.Context(), dsn)
	require.NoError(t, err)
	defer store.Close()
	zone, err := charprep.IDNA2008.Prepare("example")
	require.NoError(t, err)
	require.NoError(t, store.Write(t.Context(), func(tx policy.Tx) error {
		_, err := tx.LockZone(t.Context(), zone)
		test()
		return err
	}))
}

// sendAndWait begins some creates, each on a session of its own, and waits until the server has them all.
func sendAndWait(s *servertest.Server, creates int) (sessions []*servertest.Session) {
	for i := range creates {
		sessions = append(sessions, s.Login("a"))
		require.NoError(s, epp.WriteFrame(sessions[i], servertest.Frame(fmt.Sprintf("create name-%d.example", i))))
	}
	s.Until("the commands have begun", func() bool { return s.Metric("idnvard_commands_in_progress") == float64(creates) })
	return sessions
}

func TestOneRegistrarCannotTakeEveryConnection(t *testing.T) {
	dsn := pgtest.DSN(t)
	s := servertest.NewSite(t, dsn, servertest.German, otherZone).Serve()
	var waiting []*servertest.Session
	whileLocked(t, dsn, func() {
		waiting = sendAndWait(s, 20)
		s.Login("b").Must(epp.Success, "create a.other")
		s.Login("a").Must(epp.Success, "check a.example")
	})
	for _, c := range waiting {
		assert.Equal(t, epp.Success, c.Send(nil).Code)
	}
}

func TestWorkStopsWhenItsClientHasGone(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		s := servertest.NewSite(t, dsn, servertest.German).Serve("--command-timeout", "1h")
		var stays *servertest.Session
		whileLocked(t, dsn, func() {
			sessions := sendAndWait(s, 6)
			for _, c := range sessions[:5] {
				require.NoError(t, c.Close())
			}
			s.Until("only one command is left", func() bool { return s.Metric("idnvard_commands_in_progress") == 1 })
			stays = sessions[5]
		})
		assert.Equal(t, epp.Success, stays.Send(nil).Code)
		assert.Contains(t, stays.Must(epp.Success, "check name-0.example").XML, `avail="1"`)
		assert.NotContains(t, s.Log(), "level=ERROR")
	})
}
