package term

import (
	"bytes"
	"io"
	"strings"
)

// Wrapped returns w, which if it is a terminal then breaks long lines between words. A
// line is written once it has ended.
func Wrapped(w io.Writer) io.Writer {
	if width := WidthOf(w); width > 0 {
		return &wrapper{w: w, width: width}
	}
	return w
}

type wrapper struct {
	w       io.Writer
	width   int
	pending []byte
}

func (w *wrapper) Write(p []byte) (int, error) {
	w.pending = append(w.pending, p...)
	ended := bytes.LastIndexByte(w.pending, '\n') + 1
	var out bytes.Buffer
	for line := range strings.Lines(string(w.pending[:ended])) {
		text := strings.TrimLeft(line[:len(line)-1], " ")
		indent := len(line) - 1 - len(text)
		out.WriteString(line[:indent] + hang(text, indent, w.width) + "\n")
	}
	w.pending = w.pending[ended:]
	_, err := out.WriteTo(w.w)
	return len(p), err
}

// hang lays out text that begins at a margin. Left alone, a terminal would cut a long line
// inside a word.
func hang(text string, margin, limit int) string {
	const narrowest = 24
	if limit == 0 {
		return strings.ReplaceAll(text, "\n", "\n"+strings.Repeat(" ", margin))
	}
	var b strings.Builder
	column := margin
	if limit-margin < narrowest {
		margin = min(margin, 4)
	}
	newLine := func() {
		b.WriteString("\n" + strings.Repeat(" ", margin))
		column = margin
	}
	for i, line := range strings.Split(text, "\n") {
		if i > 0 {
			newLine()
		}
		gap := 0
		for j, word := range strings.Split(line, " ") {
			width := Width(word)
			if gap += min(j, 1); word == "" {
				continue
			}
			if column > margin && column+gap+width > limit {
				newLine()
				gap = 0
			}
			b.WriteString(strings.Repeat(" ", gap) + word)
			column, gap = column+gap+width, 0
		}
	}
	return b.String()
}
