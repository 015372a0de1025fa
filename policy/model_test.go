package policy_test

// The model shares no code with the ledger. It knows no keys, lists every variant,
// and looks at every name in the zone for each decision. A name in it is a label, or
// a label and ".two" for one under the variant zone two.example.

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/internal/memstore"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/policy/sqlstore"
	"github.com/idnvar/idnvar/tables"
)

// The mappings are neither symmetric nor transitive, and the tables share letters.
// The ASCII letters a and b meet in æ, and c is a variant of b. Only the variant zone
// has sv, whose variants it blocks, and then und relates names.
var modelTables = map[string][]string{
	"de":  {"ä activated á", "á allocatable ä", "á allocatable å", "å allocatable ã", "á blocked ã", "ã blocked å", "a allocatable æ", "b allocatable c"},
	"fr":  {"á allocatable à", "à activated â", "â allocatable à", "â allocatable æ", "ä", "b allocatable æ"},
	"sv":  {"ä activated å", "æ allocatable ã", "á"},
	"und": {"à blocked c"},
}

var modelLetters = []rune("äáåãàâæabc")

const two = ".two"

func bare(name string) string { return strings.TrimSuffix(name, two) }

func parentIn(name string) string { return name[len(bare(name)):] }

// modelSet gives a label's variants the strictest type among their mappings. It is
// nil if the table refuses the label.
func modelSet(table, label string) map[string]string {
	key := [2]string{table, label}
	if _, ok := modelSets[key]; !ok {
		modelSets[key] = listModelSet(table, label)
	}
	return modelSets[key]
}

var modelSets = map[[2]string]map[string]string{}

func listModelSet(table, label string) map[string]string {
	strictness := []string{"", "activated", "allocatable", "blocked"}
	set := map[string]string{"": ""}
	for _, r := range label {
		if r > 'z' && table != "und" && !strings.ContainsRune(strings.Join(modelTables[table], " "), r) {
			return nil
		}
		next := map[string]string{}
		for prefix, kind := range set {
			next[prefix+string(r)] = kind
			for _, m := range modelTables[table] {
				if w := strings.Fields(m); len(w) == 3 && w[0] == string(r) {
					if table == "sv" {
						w[1] = "blocked"
					}
					next[prefix+w[2]] = strictness[max(slices.Index(strictness, kind), slices.Index(strictness, w[1]))]
				}
			}
		}
		set = next
	}
	return set
}

func (m *model) related(a, b string) bool {
	a, b = bare(a), bare(b)
	relating := []string{"de", "fr", "sv", "und"}[:2*len(m.parents)]
	ascii := len(a+b) == len([]rune(a+b))
	for _, first := range relating {
		for _, second := range relating {
			ours, theirs := modelSet(first, a), modelSet(second, b)
			for name := range ours {
				if _, ok := theirs[name]; ok && (!ascii || name == a || name == b) {
					return true
				}
			}
		}
	}
	return false
}

// bound says whether two names must have one holder.
func (m *model) bound(a, b string) bool {
	return bare(a) == bare(b) || m.conflicts != policy.FirstCome && m.related(a, b)
}

type modelName struct {
	label, primary, table string
	holder                policy.Holder
	status                policy.Status
}

type model struct {
	conflicts policy.Conflicts
	parents   []string
	ages      bool        // the store knows them across parents
	names     []modelName // oldest first
}

func (m *model) find(label string) int {
	return slices.IndexFunc(m.names, func(n modelName) bool { return n.label == label })
}

func offered(kind string) bool { return kind == "activated" || kind == "allocatable" }

// allows says whether n may join the names, its own bundle aside. The source is the
// domain that asks, if one does.
func (m *model) allows(n modelName, source string) bool {
	owns := func(other modelName) bool {
		return other.primary == source || other.holder == n.holder && n.holder.Registrant != ""
	}
	related := false
	for _, other := range m.names {
		if other.label == n.label {
			return false
		}
		if other.primary != n.primary && m.bound(other.label, n.label) {
			if related = true; m.conflicts == policy.Block || !owns(other) {
				return false
			}
		}
	}
	if m.conflicts != policy.SameHolder || !related && n.label == n.primary {
		return true
	}
	asked := map[string]bool{}
	for _, other := range m.names {
		kind, ok := modelSet(other.table, bare(other.label))[bare(n.label)]
		if !ok || other.label != other.primary || !owns(other) || asked[parentIn(other.label)] {
			continue
		}
		if asked[parentIn(other.label)] = true; !offered(kind) && bare(other.label) != bare(n.label) {
			return false
		}
		if m.ages {
			break
		}
	}
	return len(asked) > 0 || n.label != n.primary
}

func (m *model) create(holder policy.Holder, label, table, source string) bool {
	n, set := modelName{label, label, table, holder, policy.Active}, modelSet(table, bare(label))
	if set == nil || !m.allows(n, source) {
		return false
	}
	added := []modelName{n}
	for _, variant := range slices.Sorted(maps.Keys(set)) {
		if n.label = variant + parentIn(label); set[variant] == "activated" && m.allows(n, source) {
			added = append(added, n)
		}
	}
	m.names = append(m.names, added...)
	return true
}

func (m *model) update(primary modelName, op policy.Op, label string) bool {
	n, i := primary, m.find(label)
	n.label = label
	has := i >= 0 && m.names[i].primary == primary.label
	switch {
	case label == primary.label, op == policy.Add && has, op == policy.Remove && !has:
		return false
	case !has && (parentIn(label) != parentIn(primary.label) || !offered(modelSet(primary.table, bare(primary.label))[bare(label)])):
		return false
	case op == policy.Reserve && has:
		m.names[i].status = policy.Reserved
		return true
	case op == policy.Activate && has && m.names[i].status == policy.Active:
		return true
	case has:
		m.names = slices.Delete(m.names, i, i+1)
	}
	switch op {
	case policy.Remove:
		return true
	case policy.Promote:
		return m.create(n.holder, label, n.table, primary.label)
	case policy.Reserve:
		n.status = policy.Reserved
	}
	ok := m.allows(n, primary.label)
	m.names = append(m.names, n)
	return ok
}

func (m *model) changeHolder(primary string, to policy.Holder) {
	moving := map[string]bool{primary: true}
	for grown := true; grown; {
		grown = false
		for _, a := range m.names {
			for _, b := range m.names {
				if moving[a.primary] && !moving[b.primary] && m.bound(a.label, b.label) {
					moving[b.primary], grown = true, true
				}
			}
		}
	}
	for i, n := range m.names {
		if moving[n.primary] {
			m.names[i].holder = to
		}
	}
}

// step does one random thing to both, and returns what it was and what each said.
func (m *model) step(random *rand.Rand, r registry) (what string, want bool, got error) {
	ctx := r.t.Context()
	label := func() string {
		text := string([]rune{modelLetters[random.IntN(len(modelLetters))], modelLetters[random.IntN(len(modelLetters))]})
		if len(m.names) > 0 && random.IntN(5) == 0 {
			text = bare(m.names[random.IntN(len(m.names))].label)
		}
		return text + m.parents[random.IntN(len(m.parents))]
	}
	holder := []policy.Holder{ann, ann, bob, cem, {Registrar: "north"}, {Registrar: "north"}}[random.IntN(6)]
	choice := random.IntN(20)
	if choice < 8 || len(m.names) == 0 {
		name, table := label(), []string{"de", "fr"}[random.IntN(2)]
		if table == "de" && parentIn(name) == two {
			table = "sv"
		}
		d, err := r.Check(ctx, zt.Apply(holder, name, policy.Language(table)))
		require.NoError(r.t, err)
		_, got = r.Create(ctx, zt.Apply(holder, name, policy.Language(table)))
		require.Equal(r.t, d.Refusal == nil, got == nil, "check and create disagree")
		return "create", m.create(holder, name, table, ""), got
	}

	target := m.names[random.IntN(len(m.names))]
	switch isPrimary := target.label == target.primary; {
	case choice < 10:
		if _, got = r.Delete(ctx, zt.Name(target.label)); isPrimary {
			m.names = slices.DeleteFunc(m.names, func(n modelName) bool { return n.primary == target.label })
		}
		return "delete", isPrimary, got
	case choice < 12:
		if _, got = r.ChangeHolder(ctx, zt.Name(target.label), holder); isPrimary {
			m.changeHolder(target.label, holder)
		}
		return "change holder", isPrimary, got
	}

	primary, before := m.names[m.find(target.primary)], slices.Clone(m.names)
	choices := []string{target.label, label()}
	for _, variant := range slices.Sorted(maps.Keys(modelSet(primary.table, bare(primary.label)))) {
		choices = append(choices, variant+parentIn(primary.label))
	}
	var changes []string
	want = true
	for range 1 + random.IntN(4)/3 {
		op := []policy.Op{policy.Add, policy.Remove, policy.Activate, policy.Reserve, policy.Promote}[random.IntN(5)]
		name := choices[random.IntN(len(choices))]
		what, changes, want = string(op), append(changes, string(op)+" "+name), want && m.update(primary, op, name)
	}
	if _, got = r.update(primary.label, changes...); !want {
		m.names = before
	}
	return what, want, got
}

// stored returns the ledger's names, and checks the rule that matters on them.
func (m *model) stored(r registry) (all []modelName) {
	short := func(name charprep.Name) string { return strings.TrimSuffix(name.Unicode(), ".example") }
	for _, b := range zt.Collect(r.t, r.Bundles(r.t.Context())) {
		for _, record := range r.Zone().Records(b) {
			all = append(all, modelName{short(record.Name), short(b.Primary), string(b.Tables[0].Name), b.Holder, record.Status})
		}
	}
	for i, a := range all {
		for _, b := range all[:i] {
			apart := a.holder != b.holder || m.conflicts == policy.Block && a.primary != b.primary
			if a.label == b.label || apart && m.bound(a.label, b.label) {
				r.t.Fatalf("the ledger holds both %v and %v", a, b)
			}
		}
	}
	return all
}

func (m model) run(t *testing.T, store policy.Store, seed uint64, succeeded map[string]int) {
	table := func(tag string) *tables.Table { return zt.Table(tag, modelTables[tag]...) }
	c := policy.Config{Conflicts: m.conflicts, Tables: []*tables.Table{table("de"), table("fr")}}
	if len(m.parents) > 1 {
		c.Related = []*tables.Table{table("und")}
		c.VariantZones = []policy.VariantZone{{Name: zt.Name("two"), Tables: []*tables.Table{table("fr"), table("sv")}, BlockVariants: languages{"sv"}}}
	}
	_, m.ages = store.(policy.LiveReader)
	r, random := registry{t: t, store: store}.reload(c), rand.New(rand.NewPCG(seed, 0))
	for step := range 150 {
		what, want, got := m.step(random, r)
		place := fmt.Sprintf("seed %d, step %d: %s: %v", seed, step, what, got)
		require.Equal(t, want, got == nil, place)
		require.Equal(t, got == nil, policy.CodeOf(got) == "", place)
		require.ElementsMatch(t, m.names, m.stored(r), place)
		if want {
			succeeded[what]++
		}
	}
	for _, g := range zt.Collect(t, r.Groups(t.Context())) {
		require.False(t, g.Conflict, "seed %d: %v", seed, g)
	}
}

func TestLedgerAgreesWithTheModel(t *testing.T) {
	for _, conflicts := range []policy.Conflicts{policy.SameHolder, policy.Block, policy.FirstCome} {
		for _, parents := range [][]string{{""}, {"", two}} {
			t.Run(fmt.Sprint(conflicts, "/", len(parents)), func(t *testing.T) {
				m, succeeded := model{conflicts: conflicts, parents: parents}, map[string]int{}
				for seed := range uint64(10) {
					m.run(t, &memstore.Store{}, seed, succeeded)
				}
				operations := 8
				if conflicts == policy.Block {
					operations-- // nothing is promoted
				}
				require.Len(t, succeeded, operations, "the run must reach every operation")
				onEachDatabase(t, func(t *testing.T, store *sqlstore.Store) { m.run(t, store, 100, succeeded) })
			})
		}
	}
}
