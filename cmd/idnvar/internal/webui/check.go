package webui

import (
	"errors"

	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/edit"
	"github.com/idnvar/idnvar/cmd/internal/workbench/examples"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/tables"
)

// A checked is what follows each edit. It may take seconds, so nothing else waits for it.
type checked struct {
	Lint     lint.Report     `json:"lint"`
	Examples examples.Report `json:"examples"`
	Language string          `json:"language"`
}

type about struct {
	Name        string                `json:"name"`
	Language    string                `json:"language"`
	Description []string              `json:"description"` // plain text, whatever the table has
	Entries     int                   `json:"entries"`
	Fields      map[edit.Field]string `json:"fields"`
	Rules       []edit.Rule           `json:"rules"`
}

// about gives nil for a table that has mistakes.
func (s *server) about(in named) (*about, error) {
	sheet, err := s.cache.find(in.Table)
	if err != nil || sheet.table == nil {
		return nil, err
	}
	t := sheet.table
	return &about{Name: t.Name(), Language: sheet.language(), Description: t.Description(), Entries: t.Size(), Fields: t.About(), Rules: t.Refusing()}, nil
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
	t := sheet.table
	out.Examples = examples.RunCompiled(t.Model(), table.Compiled, in.profile())
	out.Lint = lint.Compiled(t.Table, table.Compiled, in.profile())
	out.Language = sheet.language()
	return out, nil
}
