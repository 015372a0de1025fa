package harmonize

// The mappings of all the tables are the edges of one graph, and each of its components
// that touches the table becomes a complete variant set. Two members are related everywhere
// if edges with no context join them, and else in the one context whose edges do. Where it
// takes several contexts, they are related everywhere: a mapping can name only one, and to
// block too much is the safe side.

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// The limits of a table, checked before the work that grows with the square of a set.
const (
	maxSet     = 512
	maxMissing = 1_000_000
)

type pair struct{ from, to tables.Sequence }

type edge struct {
	pair
	context tables.Condition // in the terms of the rulebook
	table   string           // empty for the table's own
}

type graph struct {
	own    *repertoire
	edges  []edge
	origin map[pair]string // of each pair that some table maps; the table's own prevails
}

func newGraph(own *repertoire, rules *rulebook, others []*tables.Table) *graph {
	g := &graph{own: own, origin: map[pair]string{}}
	for _, t := range others {
		other := view.Of(t)
		asleep := func(chars tables.Sequence) bool {
			e := other.Find(chars)
			return e != nil && e.Standing == view.SwitchedOff
		}
		for i := range other.Entries {
			e := &other.Entries[i]
			for _, v := range e.Variants {
				// An insertion is no mapping for any character.
				if e.Chars != "" && !asleep(e.Chars) && !asleep(v.Target) && !other.Bound(v.Type, tables.Invalid) {
					g.add(edge{pair{e.Chars, v.Target}, rules.adopt(other, v.Context), cmp.Or(t.File, t.Name())})
					own.wanted[e.Chars], own.wanted[v.Target] = true, true
				}
			}
		}
	}
	for i := range own.Entries {
		if e := &own.Entries[i]; e.Standing != view.SwitchedOff || own.wanted[e.Chars] {
			for _, v := range e.Variants {
				g.add(edge{pair{e.Chars, v.Target}, v.Context, ""})
			}
		}
	}
	return g
}

func (g *graph) add(e edge) {
	g.edges = append(g.edges, e)
	if _, known := g.origin[e.pair]; !known || e.table == "" {
		g.origin[e.pair] = e.table
	}
}

// A partition is a union-find structure.
type partition map[tables.Sequence]tables.Sequence

func (p partition) root(x tables.Sequence) tables.Sequence {
	for parent, has := p[x]; has; parent, has = p[x] {
		if grandparent, has := p[parent]; has {
			p[x] = grandparent
		}
		x = parent
	}
	return x
}

func (p partition) join(a, b tables.Sequence) {
	if a, b = p.root(a), p.root(b); a != b {
		p[max(a, b)] = min(a, b)
	}
}

// missing returns the mappings that the table lacks, in order, and apart from them those
// for which it cannot be given an entry.
func (g *graph) missing(ctx context.Context) (missing []Mapping, leftOut []Omission, err error) {
	// Two characters that may be dropped are no variants of each other, unless the table
	// inserts too.
	empty := g.own.Find("")
	inserts := empty != nil && len(empty.Variants) > 0
	sets := partition{}
	for _, e := range g.edges {
		if e.to != "" || inserts {
			sets.join(e.from, e.to)
		}
	}
	edges := map[tables.Sequence][]edge{}
	for _, e := range g.edges {
		edges[sets.root(e.from)] = append(edges[sets.root(e.from)], e)
	}
	for _, root := range slices.Sorted(maps.Keys(edges)) {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		s := newSet(edges[root], inserts)
		if !slices.ContainsFunc(s.edges, g.touches) {
			continue
		}
		if len(s.members) > maxSet || len(missing) > maxMissing {
			return nil, nil, fmt.Errorf("the variant set of %s would have %d members, which makes the table too large; check the mappings that join it",
				view.Chars(root), len(s.members))
		}
		m, o := g.complete(s)
		missing, leftOut = append(missing, m...), append(leftOut, o...)
	}
	slices.SortStableFunc(missing, compareMappings)
	return missing, leftOut, nil
}

func (g *graph) touches(e edge) bool {
	return e.table == "" || g.own.holds(e.from) || g.own.holds(e.to)
}

// complete returns what the table lacks of one set.
func (g *graph) complete(s *set) (missing []Mapping, leftOut []Omission) {
	obstacles, mapped := map[tables.Sequence]string{}, map[tables.Sequence]bool{}
	for _, member := range s.members {
		obstacles[member] = g.own.obstacle(member)
	}
	for _, e := range s.edges {
		mapped[e.to] = mapped[e.to] || e.table == ""
	}
	for _, from := range s.members {
		if from == "" && !s.inserts {
			continue
		}
		for _, to := range s.members {
			if from == to {
				continue
			}
			want, has := s.context(from, to), g.own.Contexts(from, to)
			if slices.Contains(has, want) || slices.Contains(has, tables.Condition{}) || len(has) == 0 && g.own.Composes(from, to) {
				continue
			}
			obstacle := obstacles[from]
			switch {
			case obstacle == "" && obstacles[to] != "" && !mapped[to]:
				obstacle = obstacles[to] // one direction alone would spoil the symmetry
			case len(has) == 1: // only where the table is silent, so that what it says stands
				want = tables.Condition{Rule: has[0].Rule, Not: !has[0].Not}
			case len(has) > 1 && s.declares(from, to) && s.declares(to, from) && g.mirrored(from, to, has):
				continue
			case len(has) > 1:
				obstacle = "the table has it in several contexts, and no one context can cover the rest"
			}
			if m := g.describe(pair{from, to}, want); obstacle == "" {
				missing = append(missing, m)
			} else if g.own.holds(from) || g.own.holds(to) {
				leftOut = append(leftOut, Omission{m, obstacle})
			}
		}
	}
	return missing, leftOut
}

// mirrored reports whether the way back has the same contexts.
func (g *graph) mirrored(from, to tables.Sequence, contexts []tables.Condition) bool {
	back := g.own.Contexts(to, from)
	return len(back) == len(contexts) && !slices.ContainsFunc(back, func(c tables.Condition) bool { return !slices.Contains(contexts, c) })
}

func (g *graph) describe(p pair, c tables.Condition) Mapping {
	m := Mapping{Chars: p.from, Target: p.to, Context: view.ContextOf(c), Cause: Transitivity}
	if _, back := g.origin[pair{p.to, p.from}]; back {
		m.Cause = Symmetry
	}
	if m.Table = g.origin[p]; m.Table != "" {
		m.Cause = OtherTable
	}
	return m
}

// A set is a component of the graph.
type set struct {
	edges   []edge
	inserts bool // the empty sequence is a member like any other
	members []tables.Sequence
	joined  map[tables.Condition]partition // by the edges that hold in a context
}

func newSet(edges []edge, inserts bool) *set {
	s := &set{edges: edges, inserts: inserts, joined: map[tables.Condition]partition{{}: {}}}
	for _, e := range edges {
		s.members = append(s.members, e.from, e.to)
		if s.joined[e.context] == nil {
			s.joined[e.context] = partition{}
		}
	}
	slices.Sort(s.members)
	s.members = slices.Compact(s.members)
	for c, joined := range s.joined {
		for _, e := range edges {
			if e.context == c || e.context.Rule == "" {
				joined.join(e.from, e.to)
			}
		}
	}
	return s
}

// context returns where two members must be related.
func (s *set) context(a, b tables.Sequence) tables.Condition {
	var found []tables.Condition
	for c, joined := range s.joined {
		if joined.root(a) == joined.root(b) {
			found = append(found, c)
		}
	}
	if len(found) == 1 {
		return found[0]
	}
	return tables.Condition{}
}

// declares reports whether the table's own mappings are all that the set has from a to b.
func (s *set) declares(a, b tables.Sequence) bool {
	return !slices.ContainsFunc(s.edges, func(e edge) bool { return e.pair == pair{a, b} && e.table != "" })
}
