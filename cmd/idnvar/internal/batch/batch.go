// Package batch answers a list of names on every core, and writes the answers in
// the order of the list. Its memory is bounded however long the list or one answer.
package batch

import (
	"context"
	"io"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
)

const (
	maxWorkers = 32
	spillSize  = 256 << 10 // an Output that holds this much waits for its turn
)

// An Output takes the answers to one run of names.
type Output struct {
	// Buf may be appended to directly. Call Spill now and then within a long answer.
	Buf []byte
	// First reports whether the entry being answered is the first of the list.
	First bool

	ctx  context.Context
	w    io.Writer
	turn <-chan struct{} // closed once all earlier answers are written
	err  error
}

// Write appends to Buf, and spills it.
func (o *Output) Write(p []byte) (int, error) {
	o.Buf = append(o.Buf, p...)
	if !o.Spill() {
		return 0, o.err
	}
	return len(p), nil
}

// Spill writes Buf out if it is large, and reports whether output is still wanted.
func (o *Output) Spill() bool {
	if len(o.Buf) >= spillSize {
		o.flush()
	}
	return o.err == nil
}

func (o *Output) flush() {
	if o.err == nil {
		select {
		case <-o.turn:
			_, o.err = o.w.Write(o.Buf)
		case <-o.ctx.Done():
			o.err = o.ctx.Err()
		}
	}
	o.Buf = o.Buf[:0]
}

// An Answer writes what there is to say of one entry, and reports whether that is
// a refusal or a finding. It is called from many goroutines at once.
type Answer func(*Output, namelist.Entry) (found bool)

// A List gives up to n entries at a time, and none at its end.
type List interface{ Next(n int) []namelist.Entry }

// Run answers the list in runs of size names, and reports whether any answer found
// something.
func Run(ctx context.Context, w io.Writer, list List, size int, answer Answer) (bool, error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(2*runtime.GOMAXPROCS(0), maxWorkers))
	outputs := sync.Pool{New: func() any { return &Output{Buf: make([]byte, 0, spillSize)} }}
	var found atomic.Bool

	previous := make(chan struct{})
	close(previous)
	for first := true; ctx.Err() == nil; first = false {
		entries := list.Next(size)
		if len(entries) == 0 {
			break
		}
		turn, done := previous, make(chan struct{})
		previous = done
		group.Go(func() error {
			out := outputs.Get().(*Output)
			defer outputs.Put(out)
			*out = Output{Buf: out.Buf[:0], First: first, ctx: ctx, w: w, turn: turn}
			for _, e := range entries {
				if answer(out, e) {
					found.Store(true)
				}
				if out.First = false; !out.Spill() {
					break
				}
			}
			if out.flush(); out.err == nil {
				close(done)
			}
			return out.err
		})
	}
	err := group.Wait()
	return found.Load(), err
}
