package batch

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
)

// numbers is a list of entries on the lines from 1 to last.
type numbers struct{ line, last int }

func (l *numbers) Next(n int) (entries []namelist.Entry) {
	for ; len(entries) < n && l.line < l.last; l.line++ {
		entries = append(entries, namelist.Entry{Line: l.line + 1})
	}
	return entries
}

func TestOrderIsKept(t *testing.T) {
	text := func(line int, first bool) string {
		if line%100 == 0 {
			return strings.Repeat("long ", spillSize/2)
		}
		return fmt.Sprintln(line, first)
	}
	var got, want bytes.Buffer
	for line := 1; line <= 1000; line++ {
		want.WriteString(text(line, line == 1))
	}
	found, err := Run(t.Context(), &got, &numbers{last: 1000}, 7, func(out *Output, e namelist.Entry) bool {
		fmt.Fprint(out, text(e.Line, out.First))
		return e.Line == 500
	})
	require.NoError(t, err)
	assert.True(t, found)
	assert.True(t, bytes.Equal(want.Bytes(), got.Bytes()))
}

var errFull = errors.New("the disk is full")

type smallDisk struct{ free int }

func (d *smallDisk) Write(p []byte) (int, error) {
	if d.free -= len(p); d.free < 0 {
		return 0, errFull
	}
	return len(p), nil
}

// Neither the list nor any answer ends, so this returns only if answers stream and
// a failed write stops them all.
func TestEndlessAnswersStopWithTheOutput(t *testing.T) {
	_, err := Run(t.Context(), &smallDisk{4 * spillSize}, &numbers{last: 1 << 30}, 1, func(out *Output, _ namelist.Entry) bool {
		for out.Spill() {
			out.Buf = append(out.Buf, "variant\n"...)
		}
		return false
	})
	assert.ErrorIs(t, err, errFull)
}
