package view

import (
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/tables"
)

// ExportNotes returns what somebody who writes a table as RFC 7940 should know: what is
// left out, and what the table lacks for filing.
func ExportNotes(t *tables.Table) (notes []string) {
	if n := len(t.Examples); n > 0 {
		notes = append(notes, "RFC 7940 has no place for examples, so the export leaves out "+display.Count(n, "example")+"; keep the TOML as your master copy")
	}
	var missing []string
	if strings.TrimSpace(t.Meta.Version) == "" {
		missing = append(missing, "version")
	}
	if t.Meta.Date == "" {
		missing = append(missing, "date")
	}
	if len(Languages(t.Meta)) == 0 {
		missing = append(missing, "language")
	}
	if len(missing) > 0 {
		notes = append(notes, "the table states no "+strings.Join(missing, " and no ")+", which IANA asks of a table that is filed")
	}
	return notes
}
