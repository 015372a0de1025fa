package webui

import (
	"net/http"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/edit"
	"github.com/idnvar/idnvar/tables"
)

type editRequest struct {
	profiled
	edit.Change
}

// An edited is a table after a change. The server has it already, under its ref.
type edited struct {
	named
	Text     string          `json:"text"`
	Language string          `json:"language"`
	Also     []diff.Change   `json:"also,omitempty"` // which the user must agree to, in full
	Warnings []string        `json:"warnings,omitempty"`
	Added    tables.Sequence `json:"added,omitempty"`
}

func (s *server) edit(in editRequest) (*edited, error) {
	before, err := s.cache.sound(in.Table)
	if err != nil {
		return nil, err
	}
	r, err := before.table.Apply(in.Change, in.profile())
	if err != nil {
		return nil, gate.Errorf(http.StatusUnprocessableEntity, codeBadEdit, "%v", err)
	}
	if len(r.Text) > maxTable {
		return nil, gate.Errorf(http.StatusUnprocessableEntity, codeBadEdit, "the table would be larger than the page's limit of %d MiB", maxTable>>20)
	}
	after := s.cache.put(&sheet{ref: refOf(r.Text), table: r.Table})
	return &edited{named{after.ref}, r.Text, after.language(), r.Also, r.Warnings, r.Added}, nil
}
