package serve

// The operations that answer each of a list of names, as the commands of those names do.

import (
	"cmp"
	"context"
	"net/http"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/jsonout"
)

const (
	defaultLimit = 20
	maxLimit     = 10_000
	maxAnswer    = 16 << 20
)

type normalizeRequest struct {
	Names   []string    `json:"names"`
	Profile profileName `json:"profile,omitempty"`
}

type validateRequest struct {
	Names []string `json:"names"`
	scope
}

type listLimit int

type variantsRequest struct {
	validateRequest
	Limit *listLimit `json:"limit,omitempty" jsonschema:"The most names to list of each set. 0 is the maximum"`
}

// results are an answer for each name, in order. Results is only the form of what is encoded.
type results[T any] struct {
	Results []T `json:"results"`
	encoded []byte
}

func (r results[T]) bytes() []byte { return r.encoded }

// each calls answer to append the result for each name.
func each[T any](ctx context.Context, names []string, answer func(b []byte, text string) ([]byte, error)) (r results[T], err error) {
	if names == nil {
		return r, missing("names")
	}
	b := append(make([]byte, 0, 256*(len(names)+1)), `{"results":[`...)
	for i, text := range names {
		if b, err = answer(jsonout.Comma(b, i), namelist.Trim(text)); err != nil {
			return r, err
		}
		if err = overrun(ctx, b); err != nil {
			return r, err
		}
	}
	return results[T]{encoded: append(b, "]}\n"...)}, nil
}

func overrun(ctx context.Context, b []byte) error {
	if len(b) > maxAnswer {
		return gate.Errorf(http.StatusUnprocessableEntity, gate.CodeTooLarge, "the answer would be larger than the limit of %d bytes; send fewer names, or a lower limit", maxAnswer)
	}
	return gate.Pause(ctx, cap(b))
}

// roomy grows a long answer in few steps. Those of append would leave four times its size as garbage.
func roomy(b []byte) []byte {
	const spare = 16 << 10
	if len(b) < spare || len(b) > maxAnswer || cap(b)-len(b) > spare {
		return b
	}
	size := 4 * len(b)
	if size > maxAnswer/4 {
		size = maxAnswer + 2*spare
	}
	return append(make([]byte, 0, size), b...)
}

func normalize(ctx context.Context, _ *catalog, in *normalizeRequest) (results[normalized], error) {
	profile, err := in.Profile.parse()
	if err != nil {
		return results[normalized]{}, err
	}
	return each[normalized](ctx, in.Names, func(b []byte, text string) ([]byte, error) {
		n := workbench.Normalize(profile, text)
		return n.AppendJSON(b), nil
	})
}

func validate(ctx context.Context, c *catalog, in *validateRequest) (results[verdict], error) {
	f, err := in.in(c)
	if err != nil {
		return results[verdict]{}, err
	}
	return each[verdict](ctx, in.Names, func(b []byte, text string) ([]byte, error) {
		s, err := f.find(text)
		if err != nil {
			return nil, err
		}
		v := workbench.Verdict{Err: s.refusal}
		if s.refusal == nil {
			v = s.source.Judge(s.text)
		}
		v.Input = text
		return v.AppendJSON(b), nil
	})
}

func listVariants(ctx context.Context, c *catalog, in *variantsRequest) (none results[listing], _ error) {
	limit := defaultLimit
	if in.Limit != nil {
		limit = cmp.Or(int(*in.Limit), maxLimit)
	}
	switch {
	case limit < 0 || limit > maxLimit:
		return none, gate.Errorf(http.StatusUnprocessableEntity, gate.CodeBadRequest, "/limit must be from 0 to %d", maxLimit)
	case len(c.zones) == 0 && len(in.Languages) == 0:
		return none, gate.Errorf(http.StatusUnprocessableEntity, gate.CodeBadRequest, `no zone is served, so "languages" must name a built-in table`)
	}
	f, err := in.in(c)
	if err != nil {
		return none, err
	}
	return each[listing](ctx, in.Names, func(b []byte, text string) ([]byte, error) {
		s, err := f.find(text)
		if err != nil {
			return nil, err
		}
		l := workbench.Listing{Verdict: workbench.Verdict{Err: s.refusal}}
		if s.refusal == nil {
			l = s.source.List(s.text, limit)
		}
		l.Input = text
		// What stops the listing here also fails the request, in each.
		return l.AppendJSON(b, func(b []byte) ([]byte, bool) { return roomy(b), overrun(ctx, b) == nil }), nil
	})
}
