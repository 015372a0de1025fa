package eppext_test

import (
	"context"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/dialect"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// An embedding is the Example's registry with none of the optional interfaces,
// unless wrap adds one. It notes what it is asked.
type embedding struct {
	eppext.Repository
	t       *testing.T
	handler eppext.Handler
	inner   registry
	wrap    func(eppext.Repository) eppext.Repository
	created eppext.NewDomain
	update  eppext.Update

	extension string // of each command
}

func embed(t *testing.T, settings string) *embedding {
	file := filepath.Join(t.TempDir(), "example.toml")
	require.NoError(t, os.WriteFile(file, append(must(os.ReadFile("testdata/example.toml")), settings...), 0o600))
	store := must(sqlstore.Open(t.Context(), file+".db"))
	t.Cleanup(func() { store.Close() })
	must(store.DB().ExecContext(t.Context(), "CREATE TABLE domains (name TEXT PRIMARY KEY, sponsor TEXT, status TEXT)"))
	e := &embedding{t: t, inner: registry{store}, wrap: func(r eppext.Repository) eppext.Repository { return r }}
	e.handler = eppext.Handler{Zones: must(eppext.NewZones(must(policy.ReadZone(t.Context(), file)))), Registry: e}
	return e
}

func (e *embedding) Transact(ctx context.Context, id epp.ClientID, cmd *epp.Command, work func(eppext.Repository) error) error {
	return e.inner.Transact(ctx, id, cmd, func(r eppext.Repository) error {
		e.Repository = r
		return work(e.wrap(e))
	})
}

func (e *embedding) CreateDomain(ctx context.Context, d eppext.NewDomain) (created, expires time.Time, err error) {
	e.created = d
	return e.Repository.CreateDomain(ctx, d)
}

func (e *embedding) Domain(ctx context.Context, primary, name charprep.Name) (*epp.DomainData, error) {
	d, err := e.Repository.Domain(ctx, primary, name)
	for _, attr := range e.created.HostAttrs {
		d.HostAttrs = append(d.HostAttrs, epp.HostAttr{Name: epp.Name(attr.Name.ASCII()), Addrs: attr.Addrs})
	}
	return d, err
}

func (e *embedding) UpdateDomain(_ context.Context, u eppext.Update) error {
	e.update = u
	return nil
}

func (e *embedding) handle(prefix, verb, body string) (*epp.Response, error) {
	frame := fmt.Sprintf(`<epp xmlns=%q xmlns:d=%q xmlns:i=%q><command><%[4]s><%[5]s:%[4]s>%[6]s</%[5]s:%[4]s></%[4]s><extension>%[7]s</extension></command></epp>`,
		epp.EPP, epp.Domain, epp.IDN, verb, prefix, body, e.extension)
	return e.handler.Handle(e.t.Context(), eppext.Client{ID: "registrar-a"}, must(epp.ParseCommand([]byte(frame))))
}

func (e *embedding) must(code epp.Code, prefix, verb, body string) string {
	e.t.Helper()
	response, err := e.handle(prefix, verb, body)
	require.NoError(e.t, err)
	require.Equal(e.t, code, response.Code, "%s", response.XML())
	return string(response.XML())
}

const (
	password = "<d:authInfo><d:pw>placeholder</d:pw></d:authInfo>"
	gruesse  = "<d:name>grüße.example</d:name>"
	primary  = "<i:primary>grüße.example</i:primary>"
)

func variant(label, status string) string {
	if status != "" {
		status = fmt.Sprintf("<i:status s=%q/>", status)
	}
	return "<i:var><i:name>" + label + ".example</i:name>" + status + "</i:var>"
}

type neverDefers struct{ eppext.Repository }

func (neverDefers) DeferDelete(context.Context, charprep.Name) (bool, error) { return false, nil }

func TestDeleteIsImmediateUnlessDeferred(t *testing.T) {
	e := embed(t, "")
	for range 2 {
		e.must(epp.Success, "d", "create", gruesse+password)
		e.must(epp.Success, "d", "delete", gruesse)
		e.must(epp.ObjectDoesNotExist, "d", "info", "<d:name>gruesse.example</d:name>")
		e.wrap = func(r eppext.Repository) eppext.Repository { return neverDefers{r} }
	}
}

func TestPendingDeleteFreezesTheBundle(t *testing.T) {
	e := embed(t, "")
	e.handler.Registry = e.inner
	e.must(epp.Success, "d", "create", gruesse+password)
	e.must(epp.ActionPending, "d", "delete", gruesse)
	e.must(epp.StatusProhibits, "d", "delete", gruesse)
	e.must(epp.StatusProhibits, "i", "update", primary+"<i:rem>"+variant("gruesse", "")+"</i:rem>")
	e.must(epp.ValuePolicyError, "d", "create", "<d:name>grüsse.example</d:name>"+password)
}

func TestPromotionNeedsARepositoryThatReviewsIt(t *testing.T) {
	e := embed(t, "review = true")
	e.must(epp.ActionPending, "d", "create", gruesse+password)
	e.must(epp.UnimplementedOption, "i", "update", primary+"<i:chg>"+variant("gruesse", "promote")+"</i:chg>")
	assert.Zero(t, e.update)
}

func TestUpdateSaysWhatBecameOfTheVariants(t *testing.T) {
	e := embed(t, "")
	e.must(epp.Success, "d", "create", gruesse+password)
	for _, step := range []struct{ body, want string }{
		{"<i:add>" + variant("grüsse", "") + "</i:add><i:chg>" + variant("grueße", "reserve") + variant("gruesse", "active") + "</i:chg>",
			"added [grüsse.example grueße.example], activated [grüsse.example], reserved [grueße.example]"},
		{"<i:chg>" + variant("grueße", "active") + variant("gruesse", "reserve") + "</i:chg>",
			"added [], activated [grueße.example], reserved [gruesse.example]"},
		{"<i:rem>" + variant("grüsse", "") + "</i:rem><i:add>" + variant("grüsse", "") + "</i:add><i:chg>" + variant("grueße", "promote") + "</i:chg>",
			"added [grüsse.example], activated [grüsse.example], reserved []"},
	} {
		e.must(epp.Success, "i", "update", primary+step.body)
		assert.Equal(t, step.want, fmt.Sprintf("added %s, activated %s, reserved %s", e.update.Added, e.update.Activated, e.update.Reserved))
	}
}

func TestADialectsUpdateAsksNoMoreThanTheRepositoryCanDo(t *testing.T) {
	e := embed(t, "")
	e.handler.Dialects = eppext.NewDialects(dialect.GDR)
	e.must(epp.Success, "d", "create", gruesse+password)
	e.extension = `<update xmlns="urn:gdr:params:xml:ns:variant-1.0"><add><variant>grüsse.example</variant></add></update>`
	e.must(epp.UnimplementedOption, "d", "update", gruesse+"<d:chg>"+password+"</d:chg>")
	e.must(epp.Success, "d", "update", gruesse+"<d:add/><d:chg/>")
	assert.Equal(t, "[grüsse.example]", fmt.Sprint(e.update.Added))
}

func TestHostAttrsReachARepositoryThatWantsThem(t *testing.T) {
	const attr = `<d:hostAttr><d:hostName>NS1.grüße.example</d:hostName><d:hostAddr ip="v6">2001:db8::1</d:hostAddr></d:hostAttr>`
	create := func(ns string) string { return gruesse + "<d:ns>" + ns + "</d:ns>" + password }
	e := embed(t, "")
	e.must(epp.UnimplementedOption, "d", "create", create(attr))
	e.handler.HostAttrs = true
	e.must(epp.SyntaxError, "d", "create", create(attr+"<d:hostObj>ns1.dns.invalid</d:hostObj>"))
	e.must(epp.ValueSyntaxError, "d", "create", create("<d:hostAttr><d:hostName>a_b.invalid</d:hostName></d:hostAttr>"))
	e.must(epp.Success, "d", "create", create(attr))

	require.Len(t, e.created.HostAttrs, 1)
	assert.Equal(t, "grüße.example", e.created.HostAttrs[0].Superordinate.Unicode())
	assert.Equal(t, []netip.Addr{netip.MustParseAddr("2001:db8::1")}, e.created.HostAttrs[0].Addrs)
	assert.Contains(t, e.must(epp.Success, "d", "info", gruesse),
		`<domain:ns><domain:hostAttr><domain:hostName>ns1.grüße.example</domain:hostName><domain:hostAddr ip="v6">2001:db8::1<`)
	assert.NotContains(t, e.must(epp.Success, "d", "info", `<d:name hosts="none">grüße.example</d:name>`), "ns1")
}

type others struct{}

func (others) Check(_ context.Context, _ epp.ClientID, name epp.Name) (string, error) {
	return map[epp.Name]string{"taken.other": "Ours"}[name], nil
}

func TestOtherZonesAreLeftToTheServer(t *testing.T) {
	e := embed(t, "")
	e.must(epp.ValuePolicyError, "d", "create", "<d:name>a.other</d:name>"+password)
	e.handler.Others = others{}
	for _, name := range []string{"a.other", "a_b.OTHER", "a.co.example"} {
		for _, verb := range []string{"check", "info", "create", "delete", "renew", "update"} {
			_, err := e.handle("d", verb, "<d:name>"+name+"</d:name>")
			assert.ErrorIs(t, err, eppext.ErrNotMine, "%s %s", verb, name)
		}
	}
	_, err := e.handle("i", "info", "<i:domain>a.other</i:domain>")
	assert.ErrorIs(t, err, eppext.ErrNotMine)

	// The server must never get a chance to read a name as one of the handler's zones.
	for _, name := range []string{"grüße.example.", "Grüße.EXAMPLE", "grüße。example", "grüße.ｅxample", "grüße..example"} {
		e.must(epp.ValueSyntaxError, "d", "create", "<d:name>"+name+"</d:name>"+password)
	}
	e.must(epp.SyntaxError, "d", "create", "<d:name>a.other</d:name>"+gruesse+password)
	assert.Regexp(t, `"1">grüße.example<.*"1">free.other<.*"0">taken.other</domain:name><domain:reason>Ours<`,
		e.must(epp.Success, "d", "check", gruesse+"<d:name>free.other</d:name><d:name>taken.other</d:name>"))
}
