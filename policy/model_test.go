package policy_test

// The model shares no code with the ledger. It knows no keys, lists every variant,
// and looks at every name in the zone for each decision.

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/internal/memstore"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/policy/sqlstore"
	"github.com/idnvar/idnvar/tables"
)

// The mappings are neither symmetric nor transitive, and the tables share letters.
var modelTables = map[string][]string{
	"de": {"ä activated á", "á allocatable ä", "á allocatable å", "å allocatable ã", "á blocked ã", "ã blocked å"},
	"fr": {"á allocatable à", "à activated â", "â allocatable à", "â allocatable æ", "ä"},
}

var modelLetters = []rune("äáåãàâæ")

// modelSet gives a label's variants the strictest type among their mappings. It is
// nil if the table refuses the label.
func modelSet(table, label string) map[string]string {
	strictness := []string{"", "activated", "allocatable", "blocked"}
	set := map[string]string{"": ""}
	for _, r := range label {
		if !strings.ContainsRune(strings.Join(modelTables[table], " "), r) {
			return nil
		}
		next := map[string]string{}
		for prefix, kind := range set {
			next[prefix+string(r)] = kind
			for _, m := range modelTables[table] {
				if w := strings.Fields(m); len(w) == 3 && w[0] == string(r) {
					next[prefix+w[2]] = strictness[max(slices.Index(strictness, kind), slices.Index(strictness, w[1]))]
				}
			}
		}
		set = next
	}
	return set
}

func modelRelated(a, b string) bool {
	for _, first := range []string{"de", "fr"} {
		for _, second := range []string{"de", "fr"} {
			theirs := modelSet(second, b)
			for name := range modelSet(first, a) {
				if _, ok := theirs[name]; ok {
					return true
				}
			}
		}
	}
	return false
}

type modelName struct {
	label, primary, table string
	holder                policy.Holder
	status                policy.Status
}

type model struct {
	conflicts policy.Conflicts
	names     []modelName // oldest first
}

func (m *model) find(label string) int {
	return slices.IndexFunc(m.names, func(n modelName) bool { return n.label == label })
}

func offered(kind string) bool { return kind == "activated" || kind == "allocatable" }

// allows says whether n may join the names, its own bundle aside.
func (m *model) allows(n modelName) bool {
	if m.find(n.label) >= 0 || m.conflicts == policy.FirstCome {
		return m.find(n.label) < 0
	}
	related := false
	for _, other := range m.names {
		if other.primary != n.primary && modelRelated(other.label, n.label) {
			if related = true; m.conflicts == policy.Block || other.holder != n.holder {
				return false
			}
		}
	}
	for _, other := range m.names {
		if kind, ok := modelSet(other.table, other.label)[n.label]; ok && other.label == other.primary && other.holder == n.holder {
			return offered(kind)
		}
	}
	return !related
}

func (m *model) create(holder policy.Holder, label, table string) bool {
	n, set := modelName{label, label, table, holder, policy.Active}, modelSet(table, label)
	if set == nil || !m.allows(n) {
		return false
	}
	m.names = append(m.names, n)
	for _, n.label = range slices.Sorted(maps.Keys(set)) {
		if set[n.label] == "activated" && m.allows(n) {
			m.names = append(m.names, n)
		}
	}
	return true
}

func (m *model) update(primary modelName, op policy.Op, label string) bool {
	n, i := primary, m.find(label)
	n.label = label
	has := i >= 0 && m.names[i].primary == primary.label
	switch {
	case label == primary.label, op == policy.Add && has, op == policy.Remove && !has:
		return false
	case !has && !offered(modelSet(primary.table, primary.label)[label]):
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
		return m.create(n.holder, label, n.table)
	case policy.Reserve:
		n.status = policy.Reserved
	}
	ok := m.allows(n)
	m.names = append(m.names, n)
	return ok
}

func (m *model) changeHolder(primary string, to policy.Holder) {
	moving := map[string]bool{primary: true}
	for grown := m.conflicts != policy.FirstCome; grown; {
		grown = false
		for _, a := range m.names {
			for _, b := range m.names {
				if moving[a.primary] && !moving[b.primary] && modelRelated(a.label, b.label) {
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
		return string([]rune{modelLetters[random.IntN(len(modelLetters))], modelLetters[random.IntN(len(modelLetters))]})
	}
	holder := []policy.Holder{ann, bob, cem}[random.IntN(3)]
	choice := random.IntN(20)
	if choice < 8 || len(m.names) == 0 {
		name, table := label(), []string{"de", "fr"}[random.IntN(2)]
		d, err := r.Check(ctx, zt.Apply(holder, name, policy.Language(table)))
		require.NoError(r.t, err)
		_, got = r.Create(ctx, zt.Apply(holder, name, policy.Language(table)))
		require.Equal(r.t, d.Refusal == nil, got == nil, "check and create disagree")
		return "create", m.create(holder, name, table), got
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
	choices := append(slices.Sorted(maps.Keys(modelSet(primary.table, primary.label))), target.label, label())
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
func stored(r registry) (all []modelName) {
	for _, b := range zt.Collect(r.t, r.Bundles(r.t.Context())) {
		for _, record := range r.Zone().Records(b) {
			all = append(all, modelName{record.Name.Label(), b.Primary.Label(), string(b.Tables[0].Name), b.Holder, record.Status})
		}
	}
	for i, a := range all {
		for _, b := range all[:i] {
			apart := a.holder != b.holder || r.Zone().Conflicts() == policy.Block && a.primary != b.primary
			if a.label == b.label || apart && r.Zone().Conflicts() != policy.FirstCome && modelRelated(a.label, b.label) {
				r.t.Fatalf("the ledger holds both %v and %v", a, b)
			}
		}
	}
	return all
}

func runModel(t *testing.T, conflicts policy.Conflicts, store policy.Store, seed uint64, succeeded map[string]int) {
	c := policy.Config{Conflicts: conflicts, Tables: []*tables.Table{zt.Table("de", modelTables["de"]...), zt.Table("fr", modelTables["fr"]...)}}
	r, m, random := registry{t: t, store: store}.reload(c), model{conflicts: conflicts}, rand.New(rand.NewPCG(seed, 0))
	for step := range 150 {
		what, want, got := m.step(random, r)
		place := fmt.Sprintf("seed %d, step %d: %s: %v", seed, step, what, got)
		require.Equal(t, want, got == nil, place)
		require.Equal(t, got == nil, policy.CodeOf(got) == "", place)
		require.ElementsMatch(t, m.names, stored(r), place)
		if want {
			succeeded[what]++
		}
	}
}

func TestLedgerAgreesWithTheModel(t *testing.T) {
	for _, conflicts := range []policy.Conflicts{policy.SameHolder, policy.Block, policy.FirstCome} {
		t.Run(string(conflicts), func(t *testing.T) {
			succeeded := map[string]int{}
			for seed := range uint64(20) {
				runModel(t, conflicts, &memstore.Store{}, seed, succeeded)
			}
			operations := 8
			if conflicts == policy.Block {
				operations-- // nothing is promoted
			}
			require.Len(t, succeeded, operations, "the run must reach every operation")

			for name, dsn := range map[string]func(testing.TB) string{
				"sqlite":   func(tb testing.TB) string { return filepath.Join(tb.TempDir(), "db") },
				"postgres": pgtest.DSN,
			} {
				t.Run(name, func(t *testing.T) {
					store, err := sqlstore.Open(t.Context(), dsn(t))
					require.NoError(t, err)
					defer store.Close()
					runModel(t, conflicts, store, 100, succeeded)
				})
			}
		})
	}
}
