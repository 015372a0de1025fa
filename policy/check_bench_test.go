package policy_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/internal/memstore"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/tables/tablefile"
)

// BenchmarkCheck is what a check of a name with a huge set costs besides its query.
func BenchmarkCheck(b *testing.B) {
	for i, c := range corpus.Cases[struct{ Table, Label, Total string }](b, "expected", "huge.jsonl") {
		table, _, err := tablefile.Read(b.Context(), corpus.Path(b, "tables", "icann-2022", c.Table+".xml"), tablefile.Options{})
		require.NoError(b, err)
		ledger := policy.NewLedger(zt.Zone(b, with(table)), &memstore.Store{})
		a := zt.Apply(ann, c.Label, policy.Language(table.Name()))
		b.Run(fmt.Sprint(i, "-", table.Name(), "-", c.Total), func(b *testing.B) {
			for b.Loop() {
				if d, err := ledger.Check(b.Context(), a); err != nil || d.Refusal != nil {
					b.Fatal(err, d.Refusal)
				}
			}
		})
	}
}
