package variants

// Labels are alike enough that their variants reach the same few readings again and
// again. So a table keeps a pool of walks whose readings serve every label, and a walk is
// one goroutine's while it builds a dag. Such a walk tracks all of the table's rules, and
// may need more states than one that is made for the label. If it needs many, it is thrown
// away and that other one decides, so no answer depends on what was asked before.

import (
	"slices"
	"sync"
)

// What a pooled walk may use.
var pooledLimits = limits{states: 4096, steps: 1 << 17}

// walkPools holds the walks of a table, and what they are made from.
type walkPools struct {
	contexts  []*rule  // those of the entries
	sequences []*entry // longest first
	plain     sync.Pool
	sequenced sync.Pool // for graphs in whose variants a sequence may decide eligibility
}

func newWalkPools(t *Table) *walkPools {
	p := &walkPools{sequences: slices.Concat(t.sequences...)}
	for i := range t.entries {
		if r := t.entries[i].context.rule; r != nil && !slices.Contains(p.contexts, r) {
			p.contexts = append(p.contexts, r)
		}
	}
	return p
}

// build returns the dag of a graph, or nil if a pooled walk cannot build it.
func (p *walkPools) build(g *graph) *dag {
	pool, sequences := &p.plain, []*entry(nil)
	if len(p.sequences) > 0 && g.writesAny(g.table.needsSequence) {
		pool, sequences = &p.sequenced, p.sequences
	}
	w, ok := pool.Get().(*walk)
	if !ok {
		w = &walk{eligible: newEligibility(g.table, p.contexts, sequences), limits: pooledLimits}
	}
	w.start(g)
	d, err := w.finish()
	if err != nil {
		return nil
	}
	if w.dag, w.graph = nil, nil; w.eligible.size() < pooledLimits.steps/2 {
		pool.Put(w)
	}
	return d
}

// needsSequence reports whether r is in a sequence, and cannot always stand by itself.
func (t *Table) needsSequence(r rune) bool {
	ch := t.char(r)
	return ch.inSequence && !ch.free()
}
