package servertest

import (
	"crypto/tls"
	"fmt"
	"regexp"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/client"
	"github.com/idnvar/idnvar/eppext/epp"
)

// A Session is a connection whose every reply is validated when the test ends.
type Session struct {
	*client.Client
	site    *Site
	replies *Validator
}

// Connect opens a connection, until the test ends.
func (s *Server) Connect(certificates ...tls.Certificate) *Session {
	s.Helper()
	c, err := client.Dial(s.Context(), s.Address, certificates...)
	require.NoError(s, err)
	s.Cleanup(func() { c.Close() })
	session := &Session{c, s.Site, ValidatorOf(s.TB)}
	session.replies.Add(c.Greeting)
	return session
}

// Login opens a session of registrar-a, -b or -c, given the letter. It names idn-1.0,
// and any further extensions.
func (s *Server) Login(letter string, extensions ...epp.Namespace) *Session {
	s.Helper()
	c := s.Connect()
	r := c.Send(client.Login(epp.ClientID("registrar-"+letter), Password, append([]epp.Namespace{epp.IDN}, extensions...)...))
	require.Equal(s, epp.Success, r.Code, r.XML)
	return c
}

// A Reply is a frame from the server.
type Reply struct {
	Code epp.Code // 0 for a greeting
	XML  string   // without its namespace declarations
	Root *epp.Element
}

var declaration = regexp.MustCompile(` xmlns(:\w+)?="[^"]*"`)

// Try sends a frame, or with nil only reads one. It may be called from any goroutine.
func (c *Session) Try(frame []byte) (Reply, error) {
	receive := c.Receive
	if frame != nil {
		receive = func() ([]byte, error) { return c.Exchange(frame) }
	}
	data, err := receive()
	if err != nil {
		return Reply{}, err
	}
	c.replies.Add(data)
	r := Reply{XML: declaration.ReplaceAllString(string(data), "")}
	r.Code, _ = client.Code(data)
	r.Root, err = epp.Parse(data)
	return r, err
}

// Send is Try on a connection that must be working.
func (c *Session) Send(frame []byte) Reply {
	c.site.Helper()
	r, err := c.Try(frame)
	require.NoError(c.site, err)
	return r
}

// Must sends a command, written as for [Frame], and requires a result code.
func (c *Session) Must(code epp.Code, command string) Reply {
	c.site.Helper()
	r := c.Send(Frame(command))
	require.Equal(c.site, code, r.Code, "%.300s\n%.1000s", command, r.XML)
	return r
}

// RequireClosed requires the server to end the connection with nothing more to say.
func (c *Session) RequireClosed() {
	c.site.Helper()
	data, err := c.Receive()
	require.Error(c.site, err, "%s", data)
	require.NotContains(c.site, err.Error(), "timeout")
}

var objectCommand = regexp.MustCompile(`^<\w+:(check|info|create|delete|renew|update)\b`)

// Frame returns the frame of a command. That is the content of <command>, or just
// an object's element, with the usual prefixes undeclared; or it is one of the
// forms that shorthand knows.
func Frame(command string) []byte {
	command = spelledOut(command)
	if verb := objectCommand.FindStringSubmatch(command); verb != nil {
		object, extension, extended := strings.Cut(command, "<extension>")
		if command = fmt.Sprintf("<%s>%s</%[1]s>", verb[1], object); extended {
			command += "<extension>" + extension
		}
	}
	if command != "<hello/>" {
		command = "<command>" + command + "<clTRID>placeholder-trid</clTRID></command>"
	}
	return fmt.Appendf(nil, `<?xml version="1.0" encoding="UTF-8"?><epp xmlns=%q xmlns:domain=%q xmlns:host=%q xmlns:idn=%q xmlns:idnLang=%q>%s</epp>`,
		epp.EPP, epp.Domain, epp.Host, epp.IDN, epp.IDNLang, command)
}
