// Package names holds the commands that take names: normalize, validate, variants,
// collisions and explain.
package names

import (
	"cmp"
	"io"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/page"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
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
	columns []string // of CSV
	title   string   // of HTML
}

func newDocument(cmd *cobra.Command, format cli.Format, columns ...string) document {
	return document{w: cmd.OutOrStdout(), format: format, style: term.StyleFor(cmd.OutOrStdout()), columns: columns}
}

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
		err = page.End(d.w)
	}
	return err
}

// openObject begins a record of JSON or JSONL.
func (d document) openObject(b []byte, first bool) []byte {
	switch {
	case d.format == cli.JSONL:
		return append(b, '{')
	case first:
		return append(b, "\n{"...)
	}
	return append(b, ",\n{"...)
}

func (d document) closeObject(b []byte) []byte {
	if d.format == cli.JSONL {
		return append(b, "}\n"...)
	}
	return append(b, '}')
}

// openAnswer begins the record of an entry, with the members that all commands share.
func (d document) openAnswer(out *batch.Output, e namelist.Entry, err error) []byte {
	b := record.AppendString(append(d.openObject(out.Buf, out.First), `"input":`...), e.Text)
	if err == nil {
		return append(b, `,"valid":true`...)
	}
	return appendError(append(b, `,"valid":false`...), err)
}

// How many names one goroutine answers at a time.
const (
	cheapRun  = 1024
	costlyRun = 8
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
