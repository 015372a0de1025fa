package serve

import (
	"cmp"
	"fmt"
	"path"
	"reflect"
	"slices"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// A document is as much of OpenAPI 3.1 as the API needs.
type document struct {
	OpenAPI string `json:"openapi"`
	Info    struct {
		Title       string `json:"title"`
		Version     string `json:"version"`
		Description string `json:"description"`
	} `json:"info"`
	Paths      map[string]map[string]operationObject `json:"paths"`
	Components struct {
		Schemas map[string]*jsonschema.Schema `json:"schemas"`
	} `json:"components"`
}

type operationObject struct {
	ID          string          `json:"operationId"`
	Summary     string          `json:"summary"`
	RequestBody *body           `json:"requestBody,omitempty"`
	Responses   map[string]body `json:"responses"`
}

type body struct {
	Description string               `json:"description,omitempty"`
	Required    bool                 `json:"required,omitempty"`
	Content     map[string]mediaType `json:"content"`
}

type mediaType struct {
	Schema *jsonschema.Schema `json:"schema"`
}

// components are the types that have a name in the document. Each comes after those that it
// has as members, and before those that it embeds.
var components = []struct {
	name string
	of   reflect.Type
}{
	{"Problem", reflect.TypeFor[gate.Problem]()},
	{"Name", reflect.TypeFor[workbench.Name]()},
	{"Refusal", reflect.TypeFor[refusal]()},
	{"Error", reflect.TypeFor[workbench.Refusal]()},
	{"Normalized", reflect.TypeFor[normalized]()},
	{"Listing", reflect.TypeFor[listing]()},
	{"Verdict", reflect.TypeFor[verdict]()},
	{"Holder", reflect.TypeFor[party]()},
	{"Record", reflect.TypeFor[record]()},
	{"Offer", reflect.TypeFor[offer]()},
	{"Edit", reflect.TypeFor[edit]()},
}

const about = "Validates internationalized domain names, and decides who may have them. A refused name is a result, with " +
	"status 200. Answers may gain members. The server has no accounts, and belongs behind a registry's own gateway."

func describe(operations []operation) (*document, error) {
	d := &document{OpenAPI: "3.1.0", Paths: map[string]map[string]operationObject{}}
	d.Info.Title, d.Info.Version, d.Info.Description = "idnvar", "1", about
	d.Components.Schemas = map[string]*jsonschema.Schema{}
	s := schemas{known: map[reflect.Type]*jsonschema.Schema{
		reflect.TypeFor[profileName]():      {Type: "string", Enum: []any{"uts46", "idna2008", "nameprep"}},
		reflect.TypeFor[policy.Op]():        {Type: "string", Enum: enum(ops)},
		reflect.TypeFor[charprep.Name]():    {Type: "string", Description: "In ASCII form"},
		reflect.TypeFor[variants.KeyerID](): {Type: "string", MinLength: new(1)},
		reflect.TypeFor[policy.Digest]():    {Type: "string", MinLength: new(1)},
		reflect.TypeFor[count]():            {Type: "string", Pattern: "^[0-9]+$"},
		reflect.TypeFor[listLimit]():        {Type: "integer", Minimum: new(0.0), Maximum: new(float64(maxLimit)), Default: fmt.Append(nil, defaultLimit)},
	}}
	for _, c := range components {
		d.Components.Schemas[c.name] = s.of(c.of)
		s.known[c.of] = &jsonschema.Schema{Ref: "#/components/schemas/" + c.name}
	}
	for _, name := range []string{"Holder", "Record"} { // which come in requests too
		closeObjects(d.Components.Schemas[name])
	}
	problem := body{Description: "A problem, as in RFC 9457", Content: map[string]mediaType{gate.ProblemType: {s.of(reflect.TypeFor[gate.Problem]())}}}
	for _, op := range operations {
		answer := body{Description: "The answer", Content: map[string]mediaType{jsonType: {s.of(op.out)}}}
		o := operationObject{ID: path.Base(op.Path), Summary: op.summary, Responses: map[string]body{"200": answer, "default": problem}}
		if op.in != nil {
			o.RequestBody = &body{Required: true, Content: map[string]mediaType{jsonType: {s.ofRequest(op.in)}}}
		}
		d.Paths[op.Path] = map[string]operationObject{strings.ToLower(op.Method): o}
	}
	return d, s.err
}

// schemas infers those of Go types, and keeps its first error.
type schemas struct {
	known map[reflect.Type]*jsonschema.Schema
	err   error
}

func (s *schemas) of(t reflect.Type) *jsonschema.Schema {
	schema, err := jsonschema.ForType(t, &jsonschema.ForOptions{TypeSchemas: s.known})
	if s.err = cmp.Or(s.err, err); err != nil {
		return &jsonschema.Schema{}
	}
	tidy(schema)
	return schema
}

// ofRequest adds what [decode] demands.
func (s *schemas) ofRequest(t reflect.Type) *jsonschema.Schema {
	schema := s.of(t)
	closeObjects(schema)
	for name, most := range map[string]int{"names": maxNames, "variants": maxNames, "changes": maxNames, "agreed": maxNames, "languages": maxLanguages, "registered": maxRecords} {
		if member := schema.Properties[name]; member != nil {
			member.MaxItems = &most
		}
	}
	return schema
}

// closeObjects allows no further members, at any depth.
func closeObjects(s *jsonschema.Schema) {
	if s == nil {
		return
	}
	if s.Properties != nil {
		s.AdditionalProperties = &jsonschema.Schema{Not: &jsonschema.Schema{}}
	}
	closeObjects(s.Items)
	for _, member := range s.Properties {
		closeObjects(member)
	}
}

func enum[T ~string](values []T) (all []any) {
	for _, v := range values {
		all = append(all, string(v))
	}
	return all
}

// tidy takes out the nulls that Go's pointers and slices bring, since in an answer only a
// boolean can be null. It leaves objects open to the members of later releases.
func tidy(s *jsonschema.Schema) {
	if s == nil || slices.Contains(s.Types, "boolean") {
		return
	}
	if len(s.Types) > 0 && s.Ref == "" {
		s.Type = s.Types[len(s.Types)-1]
	}
	if s.Types = nil; s.Properties != nil {
		s.AdditionalProperties = nil
	}
	tidy(s.Items)
	for _, member := range s.Properties {
		tidy(member)
	}
}
