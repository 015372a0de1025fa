package scenarios

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/groups"
	"github.com/idnvar/idnvar/policy"
)

var idnvar string // the program

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "scenarios")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	idnvar = filepath.Join(dir, "idnvar.exe")
	if output, err := exec.Command("go", "build", "-o", idnvar, "github.com/idnvar/idnvar/cmd/idnvar").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v: %s", err, output))
	}
	m.Run()
}

type object = map[string]any

// web is a registry that keeps the records of the HTTP API by their names, in no order.
type web struct {
	setting
	url     string
	records map[string]object
}

func newHTTP(s setting) door {
	args := []string{"serve", "--listen", "127.0.0.1:0"}
	for _, file := range s.files {
		args = append(args, "--zone", file)
	}
	server := exec.CommandContext(s.Context(), idnvar, args...)
	output, err := server.StdoutPipe()
	require.NoError(s, err)
	require.NoError(s, server.Start())
	s.Cleanup(func() { _ = server.Wait() })
	line, err := bufio.NewReader(output).ReadString('\n')
	require.NoError(s, err)
	return &web{s, strings.TrimSpace(strings.TrimPrefix(line, "Serving on")), map[string]object{}}
}

type reply struct {
	Error *struct {
		Code     string
		Position int
		Conflict struct{ ASCII charprep.Name }
	}
	Warnings     []object
	Records, Put []object
	Delete       []string
	Groups       []groups.Group
	Detail       string
}

func (d *web) post(path string, request object) (r reply) {
	body, err := json.Marshal(request)
	require.NoError(d, err)
	response, err := http.Post(d.url+"v1/"+path, "application/json", bytes.NewReader(body))
	require.NoError(d, err)
	defer response.Body.Close()
	body, err = io.ReadAll(response.Body)
	require.NoError(d, err)
	require.NoError(d, json.Unmarshal(body, &r))
	require.True(d, response.StatusCode == http.StatusOK || path == "records", "%s", body)
	return r
}

// operate has no route. The operator's own program decides, and asks for the domains' new records.
func (d *web) operate(s step) answer {
	e, err := operate(d.setting, s, d.all())
	for _, b := range e.Domains {
		order := d.newest() + 1
		if old, ok := d.records[b.Primary.ASCII()]; ok {
			order = old["order"].(float64)
		}
		existing := policy.Existing{Name: b.Primary, Holder: b.Holder, Variants: b.Variants, Apart: b.Apart}
		for _, t := range b.Tables {
			existing.Languages = append(existing.Languages, t.Name)
		}
		for _, record := range d.recordsOf(existing, order).Records {
			d.records[record["name"].(string)] = record
		}
	}
	return answerOf(d.T, err)
}

func (d *web) newest() (order float64) {
	for _, record := range d.records {
		order = max(order, record["order"].(float64))
	}
	return order
}

func (d *web) recordsOf(e policy.Existing, order float64) reply {
	var variants []object
	for _, v := range e.Variants {
		variants = append(variants, object{"name": v.Name, "status": v.Status})
	}
	holder := object{"registrar": e.Holder.Registrar, "registrant": e.Holder.Registrant}
	return d.post("records", object{"name": e.Name, "holder": holder, "languages": e.Languages, "variants": variants, "order": order, "apart": e.Apart})
}

func (d *web) do(s step) answer {
	if s.isOperators() {
		return d.operate(s)
	}
	key := string(d.zoneOf(s).Key(s.name))
	registered := around(slices.Collect(maps.Values(d.records)), key, func(r object) (string, string) { return r["key"].(string), r["primary"].(string) })
	party := object{"registrar": s.holder.Registrar, "registrant": s.holder.Registrant}
	var r reply
	switch s.verb {
	case "create":
		registered = slices.DeleteFunc(registered, func(r object) bool { return r["key"] != key })
		r = d.post("decide", object{"name": s.name.Unicode(), "holder": party, "languages": s.languages, "variants": s.application().Variants, "registered": registered})
	case "import":
		if r = d.recordsOf(s.existing(), d.newest()+1); r.Detail != "" {
			return answer{refusal: r.Detail, says: mentions(r.Detail)}
		}
	case "update":
		var changes []object
		for _, c := range s.changes {
			changes = append(changes, object{"op": c.Op, "name": c.Name})
		}
		r = d.post("update", object{"name": s.name, "changes": changes, "registered": registered})
	case "transfer":
		r = d.post("transfer", object{"name": s.name, "holder": party, "registered": registered})
	case "delete":
		maps.DeleteFunc(d.records, func(_ string, r object) bool { return r["primary"] == s.name.ASCII() })
	}
	for _, record := range append(r.Records, r.Put...) {
		d.records[record["name"].(string)] = record
	}
	for _, name := range r.Delete {
		delete(d.records, name)
	}
	switch e := r.Error; {
	case e == nil:
		return answer{warning: r.Warnings != nil}
	case e.Position > 0: // the API gives the cause, such as not-in-table
		return answer{refusal: string(policy.CodeInvalid)}
	}
	return answer{refusal: strings.TrimSpace(r.Error.Code + " " + short(r.Error.Conflict.ASCII))}
}

// mentions takes a message for any refusal whose name in the way it has.
func mentions(message string) func(refusal string) bool {
	return func(refusal string) bool {
		code, conflict, _ := strings.Cut(refusal, " ")
		return len(code) > 1 && !strings.Contains(code, "/") && code != "nothing" &&
			(strings.Contains(message, conflict) || strings.Contains(message, name(conflict).ASCII()))
	}
}

func (d *web) domains() []policy.Bundle { return bundlesOf(d.all()) }

// all returns the records, oldest first.
func (d *web) all() []policy.Record {
	data, err := json.Marshal(slices.SortedFunc(maps.Values(d.records), func(a, b object) int { return cmp.Compare(a["order"].(float64), b["order"].(float64)) }))
	require.NoError(d, err)
	var records []policy.Record // whose fields have the names of the members
	require.NoError(d, json.Unmarshal(data, &records))
	for i, r := range records {
		languages, _ := d.records[r.Name.ASCII()]["languages"].([]any)
		for _, l := range languages {
			records[i].Tables = append(records[i].Tables, policy.TableRef{Name: policy.Language(l.(string))})
		}
	}
	return records
}

func (d *web) groups() (all []string) {
	for i, zone := range d.zones.All() {
		elsewhere := func(r object) bool { return !zone.Contains(name(r["name"].(string))) }
		registered := slices.DeleteFunc(slices.Collect(maps.Values(d.records)), elsewhere)
		found := describeReport(d.post("groups", object{"zone": zone.Name(), "registered": registered}).Groups)
		if !slices.ContainsFunc(registered, func(r object) bool { return r["name"] != r["primary"] || r["apart"] != nil }) { // a list has no bundles or marks
			require.ElementsMatch(d, found, d.collisions(d.files[i], registered), "idnvar collisions")
		}
		all = append(all, found...)
	}
	return all
}

func (d *web) collisions(zone string, registered []object) []string {
	text := "domain,registrar,registrant\n"
	for _, r := range registered {
		holder := r["holder"].(object)
		registrant, _ := holder["registrant"].(string)
		text += fmt.Sprintf("%s,%s,%s\n", r["name"], holder["registrar"], registrant)
	}
	list := filepath.Join(d.TempDir(), "registered.csv")
	require.NoError(d, os.WriteFile(list, []byte(text), 0o600))
	output, _ := exec.Command(idnvar, "collisions", "--zone", zone, "--input", list, "--format", "json").Output() // its status says whether there are any
	var found []struct {
		Verdict policy.Verdict
		Names   []struct{ ASCII string }
	}
	require.NoError(d, json.Unmarshal(output, &found))
	var all []string
	for _, g := range found {
		var names []charprep.Name
		for _, n := range g.Names {
			names = append(names, name(n.ASCII))
		}
		all = append(all, describeGroup(g.Verdict, names))
	}
	return all
}

func describeReport(found []groups.Group) (all []string) {
	for _, g := range found {
		var names []charprep.Name
		for _, n := range g.Names {
			names = append(names, name(n.Name))
		}
		all = append(all, describeGroup(g.Verdict, names))
	}
	return all
}
