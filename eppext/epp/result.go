package epp

import "fmt"

// A Code is a result code.
type Code int

// The result codes of RFC 5730, section 3.
const (
	Success                  Code = 1000
	ActionPending            Code = 1001
	NoMessages               Code = 1300
	AckToDequeue             Code = 1301
	EndingSession            Code = 1500
	UnknownCommand           Code = 2000
	SyntaxError              Code = 2001
	UseError                 Code = 2002
	ParameterMissing         Code = 2003
	ValueRangeError          Code = 2004
	ValueSyntaxError         Code = 2005
	UnimplementedVersion     Code = 2100
	UnimplementedCommand     Code = 2101
	UnimplementedOption      Code = 2102
	UnimplementedExtension   Code = 2103
	BillingFailure           Code = 2104
	NotEligibleForRenewal    Code = 2105
	NotEligibleForTransfer   Code = 2106
	AuthenticationError      Code = 2200
	AuthorizationError       Code = 2201
	InvalidAuthInfo          Code = 2202
	ObjectPendingTransfer    Code = 2300
	ObjectNotPendingTransfer Code = 2301
	ObjectExists             Code = 2302
	ObjectDoesNotExist       Code = 2303
	StatusProhibits          Code = 2304
	AssociationProhibits     Code = 2305
	ValuePolicyError         Code = 2306
	UnimplementedObject      Code = 2307
	DataPolicyViolation      Code = 2308
	CommandFailed            Code = 2400
	FailedClosing            Code = 2500
	AuthenticationClosing    Code = 2501
	SessionLimitClosing      Code = 2502
)

var messages = map[Code]string{
	Success:                  "Command completed successfully",
	ActionPending:            "Command completed successfully; action pending",
	NoMessages:               "Command completed successfully; no messages",
	AckToDequeue:             "Command completed successfully; ack to dequeue",
	EndingSession:            "Command completed successfully; ending session",
	UnknownCommand:           "Unknown command",
	SyntaxError:              "Command syntax error",
	UseError:                 "Command use error",
	ParameterMissing:         "Required parameter missing",
	ValueRangeError:          "Parameter value range error",
	ValueSyntaxError:         "Parameter value syntax error",
	UnimplementedVersion:     "Unimplemented protocol version",
	UnimplementedCommand:     "Unimplemented command",
	UnimplementedOption:      "Unimplemented option",
	UnimplementedExtension:   "Unimplemented extension",
	BillingFailure:           "Billing failure",
	NotEligibleForRenewal:    "Object is not eligible for renewal",
	NotEligibleForTransfer:   "Object is not eligible for transfer",
	AuthenticationError:      "Authentication error",
	AuthorizationError:       "Authorization error",
	InvalidAuthInfo:          "Invalid authorization information",
	ObjectPendingTransfer:    "Object pending transfer",
	ObjectNotPendingTransfer: "Object not pending transfer",
	ObjectExists:             "Object exists",
	ObjectDoesNotExist:       "Object does not exist",
	StatusProhibits:          "Object status prohibits operation",
	AssociationProhibits:     "Object association prohibits operation",
	ValuePolicyError:         "Parameter value policy error",
	UnimplementedObject:      "Unimplemented object service",
	DataPolicyViolation:      "Data management policy violation",
	CommandFailed:            "Command failed",
	FailedClosing:            "Command failed; server closing connection",
	AuthenticationClosing:    "Authentication error; server closing connection",
	SessionLimitClosing:      "Session limit exceeded; server closing connection",
}

// Message returns the English text that RFC 5730 gives the code.
func (c Code) Message() string { return messages[c] }

// Closes reports whether the server ends the connection after sending the code.
func (c Code) Closes() bool { return c/100%10 == 5 }

// An Error is a refusal that the client is meant to see.
type Error struct {
	Code   Code
	Value  *Element // the offending element, if there is one
	Reason string   // the cause, in English
}

// Errorf returns an [*Error] whose reason is formatted as by [fmt.Sprintf].
func Errorf(code Code, value *Element, format string, args ...any) error {
	return &Error{Code: code, Value: value, Reason: fmt.Sprintf(format, args...)}
}

// Error returns the result code and the reason.
func (e *Error) Error() string {
	return fmt.Sprintf("%d %s: %s", e.Code, e.Code.Message(), e.Reason)
}

// maxQuoted bounds each piece of text in an extValue, since the client chose it.
const maxQuoted = 1000

// extValue quotes the offending element without its children, and never a password.
func (e *Error) extValue() *Element {
	if e == nil || e.Reason == "" {
		return nil
	}
	value := EPP.Element("undef") // the schema demands some element
	if v := e.Value; v != nil {
		value = &Element{Space: v.Space, Local: v.Local, Attrs: v.Attrs}
		if v.Local != "pw" && v.Local != "newPW" {
			value.Text = clip(v.Token(), maxQuoted)
		}
	}
	return EPP.Element("extValue", EPP.Element("value", value), EPP.Text("reason", clip(collapse(e.Reason), maxQuoted)))
}
