package main

// A seeded random walk over registrars' and operators' commands. After each success
// it reads the whole registry, and checks the rules against an oracle that lists
// every variant of every name, and so owes nothing to keys or to package policy.

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/portfolio"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/variants"
)

// A namespace is a zone file to walk in. Its labels are related under all its parents.
type namespace struct {
	name      string
	parents   []string // the first is the zone's name
	conflicts policy.Conflicts
	settings  string   // the rest of the first parent's section
	tables    []string // of each parent, if they are not all de and fr
	labels    string   // if they are not walkLabels
	nested    string   // the label of a zone inside the last parent
}

var namespaces = []namespace{
	{name: "registrants", parents: []string{"example"}, conflicts: policy.SameHolder},
	{name: "registrars", parents: []string{"example"}, conflicts: policy.SameHolder, settings: "holder = 'registrar'"},
	{name: "review", parents: []string{"example"}, conflicts: policy.SameHolder, settings: "review = true"},
	{name: "block", parents: []string{"example"}, conflicts: policy.Block},
	{name: "first-come", parents: []string{"example"}, conflicts: policy.FirstCome},
	{name: "nested", parents: []string{"example"}, conflicts: policy.SameHolder, settings: "accept_ascii = false", nested: "muss"},
	{name: "variant zones", parents: []string{"example", "test", "xn--prfung-4ya"}, conflicts: policy.SameHolder},
	{name: "variant zones, own tables", parents: []string{"example", "test"}, conflicts: policy.SameHolder, settings: "holder = 'registrar'", tables: []string{"['de']", "['fr']"}},
	{name: "variant zones, review", parents: []string{"example", "test"}, conflicts: policy.SameHolder, settings: "review = true"},
	{name: "variant zones, block", parents: []string{"example", "test"}, conflicts: policy.Block},
	{name: "variant zones, first-come", parents: []string{"example", "test"}, conflicts: policy.FirstCome},
	{name: "variant zones, nested", parents: []string{"example", "test"}, conflicts: policy.SameHolder, settings: "accept_ascii = false", nested: "gruen"},
	{name: "blocked table", parents: []string{"example", "test"}, conflicts: policy.SameHolder, tables: []string{"['de', {builtin = 'fr', variants = 'block'}]", "[{builtin = 'de', variants = 'block'}, 'fr']"}},
	{name: "related table", parents: []string{"example", "test"}, conflicts: policy.SameHolder, settings: "related = ['lookalikes']",
		tables: []string{"['de', 'ru']", "['fr', 'ru']"}, labels: "öc oec ôc oc ос оес öe oee"},
}

// Relatedness among these is not transitive: muß and müß are unrelated, and muss is related to both.
const walkLabels = "müß muß mueß müss muss muess mûss grün gruen grun"

func (n namespace) tablesOf(parent int) string {
	if n.tables == nil {
		return "['de', 'fr']"
	}
	return n.tables[parent]
}

func (n namespace) file() string {
	file := fmt.Sprintf("format = 1\nname = %q\ntables = %s\nconflicts = %q\n%s", n.parents[0], n.tablesOf(0), n.conflicts, n.settings)
	for i, parent := range n.parents[1:] {
		file += variantZone(parent) + "tables = " + n.tablesOf(i+1)
	}
	return file
}

var quotedLanguage = regexp.MustCompile(`'(\w\w)'`)

func languagesIn(text string) (tags []string) {
	for _, match := range quotedLanguage.FindAllStringSubmatch(text, -1) {
		tags = append(tags, match[1])
	}
	return tags
}

func (n namespace) allLabels() []string { return strings.Fields(cmp.Or(n.labels, walkLabels)) }

func TestRandomWalk(t *testing.T) {
	const steps = 400
	for seed, n := range namespaces {
		t.Run(n.name, func(t *testing.T) {
			t.Parallel()
			dsn := servertest.SQLite(t)
			if seed%2 == 1 && os.Getenv("IDNVAR_POSTGRES") != "" {
				dsn = pgtest.DSN(t)
			}
			w := newWalk(t, dsn, n, uint64(seed))
			for range steps {
				before := w.domains
				if w.step(); w.changed {
					w.read()
					w.checkHolders(before)
					w.checkStatuses(before)
				}
			}
			last := w.domains
			w.read()
			assert.Equal(t, last, w.domains, "a refusal has changed something")
			// A walk that is always refused would check nothing.
			for _, verb := range []string{"create", "add", "remove", "reserve", "delete", "registrant", "approve", "status"} {
				assert.NotZero(t, w.succeeded[verb], "no %s succeeded", verb)
			}
			assert.Equal(t, len(n.parents) > 1 && n.conflicts != policy.Block, w.spanned, "whether a group has spanned parents")
		})
	}
}

// A walked is a domain as export gives it.
type walked struct {
	Name, ROID, Registrar, Registrant string
	AuthInfo                          string `json:"auth_info"`
	Statuses                          []struct{ Status string }
	Variants                          []struct{ Name, Status string }
}

// has reports whether the domain has a status that ends so.
func (d walked) has(suffix string) bool {
	return slices.ContainsFunc(d.Statuses, func(s struct{ Status string }) bool { return strings.HasSuffix(s.Status, suffix) })
}

// names lists the bundle, and says of each name whether it may be published.
func (d walked) names() map[string]bool {
	names := map[string]bool{d.Name: true}
	for _, v := range d.Variants {
		names[v.Name] = v.Status == "active"
	}
	return names
}

type walk struct {
	namespace
	*servertest.Site
	rand      *rand.Rand
	sessions  map[string]*servertest.Session
	registry  *registry.Registry
	relating  []*variants.Table
	sets      map[string][]string // by A-label: the label itself and all its variants
	domains   []walked
	requested map[string]bool // transfers, which export does not show
	trail     []string
	spanned   bool // domains under two parents have had to have one holder
	changed   bool // since the last read
	succeeded map[string]int
}

func newWalk(t *testing.T, dsn string, n namespace, seed uint64) *walk {
	site := servertest.NewSite(t, dsn, n.file())
	zone, err := policy.ReadZone(t.Context(), site.Zones[0])
	require.NoError(t, err)
	zones, err := eppext.NewZones(zone)
	require.NoError(t, err)
	if n.nested != "" {
		site.AddZone("nested.toml", namespace{parents: []string{n.nested + "." + n.parents[len(n.parents)-1]}, conflicts: n.conflicts}.file())
	}
	w := &walk{namespace: n, Site: site, rand: rand.New(rand.NewPCG(seed, 9)), sets: map[string][]string{}, succeeded: map[string]int{}, requested: map[string]bool{}}
	w.relating = n.compile(t)
	w.registry, err = registry.Open(t.Context(), dsn, zones, registry.DefaultOptions)
	require.NoError(t, err)
	server := site.Serve()
	w.sessions = map[string]*servertest.Session{"registrar-a": server.Login("a"), "registrar-b": server.Login("b")}
	t.Cleanup(func() {
		if w.registry.Close(); t.Failed() {
			t.Logf("the walk ends:\n%s\n%+v", strings.Join(w.trail[max(0, len(w.trail)-30):], "\n"), w.domains)
		}
	})
	return w
}

// compile returns every table of the file, for the oracle.
func (n namespace) compile(t *testing.T) (all []*variants.Table) {
	for _, tag := range slices.Compact(slices.Sorted(slices.Values(languagesIn(n.file())))) {
		table, err := builtin.Lookup(language.MustParse(tag))
		require.NoError(t, err)
		compiled, err := variants.Compile(table)
		require.NoError(t, err)
		all = append(all, compiled)
	}
	if strings.Contains(n.settings, "lookalikes") {
		table, err := builtin.Lookalikes()
		require.NoError(t, err)
		compiled, err := variants.CompileMappings(table)
		require.NoError(t, err)
		all = append(all, compiled)
	}
	return all
}

func (w *walk) pick(from ...string) string { return from[w.rand.IntN(len(from))] }

// step sends one command. Most come from the sponsor of a domain that exists.
func (w *walk) step() {
	name := w.pick(w.allLabels()...) + "." + w.pick(w.parents...)
	anybody, registrant := w.pick("registrar-a", "registrar-a", "registrar-b"), w.pick("", "", "", "holder-1", "holder-1", "holder-2")
	if len(w.domains) == 0 || w.rand.IntN(5) == 0 {
		w.create(anybody, name, registrant)
		return
	}
	d := w.domains[w.rand.IntN(len(w.domains))]
	verbs := "create create add add add add remove remove active reserve reserve promote promote delete delete registrant transfer transfer status"
	verb := w.pick(strings.Fields(verbs)...)
	if n := w.rand.IntN(8); len(d.Variants) > 0 && (n < 1 || n < 5 && verb != "create" && verb != "add") {
		name = d.Variants[w.rand.IntN(len(d.Variants))].Name
	} else if n < 7 {
		near := slices.DeleteFunc(w.allLabels(), func(label string) bool { return !slices.Contains(w.set(d.Name), label) })
		name = w.pick(near...) + "." + w.pick(parentOf(d.Name), w.pick(w.parents...))
	}
	switch {
	case d.has("pendingCreate") && w.rand.IntN(3) > 0 || w.variantsWait(d):
		w.operate("review", d.Name, w.registry.Decide(w.Context(), epp.Name(d.Name), w.rand.IntN(4) > 0, ""))
	case len(d.Statuses) > 0 && !d.has("pendingCreate") && w.rand.IntN(4) == 0:
		w.setStatus(d, d.Statuses[0].Status, false)
	case verb == "status":
		w.setStatus(d, w.pick("serverHold", "serverHold", "serverDeleteProhibited", "serverUpdateProhibited", "serverTransferProhibited"), true)
	case w.requested[d.Name] && w.rand.IntN(2) == 0:
		delete(w.requested, d.Name)
		verb = w.pick("approve", "approve", "reject")
		w.send(d.Registrar, verb, verb+" "+d.Name)
	case verb == "transfer":
		other := map[string]string{"registrar-a": "registrar-b", "registrar-b": "registrar-a"}[d.Registrar]
		w.requested[d.Name] = w.send(other, verb, "request "+d.Name+" "+d.AuthInfo) || w.requested[d.Name]
	case verb == "create":
		w.create(d.Registrar, name, d.Registrant)
	case verb == "add":
		free := available(w.sessions[d.Registrar], d.Name, name)
		if parentOf(name) == parentOf(d.Name) {
			require.Equal(w, free, w.send(d.Registrar, verb, "add "+d.Name+" "+name), "the check did not foresee it")
			return
		}
		require.False(w, w.send(d.Registrar, verb, "add "+d.Name+" "+name), "a bundle spans parents")
		if free {
			require.True(w, slices.ContainsFunc(w.languagesFor(name), func(tag string) bool { return w.createIn(tag, d.Registrar, name, d.Registrant) }),
				"the check promised %s", name)
		}
	case verb == "delete":
		w.send(d.Registrar, verb, "delete "+d.Name)
	case verb == "registrant":
		w.send(d.Registrar, verb, "<domain:update><domain:name>"+d.Name+"</domain:name><domain:chg><domain:registrant>"+registrant+"</domain:registrant></domain:chg></domain:update>")
	default:
		w.send(d.Registrar, verb, verb+" "+d.Name+" "+name)
	}
}

// variantsWait asks the registry, since export leaves out the variants that are under review.
func (w *walk) variantsWait(d walked) bool {
	reviews, err := w.registry.Reviews(w.Context())
	require.NoError(w, err)
	return slices.ContainsFunc(reviews, func(r registry.Review) bool { return string(r.Domain) == d.Name && len(r.Variants) > 0 })
}

func parentOf(name string) string { return name[strings.IndexByte(name, '.')+1:] }

func (n namespace) languagesFor(name string) []string {
	return languagesIn(n.tablesOf(slices.Index(n.parents, parentOf(name))))
}

func (w *walk) create(registrar, name, registrant string) {
	w.createIn(w.pick(w.languagesFor(name)...), registrar, name, registrant)
}

func (w *walk) createIn(tag, registrar, name, registrant string) bool {
	tag = "<extension><idnLang:tag>" + tag + "</idnLang:tag></extension>"
	check := w.sessions[registrar].Must(epp.Success, "<domain:check><domain:name>"+name+"</domain:name></domain:check>"+tag)
	holder := strings.TrimPrefix("<domain:registrant>"+registrant+"</domain:registrant>", "<domain:registrant></domain:registrant>")
	created := w.send(registrar, "create", "<domain:create><domain:name>"+name+"</domain:name>"+holder+
		"<domain:authInfo><domain:pw>placeholder-auth</domain:pw></domain:authInfo></domain:create>"+tag)
	if registrant == "" || !w.registrantsCount() { // a check has no registrant
		require.Equal(w, strings.Contains(check.XML, `avail="1"`), created, "the check did not foresee it")
	}
	return created
}

func (w *walk) registrantsCount() bool { return !strings.Contains(w.settings, "holder = 'registrar'") }

func (w *walk) send(registrar, verb, command string) (ok bool) {
	reply := w.sessions[registrar].Send(servertest.Frame(command))
	w.trail = append(w.trail, fmt.Sprint(reply.Code, " ", registrar, " ", command))
	require.NotEqual(w, epp.CommandFailed, reply.Code)
	if ok = reply.Code < 2000; ok {
		w.succeeded[verb]++
		w.changed = true
	}
	return ok
}

func (w *walk) setStatus(d walked, status string, on bool) {
	err := w.registry.SetStatus(w.Context(), epp.Domain, epp.Name(d.Name), epp.Status{Value: epp.StatusValue(status)}, on)
	w.operate("status", fmt.Sprint(d.Name, " ", status, " ", on), err)
}

// operate notes an operator's command. It runs beside the server, as idnvard's own would.
func (w *walk) operate(verb, subject string, err error) {
	w.trail = append(w.trail, "0 operator "+verb+" "+subject)
	require.NoError(w, err)
	w.succeeded[verb]++
	w.changed = true
}

// read loads the domains, and checks that the ledger agrees on their holders.
func (w *walk) read() {
	w.domains, w.changed = nil, false
	rows, bundles := map[string]policy.Holder{}, map[string]policy.Holder{}
	require.NoError(w, portfolio.Export(w.Context(), w.registry, func(r portfolio.Record) error {
		var d walked
		data, err := json.Marshal(r.Domain)
		require.NoError(w, err)
		require.NoError(w, json.Unmarshal(data, &d))
		w.domains, rows[d.Name] = append(w.domains, d), policy.Holder{Registrar: d.Registrar, Registrant: d.Registrant}
		return nil
	}))
	slices.SortFunc(w.domains, func(a, b walked) int { return strings.Compare(a.Name, b.Name) })
	for b, err := range w.registry.Ledger(w.registry.Zones().All()[0]).Bundles(w.Context()) {
		require.NoError(w, err)
		bundles[b.Primary.ASCII()] = b.Holder
	}
	require.Equal(w, rows, bundles)
}

func (w *walk) set(name string) []string {
	label, _, _ := strings.Cut(name, ".")
	if w.sets[label] == nil {
		prepared, err := charprep.IDNA2008.Prepare(label)
		require.NoError(w, err)
		all := []string{prepared.Label()}
		for _, compiled := range w.relating {
			if set, err := variants.Of(prepared, compiled); err == nil {
				for _, disposition := range set.Dispositions() {
					for v := range set.List(disposition) {
						all = append(all, v.Name.Label())
					}
				}
			}
		}
		w.sets[label] = all
	}
	return w.sets[label]
}

// related reports whether a name's set meets that of any name of a domain. Two
// plain ASCII names may be unrelated though their sets meet, so one must be in the other's.
func (w *walk) related(name string, d walked) bool {
	for other := range d.names() {
		a, b := w.set(name), w.set(other)
		if !strings.HasPrefix(name, "xn--") && !strings.HasPrefix(other, "xn--") {
			if slices.Contains(a, b[0]) || slices.Contains(b, a[0]) {
				return true
			}
		} else if slices.ContainsFunc(a, func(v string) bool { return slices.Contains(b, v) }) {
			return true
		}
	}
	return false
}

// bound reports whether a name must have the holder of a domain.
func (w *walk) bound(name string, d walked) bool {
	if w.conflicts != policy.FirstCome {
		return w.related(name, d)
	}
	return slices.ContainsFunc(w.parents, func(parent string) bool {
		return provisioned([]walked{d}, strings.TrimSuffix(name, parentOf(name))+parent)
	})
}

func provisioned(domains []walked, name string) bool {
	return slices.ContainsFunc(domains, func(d walked) bool {
		_, ok := d.names()[name]
		return ok
	})
}

// promoter returns the domain from which the last step promoted a variant, or "".
func (w *walk) promoter() string {
	if words := strings.Fields(w.trail[len(w.trail)-1]); words[2] == "promote" {
		return words[3]
	}
	return ""
}

func (w *walk) checkHolders(before []walked) {
	for _, d := range w.domains {
		for name := range d.names() {
			require.False(w, w.nested != "" && w.related(name, walked{Name: w.nested}), "%s is related to a zone", name)
			old := provisioned(before, name)
			for _, other := range w.domains {
				_, twice := other.names()[name]
				require.False(w, twice && other.Name != d.Name, "%s is in two bundles", name)
				if other.Name == d.Name || !w.bound(name, other) {
					continue
				}
				w.spanned = w.spanned || parentOf(name) != parentOf(other.Name)
				pair := fmt.Sprintf("%s of %s is related to %s", name, d.Name, other.Name)
				require.NotEqual(w, policy.Block, w.conflicts, pair)
				require.Equal(w, d.Registrar, other.Registrar, pair)
				if w.registrantsCount() {
					require.Equal(w, d.Registrant, other.Registrant, pair)
					require.True(w, old || d.Registrant != "" || other.Name == w.promoter(), "%s, and neither has a registrant", pair)
				}
			}
		}
	}
}

func (w *walk) checkStatuses(before []walked) {
	for _, d := range before {
		for name := range d.names() {
			stays := provisioned(w.domains, name)
			require.True(w, stays || !d.has("DeleteProhibited") || d.has("pendingCreate"), "%s has left %s", name, d.Name)
		}
	}
	for _, d := range w.domains {
		i := slices.IndexFunc(before, func(old walked) bool { return old.ROID == d.ROID })
		require.True(w, i >= 0 || d.has("pendingCreate") == strings.Contains(w.settings, "review = true"), "%s was made with the wrong status", d.Name)
		for name, active := range d.names() {
			if i >= 0 && before[i].names()[name] || !active || d.has("serverHold") {
				continue // it has not become publishable
			}
			if i >= 0 && strings.Contains(w.settings, "review = true") && !provisioned(before, name) {
				require.Contains(w, w.trail[len(w.trail)-1], "operator review", "%s is active, and has not been reviewed", name)
				continue // the operator knows of any hold
			}
			for _, other := range before {
				binds := other.has("serverHold") || other.has("pendingCreate") && !d.has("pendingCreate")
				require.False(w, binds && other.Name != d.Name && w.related(name, other), "%s has escaped the status of %s", name, other.Name)
			}
		}
	}
}
