package eppext

import (
	"errors"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// An outcome is how EPP says a refusal: a result code for a command, and a
// reason of at most 32 characters for a check.
type outcome struct {
	code   epp.Code
	reason string
}

var (
	badName = outcome{epp.ValueSyntaxError, "Not a valid name"}
	refused = outcome{epp.ValuePolicyError, "Refused by the zone's policy"}
)

var outcomes = map[policy.Code]outcome{
	policy.CodeOutsideZone:            {epp.ValuePolicyError, "Not in a zone of this registry"},
	policy.CodeInvalid:                {epp.ValuePolicyError, "Not valid in the IDN table"},
	policy.CodeBlocked:                {epp.ValuePolicyError, "Blocked by the IDN table"},
	policy.CodeUnknownLanguage:        {epp.ValuePolicyError, "No table for this language"},
	policy.CodeLanguageRequired:       {epp.ParameterMissing, "A language is required"},
	policy.CodeASCII:                  {epp.ValuePolicyError, "ASCII names are not accepted"},
	policy.CodeTooShort:               {epp.ValuePolicyError, "Label too short"},
	policy.CodeTooLong:                {epp.ValuePolicyError, "Label too long"},
	policy.CodeWithheld:               {epp.ValuePolicyError, "Withheld from registration"},
	policy.CodeTaken:                  {epp.ObjectExists, "In use"},
	policy.CodeRelated:                {epp.ValuePolicyError, "Related to a registered name"},
	policy.CodeNotAllocatable:         {epp.ValuePolicyError, "Variant is not allocatable"},
	policy.CodeNotVariant:             {epp.ValuePolicyError, "Not a variant"},
	policy.CodeRecommendedUnavailable: {epp.ValuePolicyError, "Recommended variant unavailable"},
	policy.CodeTooManyVariants:        {epp.ValuePolicyError, "Too many variants"},
	policy.CodeTooManyActive:          {epp.ValuePolicyError, "Too many active variants"},
	policy.CodeNotFound:               {epp.ObjectDoesNotExist, "Not registered"},
	policy.CodeNotPrimary:             {epp.AssociationProhibits, "In use as a variant"},
	policy.CodeIsPrimary:              {epp.ValuePolicyError, "Is the primary"},
	policy.CodeNoHolder:               {epp.ParameterMissing, "No holder"},
	policy.CodeNeedsRegistrant:        {epp.AssociationProhibits, "A registrant is needed"},
	policy.CodeNotAgreed:              {epp.AssociationProhibits, "A related domain is left out"},
	policy.CodeNoMark:                 {epp.AssociationProhibits, "Holder has a related domain"},
	policy.CodeCrowded:                {epp.ValuePolicyError, "Too many similar names"},
	policy.CodeTooComplex:             {epp.ValuePolicyError, "Too complex to evaluate"},
}

// A nameError refuses a name before any zone has judged it.
type nameError struct {
	outcome
	cause string
}

func (e *nameError) Error() string { return e.cause }

// outcomeOf reports false for an error that is a failure, not a refusal.
func outcomeOf(err error) (outcome, bool) {
	if bad, ok := errors.AsType[*nameError](err); ok {
		return bad.outcome, true
	}
	code := policy.CodeOf(err)
	if known, ok := outcomes[code]; ok {
		return known, true
	}
	return refused, code != ""
}

// Refusal turns a refusal from [Zones] or package policy into an [*epp.Error]
// that quotes value. To [policy.ErrReindex] it joins a 2400 that tells the client
// why. It returns nil, and any other error, as it is.
func Refusal(err error, value *epp.Element) error {
	if o, ok := outcomeOf(err); ok {
		return &epp.Error{Code: o.code, Value: value, Reason: err.Error()}
	}
	if errors.Is(err, policy.ErrReindex) {
		return errors.Join(err, epp.Errorf(epp.CommandFailed, value, "the zone's tables have changed, and its operator must reindex it"))
	}
	return err
}

// reason says in a check why the policy refuses a name, or "" if it does not.
func reason(refusal *policy.Error) string {
	if refusal == nil {
		return ""
	}
	o, _ := outcomeOf(refusal)
	return o.reason
}
