package zonelint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// editions reports each built-in table that has been corrected since.
func (l *linter) editions() error {
	for _, t := range slices.Concat(l.tables, l.related) {
		edition, ok := workbench.EditionOf(t.model)
		if !ok || edition == edition.Newest() {
			continue
		}
		newest, err := workbench.Builtin(edition.Newest())
		if err != nil {
			return err
		}
		f := l.newerEdition(t, edition.String(), edition.Newest().String())
		if example, ok := l.changed(t, newest.Compiled); ok {
			f.Problem, f.Examples = fmt.Sprintf("%s, which treats %s differently", f.Problem, example), []Example{example}
		}
		l.findings = append(l.findings, f)
	}
	if t := l.ownLookalikes(); t != nil && t.name() != newestLookalikes() {
		l.findings = append(l.findings, l.newerEdition(t, t.name(), newestLookalikes()))
	}
	return nil
}

func (l *linter) newerEdition(t *table, edition, newest string) Finding {
	return l.finding(t, lint.Note, "newer-edition", fmt.Sprintf("the built-in table %s has a newer edition, %s", edition, newest),
		fmt.Sprintf("See what changes with idnvar table diff %s %s. To take it, write %q and reindex.", edition, newest, newest))
}

// changed looks for a name to which two editions give different answers.
func (l *linter) changed(t *table, newest *variants.Table) (Example, bool) {
	if t.compiled == nil {
		return Example{}, false // a related table admits no name
	}
	old, err := variants.Compile(t.model) // the zone's own may block its variants
	if err != nil {
		return Example{}, false
	}
	for _, r := range t.letters {
		e, ok := t.admit(strings.Repeat(string(r), l.padding()+1))
		if ok && !slices.Equal(answer(e.name, old), answer(e.name, newest)) {
			return e, true
		}
	}
	return Example{}, false
}

// answer is the beginning of what a table says of a name.
func answer(name charprep.Name, t *variants.Table) []variants.Variant {
	e, err := policy.ForTables(t).Evaluate(name)
	if err != nil {
		return nil
	}
	sets, _ := e.Sets(20)
	return slices.Concat([]variants.Variant{sets.Primary}, sets.Recommended, sets.Reserved)
}
