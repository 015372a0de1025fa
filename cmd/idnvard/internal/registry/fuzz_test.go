package registry_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/dialect"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// FuzzCommand takes frames all the way to the database. Whatever one registrar
// sends, it gets a well-formed answer that is no failure, and it neither learns of
// another's registrant nor changes another's domain.
func FuzzCommand(f *testing.F) {
	site := servertest.NewSite(f, servertest.SQLite(f), servertest.German)
	zone, err := policy.ReadZone(f.Context(), site.Zones[0])
	require.NoError(f, err)
	zones, err := eppext.NewZones(zone)
	require.NoError(f, err)
	options := registry.DefaultOptions
	options.HideContacts = true // since the fuzzer knows the password
	r, err := registry.Open(f.Context(), site.DSN, zones, options)
	require.NoError(f, err)
	defer r.Close()

	all, err := dialect.Named(dialect.Names()...)
	require.NoError(f, err)
	dialects := eppext.NewDialects(all...)
	execute := func(tb testing.TB, registrar epp.ClientID, frame []byte) string {
		cmd, err := epp.ParseCommand(frame)
		if err != nil || cmd.Body == nil {
			return ""
		}
		cmd.TrID.Server = "placeholder"
		response, err := r.Execute(tb.Context(), eppext.Client{ID: registrar, Extensions: append(dialects.Namespaces(), epp.IDN)}, cmd, dialects)
		require.NoError(tb, err)
		_, err = epp.Parse(response.XML())
		require.NoError(tb, err)
		return string(response.XML())
	}
	secret := registry.NewID()[:16] // which the fuzzer cannot come upon and have quoted back
	execute(f, "registrar-b", servertest.Frame("create füße.example "+secret))
	execute(f, "registrar-b", servertest.Frame("set füße.example clientTransferProhibited"))
	others := func(tb testing.TB) string {
		return execute(tb, "registrar-b", servertest.Frame("info füße.example")) + execute(tb, "registrar-b", servertest.Frame("bundle füße.example"))
	}
	before := others(f)
	require.Contains(f, before, secret)

	for _, command := range []string{
		"host ns1.dns.invalid", "create grüße.example holder-1 ns1.dns.invalid", "host ns1.gruesse.example 192.0.2.1",
		"add grüße.example grüsse.example ns1.gruesse.example", "promote grüße.example grüsse.example", "registrant grüße.example holder-2",
		"remove grüße.example gruesse.example", "set grüße.example clientHold", "bundle füße.example", "delete grüsse.example",
		"check füsse.example", "info füße.example placeholder-auth", "request füße.example placeholder-auth", `<poll op="ack" msgID="1"/>`,
		`<idn:check><idn:domain><idn:primary>füße.example</idn:primary><idn:var>füsse.example</idn:var></idn:domain>
			<idn:domain><idn:primary>maß.example</idn:primary><idn:lang l="de"/></idn:domain></idn:check>`,
		`<domain:create><domain:name>füsse.example</domain:name><domain:authInfo><domain:pw/></domain:authInfo></domain:create>
			<extension><idn:data><idn:table>de</idn:table><idn:uname>füsse</idn:uname></idn:data></extension>`,
		`<host:update><host:name>ns1.gruesse.example</host:name><host:chg><host:name>ns1.fuesse.example</host:name></host:chg></host:update>`,
	} {
		f.Add(servertest.Frame(command))
	}
	for _, s := range servertest.Speakers {
		f.Add(servertest.Frame(s.Create("create maße.example holder-1", "de", "masse.example")))
		f.Add(servertest.Frame(s.Update("registrant maße.example holder-2", "masse.example", "masse.example")))
		f.Add(servertest.Frame(s.Update("update füße.example", "füsse.example", "fuesse.example")))
	}
	f.Fuzz(func(t *testing.T, frame []byte) {
		if reply := execute(t, "registrar-a", frame); reply != "" {
			require.NotContains(t, reply, secret)
			require.Equal(t, before, others(t))
		}
	})
}
