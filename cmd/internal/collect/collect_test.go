package collect

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestTheCollectorIsPacedByWhatIsKept(t *testing.T) {
	t.Setenv("GOGC", "")
	settlesAt := func(want uint64) {
		require.Eventually(t, func() bool {
			runtime.GC()
			percent := []metrics.Sample{{Name: "/gc/gogc:percent"}}
			metrics.Read(percent)
			return percent[0].Value.Uint64() == want
		}, time.Minute, time.Millisecond)
	}
	Seldom()
	settlesAt(600)
	table := make([]byte, 2*slack)
	settlesAt(100)
	runtime.KeepAlive(table)
	settlesAt(600)
}
