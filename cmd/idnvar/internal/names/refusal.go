package names

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// A code is the stable name of a cause. Most are those of charprep, variants and policy.
type code string

const (
	codeNoTable     code = "no-table"
	codeSearchLimit code = "search-limit"
	codeOther       code = "error"
)

var errNoTable = errors.New("no built-in table accepts it")

// A refusal is an error as the output gives it.
type refusal struct {
	code     code
	message  string
	position int // 0 if no one character is at fault
	char     rune
}

// refusalOf gives the innermost cause, which is the most telling.
func refusalOf(err error) refusal {
	if e, ok := errors.AsType[*charprep.Error](err); ok {
		return refusal{code(e.Code), e.Error(), e.Position, e.Rune}
	}
	if e, ok := errors.AsType[*variants.Error](err); ok {
		return refusal{code(e.Code), e.Error(), e.Position, e.Rune}
	}
	if e, ok := errors.AsType[*policy.Error](err); ok {
		return refusal{code: code(e.Code), message: e.Reason()}
	}
	r := refusal{code: codeOther, message: err.Error()}
	switch {
	case errors.As(err, new(*textfile.Error)):
		r.code = code(charprep.CodeEncoding)
	case errors.Is(err, variants.ErrSearchLimit):
		r.code = codeSearchLimit
	case errors.Is(err, variants.ErrTooComplex):
		r.code = code(variants.CodeTooComplex)
	case errors.Is(err, errNoTable):
		r.code = codeNoTable
	}
	return r
}

// prepare returns the name of an entry.
func prepare(s *source.Source, e namelist.Entry) (charprep.Name, error) {
	if e.Err != nil {
		return charprep.Name{}, e.Err
	}
	return s.Prepare(e.Text)
}

// appendError appends the member "error".
func appendError(b []byte, err error) []byte {
	r := refusalOf(err)
	b = record.AppendString(append(b, `,"error":{"code":`...), string(r.code))
	b = record.AppendString(append(b, `,"message":`...), r.message)
	if r.position > 0 {
		b = strconv.AppendInt(append(b, `,"position":`...), int64(r.position), 10)
	}
	return append(b, '}')
}

// appendRow appends a row of CSV: the input, whether it is valid, cells, and the error.
func appendRow(b []byte, e namelist.Entry, err error, cells ...string) []byte {
	var r refusal
	if err != nil {
		r = refusalOf(err)
	}
	row := append([]string{term.Escape(abridge(e.Text)), strconv.FormatBool(err == nil)}, cells...)
	return record.AppendRow(b, append(row, string(r.code), term.Message(r.message))...)
}

func rowColumns(cells ...string) []string {
	return append(append([]string{"input", "valid"}, cells...), "error", "message")
}

// abridge shortens text that is far too long to be a name.
func abridge(text string) string {
	const most = 300
	n := 0
	for i := range text {
		if n++; n > most {
			return text[:i] + "…"
		}
	}
	return text
}

// appendRefusal appends the text that says why an input is refused, and any hints.
func appendRefusal(b []byte, style term.Style, input string, err error, hints ...string) []byte {
	b = fmt.Appendf(b, "%s: %s\n", term.Name(abridge(input)), style.Bad("refused"))
	return appendNotes(b, append([]string{term.Message(refusalOf(err).message)}, hints...)...)
}

func appendNotes(b []byte, notes ...string) []byte {
	for _, note := range notes {
		if note != "" {
			b = append(append(append(b, "  "...), note...), '\n')
		}
	}
	return b
}

// otherTables names the tables that accept a name that some table has refused.
func otherTables(s *source.Source, name charprep.Name, err error) string {
	if e, ok := errors.AsType[*variants.Error](err); (!ok || e.Code == variants.CodeTooComplex) && policy.CodeOf(err) != policy.CodeBlocked {
		return ""
	}
	return acceptedBy(s.Accepting(name))
}

func acceptedBy(accepting []*variants.Table) string {
	if len(accepting) == 0 {
		return ""
	}
	return "Tables that accept it: " + term.Escape(joinTables(accepting))
}

func joinTables(in []*variants.Table) string {
	names := make([]string, len(in))
	for i, t := range in {
		names[i] = t.Name()
	}
	return strings.Join(names, ", ")
}

// deviation says so if Nameprep and IDNA2008 send text to different names, as they
// do with ß, ς and the joiners (UTS #46, section 1.3.2).
func deviation(profile charprep.Profile, text string) string {
	current, err := source.Prepare(charprep.UTS46, text)
	if err != nil {
		return ""
	}
	old, err := source.Prepare(charprep.Nameprep, text)
	if err != nil || old.ASCII() == current.ASCII() {
		return ""
	}
	if profile == charprep.Nameprep {
		return "Note: IDNA2008 reads this as a different name, " + bothForms(current)
	}
	return "Note: Nameprep (IDNA2003) reads this as a different name, " + bothForms(old)
}

func bothForms(name charprep.Name) string {
	if !name.IsIDN() {
		return name.ASCII()
	}
	return term.Name(name.Unicode()) + " (" + name.ASCII() + ")"
}
