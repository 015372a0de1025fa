package automaton

// A rule is a regular expression, so Thompson's construction applies. It is
// built back to front: each expression is given the node that follows it. Counts
// are written out, which is why the number of nodes is limited.

import (
	"slices"

	"github.com/idnvar/idnvar/tables"
)

type nodeKind uint8

const (
	nodeMatch  nodeKind = iota // the rule has matched
	nodeRead                   // read a code point of sets[set]
	nodeFork                   // go on at next or at other
	nodeStart                  // only at the start of the label
	nodeEnd                    // only at its end
	nodeAnchor                 // pass over the entry under test
)

type nodeID int32

type node struct {
	kind        nodeKind
	set         int
	next, other nodeID
}

// An nfa holds the nodes of all the rules of a table. Node 0 is their common
// nodeMatch.
type nfa struct {
	classes
	nodes    []node
	sets     []runeSet
	setIndex map[string]int
	leaves   map[*tables.Expr]int // the set of each class already evaluated
	work     budget
	err      error // the first failure; building stops there
}

func newNFA(t *tables.Table) *nfa {
	defs := map[tables.Identifier]*tables.Expr{}
	for _, list := range [][]tables.Definition{t.Classes, t.Rules} {
		for i := range list {
			defs[list[i].Name] = &list[i].Expr
		}
	}
	return &nfa{
		classes:  classes{table: t, defs: defs, named: map[tables.Identifier]runeSet{}},
		nodes:    []node{{kind: nodeMatch}},
		setIndex: map[string]int{},
		leaves:   map[*tables.Expr]int{},
		work:     maxWork,
	}
}

func (n *nfa) add(nd node) nodeID {
	n.nodes = append(n.nodes, nd)
	return nodeID(len(n.nodes) - 1)
}

// search builds a rule that may match anywhere in a label.
func (n *nfa) search(rule tables.Identifier) nodeID {
	loop := n.add(node{kind: nodeFork})
	skip := n.read(n.intern(allRunes), loop)
	body := n.repeated(n.defs[rule], 0)
	n.nodes[loop].next, n.nodes[loop].other = body, skip
	return loop
}

// ok charges for one more step of building, and reports whether to take it.
func (n *nfa) ok() bool {
	if n.err == nil && (len(n.nodes) > maxNodes || !n.work.spend(buildCost)) {
		n.err = ErrTooLarge
	}
	return n.err == nil
}

// repeated builds e as many times as its count says (RFC 7940, section 6.3.3).
func (n *nfa) repeated(e *tables.Expr, next nodeID) nodeID {
	if e.Count == nil {
		return n.once(e, next)
	}
	entry := next
	if e.Count.Max == tables.Unbounded {
		entry = n.add(node{kind: nodeFork, other: next})
		body := n.once(e, entry)
		n.nodes[entry].next = body
	}
	for i := e.Count.Min; i < e.Count.Max && n.ok(); i++ {
		entry = n.add(node{kind: nodeFork, next: n.once(e, entry), other: next})
	}
	for i := 0; i < e.Count.Min && n.ok(); i++ {
		entry = n.once(e, entry)
	}
	return entry
}

func (n *nfa) once(e *tables.Expr, next nodeID) nodeID {
	if !n.ok() {
		return next
	}
	switch e.Op {
	case tables.OpAny:
		return n.read(n.intern(allRunes), next)
	case tables.OpLiteral:
		for _, r := range slices.Backward([]rune(e.Chars)) {
			next = n.read(n.intern(runeSet{r, r + 1}), next)
		}
		return next
	case tables.OpSequence, tables.OpLookBehind, tables.OpLookAhead:
		for i := range slices.Backward(e.Sub) {
			next = n.repeated(&e.Sub[i], next)
		}
		return next
	case tables.OpChoice:
		entry := n.repeated(&e.Sub[0], next)
		for i := 1; i < len(e.Sub); i++ {
			entry = n.add(node{kind: nodeFork, next: entry, other: n.repeated(&e.Sub[i], next)})
		}
		return entry
	case tables.OpRuleRef:
		return n.repeated(n.defs[e.Name], next)
	case tables.OpStart:
		return n.add(node{kind: nodeStart, next: next})
	case tables.OpEnd:
		return n.add(node{kind: nodeEnd, next: next})
	case tables.OpAnchor:
		return n.add(node{kind: nodeAnchor, next: next})
	}
	return n.read(n.leaf(e), next)
}

func (n *nfa) read(set int, next nodeID) nodeID {
	return n.add(node{kind: nodeRead, set: set, next: next})
}

func (n *nfa) leaf(class *tables.Expr) int {
	if _, ok := n.leaves[class]; !ok {
		var set runeSet
		set, n.err = n.eval(class)
		n.work.spend(buildCost * len(set))
		n.leaves[class] = n.intern(set)
	}
	return n.leaves[class]
}

func (n *nfa) intern(set runeSet) int {
	key := string(appendKey(nil, set))
	if _, ok := n.setIndex[key]; !ok {
		n.setIndex[key] = len(n.sets)
		n.sets = append(n.sets, set)
	}
	return n.setIndex[key]
}

// appendKey encodes code points or node numbers, which fit in three bytes, as a
// map key.
func appendKey[T ~int32](key []byte, values []T) []byte {
	for _, v := range values {
		key = append(key, byte(v), byte(v>>8), byte(v>>16))
	}
	return key
}
