package portfolio

import (
	"bytes"
	"context"
	"errors"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// A Source gives each line of a portfolio that is not blank to visit, from the
// first, every time that it is called. It stops at the first error from visit.
type Source func(visit func(number int, text []byte) error) error

// A line is a prepared record, or why a line of a portfolio is none.
type line struct {
	number int
	text   []byte
	Record
	err error
}

// maxBatchBytes ends a batch of long lines early.
const maxBatchBytes = 4 << 20

// batches gives visit the lines that wanted chooses, prepared and in order. While
// it works on one batch, other goroutines prepare the next few.
func (p preparer) batches(ctx context.Context, source Source, size int, wanted func(number int) bool, visit func([]line) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var group errgroup.Group
	queue := make(chan chan []line, min(runtime.GOMAXPROCS(0), 4))
	group.Go(func() error {
		defer close(queue)
		return split(source, size, wanted, func(batch []line) error {
			prepared := make(chan []line, 1)
			select {
			case queue <- prepared:
				go func() { prepared <- p.prepareAll(batch) }()
				return nil
			case <-ctx.Done():
				return ctx.Err()
			}
		})
	})
	var err error
	for prepared := range queue {
		if batch := <-prepared; err == nil {
			if err = ctx.Err(); err == nil {
				err = visit(batch)
			}
		}
		if err != nil {
			cancel()
		}
	}
	if unread := group.Wait(); err == nil {
		return unread
	}
	return err
}

// split gives send the wanted lines in batches. Those before an error are sent too.
func split(source Source, size int, wanted func(number int) bool, send func([]line) error) error {
	var batch []line
	var length int
	err := source(func(number int, text []byte) error {
		if !wanted(number) {
			return nil
		}
		batch, length = append(batch, line{number: number, text: bytes.Clone(text)}), length+len(text)
		if len(batch) < size && length < maxBatchBytes {
			return nil
		}
		full := batch
		batch, length = nil, 0
		return send(full)
	})
	if len(batch) > 0 {
		return errors.Join(err, send(batch))
	}
	return err
}

func (p preparer) prepareAll(batch []line) []line {
	for i := range batch {
		l := &batch[i]
		if l.Record, l.err = decode(l.text); l.err == nil {
			l.err = p.prepare(l.Record)
		}
	}
	return batch
}
