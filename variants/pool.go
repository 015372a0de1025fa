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
var pooledLimits = limits{states: 4096, steps: 1 << 16}

// A walkPool holds the workshops of a table, and what their walks are made from.
type walkPool struct {
	contexts  []*rule  // those of the entries
	sequences []*entry // longest first
	workshops sync.Pool
}

// A workshop is all that building a dag needs and the dag does not keep.
type workshop struct {
	graph     graph
	simple    *walk
	sequenced *walk // for graphs in whose variants a sequence may decide eligibility
}

func newWalkPool(t *Table) *walkPool {
	p := &walkPool{sequences: slices.Concat(t.sequences...)}
	p.workshops.New = func() any { return new(workshop) }
	for i := range t.entries {
		if r := t.entries[i].context.rule; r != nil && !slices.Contains(p.contexts, r) {
			p.contexts = append(p.contexts, r)
		}
	}
	return p
}

// build returns the dag of a label, or nil if a pooled walk cannot build it.
func (p *walkPool) build(l *label) *dag {
	shop, _ := p.workshops.Get().(*workshop)
	shop.graph.fill(l)
	kept, sequences := &shop.simple, []*entry(nil)
	if len(p.sequences) > 0 && shop.graph.writesAny(l.table.needsSequence) {
		kept, sequences = &shop.sequenced, p.sequences
	}
	if *kept == nil || (*kept).eligible.size() > pooledLimits.steps/2 {
		*kept = &walk{dag: new(dag), eligible: newEligibility(l.table, p.contexts, sequences), limits: pooledLimits}
	}
	w := *kept
	w.start(&shop.graph)
	d, err := w.finish()
	if err != nil {
		return nil
	}
	d = &dag{states: slices.Clone(d.states), edges: slices.Clone(d.edges), dispositions: slices.Clone(d.dispositions)}
	p.workshops.Put(shop)
	return d
}

// needsSequence reports whether r is in a sequence, and cannot always stand by itself.
func (t *Table) needsSequence(r rune) bool {
	ch := t.char(r)
	return ch.is(inSequence) && !ch.free()
}
