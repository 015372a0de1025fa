package review

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
)

var gradeWords = map[Grade]string{
	Match:       "The table means the same as the reference",
	Subset:      "The table has fewer characters, and otherwise means the same",
	Note:        "The table is stricter than the reference",
	ManualCheck: "The table has differences that a reviewer must check",
	Review:      "The table is looser than the reference: expect to be asked to change it",
}

func (r *Report) conclude(t, reference *tables.Table) {
	r.Conclusion = coverage.Whole(len(t.Entries), coverage.Claim{Found: !r.Passed(), Text: "Grade: " + string(r.Grade) + ". " + gradeWords[r.Grade]})
	if isBuiltin(reference) {
		r.Conclusion.ModelWritten()
		r.Remarks = slices.Insert(r.Remarks, 0, coverage.ModelWrittenReference)
	}
}

// isBuiltin also knows a copy of a built-in table, which may come as a file or as a draft.
func isBuiltin(t *tables.Table) bool {
	return strings.HasPrefix(t.File, "builtin/") || slices.ContainsFunc(builtin.Editions(), func(e builtin.Edition) bool {
		if e.Language.String() != t.Name() {
			return false
		}
		original, err := e.Table()
		return err == nil && original.Digest() == t.Digest()
	})
}
