package epp

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// headerSize is the size of the length field, which counts itself (RFC 5734, section 4).
const headerSize = 4

// ErrFrameLength means that a frame's header is impossible or past the limit.
// The stream cannot be read any further.
var ErrFrameLength = errors.New("bad frame length")

// ReadFrame reads one data unit of at most limit bytes, header included, and
// returns its XML. The error is [io.EOF] only if the stream ends between frames.
func ReadFrame(r io.Reader, limit int) ([]byte, error) {
	var header [headerSize]byte
	if _, err := io.ReadFull(r, header[:]); err != nil {
		return nil, err
	}
	total := int64(binary.BigEndian.Uint32(header[:]))
	if total < headerSize || total > int64(limit) {
		return nil, fmt.Errorf("%w: the header says %d bytes, and a frame has %d to %d", ErrFrameLength, total, headerSize, limit)
	}
	// Memory grows with the bytes that arrive, not with those that are promised.
	data, err := io.ReadAll(io.LimitReader(r, total-headerSize))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) < total-headerSize {
		return nil, io.ErrUnexpectedEOF
	}
	return data, nil
}

// WriteFrame writes XML as one data unit, in one call to w.
func WriteFrame(w io.Writer, xml []byte) error {
	total := int64(len(xml)) + headerSize
	if total > math.MaxUint32 {
		return fmt.Errorf("%w: %d bytes do not fit in a header", ErrFrameLength, total)
	}
	frame := binary.BigEndian.AppendUint32(make([]byte, 0, total), uint32(total))
	_, err := w.Write(append(frame, xml...))
	return err
}
