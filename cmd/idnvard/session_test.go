package main

import (
	"bytes"
	"crypto/tls"
	"encoding/pem"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/client"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/server"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
)

func germanSite(t *testing.T) *servertest.Site {
	return servertest.NewSite(t, servertest.SQLite(t), servertest.German)
}

// login returns a login of registrar-a, with some of its text replaced.
func login(oldnew ...string) []byte {
	return []byte(strings.NewReplacer(oldnew...).Replace(string(client.Login("registrar-a", servertest.Password, epp.IDN))))
}

func TestSession(t *testing.T) {
	s := germanSite(t).Serve("--log-level", "debug")
	c := s.Connect()
	assert.Contains(t, c.Must(0, "<hello/>").XML, "<svID>idnvard</svID>")
	c.Must(epp.UseError, "check a.example")
	c.Must(epp.UseError, "<logout/>")
	for want, frame := range map[epp.Code][]byte{
		epp.UnimplementedVersion: login(">1.0<", ">2.0<"),
		epp.UnimplementedOption:  login(">en<", ">de<"),
		epp.ParameterMissing:     login("<lang>en</lang>", ""),
		epp.ValueSyntaxError:     login("</pw>", "</pw><newPW>seventeen-letters</newPW>"),
		epp.AuthenticationError:  login("registrar-a", "registrar-z"),
		epp.SyntaxError:          []byte("not XML"),
	} {
		r := c.Send(frame)
		assert.Equal(t, want, r.Code, r.XML)
		assert.NotContains(t, r.XML, "seventeen")
	}
	require.Equal(t, epp.Success, c.Send(login("</pw>", "</pw><newPW>changed-pw</newPW>", "host-1.0", "contact-1.0")).Code)
	assert.Equal(t, epp.UseError, c.Send(login()).Code)
	c.Must(0, "<hello/>")
	c.Must(epp.UnknownCommand, "<dance/>")
	c.Must(epp.UnimplementedObject, `<check><check xmlns="urn:ietf:params:xml:ns:contact-1.0"><id>abc</id></check></check>`)

	serverID := func(r servertest.Reply) string { return r.Root.Child("response").Child("trID").Child("svTRID").Text }
	first := serverID(c.Must(epp.Success, "create a.example"))
	assert.NotEqual(t, first, serverID(c.Must(epp.Success, "create b.example")))
	c.Must(epp.EndingSession, "<logout/>")
	c.RequireClosed()

	c = s.Connect()
	assert.Equal(t, epp.AuthenticationError, c.Send(login()).Code)
	assert.Equal(t, epp.AuthenticationError, c.Send(login("registrar-a", "changed-pw")).Code)
	assert.Equal(t, epp.Success, c.Send(login(servertest.Password, "changed-pw")).Code)

	assert.Regexp(t, `registrar=registrar-a command=domain:create .*name=a.example code=1000 .*svTRID=`+first, s.Log())
	for _, secret := range []string{servertest.Password, "changed-pw", "seventeen", "placeholder-auth"} {
		assert.NotContains(t, s.Log(), secret)
	}
	assert.EqualValues(t, 2, s.Metric(`idnvard_commands_total{code="1000",command="domain:create"}`))
	status, _ := s.Get("/healthz")
	assert.Equal(t, http.StatusOK, status)
}

func TestLoginIgnoresWhatIsNotOffered(t *testing.T) {
	const contact, secDNS = "urn:ietf:params:xml:ns:contact-1.0", "urn:ietf:params:xml:ns:secDNS-1.1"
	frame := login("<svcExtension>", "<objURI>"+contact+"</objURI><objURI>urn:example:other-1.0</objURI><objURI>"+string(epp.IDN)+"</objURI>"+
		"<svcExtension><extURI>"+secDNS+"</extURI>")
	require.Contains(t, string(frame), secDNS)
	for setting, extended := range map[string]bool{"both": true, "extension": true, "object": false} {
		c := germanSite(t).Serve("--advertise", setting).Connect()
		require.Equal(t, epp.Success, c.Send(frame).Code, setting)
		c.Must(epp.Success, "create grüße.example")
		assert.Equal(t, extended, strings.Contains(c.Must(epp.Success, "info grüße.example").XML, "<extension>"), setting)

		c.Must(epp.UnimplementedObject, `<check><check xmlns="`+contact+`"><id>abc</id></check></check>`)
		c.Must(epp.UnimplementedObject, `<info><info xmlns="urn:example:other-1.0"/></info>`)
		c.Must(epp.UnimplementedExtension, `<domain:delete><domain:name>grüße.example</domain:name></domain:delete>`+
			`<extension><update xmlns="`+secDNS+`"/></extension>`)
		c.Must(epp.Success, "info grüße.example")
	}
}

func TestFramesSplitPipelinedAndWide(t *testing.T) {
	c := germanSite(t).Serve().Connect()
	wide, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().Bytes(servertest.Frame("create grüße.example"))
	require.NoError(t, err)
	var stream bytes.Buffer
	for _, frame := range [][]byte{login(), wide, nil, servertest.Frame("create grüße.example"), servertest.Frame("<logout/>"), login()} {
		require.NoError(t, epp.WriteFrame(&stream, frame))
	}
	for range 40 { // through a header, and into the XML
		_, err := c.Write(stream.Next(1))
		require.NoError(t, err)
	}
	_, err = io.Copy(c, &stream)
	require.NoError(t, err)
	for _, want := range []epp.Code{epp.Success, epp.Success, epp.SyntaxError, epp.ObjectExists, epp.EndingSession} {
		assert.Equal(t, want, c.Send(nil).Code)
	}
	c.RequireClosed()
}

func TestAdvertising(t *testing.T) {
	for setting, want := range map[string][2]bool{"both": {true, true}, "object": {true, false}, "extension": {false, true}} {
		s := germanSite(t).Serve("--advertise", setting)
		greeting := string(s.Connect().Greeting)
		assert.Equal(t, want, [2]bool{strings.Contains(greeting, "idn-1.0</objURI>"), strings.Contains(greeting, "idn-1.0</extURI>")}, setting)

		// A client that did not ask for the extension is not sent it.
		c := s.Connect()
		require.Equal(t, epp.Success, c.Send(client.Login("registrar-a", servertest.Password)).Code)
		c.Must(epp.Success, "create grüße.example")
		assert.NotContains(t, c.Must(epp.Success, "info grüße.example").XML, "<extension>")
	}
}

func TestFailedLoginsAreThrottled(t *testing.T) {
	s := germanSite(t).Serve()
	wrong := login(servertest.Password, "wrong-pw")
	for range 3 {
		c := s.Connect()
		for _, want := range []epp.Code{epp.AuthenticationError, epp.AuthenticationError, epp.AuthenticationClosing} {
			require.Equal(t, want, c.Send(wrong).Code)
		}
		c.RequireClosed()
	}
	s.Login("a")
	require.Equal(t, epp.AuthenticationError, s.Connect().Send(wrong).Code)

	// After the tenth failure even the right password is not tried.
	r := s.Connect().Send(login())
	assert.Equal(t, epp.AuthenticationClosing, r.Code)
	assert.Contains(t, r.XML, "wait a minute")
	s.Login("b")
}

func TestCommandTimesOutWhileTheDatabaseIsLocked(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		s := servertest.NewSite(t, dsn, servertest.German).Serve("--command-timeout", "1s")
		a := s.Login("a")
		whileLocked(t, dsn, func() {
			start := time.Now()
			a.Must(epp.CommandFailed, "create a.example")
			assert.Less(t, time.Since(start), 20*time.Second, "it was SQLite's own wait of 30 s that ended")
			a.Must(epp.Success, "check a.example")
		})
		a.Must(epp.Success, "create a.example")
	})
}

func TestWrongAuthInfoIsThrottled(t *testing.T) {
	s := germanSite(t).Serve()
	s.Login("a").Must(epp.Success, "create a.example")
	verbs := []string{"info", "query", "request"}
	for _, verb := range verbs {
		b := s.Login("b")
		for range 10 {
			b.Must(epp.InvalidAuthInfo, verb+" a.example wrong-auth")
		}
	}
	b := s.Login("b")
	for _, verb := range verbs {
		assert.Contains(t, b.Must(epp.DataPolicyViolation, verb+" a.example placeholder-auth").XML, "wait a minute")
	}
	b.Must(epp.Success, "info a.example")
	b.Must(epp.Success, "create b.example")
	s.Login("c").Must(epp.ActionPending, "request a.example placeholder-auth")
}

func TestClientCertificates(t *testing.T) {
	site := germanSite(t)
	certificate := func(name string, start time.Time) (tls.Certificate, string) {
		c, err := server.SelfSigned(start)
		require.NoError(t, err)
		return c, site.Write(name, string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: c.Leaf.Raw})))
	}
	own, ownFile := certificate("own.pem", time.Now())
	expired, expiredFile := certificate("expired.pem", time.Now().AddDate(-2, 0, 0))
	other, otherFile := certificate("other.pem", time.Now())
	site.Operate("registrar", "cert", "registrar-a", ownFile, expiredFile)
	site.Operate("registrar", "cert", "registrar-c", otherFile)

	s := site.Serve()
	assert.Equal(t, epp.Success, s.Connect(own).Send(login()).Code)
	for _, presented := range [][]tls.Certificate{nil, {expired}, {other}} {
		assert.Equal(t, epp.AuthenticationError, s.Connect(presented...).Send(login()).Code)
	}
	s.Login("b")

	strict := site.Serve("--require-client-cert")
	assert.Equal(t, epp.Success, strict.Connect(own).Send(login()).Code)
	assert.Equal(t, epp.AuthenticationError, strict.Connect(own).Send(login("registrar-a", "registrar-b")).Code)
}

func TestTLSVersions(t *testing.T) {
	s := germanSite(t).Serve()
	for version, accepted := range map[uint16]bool{tls.VersionTLS11: false, tls.VersionTLS12: true, tls.VersionTLS13: true} {
		conn, err := tls.Dial("tcp", s.Address, &tls.Config{InsecureSkipVerify: true, MinVersion: version, MaxVersion: version})
		if assert.Equal(t, accepted, err == nil, tls.VersionName(version)) && accepted {
			conn.Close()
		}
	}
}

func TestTransfersAreApprovedWhenDue(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := servertest.NewSite(t, dsn, servertest.German)
		patient := site.Serve()
		a, b := patient.Login("a"), patient.Login("b")
		for _, label := range []string{"grüße", "grüsse", "füße", "später"} {
			a.Must(epp.Success, "create "+label+".example holder-1")
		}
		for _, label := range []string{"grüße", "füße", "später"} {
			b.Must(epp.ActionPending, "request "+label+".example placeholder-auth")
		}
		site.Operate("import", site.Write("late.jsonl", `{"domain": {"name": "füsse.example", "registrar": "registrar-a", "registrant": "holder-1"}}`))
		site.Exec("UPDATE idnvard_transfers SET acted = requested WHERE domain <> 'xn--spter-hra.example'")

		// Two servers find the same transfers due.
		site.Serve("--transfer-wait", "200ms")
		site.Serve("--transfer-wait", "200ms")
		for label, want := range map[string]string{"grüsse": "serverApproved", "füße": "serverCancelled", "später": "pending"} {
			site.Until(label+" is "+want, func() bool { return strings.Contains(b.Must(epp.Success, "query "+label+".example").XML, want) })
		}
		for label, sponsor := range map[string]string{"grüße": "b", "grüsse": "b", "füße": "a", "füsse": "a"} {
			assert.Contains(t, b.Must(epp.Success, "info "+label+".example").XML, fmt.Sprintf("clID>registrar-%s<", sponsor))
		}
		assert.Contains(t, b.Must(epp.AckToDequeue, `<poll op="req"/>`).XML, `count="3"`)
	})
}

// TestSchemaRefuses shows that the validation of every other test can fail.
func TestSchemaRefuses(t *testing.T) {
	answer := func(children ...*epp.Element) string {
		data := epp.IDN.Element("chkData", epp.IDN.Element("cd", children...))
		return string((&epp.Response{Code: epp.Success, Data: data, TrID: epp.TrID{Server: "abc"}}).XML())
	}
	primary := epp.IDN.Text("primary", "a.example").WithBool("avail", false)
	bad := []string{
		answer(epp.IDN.Text("primary", "a.example")),
		answer(primary, epp.IDN.Text("reason", strings.Repeat("x", 33))),
		answer(primary, epp.IDN.Text("rcmd", "b.example")),
		string(servertest.Frame("<idn:check><idn:domain><idn:primary>a.example</idn:primary></idn:domain></idn:check>")),
	}
	complaints := servertest.Invalid(t, append(bad, answer(primary))...)
	assert.Len(t, complaints, len(bad))
	assert.NotContains(t, complaints, answer(primary))
}
