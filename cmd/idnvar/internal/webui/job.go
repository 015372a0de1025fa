package webui

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
)

// maxRows is how many rows of one section the page gets, unless it asks for all.
const maxRows = 500

// titlesHeader has what the user calls the tables and the list, in the form of a query. They are
// kept out of the address, which a proxy may log.
const titlesHeader = "Idnvar-Titles"

// A job is a request for long work.
type job struct {
	ctx        context.Context
	query      url.Values
	body       []byte
	profile    charprep.Profile
	own, other *sheet // the user's table, and the one that it is held against; nil if the work has none
	titles     struct{ own, other, list string }
	doubted    []string // the titles of the tables whose readers warned
	meter      *meter
}

// long makes a handler of some work on no, one or two tables.
func long[T any](s *server, sheets int, work func(*job) (*T, error)) gate.Handler {
	return func(w *gate.Response, r *http.Request, body []byte) (err error) {
		j := &job{ctx: r.Context(), query: r.URL.Query(), body: body, meter: &meter{size: int64(len(body))}}
		if j.profile, err = workbench.ParseProfile(cmp.Or(j.query.Get("profile"), charprep.UTS46.String())); err != nil {
			return badRequest(err)
		}
		titles, err := url.ParseQuery(r.Header.Get(titlesHeader))
		if err != nil {
			return badRequest(err)
		}
		j.titles.own, j.titles.other = cmp.Or(titles.Get("own"), "your table"), cmp.Or(titles.Get("other"), "the other table")
		j.titles.list, j.doubted = cmp.Or(titles.Get("list"), "the list"), titles["doubted"]
		if sheets > 0 {
			if j.own, err = s.cache.sound(ref(j.query.Get("table"))); err != nil {
				return err
			}
		}
		if sheets > 1 {
			if j.other, err = s.cache.find(ref(j.query.Get("other"))); err != nil {
				return err
			} else if j.other.err != nil {
				return gate.Errorf(http.StatusUnprocessableEntity, codeBadTable, "the table to compare with has mistakes:\n%.1000v", j.other.err)
			}
		}
		return stream(w, j.meter, func() (*T, error) { return work(j) })
	}
}

// A result is a report for the page, or the whole of one as a file.
type result struct {
	Document *document `json:"document,omitempty"`
	File     string    `json:"file,omitempty"`
	Table    string    `json:"table,omitempty"` // a new one, as TOML
}

func (j *job) format() cli.Format { return cli.Format(j.query.Get("format")) }

// most returns the most rows of a section, or 0 for all.
func (j *job) most(usual int) int {
	if j.format() == cli.HTML || j.format() == cli.CSV || j.query.Has("whole") {
		return 0
	}
	return usual
}

// report has write lay a report out in the form that was asked for.
func (j *job) report(title string, write func(report.Writer)) (*result, error) {
	lang := language.Und
	if j.own != nil {
		lang = language.Make(j.own.language())
	}
	if j.format() != cli.HTML && j.format() != cli.CSV {
		d := &document{Title: title, lang: lang}
		write(d)
		return &result{Document: d}, nil
	}
	var file strings.Builder
	r := report.New(&file, j.format(), title, lang)
	write(r)
	err := r.End()
	return &result{File: file.String()}, err
}
