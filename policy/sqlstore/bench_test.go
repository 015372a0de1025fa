package sqlstore_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/tables"
)

// BenchmarkCreate takes turns between a bare durable insert of one row and a create
// with one recommended variant, so that both meet the same disk and load. It
// reports the create's rate as a share of the insert's.
func BenchmarkCreate(b *testing.B) {
	for _, dialect := range dialects {
		b.Run(string(dialect), func(b *testing.B) {
			ctx, store := b.Context(), open(b, freshDSN(b, dialect))
			ledger := policy.NewLedger(zt.Zone(b, policy.Config{}), store)
			exec(b, store.DB(), "CREATE TABLE bare (name TEXT PRIMARY KEY)")
			var bare, create time.Duration
			for i := uint32(0); b.Loop(); i++ {
				a := zt.Apply(zt.Ann, fmt.Sprintf("%08xgrün", i*2654435761), "de") // in no order, like real names
				start := time.Now()
				_, insertErr := store.DB().ExecContext(ctx, "INSERT INTO bare VALUES ($1)", a.Name.ASCII())
				middle := time.Now()
				_, createErr := ledger.Create(ctx, a)
				bare, create = bare+middle.Sub(start), create+time.Since(middle)
				require.NoError(b, insertErr)
				require.NoError(b, createErr)
			}
			b.ReportMetric(float64(create.Nanoseconds())/float64(b.N), "ns/op")
			b.ReportMetric(float64(bare.Nanoseconds())/float64(b.N), "ns/insert")
			b.ReportMetric(bare.Seconds()/create.Seconds(), "of-insert-rate")
		})
	}
}

// BenchmarkCrowdedCheck checks a free name whose key other holders' names share,
// and which must therefore be compared with every one. With "variants" it has 63
// recommended variants too. Past a limit the name is refused, as "refused" shows.
func BenchmarkCrowdedCheck(b *testing.B) {
	zone := zt.Zone(b, policy.Config{Tables: []*tables.Table{zt.Erasing()}})
	for _, dialect := range dialects {
		for _, sharing := range []int{1, 100, 10_000, policy.MaxSharing, 5 * policy.MaxSharing} {
			b.Run(fmt.Sprint(dialect, "/", sharing), func(b *testing.B) {
				ledger := policy.NewLedger(zone, open(b, freshDSN(b, dialect)))
				require.NoError(b, ledger.Import(b.Context(), zt.Portfolio(sharing, func(i int) policy.Existing {
					return policy.Existing{Name: zt.Name("uuuuuu" + zt.Crowd(i)), Holder: zt.Bob}
				}), nil))
				for kind, start := range map[string]string{"plain": "uuuuuu", "variants": "üüüüüü"} {
					b.Run(kind, func(b *testing.B) { benchmarkCheck(b, ledger, start+zt.Crowd(sharing)) })
				}
			})
		}
	}
}

func benchmarkCheck(b *testing.B, ledger *policy.Ledger, label string) {
	refused := 0.0
	for b.Loop() {
		d, err := ledger.Check(b.Context(), zt.Apply(zt.Ann, label, "de"))
		require.NoError(b, err)
		if d.Refusal != nil {
			refused = 1
		}
	}
	b.ReportMetric(refused, "refused")
}
