package workbench

// The answers that come in batches append their own JSON, in the forms that docs/reference/json.md gives.

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/idnvar/idnvar/cmd/internal/workbench/jsonout"
	"github.com/idnvar/idnvar/tables"
)

// openAnswer begins an object with the members that all answers share.
func openAnswer(b []byte, input string, r *Refusal) []byte {
	b = jsonout.String(append(b, `{"input":`...), input)
	if r == nil {
		return append(b, `,"valid":true`...)
	}
	return appendError(append(b, `,"valid":false`...), r)
}

// appendError appends the member "error", unless r is nil.
func appendError(b []byte, r *Refusal) []byte {
	if r == nil {
		return b
	}
	b = jsonout.String(append(b, `,"error":{"code":`...), string(r.Code))
	b = jsonout.String(append(b, `,"message":`...), r.Message)
	if r.Position > 0 {
		b = strconv.AppendInt(append(b, `,"position":`...), int64(r.Position), 10)
	}
	if r.Comment != "" {
		b = jsonout.String(append(b, `,"comment":`...), r.Comment)
	}
	if len(r.Sets) > 0 {
		b = jsonout.Strings(append(b, `,"sets":`...), r.Sets)
	}
	if r.Suggestion != "" {
		b = jsonout.String(append(b, `,"suggestion":`...), r.Suggestion)
	}
	return append(b, '}')
}

// AppendJSON appends the verdict as an object.
func (v *Verdict) AppendJSON(b []byte) []byte { return append(v.open(b), '}') }

func (v *Verdict) open(b []byte) []byte {
	if b = openAnswer(b, v.Input, v.Refusal()); v.Err == nil {
		b = jsonout.Name(append(b, `,"primary":`...), v.Primary.Name, v.Primary.Disposition)
		if v.source.HasTables() {
			b = jsonout.String(append(b, `,"key":`...), string(v.source.Zone.Key(v.Primary.Name)))
		} else {
			b = jsonout.Strings(append(b, `,"accepted_by":`...), TableNames(v.Accepting))
		}
	}
	if editions := v.Editions(); len(editions) > 0 {
		b = jsonout.Strings(append(b, `,"editions":`...), editions)
	}
	return appendLists(b, v.Lists())
}

// A Spill is offered the buffer after each name of a long answer. It returns the buffer to
// go on with, which is empty if it wrote the last one out, and whether more is wanted.
type Spill func(b []byte) (_ []byte, more bool)

// AppendJSON lists the sets, and appends them as an object. With a nil spill it keeps all
// in b, which is safe only under a limit.
func (l *Listing) AppendJSON(b []byte, spill Spill) []byte {
	if b = l.open(b); l.Err != nil {
		return append(b, '}')
	}
	// The counts come first, so that a reader of the stream knows what is coming.
	b = append(b, `,"counts":{`...)
	for i, d := range l.Dispositions() {
		b = append(jsonout.String(jsonout.Comma(b, i), string(d)), ':')
		b = jsonout.Count(b, l.Counts.ByDisposition[d])
	}
	b = strconv.AppendBool(append(b, `},"counts_exact":`...), l.Counts.Exact)
	if !l.Counts.Exact {
		if exact := slices.DeleteFunc(l.Dispositions(), func(d tables.Disposition) bool { return !l.Counts.ExactFor(d) }); len(exact) > 0 {
			b = jsonout.Strings(append(b, `,"counts_exact_for":`...), exact)
		}
	}

	truncated := false
	var stopped *Refusal
	for _, s := range l.Sets() {
		b = append(append(append(b, `,"`...), s.Kind...), `":[`...)
		for v := range s.Members {
			if b = jsonout.Name(jsonout.Comma(b, s.Listed), v.Name, v.Disposition); spill == nil {
				continue
			}
			var more bool
			if b, more = spill(b); !more {
				break
			}
		}
		b, truncated = append(b, ']'), truncated || s.Truncated
		if err := l.Stopped(s); err != nil {
			stopped = cmp.Or(stopped, RefusalOf(err))
			stopped.Sets = append(stopped.Sets, s.Kind)
		}
	}
	b = strconv.AppendBool(append(appendError(b, stopped), `,"truncated":`...), truncated || stopped != nil)
	if l.Create != nil {
		b = l.Kept.appendJSON(l.Create.appendJSON(b))
	}
	return append(b, '}')
}

func (c *Create) appendJSON(b []byte) []byte {
	b = strconv.AppendBool(append(b, `,"create":{"available":`...), c.Refusal == nil)
	b = append(appendError(b, c.Refusal), `,"variants":[`...)
	for i, v := range c.Variants {
		b = jsonout.Forms(append(jsonout.Comma(b, i), '{'), v.Name)
		b = append(jsonout.String(append(b, `,"status":`...), string(v.Status)), '}')
	}
	b = append(b, `],"left_out":[`...)
	for i, v := range c.LeftOut {
		b = append(appendError(jsonout.Forms(append(jsonout.Comma(b, i), '{'), v.Name), v.Refusal), '}')
	}
	b = strconv.AppendBool(append(b, `],"truncated":`...), c.Truncated)
	return append(strconv.AppendBool(append(b, `,"review":`...), c.Review), '}')
}

func (k *Kept) appendJSON(b []byte) []byte {
	b = jsonout.String(append(b, `,"kept":{"conflicts":`...), string(k.Conflicts))
	if k.Count != nil {
		b = jsonout.Count(append(b, `,"count":`...), k.Count)
		b = strconv.AppendBool(append(b, `,"count_exact":`...), k.Exact)
	}
	b = append(b, `,"names":[`...)
	for i, v := range k.Names {
		b = jsonout.Forms(append(jsonout.Comma(b, i), '{'), v.Name)
		b = append(jsonout.String(append(b, `,"table":`...), v.Table), '}')
	}
	b = strconv.AppendBool(append(b, `],"truncated":`...), k.Truncated)
	b = append(appendError(b, k.Error), `,"parents":[`...)
	for i, t := range k.Twins {
		if b = jsonout.Forms(append(jsonout.Comma(b, i), '{'), t.Name); k.Total != nil {
			b = jsonout.Count(append(b, `,"variants":`...), k.Total)
		}
		if b = strconv.AppendBool(append(b, `,"holder":{"available":`...), t.Holder.Available); t.Holder.Available {
			b = jsonout.String(append(b, `,"as":`...), string(t.Holder.As))
		}
		b = append(appendError(b, t.Holder.Error), "}}"...)
	}
	return append(b, "]}"...)
}
