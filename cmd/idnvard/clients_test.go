package main

import (
	"crypto/tls"
	"net"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	domainr "github.com/domainr/epp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/corpus"
)

func TestNetEPP(t *testing.T) {
	if exec.Command("perl", "-MNet::EPP::Simple", "-e", "1").Run() != nil {
		t.Skip("Perl's Net::EPP (libnet-epp-perl) is not installed")
	}
	host, port, err := net.SplitHostPort(germanSite(t).Serve().Address)
	require.NoError(t, err)
	var stderr strings.Builder
	perl := exec.CommandContext(t.Context(), "perl", "testdata/life.pl", host, port, servertest.Password)
	perl.Stderr = &stderr
	output, err := perl.Output()
	require.NoError(t, err, stderr.String())

	replies := strings.Split(strings.TrimSuffix(string(output), "\x00"), "\x00")
	require.Greater(t, len(replies), 50)
	for _, reply := range replies {
		servertest.ValidatorOf(t).Add([]byte(reply))
	}
}

func TestDomainr(t *testing.T) {
	s := germanSite(t).Serve()
	s.Login("b").Must(epp.Success, "create grüße.example holder-2")

	conn, err := tls.Dial("tcp", s.Address, &tls.Config{InsecureSkipVerify: true})
	require.NoError(t, err)
	c, err := domainr.NewTimeoutConn(conn, servertest.Patience)
	require.NoError(t, err)
	defer c.Close()
	assert.Equal(t, "idnvard", c.ServerName)
	_, err = c.Login("registrar-a", servertest.Password, "")
	require.NoError(t, err)

	checked, err := c.CheckDomain("frei.example", "gruesse.example", "xn--grsse-lva.example")
	require.NoError(t, err)
	assert.Equal(t, []domainr.DomainCheck{
		{Domain: "frei.example", Available: true},
		{Domain: "gruesse.example", Reason: "In use"},
		{Domain: "xn--grsse-lva.example", Reason: "Related to a registered name"},
	}, checked.Checks)
}

// TestCorpusFrames sends, byte for byte, frames in the shapes that clients use.
func TestCorpusFrames(t *testing.T) {
	read := func(path string) []byte { return corpus.Read(t, "frames", filepath.Base(path)) }
	frame := read(corpus.Glob(t, "frames/*login*.xml")[0])
	cmd, err := epp.ParseCommand(frame)
	require.NoError(t, err)
	account, err := epp.ParseLogin(cmd.Body)
	require.NoError(t, err)

	site := germanSite(t)
	require.Zero(t, site.Try(account.Password, "registrar", "password", string(account.ID)))
	c := site.Serve().Connect()
	require.Equal(t, epp.Success, c.Send(frame).Code)

	want, err := epp.Parse(read(corpus.Glob(t, "frames/*info-response*.xml")[0]))
	require.NoError(t, err)
	data := func(root *epp.Element) [2]string {
		e := root.Child("response").Child("extension").Child("idn:data")
		return [2]string{e.Child("table").Token(), e.Child("uname").Token()}
	}
	for _, path := range corpus.Glob(t, "frames/*create*.xml") {
		r := c.Send(read(path))
		require.Equal(t, epp.Success, r.Code, r.XML)
		name := r.Root.Child("response").Child("resData").Child("domain:creData").Child("name").Token()
		assert.Equal(t, data(want), data(c.Must(epp.Success, "info "+name).Root), path)
		c.Must(epp.Success, "delete "+name)
	}
	for _, path := range corpus.Glob(t, "frames/*.xml") {
		servertest.ValidatorOf(t).Add(read(path))
	}
}
