// Package collect paces the garbage collector for a long job, such as a listing or a bulk move.
//
// Such a job makes much garbage and keeps little, so the collector would run every few hundred
// names. A high GOGC would space it out, but also multiply the memory of a large table. So the
// percentage is set anew after each collection, from what has been kept.
package collect

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

const (
	slack       = 24 << 20 // the least garbage between two collections, in bytes
	minimumHeap = 4 << 20  // the runtime's own, which it scales by the percentage too
)

// Seldom trades a fixed amount of memory for fewer collections, for the rest of the
// process. It does nothing if the user has set GOGC.
var Seldom = sync.OnceFunc(func() {
	if os.Getenv("GOGC") == "" {
		pace(struct{}{})
	}
})

func pace(struct{}) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(max(100, 100*slack/max(live[0].Value.Uint64(), minimumHeap))))
	runtime.AddCleanup(new(*byte), pace, struct{}{})
}
