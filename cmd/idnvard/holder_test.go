package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A move is a way in which a name joins or leaves a bundle, or gets published.
// It starts from the domain größe, which has the status and the reserved variant
// groesse, and the related domain grösse with none. # stands for a scene's number.
type move struct {
	command   string
	check     string // what foresees it
	refusedBy string // the statuses that make it 2304
	related   bool   // it makes or needs a second domain
}

var moves = []move{
	{"delete größe#", "", "DeleteProhibited pending", false},
	{"remove größe# groesse#", "", "DeleteProhibited UpdateProhibited pending", false},
	{"add größe# groeße#", "größe# groeße#", "UpdateProhibited pending", false},
	{"active größe# groesse#", "", "UpdateProhibited pending", false},
	{"reserve größe# groeße#", "größe# groeße#", "UpdateProhibited pending", false},
	{"promote größe# groesse#", "", "UpdateProhibited pending", true},
	{"create groeße# holder-1", "groeße#", "serverHold pending", true},
	{"add grösse# groeße#", "grösse# groeße#", "serverHold pending", true},
	{"active grösse# groeße#", "grösse# groeße#", "serverHold pending", true},
	{"promote grösse# groeße#", "", "serverHold pending", true},
}

func (m move) result(status epp.StatusValue, conflicts policy.Conflicts) epp.Code {
	refused := slices.ContainsFunc(strings.Fields(m.refusedBy), func(word string) bool { return strings.Contains(string(status), word) })
	switch {
	case refused && strings.Contains(m.command, "größe#"):
		return epp.StatusProhibits
	case conflicts == policy.Block && status == epp.PendingTransfer && strings.Contains(m.command, "grösse#"):
		return epp.StatusProhibits // only the import has let grösse exist, and it is part of the transfer
	case conflicts == policy.Block && m.related:
		return epp.ValuePolicyError
	case refused && (conflicts != policy.FirstCome || status != epp.PendingTransfer):
		return epp.StatusProhibits
	}
	return epp.Success
}

// TestStatusesAgainstEveryMove is the table in docs/reference/epp.md.
func TestStatusesAgainstEveryMove(t *testing.T) {
	statuses := []epp.StatusValue{
		epp.OK, epp.PendingCreate, epp.PendingTransfer, epp.ClientHold, epp.ServerHold,
		epp.ClientDeleteProhibited, epp.ClientUpdateProhibited, epp.ClientRenewProhibited, epp.ClientTransferProhibited,
		epp.ServerDeleteProhibited, epp.ServerUpdateProhibited, epp.ServerRenewProhibited, epp.ServerTransferProhibited,
	}
	for _, conflicts := range []policy.Conflicts{policy.SameHolder, policy.Block, policy.FirstCome} {
		t.Run(string(conflicts), func(t *testing.T) {
			t.Parallel()
			site := servertest.NewSite(t, servertest.SQLite(t), servertest.German+fmt.Sprintf("holder = 'registrar'\nconflicts = %q", conflicts))
			scene := func(i, j int) *strings.Replacer { return strings.NewReplacer("#", fmt.Sprintf("%dx%d.example", i, j)) }
			var portfolio strings.Builder
			for i, status := range statuses {
				for j, move := range moves {
					const domain = `{"domain": {"registrar": "registrar-a", "languages": ["de"], "auth_info": "placeholder-auth", %s}}` + "\n"
					imported := strings.Replace(string(status), "pendingTransfer", "ok", 1)
					lines := fmt.Sprintf(domain, `"name": "größe#", "statuses": [{"status": "`+imported+`"}], "variants": [{"name": "groesse#", "status": "reserved"}]`)
					if strings.Contains(move.command, "grösse#") {
						lines += fmt.Sprintf(domain, `"name": "grösse#"`)
					}
					portfolio.WriteString(scene(i, j).Replace(lines))
				}
			}
			assert.Less(t, site.Try("", "import", site.Write("scenes.jsonl", portfolio.String())).Status, 2)
			server := site.Serve()
			a, b := server.Login("a"), server.Login("b")

			for i, status := range statuses {
				for j, move := range moves {
					named, want := scene(i, j).Replace, move.result(status, conflicts)
					if status == epp.PendingTransfer {
						b.Must(epp.ActionPending, named("request größe# placeholder-auth"))
					}
					if move.check != "" {
						assert.Equal(t, want == epp.Success, available(a, strings.Fields(named(move.check))...), "check for %s under %s", move.command, status)
					}
					assert.Equal(t, want, a.Send(servertest.Frame(named(move.command))).Code, "%s under %s", move.command, status)
				}
			}
		})
	}
}

// available checks a domain, or a variant of one.
func available(c *servertest.Session, names ...string) bool {
	command := "check " + names[0]
	if len(names) > 1 {
		command = fmt.Sprintf("<idn:check><idn:domain><idn:primary>%s</idn:primary><idn:var>%s</idn:var></idn:domain></idn:check>", names[0], names[1])
	}
	return strings.Contains(c.Send(servertest.Frame(command)).XML, `avail="1">`+names[len(names)-1]+"<")
}

func TestHideContacts(t *testing.T) {
	s := germanSite(t).Serve("--hide-contacts")
	s.Login("a").Must(epp.Success, "create a.example holder-1")
	reply := s.Login("b").Must(epp.Success, "info a.example placeholder-auth").XML
	assert.Contains(t, reply, "<domain:crID>")
	assert.NotContains(t, reply, "holder-1")
}

func TestARelatedDomainsPasswordIsNoGuess(t *testing.T) {
	s := germanSite(t).Serve()
	a, b := s.Login("a"), s.Login("b")
	a.Must(epp.Success, "create grüße.example holder-1")
	a.Must(epp.Success, "create grüsse.example holder-1")
	a.Must(epp.Success, "password grüsse.example another-auth")
	for range 40 {
		b.Must(epp.InvalidAuthInfo, "request grüße.example placeholder-auth")
	}
}

func TestANestedZoneWhoseNameIsInABundle(t *testing.T) {
	site := servertest.NewSite(t, servertest.SQLite(t), servertest.German+"accept_ascii = false")
	outer := site.Serve()
	outer.Login("a").Must(epp.Success, "create köln.example holder-1")
	outer.Login("a").Must(epp.Success, "remove köln.example koeln.example")
	outer.Stop()

	site.AddZone("inner.toml", zoneNamed("koeln.example"))
	requireFailure(t, site.Try("", "serve", "--listen", "127.0.0.1:0"), "the domain köln.example has that name or a related one")

	// A zone that has domains is served all the same, and its name is not given out.
	site.Operate("import", site.Write("inner.jsonl", `{"domain": {"name": "dom.koeln.example", "registrar": "registrar-b"}}`))
	both := site.Serve()
	assert.Contains(t, both.Log(), "the domain köln.example has that name")
	both.Login("a").Must(epp.ValuePolicyError, "add köln.example koeln.example")
}

func TestAChangeOfProfileStrandsNoDomain(t *testing.T) {
	for _, change := range []struct{ from, to, name string }{
		{"idna2008", "nameprep", "xn--ma-hia.example"},
		{"nameprep", "idna2008", "ab--cd.example"},
	} {
		site := servertest.NewSite(t, servertest.SQLite(t))
		serve := func(profile string, flags ...string) *servertest.Server {
			site.Zones = nil
			site.AddZone("example.toml", servertest.German+fmt.Sprintf("profile = %q", profile))
			return site.Serve(flags...)
		}
		before := serve(change.from)
		before.Login("a").Must(epp.Success, "create "+change.name+" holder-1")
		before.Stop()

		after := serve(change.to, "--transfer-wait", "1ms")
		a, b := after.Login("a"), after.Login("b")
		a.Must(epp.Success, "bundle "+change.name)
		a.Must(epp.Success, "registrant "+change.name+" holder-2")
		b.Must(epp.ActionPending, "request "+change.name+" placeholder-auth")
		site.Until("the registry approves the transfer", func() bool {
			return strings.Contains(b.Must(epp.Success, "query "+change.name).XML, "serverApproved")
		})
		b.Must(epp.Success, "delete "+change.name)
		b.Must(epp.ValueSyntaxError, "create "+change.name+" holder-1")
	}
}
