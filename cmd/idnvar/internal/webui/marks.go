package webui

import (
	"strings"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/highlight"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
)

// marks say how to show each name of an answer beside another. The key is the two, with a space between.
type marks map[string]mark

type mark struct {
	// Pieces are unchanged and changed by turns, and never split what a font draws as one.
	Pieces  []string `json:"pieces"`
	Differs string   `json:"differs,omitempty"` // the code points, if it could be mistaken for the other
}

func (m marks) add(original, name string) {
	if original != "" && name != "" {
		m[original+" "+name] = mark{pieces(original, name), display.Contrast(name, original)}
	}
}

func pieces(original, name string) []string {
	var all []string
	for i, span := range highlight.Spans(original, name) {
		if i == 0 && span.Changed {
			all = append(all, "")
		}
		all = append(all, span.Text)
	}
	return all
}

// piecesAround marks one character of a label, which counts from 1.
func piecesAround(label []string, position int) []string {
	other := strings.Join(label[:position-1], "") + "\x00" + strings.Join(label[position:], "")
	return pieces(other, strings.Join(label, ""))
}
