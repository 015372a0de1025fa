package webui

// How a table's text comes to the browser, and leaves it.

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/lgr"
	"github.com/idnvar/idnvar/tables/tablefile"
)

// A file is a table as text, with what the user should know of how it came about.
type file struct {
	Text    string   `json:"text"`
	Notes   []string `json:"notes,omitempty"`
	Doubted bool     `json:"doubted,omitempty"` // its file may say more than was read
}

type choices struct {
	Builtins []builtinChoice `json:"builtins"`
	Zones    []zoneChoice    `json:"zones"`
}

type builtinChoice struct {
	Ref      ref    `json:"ref"`
	Language string `json:"language"`
	Edition  int    `json:"edition"`
	Newest   bool   `json:"newest"`
}

type zoneChoice struct {
	Ref       ref               `json:"ref"`
	Name      string            `json:"name"`
	Languages []policy.Language `json:"languages"`
	Profile   charprep.Profile  `json:"profile"` // unless the user chooses one
}

func (s *server) choices(w *gate.Response, _ *http.Request, _ []byte) error {
	all := choices{Zones: []zoneChoice{}}
	for _, e := range builtin.Editions() {
		all.Builtins = append(all.Builtins, builtinChoice{ref(e.String()), e.Language.String(), e.Number, e == e.Newest()})
	}
	for _, zone := range s.zones() {
		choice := zoneChoice{Ref: ref(zoneRef + zone.Name().ASCII()), Name: zone.Name().Unicode(), Profile: workbench.ProfileFor(zone)}
		for _, parent := range zone.Parents() {
			for _, t := range parent.Tables() {
				choice.Languages = append(choice.Languages, t.Name)
			}
		}
		all.Zones = append(all.Zones, choice)
	}
	return w.JSON(all)
}

func languageOf(r *http.Request) (language.Tag, error) {
	text := strings.TrimSpace(r.URL.Query().Get("language"))
	if text == "" {
		return language.Und, nil
	}
	tag, err := tables.ParseLanguage(text)
	if err != nil {
		return tag, badRequest(err)
	}
	return tag, nil
}

// start gives the text of a built-in table, or of a blank one.
func start(w *gate.Response, r *http.Request, _ []byte) error {
	if from := r.URL.Query().Get("from"); from != "" {
		edition, text, err := builtinText(from)
		if err != nil {
			return err
		}
		return w.JSON(file{Text: text, Notes: []string{workbench.ModelWritten(edition.String())}})
	}
	tag, err := languageOf(r)
	if err != nil {
		return err
	}
	return w.JSON(file{Text: builtin.Blank(tag)})
}

// importFile gives a table of any format as TOML. One that is TOML stays as it is written,
// and so does one with mistakes that is said to be, since the editor is the place to mend it.
func importFile(w *gate.Response, r *http.Request, body []byte) error {
	tag, err := languageOf(r)
	if err != nil {
		return err
	}
	options := tablefile.Options{Language: tag}
	if !textfile.IsUTF8(body) {
		options.Encoding = strings.TrimSpace(r.URL.Query().Get("encoding"))
	}
	if text, err := textfile.Decode(body, options.Encoding); err == nil {
		if _, err := tables.Parse("", text); err == nil || r.URL.Query().Get("ending") == ".toml" {
			return w.JSON(file{Text: string(text)})
		}
	}
	t, warnings, err := source.ParseTable(r.Context(), "the file", body, options)
	var text strings.Builder
	if err == nil {
		err = t.WriteTOML(&text)
	}
	if mistakes, ok := errors.AsType[tables.Mistakes](err); ok {
		err = errors.New(strings.Join(sentences(mistakes, 20), "\n"))
	} else if err == nil && text.Len() > maxTable {
		err = fmt.Errorf("as TOML it is larger than the page's limit of %d MiB", maxTable>>20)
	}
	if err != nil {
		return gate.Errorf(http.StatusUnprocessableEntity, codeBadTable, "%v", err)
	}
	return w.JSON(file{Text: text.String(), Notes: sentences(warnings, len(warnings)), Doubted: len(warnings) > 0})
}

// sentences words the first of a reader's mistakes or warnings.
func sentences[T tables.Mistake | tables.Warning](all []T, most int) (lines []string) {
	for _, each := range all[:min(len(all), most)] {
		m := tables.Mistake(each)
		if m.Line > 0 {
			m.Problem = fmt.Sprintf("line %d: %s", m.Line, m.Problem)
		}
		lines = append(lines, strings.TrimSpace(m.Problem+". "+m.Fix))
	}
	if len(all) > most {
		lines = append(lines, fmt.Sprintf("and %d more", len(all)-most))
	}
	return lines
}

// A named is a request about one table, or the answer that names one.
type named struct {
	Table ref `json:"table"`
}

func (s *server) load(w *gate.Response, _ *http.Request, body []byte) error {
	return w.JSON(named{s.cache.addText(string(body)).ref})
}

// export gives a table as RFC 7940.
func (s *server) export(in named) (out file, err error) {
	sheet, err := s.cache.sound(in.Table)
	if err != nil {
		return out, err
	}
	var text strings.Builder
	if err := lgr.Write(&text, sheet.table.Model()); err != nil {
		return out, gate.Errorf(http.StatusUnprocessableEntity, codeBadTable, "%v", err)
	}
	out = file{Text: text.String(), Notes: view.ExportNotes(sheet.table.Model())}
	found, err := s.check(profiled{named: in})
	if warning := found.Lint.ExportWarning(); warning != "" {
		out.Notes = slices.Insert(out.Notes, 0, warning)
	}
	return out, err
}
