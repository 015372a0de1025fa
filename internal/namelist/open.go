package namelist

// This file finds what kind of file a list is.

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/sheet"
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

// Open begins to read the list in a stream. Its kind is known by its contents, and a sheet also
// by the extension of its file's name. The reader stops when ctx is done.
func Open(ctx context.Context, in io.Reader, name string, o Options) (*Reader, error) {
	r := &Reader{ctx: ctx, options: o}
	if err := r.open(in, name); err != nil {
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
		if head, _ = buffered.Peek(min(4, buffered.Buffered())); sheet.IsWorkbook(head) {
			return r.openWorkbook(buffered)
		}
	}
	if o.Sheet != "" {
		return errors.New("a sheet was chosen, but this is no .xlsx workbook")
	}
	text, err := textfile.NewReader(buffered, o.Encoding)
	if fault, ok := errors.AsType[*textfile.Error](err); ok && fault.NotText {
		return fmt.Errorf("%w: %s", ErrNotAList, strings.TrimSuffix(fault.Error(), "."))
	} else if err != nil {
		return err
	}
	r.lines = newLines(text)
	return r.openText(filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")))
}

func (r *Reader) openText(extension string) error {
	o := r.options
	isSheet := cmp.Or(o.Column, o.Registrant, o.Registrar) != "" || slices.Contains([]string{".csv", ".tsv", ".tab"}, extension)
	isZone := Formats.IsZoneFile != nil && Formats.IsZoneFile(Text{r})
	head := r.lines.peek(sheet.HeadRows, func(string) bool { return o.Live && !isSheet && !r.lines.ready() })
	if err := notText(head); err != nil {
		return err
	}
	if isJSON(head) {
		r.read = r.readPortfolio
		return nil
	}
	if isSheet {
		return r.openColumn(findDialect(head).rows(r.lines))
	}
	if isZone {
		r.read = Formats.ZoneFile(Text{r}, &r.leftOut)
		return nil
	}
	least := 1
	if o.Live { // one line with a comma is more likely a mistake, with good lines to come
		least = 2
	}
	if d, ok := sheetIn(head, least); ok {
		return r.openColumn(d.rows(r.lines))
	}
	r.openLines(head)
	return nil
}

// ErrNotAList is the cause of the error for a picture, a document and the like.
var ErrNotAList = errors.New("this is not a list of names")

var markup = regexp.MustCompile(`(?i)^\s*<(?:\?xml|!doctype|html|svg|table)\b`)

// notText knows a file of no known kind by its control characters, of which text has few.
func notText(head []string) error {
	text, controls := strings.Join(head, "\n"), 0
	for _, b := range []byte(text) {
		if b < ' ' && b != '\t' && b != '\n' {
			controls++
		}
	}
	const few = 16
	switch {
	case controls > few && controls > len(text)/few && !utf8.ValidString(text):
		return fmt.Errorf("%w: it is not text", ErrNotAList)
	case markup.MatchString(text):
		return fmt.Errorf(`%w: it is a web page, a drawing or other XML. If a spreadsheet opens it, save it as "CSV UTF-8"`, ErrNotAList)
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
