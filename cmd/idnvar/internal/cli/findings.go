package cli

import (
	"bufio"
	"fmt"
	"io"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
)

// WriteFindings writes what a lint command found, as text.
func WriteFindings(out io.Writer, found lint.Report) error {
	w, style := bufio.NewWriter(term.Wrapped(out)), term.StyleFor(out)
	colours := map[lint.Severity]func(string) string{lint.Error: style.Bad, lint.Warning: style.Caution, lint.Note: style.Dim}
	for _, f := range found.Findings {
		fmt.Fprintf(w, "%s: %s: %s %s\n", Place(f.File, f.Line), colours[f.Severity](string(f.Severity)),
			display.Message(f.Problem), style.Dim("["+string(f.Code)+"]"))
		if f.Fix != "" {
			fmt.Fprintf(w, "  %s\n", display.Message(f.Fix))
		}
	}
	fmt.Fprintf(w, "%s, %s, %s\n", display.Count(found.Count(lint.Error), "error"), display.Count(found.Count(lint.Warning), "warning"), display.Count(found.Count(lint.Note), "note"))
	return w.Flush()
}

// Place gives a file, with its line unless that is 0.
func Place(file string, line int) string {
	if line == 0 {
		return display.Escape(file)
	}
	return fmt.Sprintf("%s:%d", display.Escape(file), line)
}
