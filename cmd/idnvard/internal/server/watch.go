package server

// A session notices that its client has hung up only by reading. To read beside every
// command would cost a quick one half as much again, and so would a timer of its own. So one
// timer serves many commands, and the reading begins once one of them has taken a while.

import (
	"errors"
	"os"
	"sync"
	"time"
)

const patience = 250 * time.Millisecond

// A watch abandons a session's work if its client goes during a command.
type watch struct {
	mu      sync.Mutex
	armed   bool
	began   time.Time     // zero between commands
	reading chan struct{} // closed when the read has ended; nil if none has begun
}

func (c *session) beginWatch(now time.Time) {
	w := &c.watch
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.began = now; !w.armed {
		w.armed = true
		time.AfterFunc(patience, c.look)
	}
}

// endWatch returns once the connection is the session's own to read again.
func (c *session) endWatch() {
	w := &c.watch
	w.mu.Lock()
	reading := w.reading
	w.began, w.reading = time.Time{}, nil
	w.mu.Unlock()
	if reading != nil {
		_ = c.raw.SetReadDeadline(time.Now()) // it fails only on a closed connection, where the read ends too
		<-reading
	}
}

func (c *session) look() {
	reading := c.due()
	if reading == nil {
		return
	}
	defer close(reading)
	if _, err := c.in.Peek(1); err != nil && !errors.Is(err, os.ErrDeadlineExceeded) {
		c.abandon()
	}
}

// due returns nil unless a command has now taken long enough.
func (c *session) due() (reading chan struct{}) {
	w := &c.watch
	w.mu.Lock()
	defer w.mu.Unlock()
	switch left := patience - time.Since(w.began); {
	case w.began.IsZero():
		w.armed = false
	case left > 0:
		time.AfterFunc(left, c.look)
	default:
		w.armed, w.reading = false, make(chan struct{})
	}
	return w.reading
}
