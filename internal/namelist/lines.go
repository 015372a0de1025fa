package namelist

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/textfile"
)

// maxLine is the longest line, or row of a sheet, in bytes. The rest of a longer
// line is passed over; what is kept is still too long for a name.
const maxLine = 64 << 10

// lines splits text at LF. It makes one string of each block that it reads, so
// that a line costs no allocation.
type lines struct {
	in     io.Reader
	buf    []byte // read, but not yet a whole line
	whole  string // whole lines, not yet returned
	number int    // of the line last returned
	cut    bool   // passing over the rest of a long line
	err    error
}

func newLines(in io.Reader) *lines { return &lines{in: in, buf: make([]byte, 0, maxLine)} }

// ready reports whether next would return without reading.
func (l *lines) ready() bool { return l.whole != "" }

func (l *lines) next() (line string, err error) {
	for l.whole == "" {
		if l.err != nil {
			return "", l.err
		}
		l.fill()
	}
	line, l.whole, _ = strings.Cut(l.whole, "\n")
	l.number++
	return line, nil
}

// peek returns the next lines, up to most of them, and up to the first for which enough
// reports true. They are all returned again by next, as is an error.
func (l *lines) peek(most int, enough func(line string) bool) (head []string) {
	for len(head) < most {
		line, err := l.next()
		if err != nil {
			break
		}
		if head = append(head, line); enough(line) {
			break
		}
	}
	if len(head) > 0 {
		l.whole, l.number = strings.Join(head, "\n")+"\n"+l.whole, l.number-len(head)
	}
	return head
}

func (l *lines) fill() {
	var n int
	n, l.err = l.in.Read(l.buf[len(l.buf):cap(l.buf)])
	data := l.buf[:len(l.buf)+n]
	if l.cut {
		var ended bool
		_, data, ended = bytes.Cut(data, []byte{'\n'})
		l.cut = !ended
	}
	end := bytes.LastIndexByte(data, '\n') + 1
	switch {
	case errors.Is(l.err, io.EOF):
		data = bytes.TrimSuffix(data, []byte{0x1A}) // the end-of-file mark of DOS
		end = len(data)
	case end == 0 && len(data) == maxLine:
		end, l.cut = len(data), true
	}
	l.whole = string(data[:end])
	l.buf = append(l.buf[:0], data[end:]...)
}

// checkEncoding tells the user of the first fault. It leaves alone a line that was cut,
// perhaps within a character.
func (r *Reader) checkEncoding(text string, line int) error {
	if utf8.ValidString(text) || len(text) > maxLine/2 {
		return nil
	}
	err := textfile.CheckLine([]byte(text), line)
	if fault, ok := errors.AsType[*textfile.Error](err); ok && !r.undecodable {
		r.undecodable = true
		r.note(Note{Line: line, Text: fault.Problem, Choice: Encoding})
	}
	return err
}
