package tables

import (
	"fmt"
	"strings"
)

// A Mistake is one thing that is wrong with a table or its file.
type Mistake struct { //nolint:errname // the word that users see
	File    string
	Line    int // 0 if no one line is at fault
	Problem string
	Fix     string // what would probably put it right; may be empty
}

// Error gives the place and the problem, and the fix on a line of its own.
func (m Mistake) Error() string {
	text := m.Problem
	switch {
	case m.File != "" && m.Line > 0:
		text = fmt.Sprintf("%s:%d: %s", m.File, m.Line, text)
	case m.File != "":
		text = m.File + ": " + text
	case m.Line > 0:
		text = fmt.Sprintf("line %d: %s", m.Line, text)
	}
	if m.Fix != "" {
		text += "\n  " + m.Fix
	}
	return text
}

// Mistakes is the error that every reader and [Table.Check] return: all that is
// wrong, in the order of the lines.
type Mistakes []Mistake //nolint:errname // a list, like scanner.ErrorList

// Error gives every mistake, one after another.
func (ms Mistakes) Error() string {
	lines := make([]string, len(ms))
	for i, m := range ms {
		lines[i] = m.Error()
	}
	return strings.Join(lines, "\n")
}

// A Warning is something in a file that was read, but that will not do what its
// author may expect.
type Warning Mistake

// String gives the place and the problem, and the fix on a line of its own.
func (w Warning) String() string {
	w.Problem = "warning: " + w.Problem
	return Mistake(w).Error()
}

// MaxFileSize is the size in bytes of the largest table that is read.
const MaxFileSize = 32 << 20
