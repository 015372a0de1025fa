// Package names holds the commands that take names: normalize, validate, variants,
// collisions and explain.
package names

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/page"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
)

// Commands returns the commands, in the order of the help.
func Commands() []*cobra.Command {
	all := []*cobra.Command{normalizeCommand(), validateCommand(), variantsCommand(), explainCommand(), collisionsCommand()}
	for _, cmd := range all {
		cmd.ValidArgsFunction = cobra.NoFileCompletions
	}
	return all
}

// A document is a command's whole output: records, and what their format needs
// before, between and after them.
type document struct {
	w       io.Writer
	format  cli.Format
	style   term.Style
	width   int      // of the terminal, or 0
	columns []string // of CSV
	title   string   // of HTML
	footer  string   // of text and HTML
}

func newDocument(cmd *cobra.Command, format cli.Format, columns ...string) document {
	out := cmd.OutOrStdout()
	d := document{w: out, format: format, style: term.StyleFor(out), width: term.WidthOf(out), columns: columns}
	if format == cli.Text {
		d.w = term.Wrapped(out)
	}
	return d
}

// rows returns indented columns for text.
func (d document) rows(w io.Writer) *term.Columns { return term.NewColumns(w, "  ").Within(d.width) }

func (d document) begin() (err error) {
	switch d.format {
	case cli.JSON:
		_, err = io.WriteString(d.w, "[")
	case cli.CSV:
		_, err = d.w.Write(record.AppendHeader(nil, d.columns...))
	case cli.HTML:
		err = page.Begin(d.w, d.title)
	}
	return err
}

func (d document) end() (err error) {
	switch d.format {
	case cli.JSON:
		_, err = io.WriteString(d.w, "\n]\n")
	case cli.HTML:
		if d.footer != "" {
			_, err = io.WriteString(d.w, `<p class="note">`+page.Prose(d.footer)+"</p>\n")
		}
		err = cmp.Or(err, page.End(d.w))
	case cli.Text:
		if d.footer != "" {
			_, err = io.WriteString(d.w, d.style.Dim(d.footer)+"\n")
		}
	}
	return err
}

// before appends what goes before an object of JSON or JSONL.
func (d document) before(b []byte, first bool) []byte {
	switch {
	case d.format == cli.JSONL:
		return b
	case first:
		return append(b, '\n')
	}
	return append(b, ",\n"...)
}

func (d document) after(b []byte) []byte {
	if d.format == cli.JSONL {
		return append(b, '\n')
	}
	return b
}

// openObject and closeObject frame an object that the command puts together itself.
func (d document) openObject(b []byte, first bool) []byte { return append(d.before(b, first), '{') }
func (d document) closeObject(b []byte) []byte            { return d.after(append(b, '}')) }

// builtinNote says which built-in tables an answer rests on, if any.
func builtinNote(s *workbench.Source) string {
	editions := s.Editions()
	if !s.HasTables() {
		later := slices.DeleteFunc(editions, func(e string) bool { return strings.HasSuffix(e, "@1") })
		return "The built-in tables are model-written, and in their newest editions: " + strings.Join(later, ", ") + ", and otherwise @1."
	}
	return workbench.ModelWritten(editions...)
}

// How many names one goroutine answers at a time.
const (
	cheapRun  = 1024
	costlyRun = 96
)

// answer writes the document that answers each name of the list.
func (d document) answer(cmd *cobra.Command, flags *namelist.Flags, args []string, run int, answer batch.Answer) error {
	list, err := flags.Open(args)
	if err != nil {
		return err
	}
	defer list.Close()
	if err := d.begin(); err != nil {
		return err
	}
	found, err := batch.Run(cmd.Context(), d.w, list, run, answer)
	return cmp.Or(err, d.end(), list.Err(), cli.Found(found))
}

// appendLine appends the cells of a one-line answer. Answers stream, so the
// columns have widths that suit most names, and not the widest.
func appendLine(b []byte, cells ...string) []byte {
	const width = 30
	for _, cell := range cells[:len(cells)-1] {
		b = append(append(b, term.Pad(cell, width)...), "  "...)
	}
	return append(append(b, cells[len(cells)-1]...), '\n')
}
