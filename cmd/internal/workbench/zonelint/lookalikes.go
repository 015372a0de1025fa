package zonelint

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
)

// A likeness is the letters of two scripts that look alike. The script that comes first
// in Unicode is on the left of each pair.
type likeness struct {
	scripts [2]string
	pairs   []mapping

	open    []mapping // those that nothing keeps to one holder
	example twins
}

// twins are two names that look alike, and could go to different holders.
type twins struct {
	names [2]Example
	table *table // of one of them
}

// lookalikes reports each script whose names can imitate those of an earlier one.
func (l *linter) lookalikes() error {
	// A zone that has chosen an edition is held to that one, and only told of a newer.
	edition := newestLookalikes()
	if t := l.ownLookalikes(); t != nil {
		edition = t.name()
	}
	all, err := l.likenesses(edition)
	if err != nil {
		return err
	}
	all = slices.DeleteFunc(all, func(k *likeness) bool { return !l.expose(k) })
	for len(all) > 0 {
		script := all[0].scripts[1]
		var imitated []string
		for _, k := range all {
			if k.scripts[1] == script {
				imitated = append(imitated, k.scripts[0])
			}
		}
		l.reportLikeness(all[0], imitated[1:])
		all = slices.DeleteFunc(all, func(k *likeness) bool { return k.scripts[1] == script })
	}
	return nil
}

func newestLookalikes() string {
	editions := builtin.LookalikesEditions()
	return editions[len(editions)-1]
}

// ownLookalikes returns the newest edition of the look-alikes that the zone has, or nil.
func (l *linter) ownLookalikes() *table {
	for _, edition := range slices.Backward(builtin.LookalikesEditions()) {
		for _, t := range l.related {
			if workbench.IsLookalikes(t.model) && t.name() == edition {
				return t
			}
		}
	}
	return nil
}

func (l *linter) reportLikeness(k *likeness, others []string) {
	var pairs []string
	for _, p := range k.open {
		pairs = append(pairs, view.Glyphs(p.from)+"/"+view.Glyphs(p.to))
	}
	a, b := k.example.names[0], k.example.names[1]
	cause, fix := "nothing relates", fmt.Sprintf("Add the line related = [%q].", newestLookalikes())
	switch {
	case l.firstCome():
		cause = "a first-come zone keeps no related name from strangers, as with"
		fix = fmt.Sprintf(`Accept it, or choose conflicts = "same-holder" or "block", with %q among the related tables.`, newestLookalikes())
	case len(l.related) > 0:
		fix = fmt.Sprintf("Add %q to the related tables.", newestLookalikes())
	}
	problem := fmt.Sprintf("%s and %s look alike, and can go to different holders: %s the %s and %s letters %s",
		a, b, cause, k.scripts[0], k.scripts[1], some(pairs))
	if len(others) > 0 {
		problem += fmt.Sprintf("; %s has such letters with %s too", k.scripts[1], some(others))
	}
	l.findings = append(l.findings, l.finding(k.example.table, lint.Warning, "unrelated-lookalikes", problem, fix, a, b))
}

// likenesses returns the look-alikes of an edition that names in the zone may hold.
func (l *linter) likenesses(edition string) (all []*likeness, _ error) {
	model, err := builtin.ParseLookalikes(edition)
	if err != nil {
		return nil, err
	}
	var pairs []mapping
	for _, m := range tableOf(view.Of(model)).mappings {
		pairs = append(pairs, mapping{min(m.from, m.to), max(m.from, m.to)})
	}
	slices.SortFunc(pairs, mapping.compare)
	used := func(chars tables.Sequence) bool {
		return len(chars) == 1 || slices.ContainsFunc(l.tables, func(t *table) bool { return t.has(chars) })
	}
	for _, p := range slices.Compact(pairs) {
		scripts := [2]string{ucd.ScriptName([]rune(p.from)[0]), ucd.ScriptName([]rune(p.to)[0])}
		if scripts[0] == scripts[1] || !used(p.from) || !used(p.to) {
			continue
		}
		if slices.ContainsFunc(all, func(k *likeness) bool { return k.scripts == [2]string{scripts[1], scripts[0]} }) {
			scripts, p = [2]string{scripts[1], scripts[0]}, mapping{p.to, p.from}
		}
		i := slices.IndexFunc(all, func(k *likeness) bool { return k.scripts == scripts })
		if i < 0 {
			i, all = len(all), append(all, &likeness{scripts: scripts})
		}
		all[i].pairs = append(all[i].pairs, p)
	}
	return all, nil
}

// expose finds the pairs of k that the names of two holders can differ in, and reports
// whether there are any.
func (l *linter) expose(k *likeness) bool {
	var word mapping // of several open letters, which reads more like a name
	for _, p := range k.pairs {
		found, ok := l.twinsWith(p, k.pairs)
		if !ok {
			continue
		}
		if k.open = append(k.open, p); len(k.open) == 1 {
			k.example = found
		}
		if longer := (mapping{word.from + p.from, word.to + p.to}); specimen.IsLetter(p.from) && len([]rune(longer.from)) <= max(4, l.minLength) {
			word = longer
			if found, _, ok := l.twinsOf(word); ok && len([]rune(word.from)) > 2 {
				k.example = found
			}
		}
	}
	return len(k.open) > 0
}

// twinsWith judges a pair by the first valid names that hold it: of that letter alone or,
// for one that cannot stand so, with another look-alike.
func (l *linter) twinsWith(p mapping, others []mapping) (twins, bool) {
	repeat := func(chars tables.Sequence, n int) tables.Sequence {
		return tables.Sequence(strings.Repeat(string(chars), n))
	}
	n := l.padding()
	candidates := []mapping{{repeat(p.from, n+1), repeat(p.to, n+1)}, p}
	bases := slices.DeleteFunc(slices.Clone(others), func(m mapping) bool { return !specimen.IsLetter(m.from) || !specimen.IsLetter(m.to) })
	for _, base := range specimen.Spread(bases, 6) {
		from, to := repeat(base.from, max(n, 1)), repeat(base.to, max(n, 1))
		candidates = append(candidates, mapping{from + p.from, to + p.to}, mapping{p.from + from, p.to + to})
	}
	for _, labels := range candidates {
		if found, valid, ok := l.twinsOf(labels); valid {
			return found, ok
		}
	}
	return twins{}, false
}

func (l *linter) twinsOf(labels mapping) (_ twins, valid, open bool) {
	a, first, ok := l.admit(string(labels.from))
	if !ok {
		return twins{}, false, false
	}
	b, second, ok := l.admit(string(labels.to))
	return twins{[2]Example{a, b}, cmp.Or(second, first, l.tables[0])}, ok, ok && (l.firstCome() || l.unrelated(a, b))
}
