package namelist

import "fmt"

// A Choice is one of the [Options]. A command has a flag for each, and a form has a field.
type Choice string

// The choices.
const (
	Column     Choice = "column"
	Sheet      Choice = "sheet"
	Registrant Choice = "registrant-column"
	Registrar  Choice = "registrar-column"
	Encoding   Choice = "encoding"
)

// A Note is something that the reader assumed, left out or could not settle.
type Note struct {
	Line   int // 0 if it is about the whole list
	Text   string
	Choice Choice   // what would settle it, if anything
	Among  []string // the columns or the sheets that there are
}

// Options returns the first of Among with their numbers, as `: 1 "Old", 2 "New"`.
func (n Note) Options() (text string) {
	const most = 20
	separator := ":"
	for i, option := range n.Among[:min(len(n.Among), most)] {
		text, separator = fmt.Sprintf("%s%s %d %.40q", text, separator, i+1, option), ","
	}
	return text
}

// A ChoiceError stops the reading until the user has chosen.
type ChoiceError struct{ Note }

func (e *ChoiceError) Error() string { return e.Text + e.Options() }

func choose(choice Choice, among []string, format string, args ...any) error {
	return &ChoiceError{Note{Text: fmt.Sprintf(format, args...), Choice: choice, Among: among}}
}

func (r *Reader) note(n Note) {
	if r.options.Note != nil {
		r.options.Note(n)
	}
}

func (r *Reader) notef(line int, format string, args ...any) {
	r.note(Note{Line: line, Text: fmt.Sprintf(format, args...)})
}
