// Package zonelint finds what a zone's tables get wrong together, though each may be right
// by itself.
//
// The tables only suggest where to look. A finding is made when the zone itself has
// accepted the example names and has judged them, and there is at most one of a kind for
// each script or table.
package zonelint

import (
	"fmt"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

// A Finding is one of [lint], with the names that show it.
type Finding struct {
	lint.Finding
	Examples []Example `json:"examples,omitempty"`
}

// An Example is a name that the zone accepts.
type Example struct {
	workbench.Name
	Language policy.Language `json:"language,omitempty"` // empty for a plain ASCII name that needs none

	name charprep.Name
}

func (e Example) String() string {
	if e.Language == "" {
		return e.Unicode
	}
	return fmt.Sprintf("%s (table %s)", display.Name(e.Unicode), e.Language)
}

// A Report has the findings, kind by kind and the gravest first.
type Report struct {
	Findings []Finding `json:"findings"`
}

// Plain returns the findings without their examples, which their words also give.
func (r Report) Plain() lint.Report {
	plain := lint.Report{Findings: make([]lint.Finding, len(r.Findings))}
	for i, f := range r.Findings {
		plain.Findings[i] = f.Finding
	}
	return plain
}

// Mistakes returns the findings for a zone that could not be loaded.
func Mistakes(mistakes tables.Mistakes) (r Report) {
	for _, f := range lint.Mistakes(mistakes).Findings {
		r.Findings = append(r.Findings, Finding{Finding: f})
	}
	return r
}

// Reading returns what was noticed in the zone's table files as they were read. Each
// problem begins with its own file and line.
func Reading(z *policy.Zone, file string) []Finding {
	found := []Finding{}
	for _, w := range z.Warnings() {
		problem, fix, _ := strings.Cut(w, "\n")
		found = append(found, Finding{Finding: lint.Finding{File: file, Severity: lint.Warning, Code: "reading", Problem: problem, Fix: strings.TrimSpace(fix)}})
	}
	return found
}

// Zone returns the findings for a zone. They are placed in file, on the lines of text,
// which is what the zone was read from. With a nil text they have no lines.
func Zone(z *policy.Zone, file string, text []byte) (Report, error) {
	config := z.Outline()
	l := &linter{zone: z, file: file, minLength: config.MinLength, maxLength: config.MaxLength, findings: []Finding{}}
	mixed := l.readTables(text)
	if err := l.lookalikes(); err != nil {
		return Report{}, err
	}
	l.harmony()
	l.findings = append(l.findings, mixed...)
	l.erasures()
	l.tableInfo()
	l.emptyLists()
	err := l.editions()
	return Report{l.findings}, err
}

type linter struct {
	zone                 *policy.Zone
	file                 string
	minLength, maxLength int
	tables               []*table // of all the parents, once each
	related              []*table
	findings             []Finding
}

func (l *linter) finding(t *table, severity lint.Severity, code lint.Code, problem, fix string, examples ...Example) Finding {
	return Finding{lint.Finding{File: l.file, Line: t.line, Severity: severity, Code: code, Problem: problem, Fix: fix}, examples}
}

// padding is how many letters go around one character, for a name of a usual length.
func (l *linter) padding() int {
	n := max(l.minLength, 3)
	if l.maxLength > 0 {
		n = min(n, l.maxLength)
	}
	return n - 1
}

// admit returns label as a name that some applicant could have, with the table for it.
// That is nil for a plain ASCII name that needs none.
func (l *linter) admit(label string) (Example, *table, bool) {
	name, err := l.zone.Profile().Prepare(label)
	if err != nil {
		return Example{}, nil, false
	}
	if name.ASCII() == label {
		if e, ok := admit(l.zone, label, ""); ok {
			return e, nil, true
		}
	}
	for _, t := range l.tables {
		if !t.compiled.Accepts(name) { // spares preparing the label for each
			continue
		}
		if e, ok := t.admit(label); ok {
			return e, t, true
		}
	}
	return Example{}, nil, false
}

func admit(parent *policy.Zone, label string, language policy.Language) (Example, bool) {
	name, err := parent.Profile().Prepare(label + "." + parent.Name().ASCII())
	if err != nil || name.Label() != label {
		return Example{}, false
	}
	if _, err := parent.Validate(name, language); err != nil {
		return Example{}, false
	}
	return Example{workbench.NameOf(name), language, name}, true
}

// unrelated is false for names that are too complex to compare, since the zone refuses those.
func (l *linter) unrelated(a, b Example) bool {
	related, err := l.zone.Related(a.name, b.name)
	return err == nil && !related
}

// firstCome reports whether the zone gives related names to anybody.
func (l *linter) firstCome() bool { return l.zone.Conflicts() == policy.FirstCome }

// some lists the first few words, and counts the rest.
func some(words []string) string {
	const most = 8
	if len(words) <= most {
		return strings.Join(words, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(words[:most-1], ", "), len(words)-most+1)
}
