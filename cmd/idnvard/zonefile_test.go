package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
)

// checkZone returns what BIND says of a master file, and whether it would load it.
// With "-i local" it asks the DNS nothing.
func checkZone(t *testing.T, text string) (string, error) {
	program, err := exec.LookPath("named-checkzone")
	if err != nil {
		t.Skip("named-checkzone is not installed (Debian's bind9-utils)")
	}
	path := filepath.Join(t.TempDir(), "db")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	said, err := exec.CommandContext(t.Context(), program, "-i", "local", "-k", "fail", "-n", "fail", strings.Fields(text)[0], path).CombinedOutput()
	return string(said), err
}

// zoneRecords writes a zone file that must load, and returns all but its SOA as
// "name type data".
func zoneRecords(t *testing.T, site *servertest.Site, flags string) (records []string) {
	t.Helper()
	text := site.Operate(strings.Fields("zonefile " + flags)...)
	t.Run("loads", func(t *testing.T) {
		said, err := checkZone(t, text)
		require.NoError(t, err, "%s\n%s", said, text)
		assert.NotContains(t, said, "REQUIRED GLUE")
	})
	for line := range strings.Lines(text) {
		if f := strings.Fields(line); f[3] != "SOA" {
			records = append(records, f[0]+" "+f[3]+" "+f[4])
		}
	}
	return records
}

func requireNoZone(t *testing.T, site *servertest.Site, flags, message string) {
	t.Helper()
	o := site.Try("", strings.Fields("zonefile "+flags)...)
	requireFailure(t, o, message)
	assert.Empty(t, o.Stdout)
}

func TestBINDRefusesAZoneWithoutItsServersAddress(t *testing.T) {
	said, err := checkZone(t, "example. 60 IN SOA a.nic.example. hostmaster.example. 1 60 60 60 60\nexample. 60 IN NS a.nic.example.\n")
	require.Error(t, err)
	assert.Contains(t, said, "no address records")
}

func TestZoneFileHasAddressesForItsOwnServers(t *testing.T) {
	site := germanSite(t)
	requireNoZone(t, site, "--ns b.dns.invalid --ns a.nic.example", "--ns a.nic.example=ADDRESS")
	requireNoZone(t, site, "--ns example", "--ns example=ADDRESS")
	assert.Equal(t, []string{"example. NS example.", "example. A 192.0.2.1"}, zoneRecords(t, site, "--ns example=192.0.2.1"))
	assert.Equal(t, []string{"example. NS ns--1.counterexample."}, zoneRecords(t, site, "--ns ns--1.counterexample=192.0.2.1"))
	assert.Equal(t, []string{"example. NS a.nic.example.", "a.nic.example. A 192.0.2.1", "a.nic.example. AAAA 2001:db8::1"},
		zoneRecords(t, site, "--ns A.nic.example.=192.0.2.1,2001:db8::1 --ns a.nic.example=192.0.2.1"))

	// A host object gives them too, while it is published.
	a := site.Serve().Login("a")
	a.Must(epp.Success, "create nic.example holder-1")
	requireNoZone(t, site, "--ns a.nic.example", "needs an address")
	a.Must(epp.Success, "host a.nic.example 192.0.2.2")
	assert.Equal(t, []string{"example. NS a.nic.example.", "a.nic.example. A 192.0.2.2"}, zoneRecords(t, site, "--ns a.nic.example"))
	assert.Equal(t, []string{"example. NS a.nic.example.", "a.nic.example. A 192.0.2.1"}, zoneRecords(t, site, "--ns a.nic.example=192.0.2.1"))
	a.Must(epp.Success, "set nic.example clientHold")
	requireNoZone(t, site, "--ns a.nic.example", "needs an address")

	// Under a delegated name, the address is for that name's servers to tell.
	a.Must(epp.Success, "host ns1.dns.invalid")
	a.Must(epp.Success, "create grüße.example holder-1 ns1.dns.invalid")
	assert.Contains(t, zoneRecords(t, site, "--ns a.gruesse.example"), "example. NS a.gruesse.example.")
	a.Must(epp.Success, "reserve grüße.example gruesse.example")
	requireNoZone(t, site, "--ns a.gruesse.example", "needs an address")
}

func TestZoneFileFlags(t *testing.T) {
	site := servertest.NewSite(t, servertest.SQLite(t), servertest.German, zoneNamed("other"))
	assert.Equal(t, []string{"other. NS localhost."}, zoneRecords(t, site, "--origin OTHER."))
	requireNoZone(t, site, "", "choose among example, other with --origin")
	requireNoZone(t, site, "--origin third", "third is not among")
	label := strings.Repeat("x", 63)
	mailbox := "--origin other --mailbox a." + label[2:] + "@" + label + "." + label + "."
	zoneRecords(t, site, mailbox+label[2:])
	requireNoZone(t, site, mailbox+label[1:], "at most 253")
	for flags, message := range map[string]string{
		"--ns 192.0.2.1":                   "needs a name",
		"--ns 2001:db8::1":                 "needs a name",
		"--ns a.nic.other=":                "cannot be the address",
		"--ns a.nic.other=192.0.2":         "cannot be the address",
		"--ns a.nic.other=::ffff:10.0.0.1": "cannot be the address",
		"--ns =192.0.2.1":                  "--ns",
		"--delegate other":                 "a zone and its server",
		"--delegate co.other=dns.invalid":  "not among",
		"--ttl 2147483648":                 "at most",
	} {
		requireNoZone(t, site, "--origin other "+flags, message)
	}
}

func zoneNamed(name string, withheld ...string) string {
	zone := strings.Replace(servertest.German, "example", name, 1)
	if len(withheld) > 0 {
		zone += fmt.Sprintf("withheld = [\"%s\"]\n", strings.Join(withheld, `", "`))
	}
	return zone
}

func TestZoneFileDelegatesNestedZones(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := servertest.NewSite(t, dsn, zoneNamed("ac.co.example"), zoneNamed("city.state.example"),
			zoneNamed("example", "co", "state"), zoneNamed("co.example", "ac"))
		a := site.Serve().Login("a")
		for _, command := range []string{
			"create dns.ac.co.example holder-1", "host ns1.dns.ac.co.example 192.0.2.9",
			"create shop.example holder-1 ns1.dns.ac.co.example", "create shop.co.example holder-1 ns1.dns.ac.co.example",
		} {
			a.Must(epp.Success, command)
		}
		const flags = "--ns a.nic.example=192.0.2.1 --delegate co.example=a.nic.co.example=192.0.2.2 --delegate co.example=b.dns.invalid"
		co := []string{"co.example. NS a.nic.co.example.", "co.example. NS b.dns.invalid.", "a.nic.co.example. A 192.0.2.2"}
		assert.Equal(t, slices.Concat(
			[]string{"example. NS a.nic.example.", "a.nic.example. A 192.0.2.1", "city.state.example. NS a.nic.example."}, co,
			[]string{"shop.example. NS ns1.dns.ac.co.example.", "ns1.dns.ac.co.example. A 192.0.2.9"},
		), zoneRecords(t, site, flags))
		assert.Equal(t, slices.Concat(co,
			[]string{"ac.co.example. NS a.nic.example.", "shop.co.example. NS ns1.dns.ac.co.example.", "ns1.dns.ac.co.example. A 192.0.2.9"},
		), zoneRecords(t, site, flags+" --origin co.example"))
		assert.Equal(t, []string{"ac.co.example. NS a.nic.example."}, zoneRecords(t, site, flags+" --origin ac.co.example"))

		requireNoZone(t, site, "--delegate co.example=a.nic.co.example", "--delegate co.example=a.nic.co.example=ADDRESS")
		requireNoZone(t, site, "--ns a.nic.ac.co.example", "--ns a.nic.ac.co.example=ADDRESS")
		assert.Contains(t, zoneRecords(t, site, "--delegate co.example=ns1.dns.ac.co.example"), "ns1.dns.ac.co.example. A 192.0.2.9")
	})
}

func TestZoneFileGivesNoServedZoneToARegistrar(t *testing.T) {
	for _, inner := range []string{"co.example", "ac.co.example"} {
		site := germanSite(t)
		a := site.Serve().Login("a")
		a.Must(epp.Success, "host ns1.dns.invalid")
		a.Must(epp.Success, "create co.example holder-1 ns1.dns.invalid")
		before := site.Zones[0]
		site.Zones = []string{site.Write("outer.toml", zoneNamed("example", "co")), site.Write("inner.toml", zoneNamed(inner))}
		requireNoZone(t, site, "", "the registered name co.example would take the zone "+inner)
		site.Operate("status", "add", "co.example", "serverHold", "--zone", before)
		assert.Equal(t, []string{"example. NS localhost.", inner + ". NS localhost."}, zoneRecords(t, site, ""))
	}
}
