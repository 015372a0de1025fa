package escrow_test

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"log"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/escrow"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleVariants() {
	zone := must(policy.ReadZone(context.Background(), "../testdata/example.toml"))
	name := must(zone.Profile().Prepare("grün.example"))
	bundle := must(zone.Evaluate(name, "de")).Create(policy.Holder{Registrar: "north"}, nil).Bundle
	created := time.Date(2026, time.May, 1, 12, 0, 0, 0, time.UTC)
	fmt.Printf("%s\n", must(xml.MarshalIndent(escrow.Variants(zone, bundle, created, false), "", "  ")))
	// Output:
	// <NNDN xmlns="urn:ietf:params:xml:ns:rdeNNDN-1.0">
	//   <aName>gruen.example</aName>
	//   <idnTableId>de</idnTableId>
	//   <originalName>xn--grn-ioa.example</originalName>
	//   <nameState>mirrored</nameState>
	//   <crDate>2026-05-01T12:00:00.000Z</crDate>
	// </NNDN>
}

func TestTablesNeedTheirAddresses(t *testing.T) {
	const url, policyURL = "https://nic.example/t", "https://nic.example/idn"
	two := must(charprep.IDNA2008.Prepare("two"))
	tables := func(info ...policy.TableInfo) ([]escrow.TableRef, error) {
		return escrow.Tables(zt.Zone(t, policy.Config{TableInfo: info, VariantZones: []policy.VariantZone{{Name: two}}}).Parents()...)
	}
	_, err := tables(policy.TableInfo{Table: "de", URL: url})
	assert.ErrorContains(t, err, `table de of zone example lacks an address that escrow needs: add policy_url = "https://..." to`)
	assert.ErrorContains(t, err, `table fr of zone two lacks an address that escrow needs: add url = "https://..." and policy_url`)

	both := []policy.TableInfo{{Table: "de", URL: url, PolicyURL: policyURL}, {Table: "fr", URL: url, PolicyURL: policyURL}}
	assert.Equal(t, []escrow.TableRef{{ID: "de", URL: url, PolicyURL: policyURL}, {ID: "fr", URL: url, PolicyURL: policyURL}}, must(tables(both...)))
	_, err = tables(append(both, policy.TableInfo{Parent: two, Table: "fr", URL: url + "2", PolicyURL: policyURL})...)
	assert.EqualError(t, err, "table fr of zone two has other addresses under another parent, so the two need a deposit each")
}

func TestBlockedNamesAreReadInBatches(t *testing.T) {
	const n = 1201
	zone := zt.Zone(t, policy.Config{Lists: []*policy.List{policy.NewList("reserved", policy.Withhold, func(yield func(charprep.Name) bool) {
		for i := 0; i < n && yield(zt.Name(fmt.Sprint("é", i))); {
			i++
		}
	})}})
	var batches []int
	holding := func(_ context.Context, names ...charprep.Name) ([]policy.Record, error) {
		batches = append(batches, len(names))
		return []policy.Record{{Name: names[0]}}, nil
	}
	all := zt.Collect(t, escrow.BlockedNames(t.Context(), zone, holding, time.Time{}))
	assert.Equal(t, []int{500, 500, 201}, batches)
	assert.Len(t, all, n-3)
	assert.Equal(t, escrow.NNDN{Name: zt.Name("é1"), Table: "fr", State: escrow.Blocked}, all[0])
	assert.False(t, slices.ContainsFunc(all, func(n escrow.NNDN) bool { return n.Name == zt.Name("é500") }))
}

func TestAFailedDepositIsNoDocument(t *testing.T) {
	away := errors.New("the database is away")
	zone := zt.Zone(t, policy.Config{Withheld: []charprep.Name{zt.Name("nic")}})
	names := escrow.BlockedNames(t.Context(), zone, func(context.Context, ...charprep.Name) ([]policy.Record, error) { return nil, away }, time.Now())
	var out strings.Builder
	require.ErrorIs(t, escrow.Write(&out, time.Now(), []escrow.TableRef{{ID: "de"}}, names), away)
	assert.NotContains(t, out.String(), "</rde:deposit>")
	assert.Error(t, escrow.Write(io.Discard, time.Now(), nil, names))
}
