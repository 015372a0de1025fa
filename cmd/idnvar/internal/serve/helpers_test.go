package serve

import (
	"context"
	"encoding/json"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/google/jsonschema-go/jsonschema"
	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/names"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/policy"
)

const (
	german  = "../../../../testdata/zones/german.toml"
	chinese = "../../../../testdata/zones/chinese.toml"
	scripts = "../../../../testdata/zones/scripts.toml"
)

func idnvar() *cobra.Command {
	root := &cobra.Command{Use: "idnvar"}
	root.AddCommand(append(names.Commands(), Command())...)
	return root
}

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"idnvar": func() { os.Exit(int(cli.Run(context.Background(), idnvar()))) }})
}

type object = map[string]any

func save(t testing.TB, dir, name, text string) string {
	path := filepath.Join(dir, name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o700))
	return path
}

func zoneFile(t testing.TB, text string) string {
	return save(t, t.TempDir(), "zone.toml", "format = 1\n"+text)
}

func encode(t testing.TB, value any) string {
	if text, ok := value.(string); ok {
		return text
	}
	data, err := json.Marshal(value)
	require.NoError(t, err)
	return string(data)
}

var loaded sync.Map // zones by path, since the Chinese tables are slow to compile

func handlerFor(t testing.TB, files ...string) http.Handler {
	log := slog.New(slog.DiscardHandler)
	s := &server{log: log, metrics: newMetrics(), files: files, read: func(path string) (*policy.Zone, error) {
		read, _ := loaded.LoadOrStore(path, sync.OnceValues(func() (*policy.Zone, error) { return policy.ReadZone(t.Context(), path) }))
		return read.(func() (*policy.Zone, error))()
	}}
	require.NoError(t, s.load())
	return s.handler(gate.Options{Log: log, Loopback: true})
}

// A client holds each answer, and each request that succeeds, against the served OpenAPI document.
type client struct {
	t       *testing.T
	handler http.Handler
	openapi object
}

func newClient(t *testing.T, files ...string) *client {
	c := &client{t: t, handler: handlerFor(t, files...)}
	require.NoError(t, json.Unmarshal(c.send(http.MethodGet, "/openapi.json", "").Body.Bytes(), &c.openapi))
	return c
}

func (c *client) send(method, path, body string) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	c.handler.ServeHTTP(w, httptest.NewRequest(method, "http://localhost"+path, strings.NewReader(body)))
	return w
}

// call uses GET for a nil request.
func (c *client) call(path string, request any) (status int, answer object) {
	c.t.Helper()
	method, body := http.MethodGet, ""
	if request != nil {
		method, body = http.MethodPost, encode(c.t, request)
	}
	w := c.send(method, path, body)
	require.NoError(c.t, json.Unmarshal(w.Body.Bytes(), &answer))
	operation, response := at(c.openapi, "paths", path, strings.ToLower(method)), "default"
	if w.Code == http.StatusOK {
		if response = "200"; request != nil {
			c.conforms(at(operation, "requestBody", "content", jsonType, "schema"), body)
		}
	} else if detail, _ := answer["detail"].(string); strings.HasPrefix(detail, "there is no member") || strings.HasSuffix(detail, errBlank.Error()) {
		assert.Error(c.t, c.validate(at(operation, "requestBody", "content", jsonType, "schema"), body, false), "the document allows what the server refuses: %s", detail)
	}
	c.conforms(at(operation, "responses", response, "content", w.Header().Get("Content-Type"), "schema"), w.Body.String())
	return w.Code, answer
}

func (c *client) ok(path string, request any) object {
	c.t.Helper()
	status, answer := c.call(path, request)
	require.Equal(c.t, http.StatusOK, status, answer)
	return answer
}

func (c *client) fails(path string, request any, status int, code gate.Code, detail string) {
	c.t.Helper()
	got, problem := c.call(path, request)
	assert.Equal(c.t, status, got, problem)
	assert.EqualValues(c.t, status, problem["status"])
	assert.EqualValues(c.t, code, problem["code"], problem)
	assert.Contains(c.t, problem["detail"], detail)
}

// conforms allows no member that the schema lacks.
func (c *client) conforms(schema any, text string) {
	c.t.Helper()
	require.NoError(c.t, c.validate(schema, text, true))
}

func (c *client) validate(schema any, text string, closed bool) error {
	require.NotNil(c.t, schema)
	whole := strings.ReplaceAll(encode(c.t, object{"allOf": []any{schema}, "$defs": at(c.openapi, "components", "schemas")}), "#/components/schemas/", "#/$defs/")
	if closed {
		whole = strings.ReplaceAll(whole, `"properties":`, `"unevaluatedProperties":false,"properties":`)
	}
	var s jsonschema.Schema
	require.NoError(c.t, json.Unmarshal([]byte(whole), &s))
	resolved, err := s.Resolve(nil)
	require.NoError(c.t, err)
	var value any
	require.NoError(c.t, json.Unmarshal([]byte(text), &value))
	return resolved.Validate(value)
}

// at follows names of members and places in arrays, and returns nil if there is nothing.
func at(value any, path ...any) any {
	for _, step := range path {
		switch v := value.(type) {
		case object:
			value = v[step.(string)]
		case []any:
			value = v[step.(int)]
		}
	}
	return value
}
