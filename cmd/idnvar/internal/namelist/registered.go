package namelist

// This file reads a list as one of registered names, with their holders.

import (
	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/collisions"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/policy"
)

// Registered returns the remaining lines as prepare reads them, with a zero one for each
// that is left out, of which the user is told.
func (l *List) Registered(prepare func(text string) (charprep.Name, error)) collisions.List {
	return func(yield func(collisions.Line, error) bool) {
		l.Quiet()
		var bare, whole Entry // the first of each
		for e := range l.All() {
			var line collisions.Line
			name, err := prepare(e.Text)
			if e.Err != nil {
				err = e.Err
			}
			if err != nil {
				l.Notef("%s%s: refused: %s", l.Place(e), display.Name(display.Abridge(e.Text)), workbench.RefusalOf(err).Message)
			} else {
				line = collisions.Line{Name: name, Holder: (*policy.Holder)(e.Holder), Guessed: l.Layout().Guessed, Host: l.isHost(e)}
				first := &whole
				if name.Label() == name.Unicode() {
					first = &bare
				}
				if first.Text == "" {
					*first = e
				}
			}
			if !yield(line, nil) {
				return
			}
		}
		if bare.Text != "" && whole.Text != "" {
			l.Notef("%swarning: %s is a bare label, so it is not compared with whole names such as %s; write all the names alike, or use a zone file",
				l.Place(bare), display.Name(bare.Text), display.Name(whole.Text))
		}
		left := l.LeftOut()
		for i := range left.Nameless + left.Undelegated {
			if !yield(collisions.Line{Undelegated: i >= left.Nameless}, nil) {
				return
			}
		}
		if err := l.Err(); err != nil {
			yield(collisions.Line{}, err)
		}
	}
}
