package namelist

// This file reads a list as one of registered names, with their holders.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/collisions"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/sheet"
	"github.com/idnvar/idnvar/policy"
)

// Headings, as [fold] leaves them. An identifier comes before a name, which two holders may share.
var (
	registrantHeadings = strings.Fields(`registrantid registranthandle registrantroid registrantcontactid holderid holderhandle ownerid
		ownerhandle ownerc customerid registrant registrantcontact holder domainholder owner domainowner customer registrantname
		holdername ownername registrantorganization registrantorganisation registrantorg inhaber domaininhaber kunde titulaire titular
		houder innehavare владелец регистрант 注册人 註冊人 持有人 登録者 등록인`)
	registrarHeadings = strings.Fields(`registrarid registrarianaid ianaid registrarhandle clid registrar sponsoringregistrar
		sponsor registrarname registrador registraire регистратор 注册商 註冊商 レジストラ`)
)

// holderColumns has -1 for a column that the sheet lacks.
type holderColumns struct{ registrant, registrar int }

// findHolders returns nil if the sheet has neither column.
func findHolders(rows []sheet.Row, names layout, o Options) (*holderColumns, error) {
	find := func(chosen string, headings []string) (int, error) {
		if chosen != "" {
			found, err := chosenLayout(rows, chosen)
			if err == nil && found.column == names.column {
				err = fmt.Errorf("column %d holds the names, not their holders; choose the names with --column", found.column+1)
			}
			return found.column, err
		}
		for i := 0; i < len(headings) && names.start > 0; i++ {
			if c := slices.IndexFunc(rows[names.start-1].Cells, among(headings[i])); c >= 0 && c != names.column {
				return c, nil
			}
		}
		return -1, nil
	}
	registrant, err := find(o.Registrant, registrantHeadings)
	if err != nil {
		return nil, err
	}
	registrar, err := find(o.Registrar, registrarHeadings)
	if err != nil || registrant < 0 && registrar < 0 {
		return nil, err
	}
	return &holderColumns{registrant, registrar}, nil
}

func (h *holderColumns) note() (text string) {
	if h != nil && h.registrant >= 0 {
		text += fmt.Sprintf("; registrants are in column %d", h.registrant+1)
	}
	if h != nil && h.registrar >= 0 {
		text += fmt.Sprintf("; registrars are in column %d", h.registrar+1)
	}
	return text
}

func (h *holderColumns) of(r sheet.Row) *policy.Holder {
	if h == nil {
		return nil
	}
	holder := &policy.Holder{}
	if h.registrant >= 0 {
		holder.Registrant = r.Cell(h.registrant)
	}
	if h.registrar >= 0 {
		holder.Registrar = r.Cell(h.registrar)
	}
	return holder
}

// Registered returns the remaining lines as prepare reads them, with a zero one for each
// that is left out, of which the user is told.
func (l *List) Registered(prepare func(text string) (charprep.Name, error)) collisions.List {
	return func(yield func(collisions.Line, error) bool) {
		l.Quiet()
		var bare, whole Entry // the first of each
		for e := range l.All() {
			var line collisions.Line
			name, err := prepare(e.Text)
			if e.Err != nil {
				err = e.Err
			}
			if err != nil {
				l.Notef("%s%s: refused: %s", l.Place(e), display.Name(display.Abridge(e.Text)), workbench.RefusalOf(err).Message)
			} else {
				line = collisions.Line{Name: name, Holder: e.Holder, Host: l.isHost(e)}
				first := &whole
				if name.Label() == name.Unicode() {
					first = &bare
				}
				if first.Text == "" {
					*first = e
				}
			}
			if !yield(line, nil) {
				return
			}
		}
		if bare.Text != "" && whole.Text != "" {
			l.Notef("%swarning: %s is a bare label, so it is not compared with whole names such as %s; write all the names alike, or use a zone file",
				l.Place(bare), display.Name(bare.Text), display.Name(whole.Text))
		}
		for range l.nameless {
			if !yield(collisions.Line{}, nil) {
				return
			}
		}
		if err := l.Err(); err != nil {
			yield(collisions.Line{}, err)
		}
	}
}
