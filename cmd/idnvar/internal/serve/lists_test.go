package serve

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLists(t *testing.T) {
	c := newClient(t, "../../../../testdata/zones/gtld.toml")
	for name, want := range map[string]string{
		"casinò": `[{"list":"premium","label":"casino"}]`,
		"whòis":  `[{"list":"contract","label":"whois"}]`,
		"grün":   `[]`,
	} {
		validated := c.ok("/v1/validate", object{"names": []string{name}, "languages": []string{"ITA"}})
		assert.JSONEq(t, want, encode(t, at(validated, "results", 0, "lists")))
		assert.JSONEq(t, want, encode(t, c.ok("/v1/decide", with(application(name, "ann"), "languages", []string{"ger"}))["lists"]))
	}
}
