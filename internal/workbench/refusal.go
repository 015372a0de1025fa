package workbench

import (
	"errors"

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
}

// RefusalOf gives the innermost cause, which is the most telling, or nil for no error.
func RefusalOf(err error) *Refusal {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*charprep.Error](err); ok {
		return &Refusal{Code(e.Code), e.Error(), e.Position, e.Rune}
	}
	if e, ok := errors.AsType[*variants.Error](err); ok {
		return &Refusal{Code(e.Code), e.Error(), e.Position, e.Rune}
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
