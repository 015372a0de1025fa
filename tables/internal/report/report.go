// Package report collects the mistakes that the readers of tables find.
package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/internal/textfile"
)

// maxMistakes bounds the work and the output for a file that is not a table.
const maxMistakes = 1000

type mistake = struct {
	File    string
	Line    int
	Problem string
	Fix     string
}

// A Log collects mistakes or warnings about one file. It is generic so that
// package tables, which declares their types, can use it too.
type Log[M ~mistake] struct {
	File  string
	found []M
	seen  map[mistake]bool
	tries int // repeats count towards the limit, since each costs work
}

// Add records a mistake, unless it is a repeat or the log is full.
func (l *Log[M]) Add(line int, problem, fix string) {
	m := mistake{l.File, line, problem, fix}
	if l.Full() {
		return
	}
	if l.tries++; line > 0 && l.seen[m] {
		return
	}
	if l.seen == nil {
		l.seen = map[mistake]bool{}
	}
	l.seen[m] = true
	l.found = append(l.found, M(m))
}

// Include records the mistakes of a later stage. A line that already has one is
// left alone, since its others are likely to be echoes.
func (l *Log[M]) Include(later []M) {
	faulty := map[int]bool{}
	for _, m := range l.found {
		faulty[mistake(m).Line] = true
	}
	for _, m := range later {
		if m := mistake(m); m.Line == 0 || !faulty[m.Line] {
			l.Add(m.Line, m.Problem, m.Fix)
		}
	}
}

// Decode is [textfile.Decode] for a file of at most limit bytes, before and after
// any gzip is unpacked. It records why it fails.
func (l *Log[M]) Decode(data []byte, encoding string, limit int) ([]byte, bool) {
	if len(data) > limit {
		l.Add(0, fmt.Sprintf("the file is larger than the limit of %d MiB", limit>>20), "Check that it is the right file.")
		return nil, false
	}
	text, err := textfile.Unpack(data, limit)
	if err == nil {
		text, err = textfile.Decode(text, encoding)
	}
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		l.Add(bad.Line, bad.Problem, bad.Fix)
	}
	return text, err == nil
}

// Empty reports whether nothing has been recorded.
func (l *Log[M]) Empty() bool { return len(l.found) == 0 }

// Full reports whether there is no point in looking for more.
func (l *Log[M]) Full() bool { return l.tries >= maxMistakes }

// List returns what was recorded, in the order of the lines.
func (l *Log[M]) List() []M {
	list := slices.Clone(l.found)
	slices.SortStableFunc(list, func(a, b M) int { return cmp.Compare(mistake(a).Line, mistake(b).Line) })
	if l.Full() {
		list = append(list, M(mistake{File: l.File, Problem: fmt.Sprintf("only the first %d findings are shown", len(list))}))
	}
	return list
}
