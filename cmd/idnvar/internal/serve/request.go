package serve

// Requests are read strictly. A member that is misspelt or comes twice could hide the
// registered names, and mending bad UTF-8 could make two holders one.

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"reflect"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

const (
	maxNames        = 1000
	maxLanguages    = 16
	longestLanguage = 255
	maxRecords      = policy.MaxSharing + 1
)

var strictly = json.JoinOptions(json.RejectUnknownMembers(true), json.WithUnmarshalers(json.JoinUnmarshalers(
	atMost[string](maxNames), atMost[variant](maxNames), atMost[change](maxNames),
	atMost[policy.Language](maxLanguages), atMost[record](maxRecords),
	filled[variants.KeyerID](), filled[policy.Digest](),
)))

type tooManyError struct{ limit int64 }

func (e tooManyError) Error() string {
	return fmt.Sprintf("has more items than the limit of %d", e.limit)
}

// atMost bounds each array of T as it is read: three bytes of JSON can take 200 of memory.
func atMost[T any](limit int64) *json.Unmarshalers {
	return json.UnmarshalFromFunc(func(d *jsontext.Decoder, _ *T) error {
		if kind, read := d.StackIndex(d.StackDepth()); kind == '[' && read >= limit {
			return tooManyError{limit}
		}
		return errors.ErrUnsupported // so it is read in the usual way
	})
}

var errBlank = errors.New("is empty: send it as the server gave it")

// filled refuses "" and null for a T. They come from a caller who meant to be told of changed
// tables but found nothing stored, so they must not pass for a member that was left out.
func filled[T ~string]() *json.Unmarshalers {
	return json.UnmarshalFunc(func(value []byte, into *T) error {
		var text string
		if err := json.Unmarshal(value, &text); err != nil {
			return err
		}
		if *into = T(text); text == "" {
			return errBlank
		}
		return nil
	})
}

func decode[T any](body []byte, into *T) error {
	body = bytes.TrimPrefix(body, []byte("\uFEFF")) // RFC 8259, section 8.1
	err := json.Unmarshal(body, into, strictly)
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return gate.Errorf(http.StatusBadRequest, gate.CodeBadRequest, "the body is not JSON in UTF-8: at byte %d%s: %.200v", e.ByteOffset, within(e.JSONPointer), e.Err)
	}
	e, ok := errors.AsType[*json.SemanticError](err)
	if !ok {
		return err
	}
	place, code := cmp.Or(string(e.JSONPointer), "the body"), gate.CodeBadRequest
	if strings.HasPrefix(place, "/registered/") {
		code = codeBadRecord
	}
	switch tooMany, isTooMany := errors.AsType[tooManyError](err); {
	case isTooMany:
		return gate.Errorf(http.StatusRequestEntityTooLarge, gate.CodeTooLarge, "%.100s %v", e.JSONPointer.Parent(), tooMany)
	case errors.Is(err, errBlank):
		return gate.Errorf(http.StatusBadRequest, code, "%.100s %v", place, errBlank)
	case errors.Is(err, json.ErrUnknownName):
		return gate.Errorf(http.StatusBadRequest, code, "there is no member %.100q; /openapi.json lists them", place)
	}
	return gate.Errorf(http.StatusBadRequest, code, "%.100s must be %s", place, kindOf(e.GoType))
}

func within(place jsontext.Pointer) string {
	if place == "" {
		return ""
	}
	return fmt.Sprintf(", in %.100q", string(place))
}

func kindOf(t reflect.Type) string {
	switch t.Kind() {
	case reflect.String:
		return "a string"
	case reflect.Slice:
		return "an array"
	case reflect.Struct:
		return "an object"
	case reflect.Int, reflect.Uint32:
		return "a whole number"
	}
	return "a number"
}

func missing(member string) error {
	return gate.Errorf(http.StatusBadRequest, gate.CodeBadRequest, "the member %q is missing", member)
}
