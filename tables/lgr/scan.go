package lgr

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/suggest"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/report"
)

const (
	namespace = "urn:ietf:params:xml:ns:lgr-1.0"
	// Editors add a schemaLocation from this namespace.
	schemaInstance = "http://www.w3.org/2001/XMLSchema-instance"

	maxDepth      = 80 // above what tables.Check allows, which words it better
	maxAttributes = 32
	maxElements   = 1_000_000
)

// A scanner walks the elements of a document, as encoding/xml decodes them.
type scanner struct {
	report.Log[tables.Mistake]
	source   []byte
	space    string // the namespace of the table's elements
	decoder  *xml.Decoder
	depth    int
	elements int
	declared bool // a DOCTYPE has been seen
	stopped  bool // the rest of the document cannot be trusted
}

type element struct {
	name    xml.Name
	attrs   []xml.Attr
	line    int
	foreign bool // it is not in the namespace of the table
}

func (s *scanner) open(text []byte) {
	s.source, s.space, s.decoder = text, namespace, xml.NewDecoder(bytes.NewReader(text))
	// The text is UTF-8 by now, whatever its declaration says.
	s.decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
}

func (s *scanner) stop(line int, problem, fix string) {
	s.Add(line, problem, fix)
	s.stopped = true
}

// next reads on to the next child of parent, which is nil for the document, and
// returns false at its end. Text goes to text; without one, it is a mistake.
// The caller must read each child to its end before it asks for another.
func (s *scanner) next(parent, child *element, text *strings.Builder) bool {
	for !s.stopped {
		line, _ := s.decoder.InputPos()
		from := s.decoder.InputOffset()
		token, err := s.decoder.Token()
		if err != nil {
			s.fail(parent, line, s.source[from:], err)
			return false
		}
		raw := s.source[from:s.decoder.InputOffset()]
		switch token := token.(type) {
		case xml.StartElement:
			*child = element{token.Name, token.Attr, line, token.Name.Space != s.space}
			s.enter(child)
			s.checkTag(raw, line)
			return !s.stopped
		case xml.EndElement:
			s.depth--
			return false
		case xml.CharData:
			if text != nil {
				text.Write(token)
			} else if stray := bytes.TrimSpace(token); len(stray) > 0 {
				before, _, _ := bytes.Cut(token, stray)
				s.Add(line+bytes.Count(before, []byte("\n")), fmt.Sprintf("the text %.40q is out of place", stray), "Remove it, or put it in a comment attribute.")
				continue
			}
			s.checkText(raw, line)
		case xml.Comment:
			s.checkCharacters(raw, line)
		case xml.ProcInst:
			s.checkInstruction(token.Target, s.source[:from], raw, line)
		case xml.Directive:
			s.checkDoctype(raw, line)
		}
	}
	return false
}

// fail words the library's error about the token that begins on a line. The rest
// of the document begins with that token.
func (s *scanner) fail(parent *element, line int, rest []byte, err error) {
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	if !ok {
		if !errors.Is(err, io.EOF) {
			s.stop(line, fmt.Sprintf("the XML cannot be read: %.100q", err), "")
		}
		return
	}
	// An end tag that is well formed can be wrong only in what it closes.
	switch closer := regexp.MustCompile(`^</([\pL_][\pL\pN_.:-]*)\s*>`).FindSubmatch(rest); {
	case closer != nil && parent == nil:
		s.stop(line, fmt.Sprintf("</%.40s> closes nothing", closer[1]), "Remove it.")
	case closer != nil:
		s.stop(line, fmt.Sprintf("the %s of line %d is closed by </%.40s>", parent.tag(), parent.line, closer[1]),
			"Close it first: an element with nothing inside ends in />.")
	case len(rest) == 0 && parent != nil:
		s.stop(line, fmt.Sprintf("the file ends inside the %s of line %d", parent.tag(), parent.line), "Check that the file is complete.")
	default:
		s.illFormed(syntax.Line, syntax.Msg, checkPunctuation)
	}
}

func (e *element) tag() string { return fmt.Sprintf("<%.40s>", e.name.Local) }

func (s *scanner) enter(e *element) {
	s.depth++
	s.stopped = s.Full()
	if s.elements++; s.elements > maxElements {
		s.stop(e.line, fmt.Sprintf("the document has more than %d elements", maxElements), "")
	}
	if s.depth > maxDepth || len(e.attrs) > maxAttributes {
		s.stop(e.line, fmt.Sprintf("an element is nested more than %d deep or has more than %d attributes", maxDepth, maxAttributes), "")
		return
	}
	for i, a := range e.attrs {
		if slices.ContainsFunc(e.attrs[:i], func(b xml.Attr) bool { return a.Name == b.Name }) {
			s.Add(e.line, fmt.Sprintf("%s has the attribute %.40q twice", e.tag(), a.Name.Local), "Remove one.")
		}
	}
}

// is reports whether e is one of the elements that may stand here. If not, it
// reports e and skips it.
func (s *scanner) is(e *element, names ...string) bool {
	switch {
	case e.foreign:
		s.Add(e.line, e.tag()+" is not in the namespace of RFC 7940", `Give the lgr element, and no other, xmlns="`+namespace+`".`)
	case !slices.Contains(names, e.name.Local):
		otherwise := "Remove it, or close the element above it with />."
		if len(names) > 0 {
			otherwise = "The elements here are: " + strings.Join(names, ", ") + "."
		}
		s.Add(e.line, e.tag()+" is not allowed here", suggest.Fix(e.name.Local, names, otherwise))
	default:
		return true
	}
	s.skip(e)
	return false
}

func (s *scanner) skip(e *element) {
	var child element
	for s.next(e, &child, new(strings.Builder)) {
		s.skip(&child)
	}
}

// leaf reads to the end of an element that has no children.
func (s *scanner) leaf(e *element, text *strings.Builder) {
	var child element
	for s.next(e, &child, text) {
		s.is(&child)
	}
}

func (s *scanner) text(e *element) string {
	var text strings.Builder
	s.leaf(e, &text)
	return text.String()
}

// allow reports every attribute of e but those named.
func (s *scanner) allow(e *element, names ...string) {
	for i := range e.attrs {
		a := &e.attrs[i]
		if a.Name.Space == "" && (slices.Contains(names, a.Name.Local) || a.Name.Local == "xmlns") || a.Name.Space == "xmlns" || a.Name.Space == schemaInstance {
			continue
		}
		s.Add(e.line, fmt.Sprintf("%s cannot have the attribute %.40q here", e.tag(), a.Name.Local), suggest.Fix(a.Name.Local, names, "Remove it."))
	}
}

func (e *element) attr(name string) (string, bool) {
	for i := range e.attrs {
		if a := &e.attrs[i]; a.Name.Local == name && a.Name.Space == "" {
			return a.Value, true
		}
	}
	return "", false
}

// word returns an attribute that cannot be blank, or "" if it is absent.
func (s *scanner) word(e *element, name string) string {
	value, ok := e.attr(name)
	if value = strings.TrimSpace(value); ok && value == "" {
		s.Add(e.line, fmt.Sprintf("the attribute %q is empty", name), "Give it a value, or remove it.")
	}
	return value
}

func (s *scanner) required(e *element, name string) (string, bool) {
	value, ok := e.attr(name)
	if !ok {
		s.Add(e.line, fmt.Sprintf("%s has no attribute %q", e.tag(), name), "Add it.")
	}
	return strings.TrimSpace(value), ok
}

// oneOf returns the index and the value of whichever attribute e has, or -1.
func (s *scanner) oneOf(e *element, names ...string) (index int, value string) {
	index = -1
	for i, name := range names {
		switch found := s.word(e, name); {
		case found == "":
		case index >= 0:
			s.Add(e.line, fmt.Sprintf("%s has both %q and %q", e.tag(), names[index], name), "Keep one.")
		default:
			index, value = i, found
		}
	}
	return index, value
}
