package serve

import (
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
)

func TestResultsAreTheCommands(t *testing.T) {
	all := []string{"Grüße.example", "müllbär", "grün.example.", "œuf.example", "haus", "☃.example", "a·b", "a\u200db", "x.other", "中国", "國.中國", `"<b>`, " grün.example\t", " ", "a\n"}
	strict := zoneFile(t, "name = 'example'\ntables = ['de']\nprofile = 'nameprep'\nwithheld = ['haus']\nmax_length = 7")
	for _, c := range []struct {
		zone, args string
		request    object
	}{
		{"", "normalize", object{}},
		{"", "normalize --profile nameprep", object{"profile": "nameprep"}},
		{"", "validate", object{}},
		{"", "validate --lang de --lang fr", object{"languages": []string{"de", "fr"}}},
		{"", "validate --lang ger --profile idna2008", object{"languages": []string{"ger"}, "profile": "idna2008"}},
		{"", "variants --lang zh@1", object{"languages": []string{"zh@1"}}},
		{"", "variants --lang de --limit 0", object{"languages": []string{"de"}, "limit": 0}},
		{german, "validate", object{"zone": "EXAMPLE."}},
		{german, "validate --lang fr", object{"languages": []string{"fr"}}},
		{strict, "variants", object{}},
		{scripts, "variants --lang de --limit 2", object{"languages": []string{"de"}, "limit": 2}},
		{chinese, "variants --lang zh-Hant", object{"languages": []string{"zh-Hant"}, "zone": "中国"}},
	} {
		t.Run(c.args, func(t *testing.T) {
			args, files := strings.Fields(c.args+" --format json"), []string(nil)
			if c.zone != "" {
				args, files = append(args, "--zone", c.zone), []string{c.zone}
			}
			var want strings.Builder
			cmd := idnvar()
			cmd.SetOut(&want)
			cmd.SetArgs(append(args, all...))
			require.NotEqual(t, cli.StatusFailed, cli.Run(t.Context(), cmd))
			c.request["names"] = all
			assert.JSONEq(t, want.String(), encode(t, newClient(t, files...).ok("/v1/"+args[0], c.request)["results"]))
		})
	}
}

func TestNamesFindTheirZones(t *testing.T) {
	c := newClient(t, german, chinese, zoneFile(t, "name = 'old'\ntables = ['de']\nprofile = 'nameprep'"))
	for _, path := range []string{"/v1/validate", "/v1/variants"} {
		results := c.ok(path, object{"names": []string{"faß.example", "國。中國", "faß.old", "a.other", "a.b.example", "a·b.example", ""}})["results"]
		for i, want := range []string{"faß.example", "國.中國", "fass.old"} {
			assert.Equal(t, want, at(results, i, "primary", "unicode"))
		}
		for i, want := range []string{"outside-zone", "outside-zone", "contexto", "empty-name"} {
			assert.Equal(t, want, at(results, 3+i, "error", "code"))
		}
		for _, zone := range []string{"中国", "中國"} {
			result := at(c.ok(path, object{"names": []string{"中"}, "zone": zone}), "results", 0)
			assert.Equal(t, "中", at(result, "input"))
			assert.Equal(t, "中."+zone, at(result, "primary", "unicode"))
		}
		assert.Equal(t, "outside-zone", at(c.ok(path, object{"names": []string{"a.old"}, "zone": "example"}), "results", 0, "error", "code"))
		c.fails(path, object{"names": []string{"a.example", "bare"}}, 422, codeZoneRequired, `"bare"`)
		c.fails(path, object{"names": []string{"a"}, "zone": german}, 422, codeUnknownZone, "/v1/zones")
	}
	zones := c.ok("/v1/zones", nil)["zones"]
	assert.Len(t, zones, 3)
	assert.Equal(t, "zh-Hant", at(zones, 1, "variant_zones", 0, "tables", 0, "name"))
}

func TestBadRequests(t *testing.T) {
	c := newClient(t)
	for body, detail := range map[string]string{
		``:                                 "not JSON",
		`{"names": ["a"]} {}`:              "not JSON",
		"{\"names\": [\"\xfc\"]}":          "UTF-8",
		`{"names": ["\ud800"]}`:            "/names/0",
		`{"names": ["a"], "names": []}`:    "duplicate",
		`{"names": ["a"], "lang": ["de"]}`: `"/lang"`,
		`{"Names": ["a"]}`:                 `"/Names"`,
		`{"names": "a"}`:                   "/names must be an array",
		`{"names": ["a", 1]}`:              "/names/1 must be a string",
		`[]`:                               "the body must be an object",
		`null`:                             `"names" is missing`,
		strings.Repeat("[", 100_000):       "the body",
	} {
		c.fails("/v1/validate", body, 400, gate.CodeBadRequest, detail)
	}
	c.fails("/v1/normalize", `{"names": ["ab--cd"], "profile": "legacy"}`, 422, gate.CodeBadRequest, "no profile")
	c.fails("/v1/validate", `{"names": ["ab--cd"], "profile": "legacy"}`, 422, gate.CodeBadRequest, "no profile")
	c.fails("/v1/variants", `{"names": ["a"]}`, 422, gate.CodeBadRequest, `"languages"`)
	for _, limit := range []int{-1, maxLimit + 1} {
		c.fails("/v1/variants", object{"names": []string{"a"}, "languages": []string{"de"}, "limit": limit}, 422, gate.CodeBadRequest, "/limit")
	}
	for _, language := range []string{"tlh", "", "de@99", "../../../../testdata/tables/da.toml"} {
		c.fails("/v1/validate", object{"names": []string{"a"}, "languages": []string{language}}, 422, codeUnknownLanguage, "/languages/0")
	}
	c.fails("/v1/validate", object{"names": []string{"a"}, "policy": "1"}, 409, codeOtherPolicy, "no zone")
	c.fails("/v1/decide", `{"name": "a", "languages": ["de"]}`, 422, codeZoneRequired, "--zone")

	c.ok("/v1/validate", object{"names": slices.Repeat([]string{"a"}, maxNames), "languages": slices.Repeat([]string{"de"}, maxLanguages)})
	c.fails("/v1/validate", object{"names": make([]string, maxNames+1)}, 413, gate.CodeTooLarge, "/names has more items than the limit of 1000")
	c.fails("/v1/validate", object{"languages": make([]string, maxLanguages+1)}, 413, gate.CodeTooLarge, "/languages")

	assert.Empty(t, c.ok("/v1/validate", `{"names": []}`)["results"])
	assert.Equal(t, http.StatusOK, c.send(http.MethodPost, "/v1/validate", "\uFEFF"+`{"names": ["a"], "languages": null, "zone": null}`).Code)
}

func TestAListingHasAnEnd(t *testing.T) {
	result := at(newClient(t).ok("/v1/variants", object{"names": []string{strings.Repeat("ä", 20)}, "languages": []string{"de"}, "limit": 0}), "results", 0)
	assert.Len(t, at(result, "reserved"), maxLimit)
	assert.Equal(t, true, at(result, "truncated"))
}

// BenchmarkValidateAgainstHealthz is over loopback, on one connection that stays open. The two
// take turns and their medians are compared, so that other load on the machine favours neither.
func BenchmarkValidateAgainstHealthz(b *testing.B) {
	web := httptest.NewServer(handlerFor(b, german))
	defer web.Close()
	timed := func(method, path, body string) float64 {
		start := time.Now()
		request, _ := http.NewRequest(method, web.URL+path, strings.NewReader(body))
		response, err := web.Client().Do(request)
		if err != nil || response.StatusCode != http.StatusOK {
			b.Fatal(response, err)
		}
		_, _ = io.Copy(io.Discard, response.Body)
		response.Body.Close()
		return float64(time.Since(start))
	}
	var healthz, validate []float64
	for b.Loop() {
		healthz = append(healthz, timed(http.MethodGet, "/healthz", ""))
		validate = append(validate, timed(http.MethodPost, "/v1/validate", `{"names": ["probestück.example"], "languages": ["de"]}`))
	}
	median := func(times []float64) float64 { return slices.Sorted(slices.Values(times))[len(times)/2] }
	b.ReportMetric(median(healthz), "ns/healthz")
	b.ReportMetric(median(validate), "ns/validate")
	b.ReportMetric(median(validate)/median(healthz), "ratio")
}
