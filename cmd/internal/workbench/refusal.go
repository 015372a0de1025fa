package workbench

import (
	"errors"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// A Code is the stable name of a cause. Most are those of charprep, variants and policy.
type Code string

const (
	codeNoTable     Code = "no-table"
	codeSearchLimit Code = "search-limit"
	codeOther       Code = "error"
)

var errNoTable = errors.New("no built-in table accepts it")

// A Refusal is an error as an answer gives it.
type Refusal struct {
	Code     Code   `json:"code"`
	Message  string `json:"message"`
	Position int    `json:"position,omitempty"` // 0 if no one character is at fault
	Char     rune   `json:"-"`
	Comment  string `json:"comment,omitempty"` // the table's own, on the rule that refused
	Sets     []Kind `json:"sets,omitempty"`    // whose listings a limit stopped

	Suggestion string `json:"suggestion,omitempty" jsonschema:"The name that was probably meant, which the same tables accept. It is never applied"`
	Put        []rune `json:"-"` // the characters of Suggestion that stand where look-alikes were typed
}

// RefusalOf gives the innermost cause, which is the most telling, or nil for no error.
func RefusalOf(err error) *Refusal {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[capitalIError](err); ok {
		r := RefusalOf(e.error)
		r.Message += capitalIAdvice
		return r
	}
	if e, ok := errors.AsType[*charprep.Error](err); ok {
		return &Refusal{Code: Code(e.Code), Message: e.Error(), Position: e.Position, Char: e.Rune}
	}
	if e, ok := errors.AsType[*variants.Error](err); ok {
		return &Refusal{Code: Code(e.Code), Message: e.Error(), Position: e.Position, Char: e.Rune, Comment: strings.Join(strings.Fields(e.Comment), " ")}
	}
	if e, ok := errors.AsType[*policy.Error](err); ok {
		return &Refusal{Code: Code(e.Code), Message: e.Reason()}
	}
	r := &Refusal{Code: codeOther, Message: err.Error()}
	switch {
	case errors.As(err, new(*textfile.Error)):
		r.Code = Code(charprep.CodeEncoding)
	case errors.Is(err, variants.ErrSearchLimit):
		r.Code = codeSearchLimit
	case errors.Is(err, variants.ErrTooComplex):
		r.Code = Code(variants.CodeTooComplex)
	case errors.Is(err, errNoTable):
		r.Code = codeNoTable
	}
	return r
}

// A capitalIError is the refusal of a dot that nobody typed: IDNA maps İ to i and U+0307.
type capitalIError struct{ error }

const capitalIAdvice = ". It comes from the İ: capital İ and I lower-case differently in Turkish, to i and ı, " +
	"and IDNA does not follow that. Type the name in lower case"

func (e capitalIError) Unwrap() error { return e.error }

// asTyped adds to a table's refusal what only the text as it was typed can tell.
func asTyped(text string, err error) error {
	if e, ok := errors.AsType[*variants.Error](err); ok && e.Rune == '\u0307' && (strings.Contains(text, "İ") || strings.Contains(text, "I\u0307")) {
		return capitalIError{err}
	}
	return err
}
