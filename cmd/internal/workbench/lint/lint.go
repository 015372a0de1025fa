// Package lint finds what is legal in a table but will not do what its author expects.
package lint

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A Severity says how much a finding matters.
type Severity string

// The severities.
const (
	Error   Severity = "error"   // part of the table can never take effect as written
	Warning Severity = "warning" // it takes effect, and may surprise
	Note    Severity = "note"    // harmless
)

// A Code is the stable name of a kind of finding.
type Code string

// A Finding is one thing to look at.
type Finding struct {
	File     string   `json:"file"`
	Line     int      `json:"line"`
	Severity Severity `json:"severity"`
	Code     Code     `json:"code"`
	Problem  string   `json:"problem"`
	Fix      string   `json:"fix"`
}

// A Report has the findings, in the order of the lines.
type Report struct {
	Findings []Finding `json:"findings"`
}

// Count returns how many findings have a severity.
func (r Report) Count(severity Severity) (n int) {
	for _, f := range r.Findings {
		if f.Severity == severity {
			n++
		}
	}
	return n
}

// Passed reports whether there is nothing worse than a note.
func (r Report) Passed() bool { return r.Count(Error)+r.Count(Warning) == 0 }

// ExportWarning keeps a table that is about to be filed from hiding what lint knows. It is empty if the table passes.
func (r Report) ExportWarning() string {
	if r.Passed() {
		return ""
	}
	return "the table is exported as it is, though lint finds " + display.Count(r.Count(Error), "error") + " and " + display.Count(r.Count(Warning), "warning")
}

// Mistakes returns the findings for a table that could not be loaded.
func Mistakes(mistakes tables.Mistakes) Report {
	findings := make([]Finding, len(mistakes))
	for i, m := range mistakes {
		findings[i] = Finding{m.File, m.Line, Error, "mistake", m.Problem, m.Fix}
	}
	return Report{findings}
}

// Table returns the findings for a checked table whose names are prepared under a profile.
// The warnings are those of the reader of its file.
func Table(t *tables.Table, profile charprep.Profile, warnings ...tables.Warning) Report {
	compiled, err := variants.Compile(t)
	return run(view.Of(t), compiled, err, profile, warnings)
}

// Compiled is [Table] for a caller that has the table's view, and has compiled it.
func Compiled(t *view.Table, compiled *variants.Table, profile charprep.Profile) Report {
	return run(t, compiled, nil, profile, nil)
}

// run takes the compiled table, or the error that compiling it gave.
func run(t *view.Table, compiled *variants.Table, err error, profile charprep.Profile, warnings []tables.Warning) Report {
	l := linter{Table: t, profile: profile, findings: []Finding{}, counts: map[kind]int{}}
	for _, w := range warnings {
		l.report(w.Line, Warning, "reading", w.Fix, "%s", w.Problem)
	}
	l.codePoints()
	l.runTogether()
	l.scripts(compiled)
	l.language()
	l.targets()
	l.symmetry()
	l.asciiBridges()
	l.transitivity()
	l.definitions()
	l.actions()
	l.misspellings()
	if err != nil {
		l.report(0, Error, "too-complex", "Simplify what the message names.", "%v", err)
	} else {
		l.derivations(compiled)
		l.holes(compiled)
	}
	slices.SortStableFunc(l.findings, func(a, b Finding) int { return cmp.Compare(a.Line, b.Line) })
	return Report{l.findings}
}

type linter struct {
	*view.Table
	profile  charprep.Profile
	findings []Finding
	counts   map[kind]int
	listed   map[rune]bool               // see isOutside
	bridged  map[[2]tables.Sequence]bool // pairs of ASCII letters that have been reported, in order
}

type kind struct {
	severity Severity
	code     Code
}

// maxFindings is how many findings of one kind are reported.
const maxFindings = 1000

func (l *linter) report(line int, severity Severity, code Code, fix, format string, args ...any) {
	l.counts[kind{severity, code}]++
	switch n := l.counts[kind{severity, code}]; {
	case n <= maxFindings:
		l.findings = append(l.findings, Finding{l.File, line, severity, code, fmt.Sprintf(format, args...), fix})
	case n == maxFindings+1:
		l.findings = append(l.findings, Finding{
			l.File, line, severity, code, fmt.Sprintf("only %d findings of this kind are shown", maxFindings), "Put those right, and run lint again.",
		})
	}
}
