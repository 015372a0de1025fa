package webui

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	listfile "github.com/idnvar/idnvar/internal/namelist"
)

// A meter is how far long work has come. It stays at zero where the work cannot tell.
type meter struct {
	names, read atomic.Int64
	size        int64 // of what there is to read
}

// A progress is a line of a stream other than the last.
type progress struct {
	Names int64 `json:"names"`
	Read  int64 `json:"read"`
	Size  int64 `json:"size"`
}

// An outcome is the last line.
type outcome[T any] struct {
	Result *T     `json:"result,omitempty"`
	Error  string `json:"error,omitempty"`
	// Code is the choice that would settle the error, if any, and Among what there is to choose from.
	Code  listfile.Choice `json:"code,omitempty"`
	Among []string        `json:"among,omitempty"`
}

// stream answers with lines of JSON while work goes on. The browser stops it by closing the connection.
func stream[T any](w *gate.Response, m *meter, work func() (*T, error)) error {
	w.Header().Set("Content-Type", "application/x-ndjson")
	lines := json.NewEncoder(w)
	done := make(chan struct{})
	var reporter sync.WaitGroup
	reporter.Go(func() {
		for tick := time.Tick(200 * time.Millisecond); ; {
			if lines.Encode(progress{m.names.Load(), m.read.Load(), m.size}) != nil || http.NewResponseController(w).Flush() != nil {
				return // the work learns of it from its context
			}
			select {
			case <-tick:
			case <-done:
				return
			}
		}
	})
	result, err := func() (*T, error) {
		defer reporter.Wait()
		defer close(done)
		return work()
	}()
	switch {
	case errors.Is(err, context.Canceled):
		return err
	case errors.Is(err, context.DeadlineExceeded):
		return lines.Encode(outcome[T]{Error: fmt.Sprintf("it took longer than the page's limit of %v minutes; the command line has none", longTime.Minutes())})
	case err != nil:
		if open, ok := errors.AsType[*listfile.ChoiceError](err); ok {
			return lines.Encode(outcome[T]{Error: err.Error(), Code: open.Choice, Among: open.Among})
		}
		return lines.Encode(outcome[T]{Error: err.Error()})
	}
	return lines.Encode(outcome[T]{Result: result})
}
