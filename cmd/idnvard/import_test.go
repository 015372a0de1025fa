package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/pgtest"
)

// record returns a line of a portfolio for an object of registrar-a.
func record(kind, name string, fields ...string) string {
	return fmt.Sprintf(`{%q: {"name": %q, %s}}`+"\n", kind, name, strings.Join(append(fields, `"registrar": "registrar-a"`), ", "))
}

func tryImport(site *servertest.Site, lines ...string) servertest.Outcome {
	return site.Try("", "import", site.Write("p.jsonl", strings.Join(lines, "")))
}

func TestLegacyNamesImportExportAndPublish(t *testing.T) {
	// IDNA2008 refuses the symbols, and Nameprep would map the ß.
	for _, profile := range []string{"idna2008", "nameprep"} {
		zone := servertest.German + fmt.Sprintf("profile = %q\n", profile)
		servertest.EachDatabase(t, func(t *testing.T, dsn string) {
			site := servertest.NewSite(t, dsn, zone)
			lines := []string{
				record("domain", "AB--cd.example", `"name_servers": ["ns--1.example.net", "ns--2.xn--ls8h.example"]`,
					`"variants": [{"name": "xn--ls8h.example", "status": "active"}, {"name": "ef--gh.example", "status": "reserved"}]`),
				record("domain", "xn--n3h.example", `"languages": ["de"]`, `"name_servers": ["ns1.ab--cd.example"]`),
				record("domain", "xn--fu-hia.example", `"name_servers": ["ns--1.plain.example", "ns1.xn--fu-hia.example"]`),
				record("domain", "plain.example", `"variants": [{"name": "xn--a.example", "status": "active", "name_servers": ["ns--1.example.net"]}]`),
				record("host", "ns--1.example.net"),
				record("host", "ns1.ab--cd.example", `"addresses": ["192.0.2.1"]`),
				record("host", "ns--2.xn--ls8h.example", `"addresses": ["192.0.2.2"]`),
				record("host", "ns--1.plain.example", `"addresses": ["192.0.2.3"]`),
				record("host", "ns1.xn--fu-hia.example", `"addresses": ["192.0.2.4"]`),
			}
			o := tryImport(site, lines...)
			require.Equal(t, "9 added, 0 already there, 0 skipped\n", o.Stderr, o.Stdout)
			assert.Contains(t, o.Stdout, ":1: ab--cd.example was added, though")
			assert.Equal(t, strings.Count(o.Stdout, "\n"), strings.Count(o.Stdout, "was added, though"), o.Stdout)
			assert.Equal(t, servertest.Outcome{Stderr: "0 added, 9 already there, 0 skipped\n"}, tryImport(site, lines...))
			assert.Contains(t, tryImport(site, record("domain", "xn--ls8h.example")).Stderr, "1 skipped")

			records := zoneRecords(t, site, "")
			assert.ElementsMatch(t, []string{
				"example. NS localhost.",
				"ab--cd.example. NS ns--1.example.net.", "ab--cd.example. NS ns--2.xn--ls8h.example.",
				"xn--ls8h.example. NS ns--1.example.net.", "xn--ls8h.example. NS ns--2.xn--ls8h.example.",
				"xn--n3h.example. NS ns1.ab--cd.example.", "xn--a.example. NS ns--1.example.net.",
				"xn--fu-hia.example. NS ns--1.plain.example.", "xn--fu-hia.example. NS ns1.xn--fu-hia.example.",
				"ns1.ab--cd.example. A 192.0.2.1", "ns--2.xn--ls8h.example. A 192.0.2.2",
				"ns--1.plain.example. A 192.0.2.3", "ns1.xn--fu-hia.example. A 192.0.2.4",
			}, records)

			portfolio, to := site.Operate("export"), servertest.NewSite(t, servertest.SQLite(t), zone)
			assert.Contains(t, tryImport(to, portfolio).Stderr, "9 added")
			assert.Equal(t, portfolio, to.Operate("export"))
		})
	}
}

func TestNamesOutliveAChangeOfProfile(t *testing.T) {
	site := germanSite(t)
	a := site.Serve().Login("a")
	for _, command := range []string{"host ns1.dns.invalid", "create grüße.example holder-1 ns1.dns.invalid", "host ns1.grüße.example 192.0.2.1",
		"create fremd.example holder-2 ns1.grüße.example"} {
		a.Must(epp.Success, command)
	}
	portfolio, records := site.Operate("export"), zoneRecords(t, site, "")
	require.Contains(t, records, "ns1.xn--gre-6ka8l.example. A 192.0.2.1")
	site.Zones = []string{site.Write("changed.toml", servertest.German+`profile = "nameprep"`)}
	site.Operate("reindex")
	assert.Equal(t, portfolio, site.Operate("export"))
	assert.Equal(t, records, zoneRecords(t, site, ""))
	assert.Equal(t, servertest.Outcome{Stderr: "0 added, 4 already there, 0 skipped\n"}, tryImport(site, portfolio))
}

func TestImportRefusesWhatNoRegistryCouldHold(t *testing.T) {
	site := servertest.NewSite(t, servertest.SQLite(t), zoneNamed("example", "co", "state"), zoneNamed("co.example"), zoneNamed("city.state.example"))
	for line, message := range map[string]string{
		record("domain", "co.example"):    "serves the zone co.example",
		record("domain", "state.example"): "serves the zone city.state.example",
		record("domain", "a.example", `"variants": [{"name": "CO.example", "status": "reserved"}]`): "serves the zone co.example",
		record("domain", "a_b.example"):    "U+005F",
		record("domain", "-ab.example"):    "cannot begin a label",
		record("host", "ns 1.example.net"): "U+0020",
	} {
		requireFailure(t, tryImport(site, line), message)
	}
}

func TestImportRepeatsNoROID(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := servertest.NewSite(t, dsn, servertest.German, zoneNamed("other"))
		const one, two = `"roid": "R1-OLD"`, `"roid": "R2-OLD"`
		domain, host := record("domain", "a.example", one), record("host", "ns1.dns.invalid", two)
		for _, second := range []string{record("domain", "b.other", one), record("host", "a.example", one, `"addresses": ["192.0.2.1"]`)} {
			requireFailure(t, tryImport(site, host, domain, second), "p.jsonl:3: the ROID R1-OLD is that of line 2 too")
		}
		assert.Empty(t, site.Operate("export"))
		assert.Equal(t, servertest.Outcome{Stderr: "2 added, 1 already there, 0 skipped\n"}, tryImport(site, domain, host, domain))
		assert.Equal(t, servertest.Outcome{Stderr: "0 added, 2 already there, 0 skipped\n"}, tryImport(site, domain, host))

		a := site.Serve().Login("a")
		a.Must(epp.Success, "create b.example")
		given := regexp.MustCompile(`roid>([^<]+)<`).FindStringSubmatch(a.Must(epp.Success, "info b.example").XML)[1]
		assert.Regexp(t, `^D[A-Z2-7]{26}-IDNVAR$`, given, "an import could hold a ROID that can be foreseen")

		before := site.Operate("export")
		o := site.Try("", "import", "--zone", site.Zones[1], site.Write("p.jsonl", record("domain", "good.other")+
			record("host", "ns2.dns.invalid", one)+record("domain", "c.other", two)+record("domain", "d.other", `"roid": "`+given+`"`)))
		requireFailure(t, o, ":2: the ROID R1-OLD is already that of the domain a.example")
		requireFailure(t, o, ":3: the ROID R2-OLD is already that of the host ns1.dns.invalid")
		requireFailure(t, o, ":4: the ROID "+given+" is already that of the domain b.example")
		assert.Equal(t, before, site.Operate("export"))
	})
}

func TestImportReadsTimes(t *testing.T) {
	site, n := germanSite(t), 0
	for typed, want := range map[string]string{
		"2020-01-31T12:00:00Z":          "2020-01-31T12:00:00Z",
		"2020-01-31 12:00:00Z":          "2020-01-31T12:00:00Z",
		"2020-01-31t12:00:00.25z":       "2020-01-31T12:00:00.25Z",
		"2020-01-31":                    "2020-01-31T00:00:00Z",
		"2020-01-31 12:00:00+01":        "2020-01-31T11:00:00Z",
		"2020-01-31 12:00:00.5-0130":    "2020-01-31T13:30:00.5Z",
		"2020-01-31T12:00+02:00":        "2020-01-31T10:00:00Z",
		"2020-01-31 12:00:00 +03:00":    "2020-01-31T09:00:00Z",
		"2020-01-31 12:00:00 +0400":     "2020-01-31T08:00:00Z",
		" 2020-01-31 12:00:00.000 UTC ": "2020-01-31T12:00:00Z",
	} {
		n++
		times := fmt.Sprintf(`"created": %[1]q, "updated": %[1]q, "transferred": %[1]q`, typed)
		require.Zero(t, tryImport(site, record("domain", fmt.Sprintf("a%d.example", n), times, fmt.Sprintf(`"expires": %q`, typed)),
			record("host", fmt.Sprintf("a%d.invalid", n), times)).Status, typed)
		exported := regexp.MustCompile(fmt.Sprintf(`"a%d\..*`, n)).FindAllString(site.Operate("export"), -1)
		assert.Equal(t, 7, strings.Count(strings.Join(exported, ""), `"`+want+`"`), "%s: %s", typed, exported)
	}
	for field, message := range map[string]string{
		`"created": "2020-01-31 12:00:00"`:     `"created" is "2020-01-31 12:00:00", which has no time zone`,
		`"created": "2020-01-31 12:00:00 CET"`: `"created" is "2020-01-31 12:00:00 CET", which is not a time`,
		`"updated": "01/02/2020"`:              `"updated" is "01/02/2020", which is not a time`,
		`"transferred": "1970-01-01"`:          `"transferred" is "1970-01-01", which is not a time from 1971`,
		`"expires": "2030-02-30"`:              `"expires" is "2030-02-30"`,
		`"expires": ""`:                        `"expires" is ""`,
		`"expires": 1900000000`:                `"expires" cannot be a JSON number`,
	} {
		requireFailure(t, tryImport(site, record("domain", "b.example", field)), "p.jsonl:1: "+message)
	}
}

func TestImportOfSeveralBatches(t *testing.T) {
	const domains = 2300
	lines := []string{record("host", "ns1.dns.invalid"), record("host", "ns2.dns.invalid")}
	for i := range domains {
		lines = append(lines, record("domain", fmt.Sprintf("grüße-%d.%s", i, []string{"example", "other"}[i%2]), fmt.Sprintf(`"roid": "D%d-OLD"`, i),
			`"auth_info": "a\\b\\N'\"c"`, `"statuses": [{"status": "clientRenewProhibited", "reason": "\\n \"ü\""}]`,
			fmt.Sprintf(`"name_servers": ["ns%d.dns.invalid"]`, i%2+1)))
	}
	lines = append(lines,
		record("domain", "grüße-0.example", `"registrant": "holder-2"`, `"name_servers": ["ns2.dns.invalid"]`),
		record("domain", "a.example", `"variants": [{"name": "b.example", "status": "active", "name_servers": ["ns1.dns.invalid"]}]`,
			`"name_servers": ["ns1.dns.invalid", "ns3.dns.invalid"]`, `"statuses": [{"status": "pendingCreate"}]`),
		record("domain", "b.example", `"name_servers": ["ns2.dns.invalid"]`),
		record("domain", "c.example", `"name_servers": ["ns2.dns.invalid"]`, `"variants": [{"name": "b.example", "status": "active"}]`))
	test := func(t *testing.T, dsn string) {
		site := servertest.NewSite(t, dsn, servertest.German, zoneNamed("other"))
		o := tryImport(site, lines...)
		assert.Contains(t, o.Stderr, fmt.Sprint(domains+3, " added, 0 already there, 3 skipped\n"))
		for i, problem := range []string{"it has another holder", "no host ns3.dns.invalid", "it is a variant of a.example", "it is not registered"} {
			assert.Regexp(t, fmt.Sprintf(":%d: .*%s", domains+3+i, problem), o.Stdout)
		}
		assert.Contains(t, site.Operate("review", "list"), "a.example")
		portfolio := site.Operate("export")
		for text, want := range map[string]int{
			`"auth_info":"a\\b\\N'\"c"`: domains, `"reason":"\\n \"ü\""`: domains,
			`"name_servers":["ns1.dns.invalid"]`: domains/2 + 1, `"name_servers":["ns2.dns.invalid"]`: domains / 2,
		} {
			assert.Equal(t, want, strings.Count(portfolio, text), text)
		}
		assert.Contains(t, tryImport(site, lines...).Stderr, fmt.Sprint("0 added, ", domains+3, " already there, 3 skipped\n"))
	}
	servertest.EachDatabase(t, test)
	t.Run("pgbouncer", func(t *testing.T) { test(t, pgtest.Bouncer(t, pgtest.DSN(t))) })
}
