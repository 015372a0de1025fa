package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/miekg/dns"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/client"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
)

func requireFailure(t *testing.T, o servertest.Outcome, message string) {
	t.Helper()
	require.Equal(t, 2, o.Status, "%+v", o)
	require.Contains(t, o.Stderr, message)
}

func TestRegistrarCommands(t *testing.T) {
	site := &servertest.Site{TB: t, Dir: t.TempDir(), DSN: servertest.SQLite(t)}
	site.AddZone("example.toml", servertest.German)
	requireFailure(t, site.Try("", "registrar", "list"), "there is no database")
	s := site.Serve()
	assert.Equal(t, 1, strings.Count(site.Operate("registrar", "list"), "\n"), "there is no default account")

	requireFailure(t, site.Try("", "registrar", "add", "registrar-d"), "on standard input")
	requireFailure(t, site.Try("short", "registrar", "add", "registrar-d"), "6 to 16 characters")
	requireFailure(t, site.Try("first-pw", "registrar", "add", "d\x1b[0m"), "control characters")
	requireFailure(t, site.Try("first-pw", "registrar", "add", "registrar\u202e"), "cannot be seen")
	require.Zero(t, site.Try("\uFEFFfirst-pw\r\n", "registrar", "add", "registrar-d"))
	requireFailure(t, site.Try("other-pw", "registrar", "add", "registrar-d"), "exists")
	requireFailure(t, site.Try("", "registrar", "disable", "registrar-e"), "no registrar")
	requireFailure(t, site.Try("", "registrar", "cert", "registrar-d", site.Zones[0]), "holds no certificate")

	login := func() epp.Code { return s.Connect().Send(client.Login("registrar-d", "first-pw")).Code }
	site.Operate("registrar", "disable", "registrar-d")
	assert.Equal(t, epp.AuthenticationError, login())
	assert.Regexp(t, `registrar-d +disabled`, site.Operate("registrar", "list"))
	site.Operate("registrar", "enable", "registrar-d")
	assert.Equal(t, epp.Success, login())

	s.Stop()
	stored, err := os.ReadFile(site.DSN)
	require.NoError(t, err)
	assert.Contains(t, string(stored), "registrar-d")
	assert.NotContains(t, string(stored), "first-pw")
}

func TestUsageErrors(t *testing.T) {
	site := germanSite(t)
	for args, message := range map[string]string{
		"registrar dance":                      "unknown command",
		"serve --max-frame 0":                  "more than zero",
		"serve --advertise neither":            "object, extension or both",
		"serve --log-format xml":               "text or json",
		"serve --cert chain.pem":               "key",
		"serve --cert chain.pem --key key.pem": "chain.pem",
		"serve --zone missing.toml":            "missing.toml",
		"zonefile --ns a_b":                    "--ns",
		"zonefile --mailbox a;b@dns.invalid":   "--mailbox",
		"review approve frei.example":          "not registered",
		"import missing.jsonl":                 "missing.jsonl",
	} {
		requireFailure(t, site.Try("", strings.Fields(args)...), message)
	}
	site.Zones = nil
	requireFailure(t, site.Try("", "serve"), "needs --zone")
}

// populate gives a registry one of everything.
func populate(s *servertest.Server) {
	a, b := s.Login("a"), s.Login("b")
	for _, command := range []string{
		"host ns1.dns.invalid", "create grüße.example holder-1 ns1.dns.invalid", "host ns1.gruesse.example 192.0.2.1",
		"add grüße.example grüsse.example ns1.gruesse.example", "reserve grüße.example grueße.example",
		"set grüße.example clientDeleteProhibited", "create muster.example",
		`<domain:update><domain:name>muster.example</domain:name><domain:add><domain:contact type="tech">contact-1</domain:contact>
			<domain:status s="clientHold" lang="de">Prü&#x200C;fung</domain:status></domain:add></domain:update>`,
	} {
		a.Must(epp.Success, command)
	}
	b.Must(epp.Success, "create fremd.example holder-2 ns1.gruesse.example")
}

func TestExportThenImport(t *testing.T) {
	from := germanSite(t)
	populate(from.Serve())
	portfolio, zone := from.Operate("export"), from.Operate("zonefile", "--serial", "1")

	parser, records := dns.NewZoneParser(strings.NewReader(zone), "", ""), 0
	for _, ok := parser.Next(); ok; _, ok = parser.Next() {
		records++
	}
	require.NoError(t, parser.Err())
	assert.Equal(t, 7, records, zone)

	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		to := servertest.NewSite(t, dsn, servertest.German)
		saved, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(portfolio, "\n", "\r\n\r\n"))
		require.NoError(t, err)
		file := to.Write("portfolio.jsonl", saved)
		assert.Equal(t, servertest.Outcome{Stderr: "5 added, 0 already there, 0 skipped\n"}, to.Try("", "import", file))
		assert.Equal(t, servertest.Outcome{Stderr: "0 added, 5 already there, 0 skipped\n"}, to.Try("", "import", file))
		assert.Equal(t, portfolio, to.Operate("export"))
		assert.Equal(t, zone, to.Operate("zonefile", "--serial", "1"))
		a := to.Serve().Login("a")
		a.Must(epp.Success, "unset grüße.example clientDeleteProhibited")
		a.Must(epp.AssociationProhibits, "remove grüße.example gruesse.example")
	})
}

func TestExportThenImportKeepsTheOldestDomain(t *testing.T) {
	site := func(t *testing.T, dsn string) *servertest.Site {
		s := servertest.NewSite(t, dsn, strings.Replace(servertest.German, `"de"`, `"table.xml"`, 1))
		s.Write("table.xml", agesTable)
		return s
	}
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		from, to := site(t, dsn), site(t, servertest.SQLite(t))
		a := from.Serve().Login("a")
		for _, label := range []string{"c", "a", "aa", "cc", "aaa"} {
			a.Must(epp.Success, "create "+label+".example holder-1")
		}
		portfolio := from.Operate("export")
		assert.Equal(t, 5, strings.Count(portfolio, "\n"))
		to.Operate("import", to.Write("p.jsonl", portfolio))
		assert.Equal(t, portfolio, to.Operate("export"))
		for _, c := range []*servertest.Session{a, to.Serve().Login("a")} {
			c.Must(epp.Success, "create b.example holder-1")
			c.Must(epp.ValuePolicyError, "create bb.example holder-1")
		}
	})
}

func TestImportReportsEveryMistakeAndStoresNothing(t *testing.T) {
	site := servertest.NewSite(t, servertest.SQLite(t), servertest.German, strings.Replace(servertest.German, "example", "other", 1))
	mistakes := [][2]string{
		{`{"domain": {"name": "ü.example", "registrar": "registrar-a", "languages": ["de", "f\u0000"]}}`, "cannot be a language"},
		{`{"domain": {"name": "ü.example", "registrar": "registrar-a", "variants": [{"name": "ue.example"}]}}`, "not active or reserved"},
		{`{"domain": {"name": "ü.example", "registrar": "registrar-a", "variants": [{"name": "ue.other", "status": "active"}]}}`, "not directly under example"},
		{`{"domain": {"name": "ü.example", "registrar": "registrar-a", "variants": [{"name": "ü.example", "status": "reserved"}]}}`, "both active and reserved"},
		{`name,registrar`, "one JSON record"},
		{`{}`, "either"},
		{`{"domain": {"name": "a.example", "registrar": "registrar-a"}} {}`, "more after"},
		{`{"domain": {"name": "a.example", "registar": "registrar-a"}}`, `unknown field "registar"`},
		{`{"domain": {"name": "a.example", "registrar": 7}}`, `"registrar" cannot be a JSON number`},
		{`{"domain": {"name": "a.example", "registrar": "registrar-z"}}`, "no registrar"},
		{`{"domain": {"name": "a.invalid", "registrar": "registrar-a"}}`, "not directly under a zone"},
		{"{\"domain\": {\"name\": \"\xfc.example\"}}", "not UTF-8"},
		{`{"domain": {"name": "a.example", "registrar": "registrar-a", "registrant": "x"}}`, "3 to 16"},
		{`{"domain": {"name": "a.example", "registrar": "registrar-a", "statuses": [{"status": "pendingDelete"}]}}`, "cannot be imported"},
		{`{"domain": {"name": "a.example", "registrar": "registrar-a", "expires": "9999-12-31T23:00:00-05:00"}}`, "1971 to 9998"},
		{`{"host": {"name": "ns1.a.example", "registrar": "registrar-a"}}`, "needs an address"},
		{`[`, "begins an array"},
		{`{"domain": ` + strings.Repeat("[", 100_000), "one JSON record"},
	}
	portfolio := `{"domain": {"name": "good.example", "registrar": "registrar-a"}}`
	for _, m := range mistakes {
		portfolio += "\r" + m[0]
	}
	o := site.Try("", "import", site.Write("p.jsonl", portfolio))
	requireFailure(t, o, "nothing was imported")
	for i, m := range mistakes {
		assert.Regexp(t, fmt.Sprintf("p.jsonl:%d: .*%s", i+2, m[1]), o.Stderr)
	}
	requireFailure(t, site.Try("", "import", site.Write("long.jsonl", "\n"+strings.Repeat("x", 1<<20+1))), "long.jsonl:2: a line has at most")
	requireFailure(t, site.Try("", "import", site.Write("empty.jsonl", "\n")), "no records")
	assert.Empty(t, site.Operate("export"))
}

func TestImportKeepsWhatThePolicyWouldRefuse(t *testing.T) {
	site := germanSite(t)
	o := site.Try("", "import", site.Write("p.jsonl", `
		{"host": {"name": "ns1.grüße.example", "registrar": "registrar-a", "addresses": ["192.0.2.1"]}}
		{"domain": {"name": "grüße.example", "registrar": "registrar-a", "registrant": "holder-1"}}
		{"domain": {"name": "gruesse.example", "registrar": "registrar-b", "registrant": "holder-2", "name_servers": ["ns9.dns.invalid"]}}
		{"domain": {"name": "grüße.example", "registrar": "registrar-b", "name_servers": ["ns1.grüße.example"]}}
		{"domain": {"name": "cafe\u0301.example", "registrar": "registrar-a", "languages": ["de"], "statuses": [{"status": "pendingCreate"}]}}
		{"host": {"name": "ns2.grüße.example", "registrar": "registrar-b", "addresses": ["192.0.2.2"]}}`))
	assert.Equal(t, 1, o.Status)
	assert.Equal(t, "4 added, 0 already there, 2 skipped\ngroups: 1 conflict and 0 unclear, which need a decision; 0 related, which need none\n", o.Stderr)
	for _, want := range []string{
		":4: gruesse.example: there is no host ns9.dns.invalid", ":5: xn--gre-6ka8l.example was skipped",
		":6: xn--caf-dma.example was added, though", ":7: ns2.xn--gre-6ka8l.example was skipped", "conflict:\n", `gruesse.example  registrar "registrar-b"`,
	} {
		assert.Contains(t, o.Stdout, want)
	}
	assert.NotContains(t, site.Operate("zonefile"), "ns1", "a skipped record must not delegate another's domain")
	site.Operate("review", "approve", "café.example")

	// A transfer of one does not take the stranger's domain that it is related to.
	s := site.Serve()
	a, c := s.Login("a"), s.Login("c")
	a.Must(epp.Success, "password grüße.example placeholder-auth")
	c.Must(epp.ActionPending, "request grüße.example placeholder-auth")
	a.Must(epp.Success, "approve grüße.example")
	assert.Contains(t, c.Must(epp.Success, "info gruesse.example").XML, "clID>registrar-b<")
}

func TestReindexSaysWhatNeedsADecision(t *testing.T) {
	const table = "format = 1\nlanguage = \"de\"\nrepertoire = [\"a..z\", \"ü\"]\n"
	zone := strings.Replace(servertest.German, `"de"`, `"table.toml"`, 1)
	site := servertest.NewSite(t, servertest.SQLite(t), zone, strings.Replace(zone, "example", "loose", 1)+`holder = "registrar"`)
	site.Write("table.toml", table)
	a := site.Serve().Login("a")
	for _, domain := range []string{
		"aü.example holder-1", "aue.example holder-2", "bü.example", "bue.example",
		"cü.example holder-1", "cue.example holder-1", "dü.loose", "due.loose",
	} {
		a.Must(epp.Success, "create "+domain)
	}
	assert.Empty(t, site.Operate("reindex"))

	site.Write("table.toml", table+`equivalent = [["ü", "ue"]]`)
	o := site.Try("", "reindex")
	assert.Equal(t, 1, o.Status)
	assert.Regexp(t, `^conflict:\n.*aü.example\n  aue.*\nunclear:\n.*bü.example\n  bue.*\nrelated:\n.*cü.example\n  cue.*\nrelated:\n.*dü.loose\n  due.*\n$`, o.Stdout)
	assert.Contains(t, o.Stderr, "1 conflict and 1 unclear, which need a decision; 2 related")

	a = site.Serve().Login("a")
	a.Must(epp.Success, "delete aue.example")
	assert.Equal(t, 1, site.Try("", "reindex").Status)
	a.Must(epp.Success, "registrant bü.example holder-3")
	site.Operate("reindex")
}

func TestLoadGenerator(t *testing.T) {
	site := germanSite(t)
	s := site.Serve()
	run := func(flags ...string) servertest.Outcome {
		return site.Try(servertest.Password, append([]string{"load", s.Address, "registrar-a", "--name", "grüße-#.example", "--lang", "de"}, flags...)...)
	}
	assert.Regexp(t, `commands +20 in (?s:.*)1000 +20 `, run("--create", "--commands", "20").Stdout)
	assert.Regexp(t, `1000 +10 .*\n2302 +20 `, run("--create", "--commands", "30").Stdout)
	assert.Regexp(t, `commands +\d{1,5} in`, run("--commands", "1000000", "--duration", "50ms").Stdout)
	for _, flag := range []string{"--sessions=65", "--commands=1000001", "--duration=11m", "--duration=0"} {
		requireFailure(t, run(flag), "a run ")
	}
}

func TestDatabasePasswordStaysOutOfErrors(t *testing.T) {
	site := &servertest.Site{TB: t, DSN: "postgres://user:placeholder-secret@127.0.0.1:no-port/" + filepath.Base(t.Name())}
	o := site.Try("", "registrar", "list")
	requireFailure(t, o, "PostgreSQL")
	assert.NotContains(t, o.Stderr, "placeholder-secret")
}

func TestDisablingEndsOpenSessions(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := servertest.NewSite(t, dsn, servertest.German)
		s := site.Serve()
		sessions := map[string]*servertest.Session{}
		for _, command := range []string{"create a.example", "check a.example", "host ns1.dns.invalid", `<poll op="req"/>`} {
			sessions[command] = s.Login("a")
		}
		b := s.Login("b")
		site.Operate("registrar", "disable", "registrar-a")
		for command, c := range sessions {
			assert.Contains(t, c.Must(epp.AuthenticationClosing, command).XML, "disabled")
			c.RequireClosed()
		}
		b.Must(epp.Success, "create a.example")
	})
}
