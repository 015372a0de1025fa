package cli

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxLine bounds one line of a file, in bytes.
const maxLine = 1 << 20

// savedText decodes a file as people save it: UTF-8 or UTF-16, with or without a
// byte order mark. Bytes that are not UTF-8 pass through, for the reader to refuse.
func savedText(r io.Reader) io.Reader {
	in := bufio.NewReader(r)
	fallback := encoding.Nop
	switch head, _ := in.Peek(2); {
	case len(head) < 2:
	case head[0] == 0:
		fallback = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case head[1] == 0:
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	return transform.NewReader(in, unicode.BOMOverride(fallback.NewDecoder()))
}

// savedLines reads lines that end in LF, CRLF or CR.
func savedLines(r io.Reader) *bufio.Scanner {
	lines := bufio.NewScanner(savedText(r))
	lines.Buffer(nil, maxLine)
	lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		if i := bytes.IndexAny(data, "\r\n"); i >= 0 && i+1 < len(data) && data[i] == '\r' && data[i+1] != '\n' {
			return i + 1, data[:i], nil
		}
		return bufio.ScanLines(data, atEOF)
	})
	return lines
}
