package serve

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
)

func holder(id string) object { return object{"registrar": "r", "registrant": id} }

func application(name, id string, registered ...any) object {
	return object{"name": name, "holder": holder(id), "registered": append([]any{}, registered...)}
}

func with(o object, member string, value any) object {
	o = maps.Clone(o)
	o[member] = value
	return o
}

func (c *client) create(request object) []any {
	c.t.Helper()
	decision := c.ok("/v1/decide", request)
	require.Equal(c.t, true, decision["available"], decision)
	return decision["records"].([]any)
}

func (c *client) refuses(request object, code string) object {
	c.t.Helper()
	decision := c.ok("/v1/decide", request)
	assert.Equal(c.t, false, decision["available"])
	assert.Equal(c.t, code, at(decision, "error", "code"), decision)
	assert.Empty(c.t, decision["records"])
	return decision
}

func TestDecide(t *testing.T) {
	c := newClient(t, german, chinese)
	records := c.create(with(application("Müllbär.example", "ann"), "variants", []string{"müllbaer"}))
	require.Len(t, records, 3)
	key := at(c.ok("/v1/validate", object{"names": []string{"muellbär.example"}}), "results", 0, "key")
	for i, name := range []string{"xn--mllbr-jra8n.example", "xn--mllbaer-n2a.example", "muellbaer.example"} {
		assert.Equal(t, name, at(records, i, "name"))
		assert.Equal(t, key, at(records, i, "key"))
	}
	c.refuses(application("muellbaer.example", "ann", records...), "taken")
	refusal := c.refuses(application("muellbär.example", "bob", records...), "related")
	assert.Equal(t, key, refusal["key"])
	assert.Equal(t, "müllbär.example", at(refusal, "error", "conflict", "unicode"))
	assert.NotContains(t, encode(t, refusal), "ann")
	c.create(application("muellbär.example", "ann", records...))

	c.refuses(application(" muellbär.example ", "bob", records...), "related")
	c.create(with(application("grüße.example", "ann"), "variants", []string{" grüsse "}))

	c.refuses(application("œuf.example", "ann"), "not-in-table")
	c.refuses(application("a.other", "ann"), "outside-zone")
	c.refuses(application("a.example", "a\x00"), "no-holder")
	c.refuses(with(application("a.example", ""), "holder", object{"registrar": ""}), "no-holder")
	c.refuses(with(application("grün.example", "ann"), "variants", []string{"haus"}), "not-variant")
	refusal = c.refuses(with(application("grün.example", "ann"), "variants", []string{"gruen", "-"}), "leading-hyphen")
	assert.Contains(t, at(refusal, "error", "message"), "variant 2")
	c.fails("/v1/decide", `{"name": "a.example", "registred": []}`, 400, gate.CodeBadRequest, "/registred")

	records = c.create(application("国.中国", "ann"))
	c.refuses(application("國.中國", "bob", records...), "related")
	c.create(application("國.中國", "ann", records...))
}

func TestARecordThatWasChangedIsAnError(t *testing.T) {
	c := newClient(t, german)
	record := c.create(application("grün", "ann"))[0].(object)
	c.refuses(application("gruen", "bob", record), "related")
	changed := []any{nil, object{}, "grün.example", with(record, "id", 1), with(record, "holder", holder("bob"))}
	for member, value := range record {
		without := maps.Clone(record)
		delete(without, member)
		changed = append(changed, without, with(record, member, true))
		switch value := value.(type) {
		case string:
			changed = append(changed, with(record, member, "a"+value), with(record, member, value[:len(value)-1]))
		case float64:
			changed = append(changed, with(record, member, value+1))
		case []any:
			changed = append(changed, with(record, member, []string{"fr"}))
		}
	}
	for _, r := range changed {
		status, problem := c.call("/v1/decide", application("haus", "bob", record, r))
		assert.Contains(t, []int{400, 422}, status, r)
		assert.EqualValues(t, codeBadRecord, problem["code"], r)
		assert.Contains(t, problem["detail"], "/registered/1")
	}
	c.refuses(application("gruen", "bob", record, record), "related")
	c.fails("/v1/decide", application("gruen", "bob", c.create(application("grün", "bob"))[0], record), 422, codeBadRecord, "differs")
}

func TestChangedTables(t *testing.T) {
	old := newClient(t, german)
	records, zone := old.create(application("grün", "ann")), at(old.ok("/v1/zones", nil), "zones", 0).(object)
	pinned := func(request object) object {
		return with(with(request, "keyer", zone["keyer"]), "policy", zone["policy"])
	}
	validation, stranger := pinned(object{"names": []string{"a"}}), pinned(application("gruen", "bob", records...))

	otherKeys := newClient(t, zoneFile(t, "name = 'example'\ntables = ['de', 'fr']"))
	otherKeys.fails("/v1/decide", application("grun", "bob", records...), 409, codeOtherKeyer, "/registered/0")
	otherKeys.fails("/v1/decide", pinned(application("grun", "bob")), 409, codeOtherKeyer, "keyer")
	otherKeys.fails("/v1/validate", validation, 409, codeOtherKeyer, "keyer")
	for _, member := range []string{"keyer", "policy"} {
		for _, blank := range []any{"", nil} {
			otherKeys.fails("/v1/decide", with(application("grun", "bob"), member, blank), 400, gate.CodeBadRequest, "/"+member+" is empty")
			otherKeys.fails("/v1/validate", with(validation, member, blank), 400, gate.CodeBadRequest, "/"+member+" is empty")
		}
		otherKeys.fails("/v1/validate", with(validation, member, 1), 400, gate.CodeBadRequest, "/"+member+" must be a string")
	}

	for _, text := range []string{
		"tables = [{builtin = 'de', variants = 'block'}]",
		"tables = ['de']\nconflicts = 'block'",
		"tables = ['de']\n[[variant_zone]]\nname = 'beispiel'",
	} {
		sameKeys := newClient(t, zoneFile(t, "name = 'example'\n"+text))
		sameKeys.fails("/v1/decide", stranger, 409, codeOtherPolicy, "policy")
		sameKeys.fails("/v1/validate", validation, 409, codeOtherPolicy, "policy")
		sameKeys.refuses(application("gruen", "bob", records...), "taken")
	}
	newClient(t, zoneFile(t, "name = 'example'\ntables = ['de']\nwithheld = ['nic']")).refuses(stranger, "taken")
}

func TestRecordsOfNamesThatExist(t *testing.T) {
	c := newClient(t, german, chinese, zoneFile(t, "name = 'old'\ntables = ['de']\nprofile = 'nameprep'"))
	domain := func(name string) object { return object{"name": name, "holder": holder("ann"), "order": 1} }
	green := with(with(domain("grün.example"), "languages", []string{"de"}), "variants", []object{{"name": "GRUEN.example"}})
	assert.Equal(t, c.create(application("grün.example", "ann")), c.ok("/v1/records", green)["records"])
	for _, name := range []string{"XN--GRN-IOA.EXAMPLE.", "grün.example."} {
		assert.Equal(t, c.ok("/v1/records", green), c.ok("/v1/records", with(green, "name", name)))
	}

	for existing, related := range map[string]string{
		"ae--cd.example": "ä--cd.example", "xn--fa-hia.old": "fass.old", "xn--ls8h.example": "",
	} {
		records := c.ok("/v1/records", domain(existing))["records"].([]any)
		assert.Equal(t, existing, at(records, 0, "name"))
		_, zone, _ := strings.Cut(existing, ".")
		c.create(application("haus."+zone, "bob", records...))
		if related != "" {
			c.refuses(application(related, "bob", records...), "related")
		}
	}
	for detail, request := range map[string]object{
		"only a label":     with(domain("grün"), "zone", "example"),
		"ASCII form":       domain("a b.example"),
		"not directly":     with(domain("a.old"), "zone", "example"),
		"order":            with(green, "order", 0),
		"no registrar":     with(green, "holder", object{}),
		"listed as both":   with(green, "variants", []object{{"name": "gruen.example"}, {"name": "gruen.example", "status": "reserved"}}),
		"active or":        with(green, "variants", []object{{"name": "gruen.example", "status": "held"}}),
		"another parent t": with(domain("国.中国"), "variants", []object{{"name": "国.中國"}}),
	} {
		c.fails("/v1/records", request, 422, gate.CodeBadRequest, detail)
	}
}

// Registries keep these for good.
func TestStoredValuesStayValid(t *testing.T) {
	c := newClient(t, german)
	const stored = `{"name":"gruen","policy":"47eebc6bf6115a74297594cd83601b21","holder":{"registrar":"other"},"registered":[
		{"name":"xn--grn-ioa.example","key":"gruen","keyer":"033870847d8502007f32d8cc533f64a8","primary":"xn--grn-ioa.example",
		"status":"active","holder":{"registrar":"r"},"languages":["de"],"order":1.0,"checksum":"8e845286fc83953be0cba1ac"}]}`
	assert.Equal(t, "related", at(c.ok("/v1/decide", stored), "error", "code"))
}

func TestWhatIsTakenIsNotTakenWithoutAWord(t *testing.T) {
	c := newClient(t, german)
	green := c.create(application("grün", "ann"))
	assert.NotContains(t, c.ok("/v1/decide", application("gruen", "ann", green...)), "warnings")
	assert.Equal(t, "other-key", at(c.ok("/v1/decide", application("haus", "ann", green...)), "warnings", 0, "code"))

	domain := object{"name": "grün.example", "holder": holder("ann"), "order": 1}
	for code, request := range map[string]object{
		"unknown-language": with(domain, "languages", []string{"es"}),
		"not-variant":      with(domain, "variants", []object{{"name": "google.example"}}),
	} {
		answer := c.ok("/v1/records", request)
		assert.Equal(t, code, at(answer, "warnings", 0, "code"))
		assert.NotEmpty(t, answer["records"])
	}
}

func TestTheNameOfAnInnerZoneIsWithheld(t *testing.T) {
	c := newClient(t, german, zoneFile(t, "name = 'shop.example'\ntables = ['de']"))
	c.refuses(application("shop.example", "ann"), "withheld")
	c.create(application("a.shop.example", "ann"))
}

// The scenarios have the rules. This holds the requests and answers to the OpenAPI document.
func TestUpdateTransferAndGroups(t *testing.T) {
	c := newClient(t, german, chinese)
	registered := c.create(application("grüße.example", "ann"))
	update := object{"name": "Grüße.example", "registered": registered, "changes": []object{{"op": "remove", "name": "gruesse"}, {"op": "promote", "name": "grüsse"}}}
	answer := c.ok("/v1/update", update)
	assert.Equal(t, []any{"xn--gre-6ka8l.example", "xn--grsse-lva.example"}, answer["domains"])
	assert.Empty(t, answer["delete"], "gruesse has come back with grüsse")
	registered = append(answer["put"].([]any), registered[0])
	assert.Equal(t, "related", at(c.ok("/v1/groups", object{"registered": registered}), "groups", 0, "verdict"))

	transfer := object{"name": "grüße.example", "holder": holder("bob"), "registered": registered}
	assert.Len(t, c.ok("/v1/transfer", transfer)["put"], 3)
	for code, request := range map[string]object{
		"not-agreed":     with(transfer, "agreed", []string{"grüße"}),
		"no-holder":      with(transfer, "holder", object{"registrar": ""}),
		"not-found":      with(transfer, "registered", []any{}),
		"leading-hyphen": with(transfer, "name", "-a.example"),
	} {
		answer := c.ok("/v1/transfer", request)
		assert.Equal(t, []any{false, code, []any{}}, []any{answer["allowed"], at(answer, "error", "code"), answer["put"]})
	}
	c.fails("/v1/update", with(update, "changes", []object{{"op": "delete", "name": "a"}}), 422, gate.CodeBadRequest, "/changes/0/op")
	c.fails("/v1/update", with(update, "changes", []object{}), 400, gate.CodeBadRequest, "changes")
	c.fails("/v1/update", with(update, "name", "grüße"), 422, codeZoneRequired, "zone")
	c.fails("/v1/transfer", with(transfer, "policy", "other"), 409, codeOtherPolicy, "policy")
	c.fails("/v1/groups", object{"registered": slices.Repeat(registered[:1], maxRecords)}, 413, gate.CodeTooLarge, "20000")

	page := c.send("GET", "/metrics", "").Body.String()
	assert.Contains(t, page, `idnvar_requests_total{path="/v1/update",status="422"} 2`)
}
