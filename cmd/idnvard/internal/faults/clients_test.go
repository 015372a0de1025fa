//go:build linux

package faults

import (
	"encoding/binary"
	"fmt"
	"io"
	"net"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/client"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/server"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
)

// capped starts a server that is killed if its data passes 512 MiB. Each thread's
// stack counts towards that, so the number of processors is fixed.
func capped(t *testing.T, flags ...string) *servertest.Server {
	command := exec.Command("sh", "-c", `ulimit -d 524288 && GOMAXPROCS=2 exec "$0" "$@"`, program)
	return germanSite(t, servertest.SQLite(t)).Spawn(command, flags...)
}

func header(total int) []byte { return binary.BigEndian.AppendUint32(nil, uint32(total)) }

func write(t *testing.T, w io.Writer, data []byte) {
	t.Helper()
	_, err := w.Write(data)
	require.NoError(t, err)
}

func awaitConnections(s *servertest.Server, n int) {
	s.Helper()
	s.Until(fmt.Sprint(n, " connections are open"), func() bool { return s.Metric("idnvard_connections") == float64(n) })
}

// stalls leave a connection hanging, each at another stage.
var stalls = []func(*testing.T, *servertest.Server) net.Conn{
	func(t *testing.T, s *servertest.Server) net.Conn { // before the handshake
		conn, err := net.Dial("tcp", s.Address)
		require.NoError(t, err)
		return conn
	},
	func(_ *testing.T, s *servertest.Server) net.Conn { return s.Connect() },
	func(t *testing.T, s *servertest.Server) net.Conn {
		c := s.Login("b")
		write(t, c, header(100)[:2])
		return c
	},
	func(t *testing.T, s *servertest.Server) net.Conn {
		c := s.Login("c")
		write(t, c, append(header(100), "<epp"...))
		return c
	},
}

func TestBadClientsHoldNobodyUpAndLeaveNothingBehind(t *testing.T) {
	s := capped(t, "--login-timeout", "1h", "--frame-timeout", "1h")
	good := s.Login("a")
	baseline := s.Metric("go_goroutines")
	for round := range rounds(2) {
		var stalled []net.Conn
		for i := range 100 {
			stalled = append(stalled, stalls[i%len(stalls)](t, s))
		}
		for _, total := range []int{0, 3, server.DefaultLimits.FrameSize + 1, 1<<31 - 1, -1} {
			c := s.Connect()
			write(t, c, append(header(total), "<epp>"...))
			assert.Equal(t, epp.FailedClosing, c.Send(nil).Code)
			c.RequireClosed()
			c.Close()
		}
		truncated := s.Connect()
		write(t, truncated, append(header(100), "<epp>"...))
		require.NoError(t, truncated.CloseWrite())
		truncated.RequireClosed()
		for _, frame := range []string{strings.Repeat("<a>", 20_000), `<!DOCTYPE a [<!ENTITY e "&e;&e;">]><a>&e;</a>`} {
			assert.Equal(t, epp.SyntaxError, good.Send([]byte(frame)).Code)
		}

		// They are all still there while another client is served.
		good.Must(epp.Success, fmt.Sprintf("create grüße-%d.example", round))
		awaitConnections(s, 1+len(stalled))
		for _, conn := range stalled {
			conn.Close()
		}
		awaitConnections(s, 1)
		s.Until("the goroutines have ended", func() bool { return s.Metric("go_goroutines") <= baseline })
	}
}

func TestTimeouts(t *testing.T) {
	const long, short = "1h", "1s"
	t.Run("login and frame", func(t *testing.T) {
		t.Parallel()
		s := capped(t, "--login-timeout", "2s", "--frame-timeout", short, "--idle-timeout", long)
		idle := s.Login("a")
		for _, stall := range stalls {
			defer stall(t, s).Close()
		}
		// One never reads its responses, and one thinks that hello will do for a login.
		deaf, chatty := s.Login("a"), s.Connect()
		require.NoError(t, deaf.SetDeadline(time.Time{}))
		go func() {
			for err := error(nil); err == nil; {
				err = epp.WriteFrame(deaf, servertest.Frame("<hello/>"))
			}
		}()
		s.Until("hello is no longer answered", func() bool {
			_, err := chatty.Exchange(servertest.Frame("<hello/>"))
			return err != nil
		})
		awaitConnections(s, 1)
		idle.Must(epp.Success, "check frei.example")
	})
	t.Run("idle", func(t *testing.T) {
		t.Parallel()
		capped(t, "--login-timeout", long, "--idle-timeout", short).Login("a").RequireClosed()
	})
}

func TestConnectionLimit(t *testing.T) {
	limits := server.DefaultLimits
	s := capped(t, "--frame-timeout", "1h", "--login-timeout", "1h")
	good := s.Login("a")
	almost := append(header(limits.FrameSize), strings.Repeat(" ", limits.FrameSize-5)...)
	var strangers []*client.Client
	for range limits.Connections + 10 {
		c, err := client.Dial(t.Context(), s.Address)
		require.NoError(t, err)
		defer c.Close()
		write(t, c, almost)
		strangers = append(strangers, c)
	}
	awaitConnections(s, limits.Connections)
	good.Must(epp.Success, "check frei.example")
	s.Login("b").Must(epp.Success, "check frei.example")
	_, err := strangers[0].Receive()
	assert.Error(t, err, "the oldest stranger has given way")

	// With nobody to give way, a new connection is closed.
	small := capped(t, "--max-connections", "1")
	good = small.Login("a")
	_, err = client.Dial(t.Context(), small.Address)
	assert.Error(t, err)
	good.Must(epp.Success, "check frei.example")
}

func TestSessionLimit(t *testing.T) {
	limits := server.DefaultLimits
	s := capped(t)
	var sessions []*servertest.Session
	for range limits.Sessions {
		sessions = append(sessions, s.Login("a"))
	}
	extra := s.Connect()
	assert.Equal(t, epp.SessionLimitClosing, extra.Send(client.Login("registrar-a", servertest.Password)).Code)
	extra.RequireClosed()
	s.Login("b")

	// Every session at once sends the frame that takes the most memory to read.
	dense := "<domain:check>" + strings.Repeat("<a/>", (limits.FrameSize-500)/4) + "</domain:check>"
	for _, code := range race(t, sessions, func(int) string { return dense }) {
		assert.Equal(t, epp.SyntaxError, code)
	}
	sessions[0].Must(epp.EndingSession, "<logout/>")
	s.Login("a")
}

// TestSizeLimits tries each limit exactly, which is ten times the usual size or
// more, and then just past it.
func TestSizeLimits(t *testing.T) {
	s := capped(t)
	c := s.Login("a")
	numbered := func(n int, format string) string {
		var b strings.Builder
		for i := range n {
			fmt.Fprintf(&b, format, i+1)
		}
		return b.String()
	}
	for i := range 14 {
		c.Must(epp.Success, fmt.Sprintf("host ns%d.dns.invalid", i+1))
	}
	long := strings.Repeat("ü", 20)
	const password = "<domain:authInfo><domain:pw>placeholder-auth</domain:pw></domain:authInfo>"
	for _, limit := range []struct {
		most                 int
		before, each, behind string
	}{
		{100, "check", " " + long + "%d.example", ""},
		{100, "<idn:check>", "<idn:domain><idn:primary>" + long + "%d.example</idn:primary><idn:lang/></idn:domain>", "</idn:check>"},
		{100, "<host:check>", "<host:name>ns%d.dns.invalid</host:name>", "</host:check>"},
		{100, "<idn:check><idn:domain><idn:primary>ü.example</idn:primary>", `<idn:lang l="de-%03d"/>`, "</idn:domain></idn:check>"},
		{13, "create servers.example holder-1", " ns%d.dns.invalid", ""},
		{16, "<domain:create><domain:name>contacts.example</domain:name>", "<domain:contact>contact-%d</domain:contact>", password + "</domain:create>"},
		{16, "<host:create><host:name>ns.servers.example</host:name>", "<host:addr>192.0.2.%d</host:addr>", "</host:create>"},
	} {
		assert.Contains(t, c.Must(epp.ValuePolicyError, limit.before+numbered(limit.most+1, limit.each)+limit.behind).XML, fmt.Sprint("limit is ", limit.most))
		c.Must(epp.Success, limit.before+numbered(limit.most, limit.each)+limit.behind)
	}

	variants := func(n int) string {
		var b strings.Builder
		for i := range n {
			label := strings.NewReplacer("0", "ü", "1", "ue").Replace(fmt.Sprintf("%07b", 127-i))
			fmt.Fprintf(&b, "<idn:var>%s.example</idn:var>", label)
		}
		return "<idn:create><domain:create><domain:name>üüüüüüü.example</domain:name>" + password + `</domain:create><idn:lang l="de"/>` + b.String() + "</idn:create>"
	}
	c.Must(epp.ValuePolicyError, variants(101))
	c.Must(epp.Success, variants(100))

	for i := range 256 {
		c.Must(epp.Success, fmt.Sprintf("host ns%d.contacts.example 192.0.2.1", i))
	}
	c.Must(epp.ValuePolicyError, "host one-more.contacts.example 192.0.2.1")
	c.Must(epp.Success, "password contacts.example "+strings.Repeat("ü", 255))
	c.Must(epp.ValueSyntaxError, "password contacts.example "+strings.Repeat("ü", 256))

	frame := servertest.Frame("info contacts.example")
	frame = append(frame, strings.Repeat(" ", server.DefaultLimits.FrameSize-4-len(frame))...)
	assert.Equal(t, 256, strings.Count(c.Send(frame).XML, "<domain:host>"))
	assert.Equal(t, epp.FailedClosing, c.Send(append(frame, ' ')).Code)
}
