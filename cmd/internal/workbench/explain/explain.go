// Package explain says why a name is accepted or refused, and how two names are related.
package explain

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"golang.org/x/net/idna"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// An Explanation says why a name is accepted or refused. It begins with what validate says.
type Explanation struct {
	Input   string             `json:"input"`
	Valid   bool               `json:"valid"`
	Error   *workbench.Refusal `json:"error,omitempty"`
	Primary workbench.Name     `json:"primary,omitzero"`
	Key     variants.Key       `json:"key,omitempty"`
	// AcceptedBy has the tables that accept the name, if none was named or one refuses it.
	AcceptedBy []string             `json:"accepted_by,omitempty"`
	Editions   []string             `json:"editions,omitempty"` // of the built-in tables, outside a zone
	Name       workbench.Name       `json:"name,omitzero"`      // zero if the input is no name
	Deviation  *workbench.Deviation `json:"deviation,omitempty"`
	// Characters are those of the first label, or of all the input if that is no name.
	Characters []Character `json:"characters"`
	Tables     []Table     `json:"tables"` // that had a say
}

// A Character is one code point of a label.
type Character struct {
	Position int             `json:"position"` // from 1
	Char     tables.Sequence `json:"char"`
	Name     string          `json:"name"`
	Script   string          `json:"script"`
}

// Rune returns the code point.
func (c Character) Rune() rune { return []rune(c.Char)[0] }

// A Table is what one table makes of a label.
type Table struct {
	Name        string             `json:"table"`
	Disposition tables.Disposition `json:"disposition"`
	Parts       []Part             `json:"parts"`
	Action      *Action            `json:"action,omitempty"` // nil if the label is not eligible
	Error       *workbench.Refusal `json:"error,omitempty"`
}

// Name explains one name, as it was typed.
func Name(s *workbench.Source, text string) *Explanation {
	v := s.Judge(text)
	e := &Explanation{Input: text, Valid: v.Err == nil, Error: v.Refusal(), Editions: v.Editions(), Name: workbench.NameOf(v.Name), Tables: []Table{}}
	if v.Name.IsZero() {
		e.Characters = characters(decoded(display.Abridge(text)))
		return e
	}
	e.Characters = characters(v.Name.Label())
	if e.Valid {
		e.Primary = workbench.NameOf(v.Primary.Name)
		e.Primary.Disposition = v.Primary.Disposition
		e.AcceptedBy, e.Deviation = workbench.TableNames(v.Accepting), workbench.DeviationOf(s.Profile(), text)
		if s.HasTables() {
			e.Key = s.Zone.Key(v.Primary.Name)
		}
	} else {
		e.AcceptedBy = workbench.TableNames(s.Alternatives(v))
	}
	for _, t := range applied(s, v) {
		got, err := t.Explain(v.Name)
		e.Tables = append(e.Tables, Table{t.Name(), got.Disposition, partsOf(got), actionOf(got.Action), workbench.RefusalOf(err)})
	}
	return e
}

// Unread is the explanation of a line that could not be read as text.
func Unread(text string, err error) *Explanation {
	return &Explanation{Input: text, Error: workbench.RefusalOf(err), Characters: []Character{}, Tables: []Table{}}
}

// Registrable reports whether anybody could have the name.
func (e *Explanation) Registrable() bool { return e.Valid && e.Primary.Disposition != tables.Blocked }

// applied returns the tables that had a say in a verdict.
func applied(s *workbench.Source, v workbench.Verdict) []*variants.Table {
	if !s.HasTables() {
		return v.Accepting
	}
	if e, err := s.Evaluate(v.Name); err == nil {
		return e.Compiled()
	}
	all := s.Zone.For(v.Name).Compiled()
	if e, ok := errors.AsType[*variants.Error](v.Err); ok && s.IsZone() {
		return slices.DeleteFunc(all, func(t *variants.Table) bool { return t.Name() != e.Table })
	}
	return all
}

func characters(text string) []Character {
	all := []Character{}
	for _, r := range text {
		all = append(all, Character{len(all) + 1, tables.Sequence(r), ucd.Name(r), ucd.ScriptName(r)})
	}
	return all
}

// decoded shows what is inside the xn-- labels of a name that was refused.
func decoded(text string) string {
	labels := strings.Split(text, ".")
	for i, label := range labels {
		if lower := strings.ToLower(label); strings.HasPrefix(lower, "xn--") {
			unicode, _ := idna.Punycode.ToUnicode(lower) // what does not decode stays as it is
			labels[i] = cmp.Or(unicode, label)
		}
	}
	return strings.Join(labels, ".")
}
