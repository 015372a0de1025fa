package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

const gzipMagic = "\x1F\x8B"

// Gunzip unpacks a stream that is compressed with gzip, and passes any other
// through. It waits for the first byte of r. Reading fails with an [*Error] if the
// stream is damaged or cut short, or unpacks to more than limit bytes.
func Gunzip(r io.Reader, limit int64) (io.Reader, error) {
	in := bufio.NewReader(r)
	head, err := in.Peek(1)
	if err == nil && head[0] == gzipMagic[0] {
		head, err = in.Peek(len(gzipMagic))
	}
	switch {
	case errors.Is(err, io.EOF):
		return bytes.NewReader(head), nil // a terminal would wait for a second end of input
	case err != nil:
		return nil, err
	case string(head) != gzipMagic:
		return in, nil
	}
	packed, err := gzip.NewReader(in)
	if err != nil {
		return nil, damaged(err)
	}
	return &unpacker{in: packed, limit: limit}, nil
}

// Unpack is [Gunzip] for a file in memory. The result may be data itself, and any
// error is an [*Error].
func Unpack(data []byte, limit int) ([]byte, error) {
	if !bytes.HasPrefix(data, []byte(gzipMagic)) {
		return data, nil
	}
	r, err := Gunzip(bytes.NewReader(data), int64(limit))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

type unpacker struct {
	in          *gzip.Reader
	size, limit int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.in.Read(p)
	u.size += int64(n)
	switch {
	case u.size > u.limit:
		return 0, &Error{
			Problem: fmt.Sprintf("the compressed file unpacks to more than the limit of %d MiB", u.limit>>20),
			Fix:     "Check that it is the right file.",
		}
	case err != nil && !errors.Is(err, io.EOF):
		return n, damaged(err)
	}
	return n, err
}

func damaged(err error) *Error {
	return &Error{Problem: "the compressed file is damaged or cut short: " + err.Error(), Fix: "Fetch it again."}
}
