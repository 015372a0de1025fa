package workbench

import (
	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/jsonout"
	"github.com/idnvar/idnvar/cmd/internal/workbench/meant"
)

// A Normalized is what a profile makes of one text, with no table.
type Normalized struct {
	Input string
	Name  charprep.Name
	Err   error

	profile charprep.Profile
	read    bool // false if Input could not be read at all
}

// Normalize is [Prepare] as an answer.
func Normalize(profile charprep.Profile, text string) Normalized {
	name, err := Prepare(profile, text)
	return Normalized{text, name, err, profile, true}
}

// Refusal returns why the text is refused and what was probably meant, or nil.
func (n *Normalized) Refusal() *Refusal {
	if n.Err == nil || !n.read {
		return RefusalOf(n.Err)
	}
	profile := n.profile
	accept := func(guess string) (charprep.Name, bool) {
		name, err := Prepare(profile, guess)
		return name, err == nil
	}
	return suggesting(RefusalOf(n.Err), meant.Judge{Profile: profile, Accept: accept}, n.Input)
}

// AppendJSON appends the answer as an object.
func (n *Normalized) AppendJSON(b []byte) []byte {
	if b = openAnswer(b, n.Input, n.Refusal()); n.Err == nil {
		b = jsonout.Forms(append(b, ','), n.Name)
	}
	return append(b, '}')
}
