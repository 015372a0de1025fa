package epp

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// maxDepth bounds nesting. A greeting, the deepest frame of RFC 5730, has 7 levels.
const maxDepth = 32

// Parse reads an XML document in UTF-8 or UTF-16, with or without a byte order
// mark. It refuses a DTD, an undeclared prefix, and elements nested more than 32
// deep. Its time and memory are linear in the size of data. The error is an [*Error].
func Parse(data []byte) (*Element, error) {
	text, wide, err := toUTF8(data)
	if err != nil {
		return nil, Errorf(SyntaxError, nil, "%v", err)
	}
	ascii := !slices.ContainsFunc(text, func(b byte) bool { return b >= utf8.RuneSelf })
	d := xml.NewDecoder(bytes.NewReader(text))
	d.CharsetReader = func(label string, r io.Reader) (io.Reader, error) {
		// Some libraries declare UTF-16 and send UTF-8, so the bytes decide.
		// Plain ASCII reads the same whatever is declared.
		if wide || ascii || strings.HasPrefix(strings.ToUpper(label), "UTF") {
			return r, nil
		}
		return nil, errors.New("send UTF-8 or UTF-16")
	}
	t := tree{declared: make(map[string]int)}
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, Errorf(SyntaxError, nil, "%v", err)
		}
		if err := t.take(token); err != nil {
			line, _ := d.InputPos()
			return nil, Errorf(SyntaxError, nil, "line %d: %v", line, err)
		}
	}
	if t.root == nil {
		return nil, Errorf(SyntaxError, nil, "the frame holds no XML element")
	}
	return t.root, nil
}

// A tree collects tokens into elements.
type tree struct {
	root     *Element
	open     []openElement
	declared map[string]int // how many of the open elements' declarations name each URI
}

type openElement struct {
	element *Element
	text    []byte
	uris    []string // that it declares
}

func (t *tree) take(token xml.Token) error {
	last := len(t.open) - 1
	switch token := token.(type) {
	case xml.Directive:
		return errors.New("a DTD is not allowed")
	case xml.StartElement:
		e, err := newElement(token)
		uris, prefixErr := t.declare(token)
		switch err := cmp.Or(err, prefixErr); {
		case err != nil:
			return err
		case len(t.open) == maxDepth:
			return fmt.Errorf("elements are nested more than %d deep", maxDepth)
		case last >= 0:
			t.open[last].element.Add(e)
		case t.root != nil:
			return errors.New("a frame holds one message, and this is a second")
		default:
			t.root = e
		}
		t.open = append(t.open, openElement{element: e, uris: uris})
	case xml.EndElement:
		t.open[last].element.Text = string(t.open[last].text)
		for _, uri := range t.open[last].uris {
			t.declared[uri]--
		}
		t.open = t.open[:last]
	case xml.CharData:
		if last >= 0 {
			t.open[last].text = append(t.open[last].text, token...)
		} else if len(bytes.Trim(token, xmlSpace)) > 0 {
			return errors.New("there is text outside the root element")
		}
	}
	return nil
}

const xmlNamespace = "http://www.w3.org/XML/1998/namespace"

// declare brings an element's namespaces into scope, and checks its prefixes.
// Where one is undeclared, encoding/xml gives the prefix in place of a URI.
func (t *tree) declare(start xml.StartElement) (uris []string, err error) {
	used := []string{start.Name.Space}
	for _, a := range start.Attr {
		switch {
		case a.Name.Space == "xmlns" && a.Value == "":
			return nil, fmt.Errorf("the prefix %q is declared with no namespace", a.Name.Local)
		case a.Name.Space == "xmlns" || a.Name == xml.Name{Local: "xmlns"}:
			uris = append(uris, a.Value)
			t.declared[a.Value]++
		case a.Name.Space != xmlNamespace:
			used = append(used, a.Name.Space)
		}
	}
	for _, space := range used {
		if space != "" && t.declared[space] == 0 {
			return nil, fmt.Errorf("the prefix %q in <%s> is not declared", space, start.Name.Local)
		}
	}
	return uris, nil
}

// newElement makes the checks of "Namespaces in XML" that encoding/xml leaves
// out. An element may be quoted in an error, which must itself be well formed.
func newElement(start xml.StartElement) (*Element, error) {
	switch start.Name.Space {
	case xmlNamespace, "http://www.w3.org/2000/xmlns/":
		return nil, fmt.Errorf("<%s> is in a reserved namespace", start.Name.Local)
	}
	if !isLocalName(start.Name.Local) {
		return nil, fmt.Errorf("%q is not a valid element name", start.Name.Local)
	}
	e := &Element{Space: Namespace(start.Name.Space), Local: start.Name.Local}
	seen := make(map[xml.Name]bool)
	for _, a := range start.Attr {
		if seen[a.Name] || !isLocalName(a.Name.Local) {
			return nil, fmt.Errorf("the attribute %q of <%s> is repeated or malformed", a.Name.Local, e.Local)
		}
		seen[a.Name] = true
		if a.Name.Space == "" && a.Name.Local != "xmlns" {
			e.With(a.Name.Local, a.Value)
		}
	}
	return e, nil
}

// isLocalName checks what is left of a valid XML name once its prefix is gone.
// Names that begin outside ASCII have no use in EPP.
func isLocalName(s string) bool {
	if s == "" || strings.Contains(s, ":") {
		return false
	}
	return s[0] == '_' || 'a' <= s[0] && s[0] <= 'z' || 'A' <= s[0] && s[0] <= 'Z'
}

// toUTF8 tells the encoding from the first two bytes, as XML 1.0, appendix F
// describes: a document begins with a byte order mark or an ASCII character.
func toUTF8(data []byte) (text []byte, wide bool, err error) {
	var order binary.ByteOrder
	switch {
	case len(data) < 2:
	case data[0] == 0xFE && data[1] == 0xFF, data[0] == 0:
		order = binary.BigEndian
	case data[0] == 0xFF && data[1] == 0xFE, data[1] == 0:
		order = binary.LittleEndian
	}
	if order != nil {
		if data, err = fromUTF16(data, order); err != nil {
			return nil, true, err
		}
	}
	return bytes.TrimPrefix(data, []byte("\uFEFF")), order != nil, nil
}

// fromUTF16 refuses what other decoders replace with U+FFFD, since two different
// passwords must never read as one.
func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	if len(data)%2 != 0 {
		return nil, errors.New("the frame is in UTF-16 and has an odd number of bytes")
	}
	text := make([]byte, 0, len(data)/2)
	for i := 0; i < len(data); i += 2 {
		r := rune(order.Uint16(data[i:]))
		if utf16.IsSurrogate(r) {
			var low rune
			if i+2 < len(data) {
				low = rune(order.Uint16(data[i+2:]))
			}
			if r = utf16.DecodeRune(r, low); r == utf8.RuneError {
				return nil, fmt.Errorf("the UTF-16 surrogate at byte %d has no partner", i)
			}
			i += 2
		}
		text = utf8.AppendRune(text, r)
	}
	return text, nil
}
