package lgr

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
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

// A scanner walks the elements of a document, matching end tags and resolving
// namespaces.
type scanner struct {
	report.Log[tables.Mistake]
	tokens   tokenizer
	bindings []xml.Attr // the namespace declarations in force, by prefix
	depth    int
	elements int
	stopped  bool // the rest of the document cannot be trusted
}

type element struct {
	token
	foreign bool // it is not in the namespace of RFC 7940
}

func (s *scanner) stop(line int, problem, fix string) {
	s.Add(line, problem, fix)
	s.stopped = true
}

// next reads on to the next child of parent, which is nil for the document, and
// returns false at its end. Text goes to text; without one, it is a mistake.
// The caller must read each child to its end before it asks for another.
func (s *scanner) next(parent, child *element, text *strings.Builder) bool {
	if parent != nil && parent.kind == emptyToken {
		s.leave(parent, &parent.token)
		return false
	}
	for !s.stopped {
		if err := s.tokens.read(&child.token); err != nil {
			s.fail(parent, err)
			return false
		}
		switch child.kind {
		case startToken, emptyToken:
			s.enter(child)
			return !s.stopped
		case endToken:
			s.leave(parent, &child.token)
			return false
		case textToken:
			if text != nil {
				text.WriteString(child.text)
			} else if stray := strings.TrimSpace(child.text); stray != "" {
				before, _, _ := strings.Cut(child.text, stray)
				s.Add(child.line+strings.Count(before, "\n"), fmt.Sprintf("the text %.40q is out of place", stray), "Remove it, or put it in a comment attribute.")
			}
		case directiveToken:
			s.stop(child.line, "a DTD or an entity declaration is not allowed", "Remove it: RFC 7940 needs none.")
		}
	}
	return false
}

func (s *scanner) fail(parent *element, err error) {
	line := s.tokens.line
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		s.stop(line+syntax.Line-1, fmt.Sprintf("the XML is not well-formed: %.100q", syntax.Msg),
			"Check the straight quotes and angle brackets, and write & as &amp; and < as &lt;.")
	} else if !errors.Is(err, io.EOF) {
		s.stop(line, fmt.Sprintf("the XML cannot be read: %.100q", err), "")
	} else if parent != nil {
		s.stop(line, fmt.Sprintf("the file ends inside the %s of line %d", parent.tag(), parent.line), "Check that the file is complete.")
	}
}

func (e *element) tag() string { return fmt.Sprintf("<%.40s>", e.name.Local) }

func isBinding(a *xml.Attr) bool {
	return a.Name.Space == "xmlns" || a.Name.Space == "" && a.Name.Local == "xmlns"
}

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
	for i := range e.attrs {
		a := &e.attrs[i]
		if slices.ContainsFunc(e.attrs[:i], func(b xml.Attr) bool { return a.Name == b.Name }) {
			s.Add(e.line, fmt.Sprintf("%s has the attribute %.40q twice", e.tag(), a.Name.Local), "Remove one.")
		}
		if isBinding(a) {
			s.bindings = append(s.bindings, *a)
		}
	}
	e.foreign = s.resolve(e.name.Space) != namespace
}

func (s *scanner) leave(parent *element, end *token) {
	switch {
	case parent == nil:
		s.stop(end.line, fmt.Sprintf("</%.40s> closes nothing", end.name.Local), "Remove it.")
	case parent.name != end.name:
		s.stop(end.line, fmt.Sprintf("the %s of line %d is closed by </%.40s>", parent.tag(), parent.line, end.name.Local),
			"Close it first: an element with nothing inside ends in />.")
	default:
		s.depth--
		for i := range parent.attrs {
			if isBinding(&parent.attrs[i]) {
				s.bindings = s.bindings[:len(s.bindings)-1]
			}
		}
	}
}

func (s *scanner) resolve(prefix string) string {
	name := xml.Name{Space: "xmlns", Local: prefix}
	if prefix == "" {
		name = xml.Name{Local: "xmlns"}
	}
	for _, binding := range slices.Backward(s.bindings) {
		if binding.Name == name {
			return binding.Value
		}
	}
	return ""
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
		if a.Name.Space == "" && slices.Contains(names, a.Name.Local) || isBinding(a) || a.Name.Space != "" && s.resolve(a.Name.Space) == schemaInstance {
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
