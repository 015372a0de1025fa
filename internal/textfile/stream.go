package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// NewReader is [Decode] for a stream, in constant memory. So that one bad line
// need not stop the rest, bytes that are not UTF-8 pass through: test each line
// with [CheckLine]. NewReader waits for the first bytes of r.
func NewReader(r io.Reader, encoding string) (io.Reader, error) {
	if _, err := lookup(encoding); err != nil {
		return nil, err
	}
	in := bufio.NewReader(r)
	head, err := peek(in)
	if errors.Is(err, io.EOF) {
		// A terminal would wait for a second end of input.
		in = bufio.NewReader(bytes.NewReader(head))
	} else if err != nil {
		return nil, err
	}
	from, err := choose(head, encoding)
	if err != nil {
		return nil, err
	}
	if from != nil {
		return &lineEnds{in: from.NewDecoder().Reader(in)}, nil
	}
	for bytes.HasPrefix(head, bom) {
		head = head[len(bom):]
		if _, err := io.CopyN(io.Discard, in, int64(len(bom))); err != nil {
			return nil, err
		}
	}
	return &lineEnds{in: in}, nil
}

// peek returns what has arrived, once that is enough to tell the encoding by.
// It never waits past a line end: somebody may be waiting for the answer.
func peek(in *bufio.Reader) ([]byte, error) {
	const enough = 8
	for n := 1; ; n++ {
		if head, err := in.Peek(n); err != nil {
			return head, err
		}
		head, err := in.Peek(in.Buffered())
		if len(head) >= enough || bytes.IndexByte(head, '\n') >= 0 {
			return head, err
		}
	}
}

// lineEnds turns CRLF and CR into LF.
type lineEnds struct {
	in      io.Reader
	afterCR bool
}

func (l *lineEnds) Read(p []byte) (int, error) {
	for {
		n, err := l.in.Read(p)
		if kept := len(l.convert(p[:0], p[:n])); kept > 0 || n == 0 || err != nil {
			return kept, err
		}
	}
}

// convert appends src to dst, which may be src[:0].
func (l *lineEnds) convert(dst, src []byte) []byte {
	for len(src) > 0 {
		if l.afterCR && src[0] == '\n' {
			src = src[1:]
		}
		var line []byte
		line, src, l.afterCR = bytes.Cut(src, []byte{'\r'})
		dst = append(dst, line...)
		if l.afterCR {
			dst = append(dst, '\n')
		}
	}
	return dst
}
