// Package textfile reads text as people save it: with a byte-order mark, in
// UTF-16 or UTF-32, and with any line ends. What comes out is UTF-8 with LF.
//
// A legacy code page is never guessed, since the wrong one would silently turn
// one letter into another. It must be named by the caller or declared by the
// file. A byte-order mark overrules both.
package textfile

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"unicode/utf8"
)

// An Error says why bytes could not be read as text.
type Error struct {
	Line          int // 0 if the whole file is at fault
	Problem, Fix  string
	WrongEncoding bool // naming another encoding may put it right
	NotText       bool // it is a picture, a document or an archive
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Problem + ". " + e.Fix
	}
	return fmt.Sprintf("line %d: %s. %s", e.Line, e.Problem, e.Fix)
}

// ReadFile returns the bytes of a file, which may be a pipe. It refuses one
// that holds more than limit bytes.
func ReadFile(ctx context.Context, path string, limit int) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	defer context.AfterFunc(ctx, func() { _ = file.Close() })()

	tooLarge := fmt.Errorf("%s is larger than the limit of %d bytes", path, limit)
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil {
		if info.Size() > int64(limit) {
			return nil, tooLarge
		}
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	_, err = data.ReadFrom(io.LimitReader(file, int64(limit)+1))
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, err
	case data.Len() > limit:
		return nil, tooLarge
	}
	return data.Bytes(), nil
}

// Decode returns a whole file as UTF-8 with LF line ends. The encoding is a
// name such as "windows-1252", or empty. The result may share memory with data,
// and any error is an [*Error].
func Decode(data []byte, encoding string) ([]byte, error) {
	if encoding == "" && !IsUTF8(data) {
		encoding = declared(data)
	}
	from, err := choose(data, encoding)
	if err != nil {
		return nil, err
	}
	if from != nil {
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return nil, &Error{Problem: "the file cannot be decoded: " + err.Error(), Fix: saveAsUTF8}
		}
	}
	data = unixLines(data)
	for bytes.HasPrefix(data, bom) {
		data = data[len(bom):]
	}
	data = bytes.TrimSuffix(data, []byte{0x1A}) // the end-of-file mark of DOS

	if at := bytes.IndexByte(data, 0); at >= 0 {
		return nil, &Error{Line: lineAt(data, at), Problem: "this is not a text file: it holds a zero byte", Fix: saveAsUTF8}
	}
	if from != nil && bytes.ContainsRune(data, utf8.RuneError) {
		return nil, &Error{Line: lineAt(data, bytes.IndexRune(data, utf8.RuneError)), WrongEncoding: true,
			Problem: fmt.Sprintf("the text is not valid %v", from),
			Fix:     "Check that the file is complete and that --encoding is right, or save it as UTF-8."}
	}
	if !utf8.Valid(data) {
		at := firstInvalid(data)
		return nil, legacy(data[at], lineAt(data, at))
	}
	return data, nil
}

// IsUTF8 reports whether data needs no other encoding. ISO-2022-JP is valid UTF-8 too, but has escapes.
func IsUTF8(data []byte) bool { return utf8.Valid(data) && !bytes.Contains(data, []byte("\x1B$")) }

// CheckLine returns an [*Error] if a line from [NewReader] is not UTF-8.
func CheckLine(line []byte, number int) error {
	if utf8.Valid(line) {
		return nil
	}
	return legacy(line[firstInvalid(line)], number)
}

const saveAsUTF8 = "Save it as plain text in UTF-8."

var bom = []byte("\uFEFF")

func legacy(b byte, line int) *Error {
	return &Error{Line: line, WrongEncoding: true,
		Problem: fmt.Sprintf("byte 0x%02X is not UTF-8, so the file was probably saved in a legacy code page", b),
		Fix:     "Save it as UTF-8, or name the code page, as in --encoding windows-1252."}
}

func firstInvalid(data []byte) int {
	at := 0
	for {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size <= 1 {
			return at
		}
		at += size
	}
}

func lineAt(data []byte, offset int) int {
	return 1 + bytes.Count(data[:offset], []byte{'\n'})
}

func unixLines(data []byte) []byte {
	if bytes.IndexByte(data, '\r') < 0 {
		return data
	}
	return new(lineEnds).convert(make([]byte, 0, len(data)), data)
}
