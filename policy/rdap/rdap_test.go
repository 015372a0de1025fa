package rdap_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/internal/memstore"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/policy/rdap"
	"github.com/idnvar/idnvar/tables"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleDescribe() {
	zone := must(policy.ReadZone(context.Background(), "../testdata/example.toml"))
	name := must(zone.Profile().Prepare("grün.example"))
	bundle := must(zone.Evaluate(name, "de")).Create(policy.Holder{Registrar: "north"}, nil).Bundle
	fmt.Printf("%s\n", must(json.Marshal(rdap.Describe(zone, name, bundle, nil).Variants)))
	// Output: [{"relation":["registered","conjoined"],"idnTable":"de","variantNames":[{"ldhName":"gruen.example","unicodeName":"gruen.example"}]}]
}

func lookUp(t *testing.T, l *policy.Ledger, name charprep.Name) (lines []string) {
	d, err := rdap.Lookup(t.Context(), l, name)
	require.NoError(t, err)
	for _, v := range d.Variants {
		line := fmt.Sprint(v.Relation, " ", v.IDNTable, ":")
		for _, n := range v.Names {
			line += " " + strings.TrimSuffix(n.Unicode, ".example")
		}
		lines = append(lines, line)
	}
	if d.Truncated {
		lines = append(lines, "more")
	}
	return lines
}

func ledger(t *testing.T, c policy.Config, applications ...policy.Application) *policy.Ledger {
	l := policy.NewLedger(zt.Zone(t, c), &memstore.Store{})
	for _, a := range applications {
		_, err := l.Create(t.Context(), a)
		require.NoError(t, err)
	}
	return l
}

func TestRelations(t *testing.T) {
	twin := must(charprep.IDNA2008.Prepare("gruesse.two"))
	c := policy.Config{VariantZones: []policy.VariantZone{{Name: twin.Parent()}}, RecommendNothing: true, MaxActive: new(0)}
	first := zt.Apply(zt.Ann, "gruesse", "de")
	first.Variants = []charprep.Name{zt.Name("grüße")}
	l := ledger(t, c, first, zt.Apply(zt.Ann, "grüsse", "de"), policy.Application{Name: twin, Holder: zt.Ann})

	others := []string{"[registered] de: grüsse", "[registered] : gruesse.two", "[unregistered registration restricted] de: grueße"}
	assert.Equal(t, append([]string{"[registered conjoined] de: grüße"}, others...), lookUp(t, l, zt.Name("gruesse")))
	assert.Equal(t, append([]string{"[registered conjoined] de: gruesse"}, others...), lookUp(t, l, zt.Name("grüße")))
	_, err := rdap.Lookup(t.Context(), l, zt.Name("grueße"))
	assert.Equal(t, policy.CodeNotFound, policy.CodeOf(err))
}

func TestOnlyWhatSomebodyCouldHaveIsOffered(t *testing.T) {
	l := ledger(t, policy.Config{Conflicts: policy.FirstCome, MinLength: 6}, zt.Apply(zt.Ann, "gruesse", "de"))
	assert.Equal(t, []string{"[unregistered open registration] de: grueße grüsse"}, lookUp(t, l, zt.Name("gruesse")), "grüße is too short")

	held := must(l.Info(t.Context(), zt.Name("gruesse")))
	withholding := zt.Zone(t, policy.Config{Withheld: []charprep.Name{zt.Name("grüsse")}})
	for _, v := range rdap.Describe(withholding, held.Primary, held, nil).Variants {
		assert.NotContains(t, fmt.Sprint(v.Names), "grüsse")
	}
}

func TestHugeSetsAreBounded(t *testing.T) {
	label := strings.Repeat("a", 54) // with 2^54 variants, over 10^16
	l := ledger(t, policy.Config{Tables: []*tables.Table{zt.Table("de", "a blocked b")}}, zt.Apply(zt.Ann, label, "de"))
	assert.Empty(t, lookUp(t, l, zt.Name(label)))

	l = ledger(t, policy.Config{Tables: []*tables.Table{zt.Table("de", "a allocatable b")}}, zt.Apply(zt.Ann, label, "de"))
	d := must(rdap.Lookup(t.Context(), l, zt.Name(label)))
	require.Len(t, d.Variants, 1)
	assert.Len(t, d.Variants[0].Names, 100)
	assert.True(t, d.Truncated)

	var others []policy.Bundle
	for v := range must(l.Zone().Evaluate(zt.Name(label), "de")).Reserved() {
		if others = append(others, policy.Bundle{Primary: v.Name, Holder: zt.Ann}); len(others) == 150 {
			break
		}
	}
	d = rdap.Describe(l.Zone(), zt.Name(label), d.Bundle, others)
	require.Len(t, d.Variants, 2)
	assert.Len(t, d.Variants[0].Names, 100)
	assert.Equal(t, []rdap.Relation{rdap.Registered}, d.Variants[0].Relation)
	for _, other := range others {
		assert.NotContains(t, d.Variants[1].Names, rdap.Name{LDH: other.Primary.ASCII(), Unicode: other.Primary.Unicode()})
	}
}

func TestNamesThatTheTablesRefuse(t *testing.T) {
	store := &memstore.Store{}
	l := policy.NewLedger(zt.Zone(t, policy.Config{}), store)
	old := policy.Existing{Name: zt.Name("søß"), Holder: zt.Ann, Languages: []policy.Language{"da"}, Variants: []policy.Variant{{Name: zt.Name("soess"), Status: policy.Active}}}
	require.NoError(t, l.Import(t.Context(), zt.Portfolio(1, func(int) policy.Existing { return old }), nil))
	assert.Equal(t, []string{"[registered conjoined] : soess"}, lookUp(t, l, old.Name))

	stale := policy.NewLedger(zt.Zone(t, policy.Config{Tables: []*tables.Table{zt.Table("da", "ø allocatable oe", "ß")}}), store)
	assert.Equal(t, []string{"[registered conjoined] da: soess", "more"}, lookUp(t, stale, old.Name))
}
