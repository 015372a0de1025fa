// Package record writes CSV and JSON.
package record

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"

	"github.com/idnvar/idnvar/cmd/internal/workbench/jsonout"
	"github.com/idnvar/idnvar/internal/ucd"
)

// WriteDocument writes a value as indented JSON, escaped as [jsonout.String] escapes.
func WriteDocument[T any](w io.Writer, value T) error { return write(w, value, "  ") }

// WriteLine is [WriteDocument] on one line.
func WriteLine[T any](w io.Writer, value T) error { return write(w, value, "") }

func write[T any](w io.Writer, value T, indent string) error {
	encoder := json.NewEncoder(visibleJSON{w})
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	return encoder.Encode(value)
}

// A visibleJSON escapes a document that is written to it in one piece, as a
// [json.Encoder] writes it.
type visibleJSON struct{ out io.Writer }

func (v visibleJSON) Write(document []byte) (int, error) {
	w := bufio.NewWriter(v.out)
	for _, r := range string(document) {
		if r > '~' && !ucd.Visible(r) {
			_, _ = w.Write(bytes.Trim(jsonout.String(nil, string(r)), `"`))
		} else {
			_, _ = w.WriteRune(r)
		}
	}
	return len(document), w.Flush()
}
