package serve

import (
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func manual(t *testing.T, name, pattern string) [][]string {
	page, err := os.ReadFile("../../../../docs/" + name)
	require.NoError(t, err)
	found := regexp.MustCompile(pattern).FindAllStringSubmatch(string(page), -1)
	require.NotEmpty(t, found)
	return found
}

func TestTheManualAndTheDocumentHaveEveryOperation(t *testing.T) {
	c := newClient(t, german)
	listed := manual(t, "reference/api.md", "(?m)^\\| `(GET|POST) (/[\\w/]+)`")
	assert.Len(t, c.openapi["paths"], len(listed))
	for _, row := range listed {
		assert.NotNil(t, at(c.openapi, "paths", row[2], strings.ToLower(row[1])), row[2])
		if row[1] == "GET" {
			c.ok(row[2], nil)
		}
	}
	for _, example := range manual(t, "http.md", "curl http://[^/]+(\\S+) --json '([^']+)'\n```(?:\n```json\n(.*))?") {
		if answer := c.ok(example[1], example[2]); example[3] != "" {
			assert.JSONEq(t, example[3], encode(t, answer))
		}
	}
}

// Four strangers apply for the same 20 groups of related names, each in another spelling.
func TestThePythonRegistryWithRacingWriters(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("python3 is not installed")
	}
	dir := t.TempDir()
	program := save(t, dir, "registry.py", manual(t, "http.md", "(?s)```python\n(.*?)```")[0][1])
	run := func(web *httptest.Server, input string) (string, error) {
		cmd := exec.CommandContext(t.Context(), "python3", program, web.URL, filepath.Join(dir, "registry.db"))
		cmd.Stdin, cmd.Env = strings.NewReader(input), append(os.Environ(), "PYTHONUTF8=1", "no_proxy=*")
		out, err := cmd.CombinedOutput()
		return string(out), err
	}
	web := httptest.NewServer(handlerFor(t, german))
	defer web.Close()

	const groups = 20
	spellings := []string{"müllbärö", "müllbaerö", "muellbärö", "muellbaerö"}
	outputs := make([]string, len(spellings))
	var writers sync.WaitGroup
	for writer, spelling := range spellings {
		writers.Go(func() {
			var input strings.Builder
			for group := range groups {
				fmt.Fprintf(&input, "create %s%d r c%d\n", spelling, group, writer)
			}
			var err error
			outputs[writer], err = run(web, input.String())
			assert.NoError(t, err, outputs[writer])
		})
	}
	writers.Wait()
	all := strings.Join(outputs, "")
	for group := range groups {
		assert.Equal(t, 1, strings.Count(all, fmt.Sprintf("ö%d done\n", group)), all)
		assert.Equal(t, len(spellings)-1, strings.Count(all, fmt.Sprintf("ö%d related\n", group)), all)
	}

	session := manual(t, "http.md", "(?s)```text\n(.*?)```")
	out, err := run(web, session[0][1]+"create grueße south holder-2\ntransfer absent south holder-2\n")
	require.NoError(t, err, out)
	assert.Equal(t, session[1][1]+"grueße done\nabsent not-found\n", out)

	edited := httptest.NewServer(handlerFor(t, zoneFile(t, "name = 'example'\ntables = ['de', 'fr']")))
	defer edited.Close()
	out, err = run(edited, "create müllbäroe0 r stranger\n")
	assert.Error(t, err)
	assert.Contains(t, out, "409")
}

func TestTheDocumentRefusesWhatTheServerDoes(t *testing.T) {
	c := newClient(t, "../../../../testdata/zones/german.toml")
	holder := object{"registrar": "r1"}
	record := at(c.ok("/v1/decide", object{"name": "haus", "holder": holder, "registered": []object{}}), "records", 0).(object)
	record["extra"] = 1
	for _, request := range []object{
		{"holder": object{"registrar": "r1", "extra": 1}}, {"registered": []object{record}}, {"keyer": ""}, {"policy": ""},
		{"changes": []object{{"op": "add", "name": "hof", "extra": 1}}},
	} {
		path, whole := "/v1/decide", object{"name": "hof", "holder": holder, "registered": []object{}}
		if maps.Copy(whole, request); request["changes"] != nil {
			path = "/v1/update"
			delete(whole, "holder")
		}
		status, _ := c.call(path, whole) // which holds the document to it
		assert.Equal(t, http.StatusBadRequest, status, request)
	}
}
