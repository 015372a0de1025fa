package variants

// The derivation graph of a label has a node between each two code points, and an
// edge for each way to rewrite each entry that stands there, so its paths are the
// permutations of RFC 7940, section 8.2, over all eligible partitions. An edge is
// cut into arcs that write one code point each. The graph is acyclic, and its size
// is the sum of the choices, where the number of variants is their product.

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/idnvar/idnvar/tables"
)

type node int32

// nothing is what the arc of a null variant writes.
const nothing rune = -1

type arc struct {
	writes rune
	to     node
	trace  trace
}

// An item is a derivation under way.
type item struct {
	node  node
	trace trace
}

func compareItems(a, b item) int {
	if a.node != b.node {
		return cmp.Compare(a.node, b.node)
	}
	return cmp.Compare(a.trace, b.trace)
}

// A graph's paths run from node 0 to final. The nodes after final lie inside
// targets of several code points, and have one arc each.
type graph struct {
	table *Table
	final node
	ends  []int32 // the arcs of node n, up to final, are arcs[ends[n+1]:ends[n]]
	arcs  []arc
	inner []arc // for the nodes after final
	nulls bool  // some arc writes nothing

	taken, canonical trace // the latest that take has met, and its canonical form
}

// fill makes g the graph of an eligible label, back to front, so as to leave out
// the entries after which the rest of the label cannot be partitioned.
func (g *graph) fill(l *label) {
	// With mappings from the empty sequence, each position is two nodes: before the
	// insertion and after it.
	stride := 1
	if e := l.table.empty; e != nil && len(e.others) > 0 {
		stride = 2
	}
	final := (l.length+1)*stride - 1
	*g = graph{table: l.table, final: node(final), ends: g.ends[:0], arcs: g.arcs[:0], inner: g.inner[:0]}
	g.ends = append(g.ends, make([]int32, final+2)...)
	if g.arcs == nil {
		g.arcs = make([]arc, 0, l.countChoices())
	}

	var (
		entries [4]*entry
		traces  [4]trace
		alive   [maxLabel + 1]bool
	)
	alive[l.length] = true
	for i := l.length; i >= 0; i-- {
		from := node((i+1)*stride - 1)
		switch {
		case i == l.length:
		case l.chars[i].is(plain) && l.chars[i].sequences == 0:
			if alive[i] = alive[i+1]; alive[i] {
				g.add(tables.Sequence(l.slice(i, i+1)), node((i+1)*stride), unmapped)
			}
		default:
			for _, e := range l.entriesAt(entries[:0], i) {
				if j := i + e.length; alive[j] {
					alive[i] = true
					for _, tr := range l.keeping(traces[:0], e, i) {
						g.add(tables.Sequence(l.slice(i, j)), node(j*stride), tr)
					}
					g.addMappings(l, e, i, node(j*stride))
				}
			}
		}
		g.close(from)
		if stride == 2 {
			g.add("", from, 0)
			if l.holds(l.table.empty.context, i, i) {
				g.addMappings(l, l.table.empty, i, from)
			}
			g.close(from - 1)
		}
	}
}

// countChoices estimates the number of arcs.
func (l *label) countChoices() int {
	n := 4
	for _, ch := range l.chars[:l.length] {
		if n++; ch.single != nil {
			n += len(ch.single.others)
		}
	}
	return n
}

// close gives a node the arcs that were added since the last call. Nodes are closed
// from the last to the first.
func (g *graph) close(from node) { g.ends[from] = int32(len(g.arcs)) }

func (g *graph) addMappings(l *label, e *entry, i int, to node) {
	for k := range e.others {
		switch m := &e.others[k]; {
		case !l.holds(m.context, i, i+e.length):
		case m.single != nothing:
			g.arcs = append(g.arcs, arc{m.single, to, m.trace})
		default:
			g.add(m.target, to, m.trace)
		}
	}
}

// add adds an edge that writes target.
func (g *graph) add(target tables.Sequence, to node, tr trace) {
	first, size := utf8.DecodeRuneInString(string(target))
	if size == 0 {
		first, g.nulls = nothing, true
	}
	for rest := string(target[size:]); rest != ""; rest = rest[:len(rest)-size] {
		var r rune
		r, size = utf8.DecodeLastRuneInString(rest)
		g.inner = append(g.inner, arc{writes: r, to: to})
		to = g.final + node(len(g.inner))
	}
	g.arcs = append(g.arcs, arc{first, to, tr})
}

func (g *graph) size() int { return int(g.final) + 1 + len(g.inner) }

func (g *graph) from(n node) []arc {
	if n > g.final {
		return g.inner[n-g.final-1 : n-g.final]
	}
	return g.arcs[g.ends[n+1]:g.ends[n]]
}

// take returns the derivation that goes on from it along a.
func (g *graph) take(it item, a arc) item {
	tr := it.trace | a.trace
	if tr == it.trace {
		return item{a.to, tr}
	}
	if tr != g.taken {
		g.taken, g.canonical = tr, g.table.actions.canonical(tr)
	}
	return item{a.to, g.canonical}
}

// complete adds the derivations that go on by null variants, and puts the set in
// its one sorted form. It reports false if there are too many.
func (g *graph) complete(items []item) ([]item, bool) {
	if len(items) > 1 {
		slices.SortFunc(items, compareItems)
		items = slices.Compact(items)
	}
	if g.nulls {
		for i := 0; i < len(items) && len(items) <= maxDerivations; i++ {
			for _, a := range g.from(items[i].node) {
				if a.writes == nothing {
					items = include(items, g.take(items[i], a))
				}
			}
		}
		slices.SortFunc(items, compareItems)
	}
	return items, len(items) <= maxDerivations
}

// finished returns the derivations of a complete set that have used the whole label.
func (g *graph) finished(items []item) []item {
	first := 0
	for first < len(items) && items[first].node < g.final {
		first++
	}
	end := first
	for end < len(items) && items[end].node == g.final {
		end++
	}
	return items[first:end]
}

// writesAny reports whether some arc writes a code point that passes a test.
func (g *graph) writesAny(test func(rune) bool) bool {
	passes := func(a arc) bool { return a.writes != nothing && test(a.writes) }
	return slices.ContainsFunc(g.arcs, passes) || slices.ContainsFunc(g.inner, passes)
}

// written returns the code points that the arcs write, in order.
func (g *graph) written() []rune {
	runes := make([]rune, 0, len(g.arcs)+len(g.inner))
	for _, arcs := range [][]arc{g.arcs, g.inner} {
		for _, a := range arcs {
			if a.writes != nothing {
				runes = append(runes, a.writes)
			}
		}
	}
	slices.Sort(runes)
	return slices.Compact(runes)
}
