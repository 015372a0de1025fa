package gate

import (
	"context"
	"errors"
	"fmt"
	"net/http"
)

// ProblemType is the media type of a [Problem].
const ProblemType = "application/problem+json"

// A Code is the stable name of a problem.
type Code string

// The problems that any route can have.
const (
	CodeBadRequest    Code = "bad-request"
	CodeForeignHost   Code = "foreign-host"
	CodeForeignOrigin Code = "foreign-origin"
	CodeNotFound      Code = "not-found"
	CodeMethod        Code = "method-not-allowed"
	CodeTooLarge      Code = "too-large"
	CodeTimeout       Code = "timeout"
	CodeBusy          Code = "busy"
	CodeInternal      Code = "internal"
)

// A Problem is an error as RFC 9457 gives it to a client.
type Problem struct { //nolint:errname // the RFC's word
	Type   string `json:"type"`
	Title  string `json:"title"`
	Status int    `json:"status"`
	Detail string `json:"detail" jsonschema:"The cause and its place, for people"`
	Code   Code   `json:"code" jsonschema:"The stable name of the cause"`
}

func (p *Problem) Error() string { return p.Detail }

// Errorf returns a problem.
func Errorf(status int, code Code, format string, args ...any) *Problem {
	return &Problem{Type: "about:blank", Title: http.StatusText(status), Status: status, Detail: fmt.Sprintf(format, args...), Code: code}
}

// problemOf keeps the text of any other error for the log, since it may name a file.
func problemOf(err error) *Problem {
	if p, ok := errors.AsType[*Problem](err); ok {
		return p
	}
	if errors.Is(err, context.Canceled) {
		return Errorf(http.StatusRequestTimeout, CodeTimeout, "the client closed its connection before the answer")
	}
	return Errorf(http.StatusInternalServerError, CodeInternal, "the server failed; its log says why")
}
