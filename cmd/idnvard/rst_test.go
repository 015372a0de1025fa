package main

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/corpus"
)

// TestRegistrySystemTesting puts ICANN's test labels through <domain:create>, with
// one zone for each table.
func TestRegistrySystemTesting(t *testing.T) {
	t.Parallel()
	cases := corpus.Cases[struct{ Table, Label, Variant, Expect string }](t, "expected", "rst.jsonl")
	site := servertest.NewSite(t, servertest.SQLite(t))
	zones := make(map[string]string)
	for _, c := range cases {
		if zones[c.Table] == "" {
			zones[c.Table] = fmt.Sprint("zone", len(zones))
			// The tests create a variant as a domain, so it must not have come with its primary.
			site.AddZone(c.Table+".toml", fmt.Sprintf("format = 1\nname = %q\nrecommend = false\ntables = [%q]\n",
				zones[c.Table], corpus.Path(t, "tables", "icann-2024", c.Table+".xml")))
		}
	}
	s := site.Serve()
	a, b := s.Login("a"), s.Login("b")

	for _, c := range cases {
		// try reports whether the name could be created, and leaves it so.
		try := func(session *servertest.Session, label, registrant string) bool {
			r := session.Send(servertest.Frame(fmt.Sprintf(`<domain:create><domain:name>%s.%s</domain:name><domain:registrant>%s</domain:registrant>
				<domain:authInfo><domain:pw>placeholder-auth</domain:pw></domain:authInfo></domain:create>
				<extension><idn:data><idn:table>%s</idn:table></idn:data></extension>`, label, zones[c.Table], registrant, c.Table)))
			assert.Contains(t, []epp.Code{epp.Success, epp.ValueSyntaxError, epp.ValuePolicyError}, r.Code, r.XML)
			assert.NotContains(t, r.XML, "<value><idn:table>", "the table was not found")
			return r.Code == epp.Success
		}
		remove := func(label string) { a.Must(epp.Success, "delete "+label+"."+zones[c.Table]) }

		created := try(a, c.Label, "holder-1")
		assert.Equal(t, c.Expect != "invalid", created, "%+v", c)
		if c.Variant != "" {
			assert.False(t, try(b, c.Variant, "holder-1"), "another registrar: %+v", c)
			assert.False(t, try(a, c.Variant, "holder-2"), "another registrant: %+v", c)
			allocated := try(a, c.Variant, "holder-1")
			if assert.Equal(t, c.Expect == "allocatable", allocated, "the same holder: %+v", c); allocated {
				remove(c.Variant)
			}
		}
		if created {
			remove(c.Label)
		}
	}
}
