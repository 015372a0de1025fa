package workbench

import (
	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/jsonout"
)

// A Normalized is what a profile makes of one text, with no table.
type Normalized struct {
	Input string
	Name  charprep.Name
	Err   error
}

// Normalize is [Prepare] as an answer.
func Normalize(profile charprep.Profile, text string) Normalized {
	name, err := Prepare(profile, text)
	return Normalized{text, name, err}
}

// AppendJSON appends the answer as an object.
func (n *Normalized) AppendJSON(b []byte) []byte {
	if b = openAnswer(b, n.Input, n.Err); n.Err == nil {
		b = jsonout.Forms(append(b, ','), n.Name)
	}
	return append(b, '}')
}
