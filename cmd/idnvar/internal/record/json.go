// Package record writes CSV and JSON.
package record

import (
	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/workbench/jsonout"
	"github.com/idnvar/idnvar/tables"
)

// AppendString is [jsonout.String].
func AppendString(b []byte, text string) []byte { return jsonout.String(b, text) }

// AppendName is [jsonout.Name].
func AppendName(b []byte, name charprep.Name, d tables.Disposition) []byte {
	return jsonout.Name(b, name, d)
}
