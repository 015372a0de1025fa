// Package review grades a table against a reference, as ICANN does when a table is filed.
//
// The two are compared by structure, and each difference is then shown by a label that the
// engine has judged under both. A search for labels never reassures: a difference for which
// none is found is still reported, for a person to check.
package review

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// A Grade says how a table stands to the reference.
type Grade string

// The grades, from best to worst.
const (
	Match       Grade = "match"        // it means the same
	Subset      Grade = "subset"       // it has fewer characters
	Note        Grade = "note"         // it is stricter
	ManualCheck Grade = "manual-check" // it has what the reference lacks, or another context
	Review      Grade = "review"       // it is looser
)

func (g Grade) rank() int { return slices.Index([]Grade{Match, Subset, Note, ManualCheck, Review}, g) }

// A Section is a part of a table.
type Section string

// The sections, in the order of a report.
const (
	Language   Section = "language"
	Repertoire Section = "repertoire"
	Variants   Section = "variants"
	Rules      Section = "rules"
	Actions    Section = "actions"
)

// A Code is the stable name of a kind of finding.
type Code string

// A Finding is one difference.
type Finding struct {
	Section Section           `json:"section"`
	Grade   Grade             `json:"grade"`
	Code    Code              `json:"code"`
	Problem string            `json:"problem"`
	Chars   tables.Sequence   `json:"chars,omitempty"`  // the character, or the source of the mapping
	Target  tables.Sequence   `json:"target,omitempty"` // of the mapping
	Lacking []tables.Sequence `json:"-"`                // the characters that only the reference admits
	Example                   // zero for the grade subset
}

// An Example is a label, and what the engine makes of it or of its variant under each table.
// A refused label is invalid, and so is a variant that a table does not give.
type Example struct {
	Label     string             `json:"example,omitempty"`
	Variant   string             `json:"variant,omitempty"`
	Table     tables.Disposition `json:"in_table,omitempty"`
	Reference tables.Disposition `json:"in_reference,omitempty"`
	// Alone is set for a label that IDNA refuses, which was judged by the tables alone.
	Alone bool `json:"without_idna,omitempty"`
}

func (e Example) differs() bool { return e.Table != e.Reference }

// A SectionGrade is the worst grade in one section.
type SectionGrade struct {
	Section Section `json:"section"`
	Grade   Grade   `json:"grade"`
}

// A Report has the findings by section, the worst first in each.
type Report struct {
	Grade    Grade          `json:"grade"`
	Sections []SectionGrade `json:"sections"`
	Findings []Finding      `json:"findings"`
	Remarks  []string       `json:"remarks"` // on what makes no difference to any label

	Conclusion coverage.Conclusion `json:"conclusion"`
}

// Passed reports whether the table asks nothing of a reviewer.
func (r Report) Passed() bool { return r.Grade.rank() <= Note.rank() }

// Table reviews a checked table.
func Table(ctx context.Context, t, reference *tables.Table) (Report, error) {
	own, err := newSide(t)
	if err != nil {
		return Report{}, err
	}
	ref, err := newSide(reference)
	if err != nil {
		return Report{}, err
	}
	r := &reviewer{stopped: ctx.Err, own: own, ref: ref, findings: []Finding{}, remarks: []string{}, reported: map[topic]bool{}, tries: maxTries}
	if err := r.run(reference.Digest() == t.Digest()); err != nil {
		return Report{}, err
	}
	report := r.report()
	report.conclude(t, reference)
	return report, nil
}

type reviewer struct {
	stopped  func() error
	own, ref *side
	*alphabet
	findings []Finding
	remarks  []string
	reported map[topic]bool

	paddings []padding // those that have served, the latest first
	tries    int       // that are left for new paddings
	failure  error     // of the engine
}

// A topic is what a finding is about, so that it is made once.
type topic struct {
	code Code
	what string
}

func (r *reviewer) run(identical bool) (err error) {
	unserved := r.unserved()
	if identical && len(unserved) == 0 {
		return r.stopped()
	}
	if r.alphabet, err = newAlphabet(r.own, r.ref); err != nil {
		return err
	}
	for _, tag := range unserved {
		r.add(Finding{Section: Language, Grade: ManualCheck, Code: "other-language", Example: r.anyExample()},
			"the table is for %s, and the reference for %s", tag, r.ref.Name())
	}
	if !identical {
		r.repertoire()
		uses := r.variants()
		r.labels()
		r.contexts()
		r.mixes(uses)
		r.actions(uses)
	}
	return cmp.Or(r.stopped(), r.failure) // a search that was cut short proves nothing
}

func (r *reviewer) add(f Finding, format string, args ...any) {
	f.Problem = fmt.Sprintf(format, args...)
	r.findings = append(r.findings, f)
}

// first reports whether a topic is new, and notes it.
func (r *reviewer) first(code Code, what ...string) bool {
	t := topic{code, strings.Join(what, "\n")}
	was := r.reported[t]
	r.reported[t] = true
	return !was
}

func (r *reviewer) report() Report {
	sections := []Section{Language, Repertoire, Variants, Rules, Actions}
	slices.SortStableFunc(r.findings, func(a, b Finding) int {
		return cmp.Or(slices.Index(sections, a.Section)-slices.Index(sections, b.Section), b.Grade.rank()-a.Grade.rank())
	})
	report := Report{Grade: Match, Findings: r.findings, Remarks: r.remarks}
	for _, section := range sections {
		grade := Match
		if i := slices.IndexFunc(r.findings, func(f Finding) bool { return f.Section == section }); i >= 0 {
			grade = r.findings[i].Grade
		}
		if report.Sections = append(report.Sections, SectionGrade{section, grade}); grade.rank() > report.Grade.rank() {
			report.Grade = grade
		}
	}
	return report
}

// unserved returns the languages of the table for which the reference is none.
func (r *reviewer) unserved() []language.Tag {
	own, ref := view.Languages(r.own.Meta), view.Languages(r.ref.Meta)
	if len(own) == 0 && len(ref) > 0 {
		r.remarks = append(r.remarks, "The table names no language, and one that is filed must.")
	}
	return slices.DeleteFunc(own, func(tag language.Tag) bool { return len(ref) == 0 || serves(ref, tag) })
}

// serves reports whether a reference for some languages or scripts is one for a language.
func serves(reference []language.Tag, tag language.Tag) bool {
	if _, ok := tables.MatchLanguage(tag, reference); ok {
		return true
	}
	script, _ := tag.Script()
	written, err := language.Compose(script)
	if err != nil {
		return false
	}
	_, ok := tables.MatchLanguage(written, reference)
	return ok
}
