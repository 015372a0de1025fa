// Package examples checks a table against the examples that it carries.
package examples

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// maxSurplus is the most unexpected variants that are named for one set.
const maxSurplus = 10

// A Report has the result of each example, in the table's order.
type Report struct {
	Examples []Result `json:"examples"`
}

// A Result says whether the table does what one example says.
type Result struct {
	Label    string   `json:"label"`
	Line     int      `json:"line"`
	Passed   bool     `json:"passed"`
	Problems []string `json:"problems"`
}

// Run tries the examples of a checked table, whose names are prepared under a profile.
func Run(t *tables.Table, profile charprep.Profile) (Report, error) {
	compiled, err := variants.Compile(t)
	if err != nil {
		return Report{}, err
	}
	return RunCompiled(t, compiled, profile), nil
}

// RunCompiled is [Run] for a caller that has compiled the table.
func RunCompiled(t *tables.Table, compiled *variants.Table, profile charprep.Profile) Report {
	results := []Result{}
	for _, ex := range t.Examples {
		e := examiner{table: compiled, profile: profile, problems: []string{}}
		e.examine(ex)
		results = append(results, Result{ex.Label, ex.Line, len(e.problems) == 0, e.problems})
	}
	return Report{results}
}

// Failures returns how many examples did not pass.
func (r Report) Failures() (n int) {
	for _, result := range r.Examples {
		if !result.Passed {
			n++
		}
	}
	return n
}

// Passed reports whether there are examples, and all of them passed.
func (r Report) Passed() bool { return len(r.Examples) > 0 && r.Failures() == 0 }

// An examiner checks one example.
type examiner struct {
	table    *variants.Table
	profile  charprep.Profile
	problems []string
}

func (e *examiner) problemf(format string, args ...any) {
	e.problems = append(e.problems, fmt.Sprintf(format, args...))
}

func (e *examiner) examine(ex tables.Example) {
	var set *variants.Set
	name, err := workbench.Prepare(e.profile, ex.Label)
	if err == nil && !name.Parent().IsZero() {
		e.problemf("an example is a name without its zone: write %s", display.Name(name.Label()))
		return
	}
	if err == nil {
		set, err = workbench.Registrable(name, e.table)
	}
	switch {
	case err == nil && ex.Refused:
		e.problemf("it should be refused, but the table accepts it")
	case err != nil && !ex.Refused:
		e.problemf("it should be accepted, but is refused: %v", err)
	case err == nil:
		reserved := slices.DeleteFunc(set.Dispositions(), func(d tables.Disposition) bool { return d == tables.Activated })
		e.compare(set, "recommended", ex.Recommended, tables.Activated)
		e.compare(set, "reserved", ex.Reserved, reserved...)
		e.compare(set, "allocatable", ex.Allocatable, tables.Allocatable)
		if err := set.Err(); err != nil {
			e.problemf("%v", err)
		}
	}
}

// compare checks that expected, unless it is nil, is all the variants of some dispositions.
// It lists little more than expected holds, however large the set is.
func (e *examiner) compare(set *variants.Set, title string, expected []string, dispositions ...tables.Disposition) {
	if expected == nil {
		return
	}
	wanted := map[charprep.Name]bool{}
	for _, text := range expected {
		name, err := workbench.Prepare(e.profile, text)
		d := tables.Invalid
		if err == nil {
			wanted[name] = true
			d, _, err = set.Match(name)
		}
		switch {
		case err != nil:
			e.problemf("%s should be %s, but: %v", display.Name(text), title, err)
		case name == set.Primary().Name:
			e.problemf("%s should be %s, but is the label itself", display.Name(text), title)
		case d == tables.Invalid:
			e.problemf("%s should be %s, but is not a variant", display.Name(text), title)
		case !slices.Contains(dispositions, d):
			e.problemf("%s should be %s, but is %s", display.Name(text), title, d)
		}
	}
	var surplus []string
	for _, d := range dispositions {
		for v := range set.List(d) {
			if len(surplus) > maxSurplus {
				break
			}
			if !wanted[v.Name] {
				surplus = append(surplus, display.Name(v.Name.Unicode()))
			}
		}
	}
	if len(surplus) > maxSurplus {
		surplus[maxSurplus] = "and more"
	}
	if len(surplus) > 0 {
		e.problemf("%s, but not in the example: %s", title, strings.Join(surplus, ", "))
	}
}
