package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/client"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/dialect"
	"github.com/idnvar/idnvar/eppext/epp"
)

func extensionsOf(r servertest.Reply) []*epp.Element {
	if e := r.Root.Child("response").Child("extension"); e != nil {
		return e.Children
	}
	return nil
}

// eachSpeaker runs a test in each dialect that can name variants, on a server that speaks them all.
func eachSpeaker(t *testing.T, settings string, test func(t *testing.T, s servertest.Speaker, server *servertest.Server, a *servertest.Session)) {
	for _, s := range servertest.Speakers {
		if s.Variants == "" {
			continue
		}
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			site := servertest.NewSite(t, servertest.SQLite(t), servertest.German+settings)
			server := site.Serve("--extension", strings.Join(dialect.Names(), ","), "--max-names", "4")
			test(t, s, server, server.Login("a", s.Namespaces...))
		})
	}
}

func TestEveryDialectHasASpeaker(t *testing.T) {
	var names []string
	for _, s := range servertest.Speakers {
		names = append(names, s.Name)
	}
	assert.ElementsMatch(t, dialect.Names(), names)
}

func TestDialectsListWhatIsActive(t *testing.T) {
	eachSpeaker(t, "variants_start = 'reserved'\nmax_active = 2", func(t *testing.T, s servertest.Speaker, server *servertest.Server, a *servertest.Session) {
		listed := func(c *servertest.Session, command string) string {
			return strings.Join(s.Listed(extensionsOf(c.Must(epp.Success, command))), " ")
		}
		a.Must(epp.ValuePolicyError, s.Create("create grüße.example ann", "de", "gruesse.example", "grüsse.example", "grueße.example"))
		assert.Equal(t, "grüsse.example", listed(a, s.Create("create xn--gre-6ka8l.example ann", "GER", "grüsse.example")))
		assert.Equal(t, "xn--grsse-lva.example", listed(a, "info xn--gre-6ka8l.example"))

		a.Must(epp.Success, s.Update("update grüße.example", "gruesse.example grüsse.example", "")) // one reserved, one active
		assert.Equal(t, "gruesse.example grüsse.example", listed(a, "info grüße.example"))
		assert.Contains(t, a.Must(epp.ValuePolicyError, s.Update("update grüße.example", "grueße.example", "")).XML, ">grueße.example</")
		a.Must(epp.Success, s.Update("update grüße.example", "grueße.example", "gruesse.example"))
		assert.Equal(t, "grueße.example grüsse.example", listed(server.Login("b", s.Namespaces...), "info grüße.example"))
		assert.Empty(t, listed(a, "info grüsse.example"))
		assert.Empty(t, listed(a, s.Create("create plain.example", "")))

		// A client that named no dialect may send one, and hears none.
		plain := server.Connect()
		require.Equal(t, epp.Success, plain.Send(client.Login("registrar-a", servertest.Password)).Code)
		for _, command := range []string{"info grüße.example", s.Update("update grüße.example", "", "grueße.example"), s.Create("create füße.example", "de", "fuesse.example")} {
			assert.Empty(t, extensionsOf(plain.Must(epp.Success, command)), command)
		}
	})
}

func TestDialectsRefuseAsTheDraftDoes(t *testing.T) {
	eachSpeaker(t, "", func(t *testing.T, s servertest.Speaker, server *servertest.Server, a *servertest.Session) {
		const primary = "grüße.example"
		both := func(c *servertest.Session, code epp.Code, primary, add, remove string) {
			t.Helper()
			c.Must(code, s.Update("update "+primary, add, remove))
			c.Must(code, map[bool]string{true: "active ", false: "remove "}[add != ""]+primary+" "+add+remove)
		}
		assert.Equal(t, []string{"gruesse.example"}, s.Listed(extensionsOf(a.Must(epp.Success, "create grüße.example ann"))))
		both(server.Login("b"), epp.AuthorizationError, primary, "grüsse.example", "")
		both(a, epp.AssociationProhibits, "gruesse.example", "grüsse.example", "")
		both(a, epp.ObjectDoesNotExist, "absent.example", "grüsse.example", "")
		both(a, epp.ObjectDoesNotExist, primary, "", "grüsse.example")
		both(a, epp.ValuePolicyError, primary, "haus.example", "")
		both(a, epp.ValuePolicyError, primary, primary, "")
		both(a, epp.ValueSyntaxError, primary, "a_b.example", "")
		a.Must(epp.Success, "host ns1.gruesse.example 192.0.2.1")
		both(a, epp.AssociationProhibits, primary, "", "gruesse.example")
		a.Must(epp.Success, "set grüße.example clientDeleteProhibited")
		both(a, epp.StatusProhibits, primary, "", "gruesse.example")
		a.Must(epp.Success, "set grüße.example clientUpdateProhibited")
		both(a, epp.StatusProhibits, primary, "grüsse.example", "")

		five := slices.Repeat([]string{"fuesse.example"}, 5)
		assert.Contains(t, a.Must(epp.ValuePolicyError, s.Create("create füße.example", "de", five...)).XML, "the limit is 4")
		assert.Contains(t, a.Must(epp.ValuePolicyError, s.Update("update absent.example", strings.Join(five[:3], " "), strings.Join(five[3:], " "))).XML, "the limit is 4")
		assert.Contains(t, a.Must(epp.ValuePolicyError, s.Create("create füße.example", "ko")).XML, ">ko</")
		a.Must(epp.UnimplementedExtension, s.Update("delete grüße.example", "grüsse.example", ""))
		a.Must(epp.UnimplementedExtension, s.Update("<host:update><host:name>ns1.gruesse.example</host:name></host:update>", "grüsse.example", ""))
		a.Must(epp.UnimplementedExtension, s.Update("<logout/>", "grüsse.example", ""))
	})
}

const (
	locking   = `<domain:update><domain:name>grüße.example</domain:name><domain:add><domain:status s="clientUpdateProhibited"/></domain:add></domain:update>`
	unlocking = "unset grüße.example clientUpdateProhibited"
)

func TestADialectsUpdateIsDoneWholeOrNotAtAll(t *testing.T) {
	eachSpeaker(t, "", func(t *testing.T, s servertest.Speaker, _ *servertest.Server, a *servertest.Session) {
		a.Must(epp.Success, "create grüße.example ann")
		before := a.Must(epp.Success, "info grüße.example").Root.Child("response")
		a.Must(epp.ValuePolicyError, s.Update("unset grüße.example clientHold", "grüsse.example", ""))
		a.Must(epp.ValuePolicyError, s.Update("registrant grüße.example bob", "haus.example", ""))
		after := a.Must(epp.Success, "info grüße.example").Root.Child("response")
		assert.Equal(t, before.Child("resData"), after.Child("resData"))
		assert.Equal(t, before.Child("extension"), after.Child("extension"))

		a.Must(epp.Success, s.Update("registrant grüße.example bob", "grüsse.example", ""))
		a.Must(epp.Success, s.Update(locking, "", "gruesse.example"))
		a.Must(epp.StatusProhibits, s.Update(unlocking, "gruesse.example", ""))
		info := a.Must(epp.Success, "info grüße.example")
		assert.Regexp(t, "clientUpdateProhibited.*>bob<", info.XML)
		assert.Equal(t, []string{"grüsse.example"}, s.Listed(extensionsOf(info)))

		// An extension that names nothing leaves a plain update.
		empty := fmt.Sprintf("<update xmlns=%q><add/><rem/></update>", s.Variants)
		a.Must(epp.Success, s.Extend(unlocking, empty))
		a.Must(epp.ParameterMissing, s.Extend("update grüße.example", empty))
		a.Must(epp.SyntaxError, s.Extend(locking, empty, empty))
	})
}

func TestAVariantAddedInADialectWaitsForReview(t *testing.T) {
	eachSpeaker(t, "review = true", func(t *testing.T, s servertest.Speaker, server *servertest.Server, a *servertest.Session) {
		listed := func() []string { return s.Listed(extensionsOf(a.Must(epp.Success, "info grüße.example"))) }
		a.Must(epp.ActionPending, s.Create("create grüße.example ann", "de"))
		server.Operate("review", "approve", "grüße.example")
		a.Must(epp.StatusProhibits, s.Update(locking, "grüsse.example", ""))
		r := a.Must(epp.ActionPending, s.Update("password grüße.example another-auth", "grüsse.example", ""))
		assert.NotContains(t, s.Listed(extensionsOf(r)), "grüsse.example")
		assert.Regexp(t, "pendingUpdate.*another-auth", a.Must(epp.Success, "info grüße.example").XML)
		assert.Equal(t, []string{"gruesse.example"}, listed())
		server.Operate("review", "approve", "grüße.example")
		assert.Equal(t, []string{"gruesse.example", "grüsse.example"}, listed())
	})
}

func TestOnlyTheChosenDialectsAreSpoken(t *testing.T) {
	site := germanSite(t)
	assert.Contains(t, site.Try("", "serve", "--extension", "mambo").Stderr, `--extension: "mambo" is not a known extension: those are ari, core,`)
	server := site.Serve("--extension", "Core", "--extension", "core")
	for _, s := range servertest.Speakers {
		c := server.Login("a", s.Namespaces...)
		want, offered := epp.UnimplementedExtension, 0
		if s.Name == "core" {
			want, offered = epp.Success, 1
		}
		c.Must(want, s.Create("create grüße.example", "de", "grüsse.example"))
		for _, ns := range slices.DeleteFunc(slices.Clone(s.Namespaces), func(ns epp.Namespace) bool { return ns == epp.IDN || ns == epp.IDNLang }) {
			assert.Equal(t, offered, strings.Count(string(c.Greeting), string(ns)))
		}
	}
}

func TestNameStoreComesWithAnyCommand(t *testing.T) {
	const echo = "<extension><namestoreExt:namestoreExt><namestoreExt:subProduct>dotEXAMPLE</namestoreExt:subProduct></namestoreExt:namestoreExt></extension>"
	s, server := servertest.Speakers[len(servertest.Speakers)-1], germanSite(t).Serve("--extension", "namestore")
	a, b, unnamed := server.Connect(), server.Login("b", s.Namespaces...), server.Login("c")
	login := string(client.Login("registrar-a", servertest.Password, s.Namespaces...))
	assert.Contains(t, a.Send([]byte(strings.Replace(login, "</login>", s.Extend("</login>"), 1))).XML, echo)
	for _, step := range []struct {
		session *servertest.Session
		code    epp.Code
		command string
	}{
		{a, epp.Success, "check grüße.example"}, {a, epp.Success, "host ns1.dns.invalid"}, {a, epp.Success, "create grüße.example"},
		{a, epp.Success, "info grüße.example"}, {a, epp.Success, "bundle grüße.example"}, {a, epp.Success, "set grüße.example clientHold"},
		{b, epp.ActionPending, "request grüße.example placeholder-auth"}, {a, epp.AckToDequeue, `<poll op="req"/>`},
		{a, epp.Success, "reject grüße.example"}, {a, epp.Success, "host-delete ns1.dns.invalid"}, {a, epp.Success, "delete grüße.example"},
		{a, epp.ObjectDoesNotExist, "info grüße.example"}, {a, epp.EndingSession, "<logout/>"},
	} {
		assert.Contains(t, step.session.Must(step.code, s.Extend(step.command)).XML, echo, step.command)
	}
	assert.NotContains(t, unnamed.Must(epp.Success, s.Extend("check a.example")).XML, "<extension>")
	product := func(text string) string { return strings.Replace(s.Extend("check a.example"), "dotEXAMPLE", text, 1) }
	assert.NotContains(t, b.Must(epp.Success, product("")).XML, "<extension>")
	assert.Contains(t, b.Must(epp.Success, product(strings.Repeat("&lt;", 64))).XML, strings.Repeat("&lt;", 64))
	b.Must(epp.ValueSyntaxError, product(strings.Repeat("a", 65)))
}
