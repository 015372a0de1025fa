package formats

// The parser of package dns stops at a type that it does not know, joins the words of two lines
// in brackets, and lets a quotation mark swallow lines. So it is given one checked line for each
// record, and never the data of a record that says nothing of who is delegated.

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/miekg/dns"

	"github.com/idnvar/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/internal/sheet"
)

const (
	maxGenerated    = 100_000 // records from all the $GENERATE lines together
	maxGenerateLine = 512     // bytes
)

var (
	generateRange = regexp.MustCompile(`^\s*\$GENERATE\s+(\d{1,9})-(\d{1,9})(?:/([1-9]\d{0,8}))?\s`)
	mnemonic      = regexp.MustCompile(`^[A-Z][A-Z0-9-]*$`)

	parsedTypes = []uint16{dns.TypeNS, dns.TypeSOA, dns.TypeA, dns.TypeAAAA, dns.TypeCNAME, dns.TypeDNAME, dns.TypeMX}
	// Name servers know these types, and package dns does not.
	furtherTypes = strings.Fields("WKS NSAP A6 SINK DOA DSYNC HHIT BRID WALLET CLA IPN ALIAS ANAME")
)

// records is the text that the parser reads.
type records struct {
	in namelist.Text

	start     int    // the line on which the current record begins
	text      string // what the parser has yet to read of it
	fields    []string
	generated int
	strange   bool  // the user has been told of an unknown type
	err       error // why the parser was given no more
}

// ReadByte keeps the parser from reading further than it must, so that start is the line of its record.
func (s *records) ReadByte() (byte, error) {
	for s.text == "" {
		var err error
		if s.text, err = s.next(); err != nil {
			if !errors.Is(err, io.EOF) {
				s.err = err
			}
			return 0, err
		}
	}
	b := s.text[0]
	s.text = s.text[1:]
	return b, nil
}

func (s *records) Read(p []byte) (n int, err error) {
	if len(p) > 0 {
		if p[0], err = s.ReadByte(); err == nil {
			n = 1
		}
	}
	return n, err
}

func (s *records) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %s", s.start, fmt.Sprintf(format, args...))
}

// next returns the next record or directive, or "" for a line that has neither.
func (s *records) next() (string, error) {
	line, err := s.in.Next()
	if text := sheet.Trim(line); err != nil || text == "" || namelist.IsComment(text) || sheet.IsFence(text) {
		return "", err
	}
	s.start, s.fields = s.in.Number(), s.fields[:0]
	indented := line[0] == ' ' || line[0] == '\t'
	if indented {
		s.fields = append(s.fields, "") // the owner is that of the record before
	}
	if err := s.split(line); err != nil || len(s.fields) == 0 || indented && len(s.fields) == 1 {
		return "", err
	}
	switch strings.ToUpper(cmp.Or(s.fields[0], s.fields[min(1, len(s.fields)-1)])) {
	case "$INCLUDE":
		return "", s.errorf("$INCLUDE is never followed, so names would be missing; join the files into one, as named-compilezone does")
	case "$GENERATE":
		err = s.countGenerated(line)
	case "$DATE": // of a name server's dump
		return "", nil
	case "$ORIGIN", "$TTL":
	default:
		err = s.simplify()
	}
	return strings.Join(s.fields, " ") + "\n", err
}

// split adds the fields of a record, which goes on to the next line within brackets, or after a
// backslash within quotes.
func (s *records) split(line string) error {
	depth, quoted := 0, false
	for size := len(line); ; size += len(line) + 1 {
		if size >= namelist.MaxLine {
			return s.errorf("the record is longer than the limit of %d bytes; a bracket may be unclosed", namelist.MaxLine)
		}
		from, i := 0, 0
		for ; i < len(line) && (quoted || line[i] != ';'); i++ {
			switch b := line[i]; {
			case b == '\\':
				i++
			case b == '"':
				quoted = !quoted
			case quoted:
			case b == '(' || b == ')' || b == ' ' || b == '\t':
				s.add(line[from:i])
				from = i + 1
				switch b {
				case '(':
					depth++
				case ')':
					depth--
				}
			}
		}
		s.add(line[from:min(i, len(line))])
		switch escaped := i > len(line); {
		case quoted && !escaped:
			return fmt.Errorf("line %d: a quotation mark opens, and none closes it on that line", s.in.Number())
		case depth < 0:
			return fmt.Errorf("line %d: a bracket closes, and none opened", s.in.Number())
		case depth == 0 && !quoted:
			return nil
		}
		var err error
		if line, err = s.in.Next(); errors.Is(err, io.EOF) {
			return s.errorf("a bracket or a quotation mark opens, and none closes it; the file may be cut short")
		} else if err != nil {
			return err
		}
	}
}

func (s *records) add(field string) {
	if field != "" {
		s.fields = append(s.fields, field)
	}
}

// simplify turns a record whose data is not needed into an empty one of the same owner. What is
// no record is left for the parser to refuse.
func (s *records) simplify() error {
	s.fields[0] = strings.Trim(s.fields[0], `"`)
	at := 1
	for at < min(len(s.fields), 3) && isClassOrTTL(s.fields[at]) {
		at++
	}
	if at+1 >= len(s.fields) {
		return s.errorf("this cannot be read as part of a DNS zone file: a record needs a type and data")
	}
	kind, data := strings.ToUpper(s.fields[at]), s.fields[at+1:]
	number, known := dns.StringToType[kind]
	switch {
	case known && slices.Contains(parsedTypes, number), strings.HasPrefix(kind, "TYPE"):
		return nil
	case known, slices.Contains(furtherTypes, kind):
	case !mnemonic.MatchString(s.fields[at]) || mayDelegate(data):
		return nil
	case !s.strange:
		s.strange = true
		s.in.Notef(s.start, "passed over: this record of the unknown type %.20s, and any others of unknown types", kind)
	}
	s.fields = append(s.fields[:1], "TXT", `""`)
	return nil
}

// mayDelegate reports whether what follows an unknown type may be a delegation that was mistyped.
func mayDelegate(data []string) bool {
	return len(data) == 1 && namelist.IsName(data[0]) ||
		slices.ContainsFunc(data[:min(len(data), 3)], func(field string) bool { return strings.EqualFold(field, "NS") })
}

func isClassOrTTL(field string) bool {
	_, isClass := dns.StringToClass[strings.ToUpper(field)]
	return isClass || '0' <= field[0] && field[0] <= '9' && strings.Trim(field, "0123456789smhdwSMHDW") == "" || strings.HasPrefix(field, "CLASS")
}

func (s *records) countGenerated(line string) error {
	m := generateRange.FindStringSubmatch(strings.ToUpper(line))
	if m == nil || len(line) > maxGenerateLine || strings.ContainsAny(line, `("`) {
		return s.errorf("$GENERATE needs a range such as 1-9, and one line of at most %d bytes with no brackets or quotes", maxGenerateLine)
	}
	first, _ := strconv.Atoi(m[1])
	last, _ := strconv.Atoi(m[2])
	step, _ := strconv.Atoi(cmp.Or(m[3], "1"))
	if s.generated += max(last-first, 0)/step + 1; s.generated > maxGenerated {
		return s.errorf("$GENERATE makes more than the limit of %d records", maxGenerated)
	}
	return nil
}

var escape = regexp.MustCompile(`\\(?:\d{3}|.)`)

// canonical returns a name in lower case, with gr\117en as gruen. An escape that stands for a
// dot, a space or the like stays, and so the name is refused.
func canonical(name string) string {
	if strings.Contains(name, `\`) {
		name = escape.ReplaceAllStringFunc(name, func(escaped string) string {
			b := escaped[1]
			if n, err := strconv.ParseUint(escaped[1:], 10, 8); err == nil && len(escaped) == len(`\DDD`) {
				b = byte(n)
			} else if len(escaped) > len(`\X`) {
				return escaped
			}
			if b < utf8.RuneSelf && b != '-' && !unicode.IsLetter(rune(b)) && !unicode.IsDigit(rune(b)) {
				return escaped
			}
			return string([]byte{b})
		})
	}
	return strings.Map(lowerASCII, name)
}

func lowerASCII(r rune) rune {
	if 'A' <= r && r <= 'Z' {
		return r + 'a' - 'A'
	}
	return r
}
