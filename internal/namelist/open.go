package namelist

// This file finds what kind of file a list is.

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/internal/xlsx"
)

// A compressed list may unpack to maxUnpacked bytes, which is more than the largest zone
// file. Past graceUnpacked, it may not grow by more than maxRatio: real lists grow by
// less than 20.
const (
	maxUnpacked   = 64 << 30
	graceUnpacked = 16 << 20
	maxRatio      = 100
)

// Open begins to read the list in a stream. The extension of its file's name tells a sheet from
// plain text. Other kinds are known by their contents. The caller must close the reader, which
// stops when ctx is done.
func Open(ctx context.Context, in io.Reader, name string, o Options) (*Reader, error) {
	r := &Reader{ctx: ctx, options: o}
	if err := r.open(in, name); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

func (r *Reader) open(in io.Reader, name string) error {
	o := r.options
	packed := &counter{in: in}
	unpacked, err := textfile.Gunzip(packed, cmp.Or(o.MaxUnpacked, maxUnpacked))
	if err != nil {
		return err
	}
	buffered := bufio.NewReader(&ratioGuard{counter{in: unpacked}, packed})
	if head, _ := buffered.Peek(1); string(head) == "P" { // somebody may be waiting for the answer to a shorter line
		if head, _ = buffered.Peek(min(4, buffered.Buffered())); xlsx.Is(head) {
			return r.openWorkbook(buffered)
		}
	}
	if o.Sheet != "" {
		return errors.New("a sheet was chosen, but this is no .xlsx workbook")
	}
	text, err := textfile.NewReader(buffered, o.Encoding)
	if err != nil {
		return err
	}
	r.lines = newLines(text)

	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
	if cmp.Or(o.Column, o.Registrant, o.Registrar) != "" || slices.Contains([]string{".csv", ".tsv", ".tab"}, extension) {
		c, err := openColumn(textRows(r.lines), o)
		if err == nil {
			r.readColumn(c)
		}
		return err
	}
	if r.read = r.readLine; isZoneFile(r.lines) {
		r.notef(0, "reading a DNS zone file, for the names that it delegates")
		z := newZoneFile(r.lines)
		r.read = func() (Entry, error) {
			e, err := z.read()
			if n := len(z.undelegated); n > 0 && errors.Is(err, io.EOF) {
				r.notef(0, "warning: left out: names with records of other types but no NS: %d, the first on line %d; list any that are registered in a file of names",
					n, slices.Min(slices.Collect(maps.Values(z.undelegated))))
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
