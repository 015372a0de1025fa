package zonelint

// A name's set is taken over every table that accepts it, so one table's mapping covers
// for another that lacks it, but only in the names that both accept. One letter that the
// first does not have is enough to escape.

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/specimen"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// maxDisputes is how many mappings of one script are tried against one table.
const maxDisputes = 40

// A dispute is a mapping that one table has, from a character of another that lacks it.
type dispute struct {
	claim
	lacks *table

	names [2]Example // that differ by the mapping
	open  bool       // they are not related
}

// harmony reports each script in which tables disagree.
func (l *linter) harmony() {
	if len(l.tables) < 2 {
		return
	}
	var scripts []string
	claims, shown := l.claims(), map[string][]dispute{}
	for _, lacks := range l.tables {
		for _, disputes := range l.disputes(lacks, claims) {
			if d, ok := l.firstShown(disputes); ok {
				if shown[d.script()] == nil {
					scripts = append(scripts, d.script())
				}
				shown[d.script()] = append(shown[d.script()], d)
			}
		}
	}
	for _, script := range scripts {
		l.reportDisputes(shown[script])
	}
}

func (m mapping) script() string { return cmp.Or(specimen.Script(m.from), specimen.Script(m.to)) }

// A claim is a mapping, with the first table that has it.
type claim struct {
	mapping
	has *table
}

// claims returns the tables' mappings, once each and in order, but for those that a related
// table applies to every name. A mapping between two characters that its table lacks is no
// claim: a Greek table has n and v only because η and ν are variants of both.
func (l *linter) claims() (all []claim) {
	for i, t := range l.tables {
		for _, m := range t.mappings {
			has := func(other *table) bool { return other.has(m.from) && other.maps(m) }
			if m.from != "" && (t.has(m.from) || t.has(m.to)) && !slices.ContainsFunc(l.tables[:i], has) && !slices.ContainsFunc(l.related, func(r *table) bool { return r.relates(m) }) {
				all = append(all, claim{m, t})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b claim) int { return cmp.Compare(a.from, b.from) })
	return all
}

// disputes returns, script by script, some of the claims that t lacks. Those between two of
// its own characters come first.
func (l *linter) disputes(t *table, claims []claim) (all [][]dispute) {
	var inside, outside []claim
	for _, c := range claims {
		switch {
		case !t.has(c.from) || t.relates(c.mapping):
		case t.has(c.to):
			inside = append(inside, c)
		default:
			outside = append(outside, c)
		}
	}
	places := map[string]int{}
	for _, c := range append(inside, outside...) {
		i, known := places[c.script()]
		if known && len(all[i]) == maxDisputes || !slices.ContainsFunc(l.tables, func(host *table) bool { return host.has(c.to) && !host.relates(c.mapping) }) {
			continue
		}
		if !known {
			i, all = len(all), append(all, nil)
			places[c.script()] = i
		}
		all[i] = append(all[i], dispute{claim: c, lacks: t})
	}
	return all
}

// firstShown returns a dispute with names that show it: unrelated ones, if any has those.
func (l *linter) firstShown(disputes []dispute) (dispute, bool) {
	for _, show := range []func(*dispute) bool{l.showEscape, l.showDifference} {
		for _, d := range disputes {
			if show(&d) {
				return d, true
			}
		}
	}
	return dispute{}, false
}

// showEscape looks for two unrelated names, with a letter that no table with the mapping has.
func (l *linter) showEscape(d *dispute) bool {
	if l.firstCome() {
		return false // related names go to different holders too
	}
	var having, hosts big.Int // the characters of the tables with the mapping, and of those that the second name can have
	for _, t := range l.tables {
		if t.relates(d.mapping) {
			having.Or(&having, &t.chars)
		} else if t.has(d.to) {
			hosts.Or(&hosts, &t.chars)
		}
	}
	if hosts.AndNot(&hosts, &having).And(&hosts, &d.lacks.chars).Sign() == 0 {
		return false
	}
	escapes := func(r rune) bool { return hosts.Bit(int(r)) == 1 }
	return l.show(d, escapes, func(a Example, label string) (Example, bool) {
		b, ok := d.lacks.admit(label)
		if !ok {
			b, _, ok = l.admit(label)
		}
		d.open = ok && l.unrelated(a, b)
		return b, d.open
	})
}

// showDifference looks for two names of one table that only the other makes variants.
func (l *linter) showDifference(d *dispute) bool {
	return d.lacks.has(d.to) && l.show(d, d.has.hasRune, func(a Example, label string) (Example, bool) {
		b, ok := d.lacks.admit(label)
		return b, ok && isVariant(d.has.compiled, a, b) && !isVariant(d.lacks.compiled, a, b)
	})
}

func (l *linter) show(d *dispute, filler func(rune) bool, partner func(Example, string) (Example, bool)) bool {
	for _, letter := range d.lacks.fillers(d.script(), filler) {
		for frame := range specimen.Frames(letter, l.padding()) {
			a, ok := d.lacks.admit(frame.Around(d.from))
			if !ok {
				continue
			}
			if b, ok := partner(a, frame.Around(d.to)); ok {
				d.names = [2]Example{a, b}
				return true
			}
		}
	}
	return false
}

func isVariant(t *variants.Table, a, b Example) bool {
	set, err := variants.Of(a.name, t)
	if err != nil {
		return false
	}
	_, found, _ := set.Match(b.name)
	return found
}

// reportDisputes takes one dispute for each table, all of one script.
func (l *linter) reportDisputes(disputes []dispute) {
	d := disputes[max(slices.IndexFunc(disputes, func(d dispute) bool { return d.open }), 0)]
	a, b := d.names[0], d.names[1]
	problem := fmt.Sprintf("table %s makes %s a variant of %s, and table %s does not, so ", d.has.name(), view.Chars(d.to), view.Chars(d.from), d.lacks.name())
	if d.open {
		problem += fmt.Sprintf("%s and %s can go to different holders", a, b)
	} else {
		problem += fmt.Sprintf("the language applied for decides whether %s is a variant of %s", display.Name(b.Unicode), display.Name(a.Unicode))
	}
	fix := fmt.Sprintf("Put in its place what this prints: idnvar table harmonize %s %s", argument(d.lacks.model), argument(d.has.model))
	var others []string
	for _, other := range disputes {
		if other.lacks != d.lacks {
			others = append(others, other.lacks.name())
		}
	}
	if len(others) > 0 {
		problem += "; other tables that lack variants in this script: " + some(others)
		fix += " (and likewise for the others, naming all the tables of the script)"
	}
	l.findings = append(l.findings, l.finding(d.lacks, lint.Warning, "not-harmonized", problem, fix, a, b))
}

// argument names a table as a command takes it.
func argument(t *tables.Table) string {
	if edition, ok := workbench.EditionOf(t); ok {
		return edition.String()
	}
	return cmp.Or(t.File, t.Name())
}
