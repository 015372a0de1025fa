package namelist

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
)

// Flags are --input, and those that say how to read it.
type Flags struct {
	cmd     *cobra.Command
	input   string
	options Options
}

// AddFlags adds the flags to cmd.
func AddFlags(cmd *cobra.Command) *Flags {
	f := &Flags{cmd: cmd, options: Options{Flags: true}}
	cmd.Flags().StringVar(&f.input, "input", "", "read names from `FILE`: one a line, a .csv, an .xlsx or a DNS zone file; - is standard input")
	f.add(&f.options.File.Column, "column", "the `COLUMN` of --input that holds the names, by its heading or its number")
	f.add(&f.options.File.Sheet, "sheet", "the `SHEET` of a workbook that holds the names, by its name or its number")
	cli.EncodingFlag(cmd)
	return f
}

// WithHolders adds the flags for the columns that say who holds a name, and has them read.
func (f *Flags) WithHolders() *Flags {
	f.options.File.Holders = true
	f.add(&f.options.File.Registrant, "registrant-column", "the `COLUMN` of --input that holds the registrants, if its heading does not say")
	f.add(&f.options.File.Registrar, "registrar-column", "the `COLUMN` of --input that holds the registrars, if its heading does not say")
	return f
}

// InZone says that the command always has a zone, as others do with --zone.
func (f *Flags) InZone() *Flags {
	f.options.InZone = true
	return f
}

func (f *Flags) add(value *string, name, usage string) {
	f.cmd.Flags().StringVar(value, name, "", usage)
	cli.Complete(f.cmd, name)
}

// Given reports whether --input was given, or a flag that needs it.
func (f *Flags) Given() bool { return f.input != "" || f.choice() != "" }

// choice returns the flag of an option that only a sheet can have, if one is set.
func (f *Flags) choice() string {
	switch o := f.options.File; {
	case o.Column != "":
		return "--column"
	case o.Sheet != "":
		return "--sheet"
	case o.Registrant != "":
		return "--registrant-column"
	case o.Registrar != "":
		return "--registrar-column"
	}
	return ""
}

// Open returns the list of args and --input. The caller must close it.
func (f *Flags) Open(args []string) (*List, error) {
	l := &List{options: f.options}
	l.options.File.Encoding = cli.Encoding(f.cmd)
	l.options.InZone = l.options.InZone || f.cmd.Flags().Changed("zone")
	l.options.Note = func(message string) { cli.Notef(f.cmd, "%s", message) }
	for _, arg := range args {
		if IsFile(arg) {
			l.Notef("%[1]s is taken as a name; to read the names in that file, write --input %[1]s", arg)
		} else {
			l.warnOfHost(Entry{Text: Trim(arg)})
		}
		l.pending = append(l.pending, Entry{Text: Trim(arg)})
	}
	switch {
	case f.input == "" && f.Given():
		return nil, cli.Usagef("%s needs --input", f.choice())
	case f.input == "" && len(args) == 0:
		return nil, cli.Usagef("give a name, or a list with --input FILE (- is standard input)")
	case f.input == "":
		return l, nil
	}
	in, err := f.open(l)
	if err == nil {
		l.progress = newProgress(f.cmd, in)
		l.options.File.Live = l.progress.size < 0
		err = l.open(f.cmd.Context(), l.progress)
	}
	if err != nil {
		l.Close()
		return nil, err
	}
	return l, nil
}

func (f *Flags) open(l *List) (io.Reader, error) {
	if f.input == "-" {
		l.name = "standard input"
		return f.cmd.InOrStdin(), nil
	}
	file, err := os.Open(f.input)
	if err != nil {
		return nil, err
	}
	l.name, l.file = f.input, file
	if encoding := l.options.File.Encoding; encoding != "" && !strings.HasPrefix(strings.ToLower(encoding), "utf") && looksLikeUTF8(file) {
		l.Notef("%s: warning: the file looks like UTF-8, but --encoding says to read it as %s", l.name, encoding)
	}
	return file, nil
}

// looksLikeUTF8 reports whether a file begins with UTF-8 that is more than ASCII,
// and has no byte-order mark to overrule --encoding.
func looksLikeUTF8(file io.ReaderAt) bool {
	head := make([]byte, 4096)
	n, _ := file.ReadAt(head, 0) // a pipe gives nothing
	head = head[:bytes.LastIndexAny(head[:n], "\r\n")+1]
	return utf8.Valid(head) && utf8.RuneCount(head) < len(head) && !bytes.HasPrefix(head, []byte("\uFEFF"))
}

// IsFile reports whether an argument names a file that exists, and so may be meant as a list.
func IsFile(arg string) bool {
	info, err := os.Stat(arg)
	return err == nil && !info.IsDir()
}

// Hint returns what to add to a complaint about surplus arguments, if the first is a file.
func Hint(surplus []string) string {
	if len(surplus) == 0 || !IsFile(surplus[0]) {
		return ""
	}
	return fmt.Sprintf("; for a list of names, write --input %s", surplus[0])
}
