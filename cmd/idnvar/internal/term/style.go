package term

import (
	"io"
	"os"

	"golang.org/x/term"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/tables"
)

// IsTerminal reports whether w is a terminal that can move its cursor.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// WidthOf returns the width of the terminal that w is, and otherwise 0.
func WidthOf(w io.Writer) int {
	if file, ok := w.(*os.File); ok && IsTerminal(w) {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil {
			return width
		}
	}
	return 0
}

// A Style colours text, or leaves it alone. The zero Style leaves it alone.
type Style struct{ colour bool }

// StyleFor colours only on a terminal, and never under NO_COLOR.
func StyleFor(w io.Writer) Style { return Style{IsTerminal(w) && os.Getenv("NO_COLOR") == ""} }

// Coloured reports whether s changes text.
func (s Style) Coloured() bool { return s.colour }

func (s Style) paint(code, text string) string {
	if !s.colour || text == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// Bold is for headings.
func (s Style) Bold(text string) string { return s.paint("1", text) }

// Dim is for detail.
func (s Style) Dim(text string) string { return s.paint("2", text) }

// Bad is for refusals and errors.
func (s Style) Bad(text string) string { return s.paint("31", text) }

// Good is for what was accepted.
func (s Style) Good(text string) string { return s.paint("32", text) }

// Caution is for warnings.
func (s Style) Caution(text string) string { return s.paint("33", text) }

// Changed is for the characters in which a variant differs.
func (s Style) Changed(text string) string { return s.paint("1;4;36", text) }

// Disposition escapes and colours d.
func (s Style) Disposition(d tables.Disposition) string {
	switch text := display.Disposition(d); d {
	case tables.Valid, tables.Activated:
		return s.Good(text)
	case tables.Blocked, tables.Invalid:
		return s.Bad(text)
	default:
		return s.Caution(text)
	}
}

// Primary is [Style.Disposition] for a name that was applied for.
func (s Style) Primary(d tables.Disposition) string {
	return s.Good(display.Accepted(d)) + s.Disposition(d)
}
