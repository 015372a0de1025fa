package namelist

import (
	"context"

	"github.com/idnvar/idnvar/internal/sheet"
)

// Formats reads the two kinds of list that need a large library. Package policy reads lists
// too, and must not give those libraries to every registry. So a program that wants them
// imports package formats, which fills this in, as image/png does for image.
var Formats struct {
	Workbook   func(ctx context.Context, data []byte, limit int) ([]sheet.Sheet, error)
	IsZoneFile func(Text) bool
	ZoneFile   func(Text, *LeftOut) (read func() (Entry, error))
}

// MaxLine is the length in bytes past which a line is cut.
const MaxLine = maxLine

// Text is the lines of a list, for one of the [Formats].
type Text struct{ r *Reader }

// Next returns the next line.
func (t Text) Next() (string, error) { return t.r.lines.next() }

// Peek returns up to most lines, and up to the first that is enough. Next returns them again.
func (t Text) Peek(most int, enough func(line string) bool) []string {
	return t.r.lines.peek(most, enough)
}

// Number is that of the line last returned.
func (t Text) Number() int { return t.r.lines.number }

// Notef tells the user of something.
func (t Text) Notef(line int, format string, args ...any) { t.r.notef(line, format, args...) }
