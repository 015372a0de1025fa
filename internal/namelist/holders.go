package namelist

// This file finds the columns that say who holds a name.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/sheet"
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
				err = choose(Column, "", "column %d cannot hold both the names and their holders, so the names need another", found.column+1)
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

func (h *holderColumns) of(r sheet.Row) *Holder {
	if h == nil {
		return nil
	}
	holder := &Holder{}
	if h.registrant >= 0 {
		holder.Registrant = r.Cell(h.registrant)
	}
	if h.registrar >= 0 {
		holder.Registrar = r.Cell(h.registrar)
	}
	return holder
}
