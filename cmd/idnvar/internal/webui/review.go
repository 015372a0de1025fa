package webui

import (
	"net/http"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench/harmonize"
	"github.com/idnvar/idnvar/cmd/internal/workbench/review"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
)

// A reviewView is what table review gives as JSON, with the findings of each section cut short.
type reviewView struct {
	review.Report
	showing
	Warning string `json:"warning,omitempty"` // of the reference. With one, no grade is an all-clear
}

func (s *server) review(w *gate.Response, r *http.Request, _ []byte) error {
	own, reference, err := s.pair(r)
	if err != nil {
		return err
	}
	return stream(w, &meter{}, func() (*reviewView, error) {
		report, err := review.Table(r.Context(), own.table.Model(), reference.table.Model())
		out := &reviewView{Report: report, showing: showingFor(own)}
		if isBuiltin(reference.table.Model()) {
			out.Warning = review.BuiltinReference
		}
		out.Findings = slices.DeleteFunc(out.Findings, func(f review.Finding) bool {
			out.Totals[string(f.Section)]++
			return out.Totals[string(f.Section)] > maxRows
		})
		for _, f := range out.Findings {
			out.Marks.add(f.Label, f.Variant)
		}
		return out, err
	})
}

// isBuiltin also knows a copy of a built-in table, which may come as a file or as a draft.
func isBuiltin(t *tables.Table) bool {
	digest := t.Digest()
	return slices.ContainsFunc(builtin.Editions(), func(e builtin.Edition) bool {
		if e.Language.String() != t.Name() {
			return false
		}
		original, err := e.Table()
		return err == nil && original.Digest() == digest
	})
}

// A harmonizedView is the completed table, with what was done to it.
type harmonizedView struct {
	harmonize.Result
	showing
	Text string `json:"text"`
}

func (s *server) harmonize(w *gate.Response, r *http.Request, _ []byte) error {
	own, other, err := s.pair(r)
	if err != nil {
		return err
	}
	return stream(w, &meter{}, func() (*harmonizedView, error) {
		result, err := harmonize.Table(r.Context(), own.table.Model(), other.table.Model())
		if err != nil {
			return nil, err
		}
		var text strings.Builder
		err = result.Table.WriteTOML(&text)
		out := &harmonizedView{result, showingFor(own), text.String()}
		clip(out.Totals, "added", &out.Added)
		clip(out.Totals, "left_out", &out.LeftOut)
		return out, err
	})
}
