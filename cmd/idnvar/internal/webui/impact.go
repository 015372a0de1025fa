package webui

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"net/http"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/collisions"
	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/impact"
	listfile "github.com/idnvar/idnvar/internal/namelist"
)

// The limits of a report.
const (
	maxRows     = 2000 // of one list in a report
	maxInRow    = 20   // names
	maxNotes    = 20
	maxUnpacked = 256 << 20
)

// totals has the true length of each list of a report, by its name in JSON.
type totals map[string]int

// A showing is what the page needs beside a report.
type showing struct {
	Language string `json:"language"`
	Totals   totals `json:"totals"`
	Marks    marks  `json:"marks"`
}

func showingFor(s *sheet) showing { return showing{s.language(), totals{}, marks{}} }

func clip[T any](t totals, name string, list *[]T) {
	t[name], *list = len(*list), (*list)[:min(len(*list), maxRows)]
}

// An impactView is what table diff gives as JSON, with its lists cut short.
type impactView struct {
	diff.Report
	showing
	Notes []string `json:"notes"` // of the reader of the list
}

// pair returns the user's table and the one that it is held against.
func (s *server) pair(r *http.Request) (own, other *sheet, err error) {
	if own, err = s.cache.sound(ref(r.URL.Query().Get("table"))); err != nil {
		return nil, nil, err
	}
	if other, err = s.cache.find(ref(r.URL.Query().Get("other"))); err == nil && other.err != nil {
		err = gate.Errorf(http.StatusUnprocessableEntity, codeBadTable, "the table to compare with has mistakes:\n%.1000v", other.err)
	}
	return own, other, err
}

// impact takes the registered names as its body.
func (s *server) impact(w *gate.Response, r *http.Request, body []byte) error {
	after, before, err := s.pair(r)
	if err != nil {
		return err
	}
	query := r.URL.Query()
	profile, err := workbench.ParseProfile(cmp.Or(query.Get("profile"), charprep.UTS46.String()))
	if err != nil {
		return badRequest(err)
	}
	m := &meter{size: int64(len(body))}
	return stream(w, m, func() (*impactView, error) {
		out, notes := &impactView{Report: diff.Tables(before.table.Model(), after.table.Model()), showing: showingFor(after)}, 0
		list, err := namelist.Read(r.Context(), metered{bytes.NewReader(body), m}, fmt.Sprintf("list%.12s", query.Get("ending")), namelist.Options{
			File:  listfile.Options{Column: query.Get("column"), Sheet: query.Get("sheet"), Encoding: query.Get("encoding"), MaxUnpacked: maxUnpacked},
			Flags: true,
			Note: func(note string) {
				if notes++; notes <= maxNotes {
					out.Notes = append(out.Notes, note)
				}
			},
		})
		if err != nil {
			return nil, err
		}
		lines := list.Registered(func(text string) (charprep.Name, error) { return workbench.Prepare(profile, text) })
		out.Impact, err = impact.OfTables(r.Context(), before.table.Model(), after.table.Model(), m.count(lines))
		if list.Close(); err != nil {
			return nil, err
		}
		out.Totals["notes"] = notes
		out.prepare()
		return out, nil
	})
}

type metered struct {
	io.Reader
	meter *meter
}

func (r metered) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.meter.read.Add(int64(n))
	return n, err
}

func (m *meter) count(lines collisions.List) collisions.List {
	return func(yield func(collisions.Line, error) bool) {
		for line, err := range lines {
			if m.names.Add(1); !yield(line, err) {
				return
			}
		}
	}
}

// prepare cuts the lists short, and marks the names that are left.
func (v *impactView) prepare() {
	found := v.Impact
	clip(v.Totals, "changes", &v.Changes)
	clip(v.Totals, "unjudged", &found.Unjudged)
	clip(v.Totals, "invalid", &found.Invalid)
	clip(v.Totals, "valid", &found.Valid)
	clip(v.Totals, "blocked", &found.Blocked)
	clip(v.Totals, "recommended", &found.Recommended)
	clip(v.Totals, "dispositions", &found.Dispositions)
	clip(v.Totals, "related", &found.Related)
	clip(v.Totals, "unrelated", &found.Unrelated)

	for _, b := range found.Blocked {
		v.Marks.add(b.Of.Unicode, b.Name.Unicode)
	}
	for i := range found.Recommended {
		r := &found.Recommended[i]
		r.Truncated = r.Truncated || max(len(r.Added), len(r.Removed)) > maxInRow
		r.Added, r.Removed = r.Added[:min(len(r.Added), maxInRow)], r.Removed[:min(len(r.Removed), maxInRow)]
		for _, name := range slices.Concat(r.Added, r.Removed) {
			v.Marks.add(r.Name.Unicode, name.Unicode)
		}
	}
	for _, shift := range found.Dispositions {
		v.Marks.add(shift.Name.Unicode, shift.First.Unicode)
	}
	for _, group := range slices.Concat(found.Related, found.Unrelated) {
		for _, name := range group[1:min(len(group), maxInRow)] {
			v.Marks.add(group[0].Unicode, name.Unicode)
		}
	}
}
