package gate

// Two things are scarce: turns at work, and memory for bodies. A request has a turn only
// while it computes, so a client that sends or reads slowly keeps nobody from working.

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"
)

const (
	// Room is the most bytes that large bodies, in and out, may hold together.
	Room = 64 << 20
	// small is the size up to which a body needs no room: the limit on connections bounds those.
	small = 32 << 10

	longTurns  = 2
	maxWaiting = 256
)

// A Lane is a kind of work. Each has its own turns, so that long work never holds up quick work.
type Lane int

// The lanes.
const (
	Quick Lane = iota // one at a time for each processor, and at least 4
	Long              // 2 at a time
	Free              // no work to speak of, so it never waits
)

type capacity struct {
	turns   [Free]*semaphore.Weighted
	room    *semaphore.Weighted
	waiting atomic.Int32
}

func newCapacity() *capacity {
	c := &capacity{room: semaphore.NewWeighted(Room)}
	c.turns[Quick] = semaphore.NewWeighted(int64(max(4, runtime.GOMAXPROCS(0))))
	c.turns[Long] = semaphore.NewWeighted(longTurns)
	return c
}

func (c *capacity) acquire(ctx context.Context, from *semaphore.Weighted, n int64) error {
	if from.TryAcquire(n) {
		return nil
	}
	defer c.waiting.Add(-1)
	if c.waiting.Add(1) > maxWaiting {
		return Errorf(http.StatusServiceUnavailable, CodeBusy, "%d requests are waiting already; try again", maxWaiting)
	}
	err := from.Acquire(ctx, n)
	if errors.Is(err, context.DeadlineExceeded) {
		return Errorf(http.StatusServiceUnavailable, CodeBusy, "the server was busy for all of the request's time; try again")
	}
	return err
}

// A ticket is what one request holds.
type ticket struct {
	*capacity
	turn *semaphore.Weighted
	held int64 // of the room

	since   time.Time // that it has had the turn
	partial int64     // of held, for an answer that is not finished
}

type ticketKey struct{}

// stint is how long a request works before it lets others have a turn.
const stint = 10 * time.Millisecond

// Pause is for a handler to call between the items of a request, with the size of its answer
// so far. It lets those that wait have a turn, so that a thousand hard names do not hold up
// another client's one. It fails if the request has ended.
func Pause(ctx context.Context, size int) error {
	t, _ := ctx.Value(ticketKey{}).(*ticket)
	if t == nil || t.turn == nil || t.waiting.Load() == 0 || time.Since(t.since) < stint {
		return ctx.Err()
	}
	if more := int64(size) - t.partial; more > small { // only a turn or room bounds an answer
		if !t.room.TryAcquire(more) {
			return ctx.Err()
		}
		t.held, t.partial = t.held+more, int64(size)
	}
	lane := t.turn
	t.endTurn()
	t.waiting.Add(1)
	defer t.waiting.Add(-1)
	if err := lane.Acquire(ctx, 1); err != nil {
		return err
	}
	t.turn, t.since = lane, time.Now()
	return nil
}

func (t *ticket) read(ctx context.Context, w http.ResponseWriter, r *http.Request, limit int64) ([]byte, error) {
	body, err := t.readAll(ctx, http.MaxBytesReader(w, r.Body, limit), r.ContentLength, limit)
	switch {
	case err == nil, errors.As(err, new(*Problem)), errors.Is(err, context.Canceled):
		return body, err
	case errors.As(err, new(*http.MaxBytesError)):
		return nil, Errorf(http.StatusRequestEntityTooLarge, CodeTooLarge, "the body is larger than the limit of %d bytes", limit)
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, Errorf(http.StatusRequestTimeout, CodeTimeout, "the body did not arrive in time")
	}
	return nil, Errorf(http.StatusBadRequest, CodeBadRequest, "the body cannot be read: %v", err)
}

// readAll takes a negative length for one that is not known.
func (t *ticket) readAll(ctx context.Context, from io.Reader, length, limit int64) ([]byte, error) {
	if length > limit {
		return nil, &http.MaxBytesError{Limit: limit}
	}
	if length >= 0 {
		if err := t.reserve(ctx, length); err != nil {
			return nil, err
		}
		body := make([]byte, length)
		_, err := io.ReadFull(from, body)
		return body, err
	}
	head, err := io.ReadAll(io.LimitReader(from, small))
	if err != nil || len(head) < small {
		return head, err
	}
	if err := t.reserve(ctx, limit); err != nil {
		return nil, err
	}
	return io.ReadAll(io.MultiReader(bytes.NewReader(head), from))
}

func (t *ticket) reserve(ctx context.Context, size int64) (err error) {
	if size > small {
		if err = t.acquire(ctx, t.room, size); err == nil {
			t.held = size
		}
	}
	return err
}

func (t *ticket) enter(ctx context.Context, lane Lane) (err error) {
	if lane != Free {
		if err = t.acquire(ctx, t.turns[lane], 1); err == nil {
			t.turn, t.since = t.turns[lane], time.Now()
		}
	}
	return err
}

// trade gives up the turn for room to hold an answer. With no room it keeps the turn,
// which bounds the answers just as well.
func (t *ticket) trade(size int64) {
	if size > small {
		if !t.room.TryAcquire(size) {
			return
		}
		t.held += size
	}
	t.endTurn()
}

func (t *ticket) endTurn() {
	if t.turn != nil {
		t.turn.Release(1)
		t.turn = nil
	}
}

func (t *ticket) leave() {
	if t.endTurn(); t.held > 0 {
		t.room.Release(t.held)
		t.held = 0
	}
}
