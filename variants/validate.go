package variants

// A label is validated as its own variant (RFC 7940, section 8.1.1), in one pass
// that allocates nothing. Each partition into entries is a derivation. Those that
// reach the same position with the same trace are one, so a few at most are live.

import (
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
)

// Validate returns the disposition of the first label of name, which may be
// [tables.Blocked]. A label that the table refuses gets [tables.Invalid] and an
// [*Error].
func (t *Table) Validate(name charprep.Name) (tables.Disposition, error) {
	var l label
	l.read(t, name.Label())
	a, err := l.judge()
	if err != nil {
		return tables.Invalid, err
	}
	return a.source.Disposition, nil
}

// Accepts reports whether Validate would succeed, without the cost of saying why not.
func (t *Table) Accepts(name charprep.Name) bool {
	var l label
	l.read(t, name.Label())
	a, _ := l.ownAction()
	return a != nil && a.source.Disposition != tables.Invalid
}

// judge returns the action that decides the label, if it gets as far as the
// actions, and the reason if it is refused.
func (l *label) judge() (*action, error) {
	a, eligible := l.ownAction()
	switch {
	case !eligible:
		return nil, l.ineligible()
	case a == nil:
		return nil, l.table.tooComplex()
	case a.source.Disposition == tables.Invalid:
		return a, l.refusedBy(a)
	}
	return a, nil
}

// ownAction returns the action that decides the label as its own variant. It is nil
// if the label is not eligible, or has too many derivations. It notes the scope on its way.
func (l *label) ownAction() (_ *action, eligible bool) {
	var (
		bufs    [2][8]item
		entries [4]*entry
		traces  [4]trace
	)
	live, next := append(bufs[0][:0], item{}), bufs[1][:0]
	longest := 0 // where the longest-first partition has got to
	for i := range l.length {
		// The common case: one derivation, and one way to go on.
		ch := &l.chars[i]
		if e := ch.single; len(live) == 1 && i == longest && e != nil && len(e.reflexive) == 0 && (ch.sequences == 0 || !l.spellsAny(i)) {
			if !ch.is(plain) {
				if l.scope.add(e); !l.holds(e.context, i, i+1) {
					return nil, false
				}
			}
			longest++
			live[0] = item{node(longest), live[0].trace | unmapped}
			continue
		}

		found := l.entriesAt(entries[:0], i)
		if i == longest {
			if len(found) == 0 {
				return nil, false
			}
			longest += found[0].length
		}
		for _, e := range found {
			l.scope.add(e)
		}
		next = next[:0]
		for _, d := range live {
			if d.node != node(i) {
				next = include(next, d)
				continue
			}
			for _, e := range found {
				for _, tr := range l.keeping(traces[:0], e, i) {
					next = include(next, item{node(i + e.length), d.trace | tr})
				}
			}
			if len(next) > maxDerivations {
				return nil, true
			}
		}
		live, next = next, live
	}
	if l.length == 0 {
		return nil, false
	}
	l.scope.add(l.table.empty)
	return l.verdict(live), true
}

func include(items []item, it item) []item {
	if slices.Contains(items, it) {
		return items
	}
	return append(items, it)
}
