package webui

import (
	"net/http"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench/harmonize"
	"github.com/idnvar/idnvar/cmd/internal/workbench/review"
)

// A reviewView is what table review gives as JSON, with the findings of each section cut short.
type reviewView struct {
	review.Report
	showing
}

func (s *server) review(w *gate.Response, r *http.Request, _ []byte) error {
	own, reference, err := s.pair(r)
	if err != nil {
		return err
	}
	return stream(w, &meter{}, func() (*reviewView, error) {
		report, err := review.Table(r.Context(), own.table, reference.table)
		out := &reviewView{report, showingFor(own)}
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
		result, err := harmonize.Table(r.Context(), own.table, other.table)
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
