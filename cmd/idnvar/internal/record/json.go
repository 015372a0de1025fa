// Package record writes CSV and JSON.
package record

import (
	"github.com/idnvar/idnvar/internal/workbench/jsonout"
)

// AppendString is [jsonout.String].
func AppendString(b []byte, text string) []byte { return jsonout.String(b, text) }
