package namelist

// This file finds what kind of file a list is.

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/xlsx"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/textfile"
)

// A compressed list may unpack to maxUnpacked bytes, which is more than the largest zone
// file. Past graceUnpacked, it may not grow by more than maxRatio: real lists grow by
// less than 20.
const (
	maxUnpacked   = 64 << 30
	graceUnpacked = 16 << 20
	maxRatio      = 100
)

// Options say how to read a list. A column is given by its heading, number or letter.
type Options struct {
	Column   string // of the names
	Sheet    string // of a workbook, by its name or number
	Encoding string
	InZone   bool // a zone says which label is the registered one, so none is taken for a host's

	Holders               bool   // read the columns that say who holds a name
	Registrant, Registrar string // those columns, if their headings do not say

	MaxUnpacked int64                // bytes that a compressed file may unpack to; 0 for the default
	Note        func(message string) // is told what was assumed or left out; may be nil
}

// choice returns the flag of an option that only a sheet can have, if one is set.
func (o Options) choice() string {
	switch {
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

// Read returns the list in a stream. The name of its file is for messages, and its
// extension tells a sheet from plain text. Other kinds are known by their contents.
func Read(in io.Reader, name string, o Options) (*List, error) {
	l := &List{name: name, options: o}
	if err := l.open(in); err != nil {
		return nil, l.placed(err)
	}
	return l, nil
}

// HasFile reports whether there is more to the list than arguments.
func (l *List) HasFile() bool { return l.read != nil }

func (l *List) open(in io.Reader) error {
	packed := &counter{in: in}
	unpacked, err := textfile.Gunzip(packed, cmp.Or(l.options.MaxUnpacked, maxUnpacked))
	if err != nil {
		return err
	}
	buffered := bufio.NewReader(&ratioGuard{counter{in: unpacked}, packed})
	if head, _ := buffered.Peek(1); string(head) == "P" { // somebody may be waiting for the answer to a shorter line
		if head, _ = buffered.Peek(min(4, buffered.Buffered())); xlsx.Is(head) {
			return l.openWorkbook(buffered)
		}
	}
	if l.options.Sheet != "" {
		return errors.New("--sheet is for an .xlsx workbook, and this is none")
	}
	text, err := textfile.NewReader(buffered, l.options.Encoding)
	if err != nil {
		return err
	}
	l.lines = newLines(text)

	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(l.name), ".gz"))
	if l.options.choice() != "" || slices.Contains([]string{".csv", ".tsv", ".tab"}, extension) {
		c, err := openColumn(textRows(l.lines), l.options)
		if err == nil {
			l.readColumn(c)
		}
		return err
	}
	if l.read = l.readLine; isZoneFile(l.lines) {
		l.Notef("%s: reading a DNS zone file, for the names that it delegates", l.name)
		z := newZoneFile(l.lines)
		l.read = func() (Entry, error) {
			e, err := z.read()
			if n := len(z.undelegated); n > 0 && errors.Is(err, io.EOF) {
				l.Notef("%s: warning: left out: %s with records of other types but no NS, the first on line %d; list any that are registered in a file of names",
					l.name, display.Count(n, "name"), slices.Min(slices.Collect(maps.Values(z.undelegated))))
			}
			return e, err
		}
	}
	return nil
}

// A counter counts the bytes read through it. An error comes again for good, since a peek may drop it.
type counter struct {
	in   io.Reader
	size int64
	err  error
}

func (c *counter) Read(p []byte) (n int, _ error) {
	if c.err == nil {
		n, c.err = c.in.Read(p)
		c.size += int64(n)
	}
	return n, c.err
}

type ratioGuard struct {
	counter
	packed *counter
}

func (g *ratioGuard) Read(p []byte) (int, error) {
	if g.size > graceUnpacked+maxRatio*g.packed.size {
		return 0, fmt.Errorf("the compressed file unpacks to more than the limit of %d times its size; if it is the right file, unpack it first", maxRatio)
	}
	return g.counter.Read(p)
}
