package gate

import (
	"cmp"
	"encoding/json"
	"net/http"
	"strconv"
)

// A Response is the [http.ResponseWriter] of a [Handler].
type Response struct {
	http.ResponseWriter
	status int // 0 until the answer has begun
	ticket ticket
}

// WriteHeader implements [http.ResponseWriter].
func (w *Response) WriteHeader(status int) {
	w.status = status
	w.ResponseWriter.WriteHeader(status)
}

func (w *Response) Write(b []byte) (int, error) {
	w.status = cmp.Or(w.status, http.StatusOK)
	return w.ResponseWriter.Write(b)
}

// Unwrap lets [http.ResponseController] flush a stream.
func (w *Response) Unwrap() http.ResponseWriter { return w.ResponseWriter }

// Send writes a whole answer, as a handler's last act: others may work while it leaves.
func (w *Response) Send(contentType string, body []byte) error {
	w.ticket.trade(int64(cap(body)))
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	_, err := w.Write(body)
	return err
}

// JSON is [Response.Send] for a value under encoding/json.
func (w *Response) JSON(value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return w.Send("application/json", append(body, '\n'))
}

func (w *Response) problem(p *Problem) {
	if p.Code == CodeBusy {
		w.Header().Set("Retry-After", "1")
	}
	w.Header().Set("Content-Type", ProblemType)
	w.WriteHeader(p.Status)
	_ = json.NewEncoder(w).Encode(p) // the client has gone, and the log has the problem
}
