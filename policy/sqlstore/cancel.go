package sqlstore

// When a statement's context ends, pgx closes the connection, and SQLite, if the
// statement writes, rolls back the whole transaction. Neither may happen to a caller's
// transaction, so the sessions here keep the context from the driver, and have their
// own ways to stop waiting.

import (
	"context"
	"fmt"
	"time"
)

// withGrace returns a context that outlasts ctx by as long as a server that is
// still there could need to answer.
func withGrace(ctx context.Context) (_ context.Context, release func()) {
	const grace = 5 * time.Second
	if ctx.Done() == nil {
		return ctx, func() {}
	}
	longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
	released := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		defer cancel()
		select {
		case <-released:
		case <-time.After(grace):
		}
	})
	return longer, func() {
		stop()
		close(released)
	}
}

// A cancellable session asks PostgreSQL to cancel a statement whose context ends.
// That aborts the transaction only as far back as its last savepoint.
type cancellable struct {
	tx     plainSession
	cancel func(context.Context) error
}

func (c cancellable) exec(ctx context.Context, statement string, args ...any) error {
	return c.watch(ctx, func(ctx context.Context) error { return c.tx.exec(ctx, statement, args...) })
}

func (c cancellable) query(ctx context.Context, query string, args, targets []any, each func() error) error {
	return c.watch(ctx, func(ctx context.Context) error { return c.tx.query(ctx, query, args, targets, each) })
}

func (c cancellable) watch(ctx context.Context, run func(context.Context) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	longer, release := withGrace(ctx)
	defer release()
	finished, quiet := make(chan struct{}), make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		defer close(quiet)
		for { // a request that fails, or overtakes the statement, does nothing
			_ = c.cancel(longer)
			select {
			case <-finished:
				return
			case <-time.After(50 * time.Millisecond):
			}
		}
	})
	defer func() {
		if close(finished); !stop() {
			<-quiet // or a request on its way could hit the next statement
		}
	}()
	err := run(longer)
	if sqlState(err) == queryCanceled && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// An uninterrupted session lets each SQLite statement that has begun run to its end.
type uninterrupted struct{ tx plainSession }

func (u uninterrupted) exec(ctx context.Context, statement string, args ...any) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if statement == takeWriteLock && ctx.Done() != nil {
		return u.awaitWriteLock(ctx)
	}
	return u.tx.exec(context.WithoutCancel(ctx), statement, args...)
}

func (u uninterrupted) query(ctx context.Context, query string, args, targets []any, each func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return u.tx.query(context.WithoutCancel(ctx), query, args, targets, each)
}

// awaitWriteLock spends the connection's busy_timeout in slices, and looks at ctx
// between them.
func (u uninterrupted) awaitWriteLock(ctx context.Context) (err error) {
	const slice = 25 * time.Millisecond
	steady := context.WithoutCancel(ctx)
	setTimeout := func(d time.Duration) error {
		return u.tx.exec(steady, fmt.Sprint("PRAGMA busy_timeout = ", d.Milliseconds()))
	}
	var millis int64
	if err := u.tx.db.QueryRowContext(steady, "PRAGMA busy_timeout").Scan(&millis); err != nil {
		return err
	}
	timeout := time.Duration(millis) * time.Millisecond
	if err := setTimeout(min(slice, timeout)); err != nil {
		return err
	}
	defer func() {
		if resetErr := setTimeout(timeout); resetErr != nil {
			err = resetErr
		}
	}()
	for deadline := time.Now().Add(timeout); ctx.Err() == nil; {
		start := time.Now()
		err := u.tx.exec(steady, takeWriteLock)
		hopeless := time.Since(start) < slice/2 // SQLite does not wait if the transaction has read
		if !Retryable(err) || hopeless || time.Now().After(deadline) {
			return err
		}
	}
	return ctx.Err()
}
