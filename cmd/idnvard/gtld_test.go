package main

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/openrdap/rdap"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/corpus"
)

func gtldSite(t *testing.T) *servertest.Site {
	site := servertest.NewSite(t, servertest.SQLite(t))
	site.Zones = []string{"../../testdata/zones/gtld.toml"}
	return site
}

func createIn(name, extension string) string {
	return `<domain:create><domain:name>` + name + `</domain:name><domain:registrant>holder-1</domain:registrant>
		<domain:authInfo><domain:pw>placeholder-auth</domain:pw></domain:authInfo></domain:create><extension>` + extension + `</extension>`
}

func TestAnAliasThroughEachWayOfSendingALanguage(t *testing.T) {
	t.Parallel()
	site := gtldSite(t)
	a := site.Serve("--extension", "tango,ari").Login("a")
	for i, way := range []string{
		`<idn:data><idn:table>%s</idn:table></idn:data>`,
		`<idnLang:tag>%s</idnLang:tag>`,
		`<t:create xmlns:t="http://xmlns.tango-rs.net/epp/idn-1.0"><t:lang>%s</t:lang></t:create>`,
		`<a:create xmlns:a="urn:ar:params:xml:ns:idn-1.0"><a:languageTag>%s</a:languageTag></a:create>`,
	} {
		for tag, label := range map[string]string{"GER": "grün", "fra": "café", "RUS": "дом", "uk": "їжак"} {
			name := fmt.Sprint(label, i, ".example")
			a.Must(epp.Success, createIn(name, fmt.Sprintf(way, tag)))
			assert.Regexp(t, `<idn:lang l="und-(Latn|Cyrl)"`, a.Must(epp.Success, "bundle "+name).XML)
		}
		a.Must(epp.ValuePolicyError, createIn("мир.example", fmt.Sprintf(way, "bg")))
	}
	assert.Contains(t, site.Operate("why", "casinò", "--lang", "ITA", "--format", "json"), `"lists":[{"list":"premium","label":"casino"}]`)
	assert.Contains(t, site.Operate("why", "haus", "--format", "json"), `"lists":[]`)
	assert.Contains(t, site.Try("", "why", "whòis").Stdout, "Matches whois on the list contract")
}

// A lookups is the RDAP address of a server that the test has started.
type lookups struct {
	*testing.T
	base string
}

func serveRDAP(t *testing.T, site *servertest.Site) (*servertest.Server, lookups) {
	s := site.Serve("--rdap", "127.0.0.1:0")
	return s, lookups{t, "http://" + s.Await(`msg=RDAP address=(\S+)`)}
}

func (l lookups) raw(method, path string) (status int, body string) {
	request, err := http.NewRequestWithContext(l.Context(), method, l.base+path, nil)
	require.NoError(l, err)
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	require.NoError(l, err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	require.NoError(l, err)
	if response.StatusCode != http.StatusRequestHeaderFieldsTooLarge {
		assert.Equal(l, "application/rdap+json", response.Header.Get("Content-Type"))
	}
	return response.StatusCode, string(data)
}

// domain asks with a real client, and gives the gist of the answer.
func (l lookups) domain(name string) string {
	server, err := url.Parse(l.base)
	require.NoError(l, err)
	response, err := new(rdap.Client).Do(rdap.NewDomainRequest(name).WithServer(server).WithContext(l.Context()))
	require.NoError(l, err)
	d, ok := response.Object.(*rdap.Domain)
	require.True(l, ok)
	assert.Empty(l, d.Entities)
	assert.NotContains(l, string(response.HTTP[0].Body), "holder-")
	text := fmt.Sprint(d.UnicodeName, d.Status)
	for _, host := range d.Nameservers {
		text += " " + host.LDHName
	}
	for _, v := range d.Variants {
		text += fmt.Sprint("; ", v.Relation, " ", v.IDNTable)
		for _, n := range v.VariantNames {
			text += " " + n.UnicodeName
		}
	}
	return strings.ReplaceAll(text, ".example", "")
}

const published = `format = 1
name = "example"
tables = [{ builtin = "de", url = "https://nic.example/de.xml?a=1&b=2", policy_url = "https://nic.example/idn" }]
withheld = ["nic", "münchen", "koeln", "ø"]
%s
[[variant_zone]]
name = "test"
`

// checkered fills a zone with every kind of name that RDAP and escrow must tell apart.
func checkered(t *testing.T, dsn string) (*servertest.Site, lookups) {
	site := servertest.NewSite(t, dsn, fmt.Sprintf(published, "review = true"))
	o := site.Try("", "import", site.Write("old.jsonl", `{"domain": {"name": "xn--ls8h.example", "registrar": "registrar-b", "languages": ["da"], "variants": [{"name": "søß.example", "status": "active"}]}}`))
	require.Contains(t, o.Stderr, "1 added")
	s, l := serveRDAP(t, site)
	a := s.Login("a")
	a.Must(epp.Success, "host ns1.example.net")
	a.Must(epp.Success, "host ns2.example.net")
	for _, name := range []string{"grüße.example", "grüße.test", "bär.example"} {
		a.Must(epp.ActionPending, "create "+name+" holder-1 ns1.example.net")
		if name != "bär.example" {
			site.Operate("review", "approve", name)
		}
	}
	a.Must(epp.Success, `<idn:update><idn:primary>grüße.test</idn:primary><idn:add><idn:var><idn:name>gruesse.test</idn:name><idn:ns>ns2.example.net</idn:ns></idn:var></idn:add></idn:update>`)
	a.Must(epp.ActionPending, "add grüße.example grüsse.example")
	for _, name := range []string{"münchen.example", "köln.example"} {
		site.Operate("create", name, "--registrar", "registrar-a", "--lang", "de", "--override", "--reason", "the city")
	}
	return site, l
}

func TestRDAP(t *testing.T) {
	t.Parallel()
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		_, l := checkered(t, dsn)
		const others = "; [registered] de grüße.test gruesse.test; [unregistered registration restricted] de grueße"
		for name, want := range map[string]string{
			"xn--gre-6ka8l.example": "grüße[pending update] ns1.net; [registered conjoined] de gruesse grüsse" + others,
			"GRUESSE.example.":      "gruesse[pending update] ns1.net; [registered conjoined] de grüße grüsse" + others,
			"grüsse.example":        "grüsse[pending create inactive]; [registered conjoined] de grüße gruesse" + others,
			"baer.example":          "baer[pending create] ns1.net; [registered conjoined] de bär",
			"münchen.example":       "münchen[inactive]; [registered conjoined] de muenchen",
			"xn--ls8h.example":      "xn--ls8h[inactive]; [registered conjoined]  søß",
		} {
			assert.Equal(t, want, l.domain(name))
		}
		assert.Contains(t, l.domain("gruesse.test"), "gruesse.test[active] ns2.net;")

		for path, want := range map[string]int{
			"/domain/grueße.example": 404, "/domain/nic.example": 404, "/domain/grüße.other": 404, "/domain/example": 404, "/domain/www.grüße.example": 404,
			"/domain/": 400, "/domain/a..example": 400, "/domain/-a.example": 400, "/domain/xn--a.example": 400, "/domain/a%20b.example": 400,
			"/domain/%ff.example": 400, "/domain/a/b.example": 400, "/domain/" + strings.Repeat("a", 5000) + ".example": 400,
			"/": 400, "/entity/registrar-a": 501,
		} {
			status, body := l.raw(http.MethodGet, path)
			var failure struct {
				RDAPConformance, Description []string
				ErrorCode                    int
			}
			require.NoError(t, json.Unmarshal([]byte(body), &failure), path)
			assert.Equal(t, [2]int{want, want}, [2]int{status, failure.ErrorCode}, "%.50s", path)
			assert.Equal(t, []string{"rdap_level_0"}, failure.RDAPConformance)
			assert.NotEmpty(t, failure.Description)
		}
		for request, want := range map[[2]string]int{
			{http.MethodHead, "/domain/baer.example"}: 200, {http.MethodGet, "/domain/BÄR.example"}: 200, {http.MethodPost, "/domain/baer.example"}: 405, {http.MethodGet, "/help"}: 200,
			{http.MethodGet, "/domain/" + strings.Repeat("a", 20_000)}: 431,
		} {
			status, _ := l.raw(request[0], request[1])
			assert.Equal(t, want, status, "%.50s", request)
		}
	})
}

// deposited validates a deposit, and returns a line for each of its objects.
func deposited(t *testing.T, text string) (lines []string) {
	if _, err := exec.LookPath("xmllint"); err != nil {
		t.Skip("xmllint is not installed")
	}
	lint := exec.Command("xmllint", "--noout", "--nonet", "--schema", corpus.Path(t, "xsd-deployed", "all.xsd"), "-")
	lint.Stdin = strings.NewReader(text)
	out, err := lint.CombinedOutput()
	require.NoError(t, err, "%s\n%s", out, text)

	var deposit struct {
		Tables []struct {
			ID  string `xml:"id,attr"`
			URL string `xml:"url"`
		} `xml:"contents>idnTableRef"`
		Names []struct {
			Name     string `xml:"aName"`
			Table    string `xml:"idnTableId"`
			Original string `xml:"originalName"`
			State    struct {
				Word      string `xml:",chardata"`
				Mirroring string `xml:"mirroringNS,attr"`
			} `xml:"nameState"`
		} `xml:"contents>NNDN"`
	}
	require.NoError(t, xml.Unmarshal([]byte(text), &deposit))
	for _, table := range deposit.Tables {
		lines = append(lines, table.ID+" "+table.URL)
	}
	for _, n := range deposit.Names {
		lines = append(lines, strings.Join(strings.Fields(fmt.Sprintln(n.Name, n.State.Word, n.State.Mirroring, n.Table, n.Original)), " "))
	}
	return lines
}

func TestEscrow(t *testing.T) {
	t.Parallel()
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site, _ := checkered(t, dsn)
		first := []string{
			"de https://nic.example/de.xml?a=1&b=2",
			"baer.example withheld de xn--br-via.example",
			"gruesse.example mirrored de xn--gre-6ka8l.example",
			"xn--grsse-lva.example withheld de xn--gre-6ka8l.example",
			"koeln.example mirrored de xn--kln-sna.example",
			"xn--s-qfa8e.example mirrored xn--ls8h.example",
			"muenchen.example mirrored de xn--mnchen-3ya.example",
			"nic.example blocked",
			"xn--pda.example blocked",
		}
		second := []string{
			"gruesse.test mirrored false de xn--gre-6ka8l.test",
			"nic.test blocked", "xn--mnchen-3ya.test blocked de", "koeln.test blocked", "xn--pda.test blocked",
		}
		assert.Equal(t, append(first, second...), deposited(t, site.Operate("escrow")))
		assert.Equal(t, append(first[:1:1], second...), deposited(t, site.Operate("escrow", "--origin", "test")))
	})
}

func TestEscrowWritesNothingThatItDoubts(t *testing.T) {
	t.Parallel()
	refuses := func(site *servertest.Site, why string) {
		o := site.Try("", "escrow")
		assert.Equal(t, servertest.Outcome{Status: 2, Stderr: o.Stderr}, o)
		assert.Contains(t, o.Stderr, why)
	}
	site := germanSite(t)
	refuses(site, `table de of zone example lacks an address that escrow needs: add url = "https://..." and policy_url`)
	site.Serve().Stop()
	site.Zones = []string{site.Write("other.toml", fmt.Sprintf(published, ""))}
	refuses(site, "other tables or settings in force")

	site.DSN = filepath.Join(site.Dir, "absent.db")
	refuses(site, "there is no database")
	assert.NoFileExists(t, site.DSN)
	site.DSN = site.Write("empty.db", "")
	refuses(site, "no registry's database")
	data, err := os.ReadFile(site.DSN)
	require.NoError(t, err)
	assert.Empty(t, data)
}

// TestRunningAGTLD holds the manual's page to the sample, and to what the server says.
func TestRunningAGTLD(t *testing.T) {
	t.Parallel()
	site := gtldSite(t)
	sample, err := os.ReadFile(site.Zones[0])
	require.NoError(t, err)
	assert.Equal(t, string(sample), codeBlocks(t, "gtld.md", "toml")[0])

	s, l := serveRDAP(t, site)
	a := s.Login("a")
	a.Must(epp.Success, createIn("straße.example", "<idnLang:tag>GER</idnLang:tag>"))
	a.Must(epp.Success, "add straße.example strasse.example")

	var answer struct{ Variants json.RawMessage }
	_, body := l.raw(http.MethodGet, "/domain/straße.example")
	require.NoError(t, json.Unmarshal([]byte(body), &answer))
	assert.JSONEq(t, "{"+codeBlocks(t, "gtld.md", "json")[1]+"}", `{"variants":`+string(answer.Variants)+"}")

	undated := strings.NewReplacer("\n", "", " ", "").Replace
	dates := regexp.MustCompile(`<crDate>[^<]*`)
	deposit := site.Operate("escrow")
	for object := range strings.SplitSeq(codeBlocks(t, "gtld.md", "xml")[0], "...") {
		assert.Contains(t, undated(dates.ReplaceAllString(deposit, "")), undated(dates.ReplaceAllString(object, "")))
	}
	assert.Len(t, deposited(t, deposit), 9)
}

func TestAServerFollowsAReindexOnceItsListIsMended(t *testing.T) {
	t.Parallel()
	dsn := servertest.SQLite(t)
	site, elsewhere := editedSite(t, dsn), editedSite(t, dsn)
	site.Write(filepath.Base(site.Zones[0]), editedZone+"[[list]]\nname = 'contract'\nfile = 'list.txt'\neffect = 'withhold'")
	site.Write("list.txt", "nic\n")
	s := site.Serve()
	site.Write("list.txt", "nic\n!\n")
	relate(site, "è")
	relate(elsewhere, "è")
	elsewhere.Operate("reindex")
	requireHealth(s, http.StatusServiceUnavailable)

	site.Write("list.txt", "nic\nmère\n")
	requireHealth(s, http.StatusOK)
	s.Login("a").Must(epp.ValuePolicyError, "create mere.example")
}
