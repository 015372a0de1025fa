package policy

import (
	"errors"
	"fmt"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy/internal/inforce"
)

// A Code is the stable reason for a refusal.
type Code string

// Refusals of the name itself, which need no registered names.
const (
	CodeOutsideZone      Code = "outside-zone"      // not directly under the zone
	CodeInvalid          Code = "invalid"           // the zone's profile or a table refuses it
	CodeBlocked          Code = "blocked"           // a table gives it the disposition blocked
	CodeUnknownLanguage  Code = "unknown-language"  // the zone has no table for the language
	CodeLanguageRequired Code = "language-required" // an IDN came with no language
	CodeASCII            Code = "ascii-refused"     // the zone takes IDNs only
	CodeTooShort         Code = "too-short"
	CodeTooLong          Code = "too-long"
	CodeWithheld         Code = "withheld" // it is, or is related to, a withheld name
)

// Refusals that depend on what is registered.
const (
	CodeTaken                  Code = "taken"           // that very name is provisioned
	CodeRelated                Code = "related"         // related to a name that rules it out
	CodeNotAllocatable         Code = "not-allocatable" // the holder's own domain does not offer it
	CodeNotVariant             Code = "not-variant"     // no variant of the primary
	CodeRecommendedUnavailable Code = "recommended-unavailable"
	CodeTooManyVariants        Code = "too-many-variants"
	CodeTooManyActive          Code = "too-many-active"
	CodeNotFound               Code = "not-found"        // not provisioned, or not in this bundle
	CodeNotPrimary             Code = "not-primary"      // a variant where a primary is needed
	CodeIsPrimary              Code = "is-primary"       // a primary where a variant is needed
	CodeNoHolder               Code = "no-holder"        // no registrar, or an identifier that is not text
	CodeNeedsRegistrant        Code = "needs-registrant" // without one, it would seem to belong with a stranger's domain
	CodeNoMark                 Code = "no-mark"          // it must be kept apart from another domain, and the store cannot do that
	CodeHoldersDiffer          Code = "holders-differ"   // so the domains cannot be joined
	CodeNotRelated             Code = "not-related"      // likewise
	CodeNotAgreed              Code = "not-agreed"       // a transfer would take a domain that it was not requested for
)

// Refusals for want of an answer. The name may be free, but that could not be shown.
const (
	CodeCrowded    Code = "crowded"     // too many registered names share its key, or too many of them are the applicant's
	CodeBadRecord  Code = "bad-record"  // one of the registered records cannot be judged, or is missing
	CodeTooComplex Code = "too-complex" // a table needs too many states for it
)

// An Error is a refusal. It never says who holds a name, so it can be shown to
// the applicant. Its methods take nil, the Refusal of a name that is available.
type Error struct {
	Code      Code
	Name      charprep.Name // the name refused
	Conflict  charprep.Name // the name that stands in its way, or zero
	Accepting []Language    // with CodeInvalid, the zone's tables that do accept it
	Err       error         // the cause, such as a *variants.Error, or nil

	reason string
	own    bool // Conflict belongs to the applicant
}

// Error returns the name and the reason.
func (e *Error) Error() string {
	if e == nil {
		return "<nil>"
	}
	if e.Name.IsZero() {
		return e.Reason()
	}
	return e.Name.Unicode() + ": " + e.Reason()
}

// Reason returns why the name is refused, in words that an applicant can act on.
func (e *Error) Reason() string {
	switch {
	case e == nil:
		return ""
	case e.reason != "":
		return e.reason
	case e.Err != nil:
		return e.Err.Error()
	}
	return string(e.Code)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error {
	if e == nil {
		return nil
	}
	return e.Err
}

// CodeOf returns the code of the refusal in err, or "" if err is no refusal.
func CodeOf(err error) Code {
	if e, ok := errors.AsType[*Error](err); ok && e != nil {
		return e.Code
	}
	return ""
}

// ErrReindex means that the store's keys do not suit the zone's tables, or that other
// tables have replaced them, so no answer could be trusted. Load the zone that is in
// force, or see [Ledger.Reindex].
var ErrReindex = inforce.ErrReindex

func refuse(code Code, name charprep.Name, format string, args ...any) *Error {
	return &Error{Code: code, Name: name, reason: fmt.Sprintf(format, args...)}
}

// conflict refuses name because of other, which format shows with one %s.
func conflict(code Code, name, other charprep.Name, format string) *Error {
	return &Error{Code: code, Name: name, Conflict: other, reason: fmt.Sprintf(format, other.Unicode())}
}

func tooComplex(name charprep.Name, cause error) *Error {
	return &Error{Code: CodeTooComplex, Name: name, Err: cause}
}

// orNil keeps a nil *Error from becoming an error that is not nil.
func (e *Error) orNil() error {
	if e == nil {
		return nil
	}
	return e
}
