package webui

import (
	"errors"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/edit"
	"github.com/idnvar/idnvar/cmd/internal/workbench/examples"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/tables"
)

// A checked is what follows each edit.
type checked struct {
	Lint     lint.Report     `json:"lint"`
	Examples examples.Report `json:"examples"`
	About    *about          `json:"about,omitempty"` // nil if the table has mistakes
}

type about struct {
	Name        string     `json:"name"`
	Language    string     `json:"language"`
	Version     string     `json:"version"`
	Description []string   `json:"description"` // plain text, whatever the table has
	Entries     int        `json:"entries"`
	Ways        []edit.Way `json:"ways"`
}

func (s *server) check(in profiled) (out checked, err error) {
	sheet, err := s.cache.find(in.Table)
	if err != nil {
		return out, err
	}
	var table workbench.Table
	if err = sheet.err; err == nil {
		table, err = sheet.compiled()
	}
	if err != nil {
		mistakes, ok := errors.AsType[tables.Mistakes](err)
		if !ok {
			mistakes = tables.Mistakes{{Problem: err.Error()}}
		}
		return checked{Lint: lint.Mistakes(mistakes)}, nil
	}
	t := sheet.view()
	out.Examples = examples.RunCompiled(sheet.table, table.Compiled, in.profile())
	out.Lint = lint.Compiled(t, table.Compiled, in.profile())
	out.About = &about{Name: t.Name(), Language: sheet.language(), Version: t.Meta.Version, Description: t.Description(), Entries: t.Size(), Ways: sheet.forms().Ways}
	return out, nil
}
