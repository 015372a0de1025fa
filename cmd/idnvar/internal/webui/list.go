package webui

// How a list comes from the browser, and what the user is shown of it before the work starts.

import (
	"bytes"
	"cmp"
	"errors"
	"io"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/wordlist"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/collisions"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	listfile "github.com/idnvar/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/internal/textfile"
)

const (
	maxUnpacked  = 256 << 20
	maxNotes     = 100_000
	firstRows    = 5    // that are shown
	examinedRows = 1000 // for their encoding
)

func (j *job) listOptions() namelist.Options {
	chosen := func(c listfile.Choice) string { return j.query.Get(string(c)) }
	return namelist.Options{File: listfile.Options{
		Column: chosen(listfile.Column), Sheet: chosen(listfile.Sheet), Encoding: chosen(listfile.Encoding),
		Registrant: chosen(listfile.Registrant), Registrar: chosen(listfile.Registrar), MaxUnpacked: maxUnpacked,
	}}
}

func (j *job) names(note func(string)) (*namelist.List, error) {
	o, notes := j.listOptions(), 0
	o.File.Holders = true
	o.Note = func(text string) {
		if notes++; notes <= maxNotes {
			note(text)
		} else if notes == maxNotes+1 {
			note("There are more notes than these.")
		}
	}
	return namelist.Read(j.ctx, metered{bytes.NewReader(j.body), j.meter}, j.titles.list, o)
}

func (j *job) words() (wordlist.List, error) {
	return wordlist.File{Name: j.titles.list, Data: j.body, Options: j.listOptions()}.Read(j.ctx)
}

// A glance is how the start of a list is understood.
type glance struct {
	Layout listfile.Layout `json:"layout"`
	Rows   []glanced       `json:"rows"`
	Notes  []string        `json:"notes"`
	// Undecodable is why some of the first entries cannot be read, whether or not they are among Rows.
	Undecodable string `json:"undecodable,omitempty"`
}

type glanced struct {
	Line       int    `json:"line,omitempty"`
	Text       string `json:"text"`
	Registrant string `json:"registrant,omitempty"`
	Registrar  string `json:"registrar,omitempty"`
	Refusal    string `json:"refusal,omitempty"` // if it is no name at all
}

func (g *glance) add(j *job, e namelist.Entry) {
	shown := func(text string) string { return display.Escape(display.Abridge(text)) }
	row := glanced{Line: e.Line, Text: shown(e.Text)}
	if e.Holder != nil {
		row.Registrant, row.Registrar = shown(e.Holder.Registrant), shown(e.Holder.Registrar)
	}
	if fault, ok := errors.AsType[*textfile.Error](textfile.CheckLine([]byte(e.Text), e.Line)); ok {
		row.Refusal, g.Undecodable = "not UTF-8", cmp.Or(g.Undecodable, fault.Problem)
	} else if _, err := workbench.Prepare(j.profile, e.Text); err != nil && e.Line > 0 {
		row.Refusal = workbench.RefusalOf(err).Message
	}
	if len(g.Rows) < firstRows {
		g.Rows = append(g.Rows, row)
	}
}

func glanceAtNames(j *job) (*glance, error) {
	g := &glance{}
	list, err := j.names(func(note string) { g.Notes = append(g.Notes, note) })
	if err != nil {
		return nil, err
	}
	defer list.Close()
	seen := 0
	for e := range list.All() {
		if g.add(j, e); seen == examinedRows {
			break
		}
		seen++
	}
	g.Layout, g.Notes = list.Layout(), g.Notes[:min(len(g.Notes), firstRows)]
	return g, list.Err()
}

func glanceAtWords(j *job) (*glance, error) {
	words, err := j.words()
	if err != nil {
		return nil, err
	}
	g := &glance{Layout: words.Layout, Notes: words.Notes[:min(len(words.Notes), firstRows)]}
	for _, text := range words.Entries[:min(len(words.Entries), examinedRows)] {
		g.add(j, namelist.Entry{Text: text})
	}
	return g, nil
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
