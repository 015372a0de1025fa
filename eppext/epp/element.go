package epp

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A Namespace is the URI of an XML namespace.
type Namespace string

// The namespaces that this package writes with their conventional prefixes.
const (
	EPP     Namespace = "urn:ietf:params:xml:ns:epp-1.0"
	Domain  Namespace = "urn:ietf:params:xml:ns:domain-1.0"
	Host    Namespace = "urn:ietf:params:xml:ns:host-1.0"
	IDN     Namespace = "urn:ietf:params:xml:ns:idn-1.0"
	IDNLang Namespace = "http://www.verisign.com/epp/idnLang-1.0"
)

var prefixes = map[Namespace]string{Domain: "domain", Host: "host", IDN: "idn", IDNLang: "idnLang"}

// An Element is an XML element. The methods that read one accept nil, so that an
// absent element reads as an empty one.
type Element struct {
	Space    Namespace
	Local    string
	Attrs    []Attr // those in no namespace
	Text     string // all character data directly inside it, as sent
	Children []*Element

	prefix string // see [Element.Prefixed]
}

// An Attr is an attribute in no namespace.
type Attr struct{ Name, Value string }

// Element returns an element in the namespace. Nil children are left out.
func (ns Namespace) Element(local string, children ...*Element) *Element {
	return (&Element{Space: ns, Local: local}).Add(children...)
}

// Text returns an element in the namespace that holds text.
func (ns Namespace) Text(local, text string) *Element {
	return &Element{Space: ns, Local: local, Text: text}
}

// optional is Text, or nil when there is no text.
func (ns Namespace) optional(local, text string) *Element {
	if text == "" {
		return nil
	}
	return ns.Text(local, text)
}

// Add appends the children that are not nil, and returns e.
func (e *Element) Add(children ...*Element) *Element {
	for _, c := range children {
		if c != nil {
			e.Children = append(e.Children, c)
		}
	}
	return e
}

// With appends an attribute, and returns e.
func (e *Element) With(name, value string) *Element {
	e.Attrs = append(e.Attrs, Attr{name, value})
	return e
}

// WithBool appends an attribute whose value is 0 or 1, and returns e.
func (e *Element) WithBool(name string, value bool) *Element {
	if value {
		return e.With(name, "1")
	}
	return e.With(name, "0")
}

// Prefixed has e, and the elements of its namespace inside it, written with a prefix, and
// returns e. It is for a namespace that this package does not name.
func (e *Element) Prefixed(prefix string) *Element {
	e.prefix = prefix
	return e
}

// Is reports whether e has the given name.
func (e *Element) Is(ns Namespace, local string) bool {
	return e != nil && e.Space == ns && e.Local == local
}

// Attr returns an attribute's value as a token, or "" if there is none.
func (e *Element) Attr(name string) string {
	if e != nil {
		for _, a := range e.Attrs {
			if a.Name == name {
				return collapse(a.Value)
			}
		}
	}
	return ""
}

// Choice returns an attribute that must have one of the given values. It is an
// error for it to be absent, unless "" is among them.
func (e *Element) Choice(name string, values ...string) (string, error) {
	value := e.Attr(name)
	if slices.Contains(values, value) {
		return value, nil
	}
	code := ValueSyntaxError
	if value == "" {
		code = ParameterMissing
	}
	list := strings.TrimPrefix(strings.Join(values, ", "), ", ")
	return "", Errorf(code, e, "the attribute %s must be one of: %s", name, list)
}

// Token returns the text with its white space collapsed, as XML Schema reads a token.
func (e *Element) Token() string {
	if e == nil {
		return ""
	}
	return collapse(e.Text)
}

// Child returns the first child that has the given name, or nil. The name is in
// e's own namespace, unless it has a conventional prefix, as "domain:create" does.
func (e *Element) Child(name string) *Element {
	if e != nil {
		for _, c := range e.Children {
			if e.calls(c, name) {
				return c
			}
		}
	}
	return nil
}

// All returns the children that have the given name, written as for [Element.Child].
func (e *Element) All(name string) []*Element {
	var all []*Element
	if e != nil {
		for _, c := range e.Children {
			if e.calls(c, name) {
				all = append(all, c)
			}
		}
	}
	return all
}

func (e *Element) calls(child *Element, name string) bool {
	if prefix, local, ok := strings.Cut(name, ":"); ok {
		return child.Local == local && prefixes[child.Space] == prefix
	}
	return child.Is(e.Space, name)
}

// Expect checks that e holds the children listed, in any order, and nothing else.
// Each is a name, written as for [Element.Child], that must occur once; or, with
// a suffix, at most once (?), at least once (+) or any number of times (*).
// A nil element passes: whether it may be absent is for its parent to say.
func (e *Element) Expect(children ...string) error {
	if e == nil {
		return nil
	}
	if e.Token() != "" {
		return Errorf(SyntaxError, e.Space.Element(e.Local), "<%s> holds text, where only elements belong", e.tag())
	}
	counts := make([]int, len(children))
	for _, c := range e.Children {
		i := slices.IndexFunc(children, func(spec string) bool { return e.calls(c, strings.TrimRight(spec, "?*+")) })
		if i < 0 {
			return e.unexpected(c)
		}
		if counts[i]++; counts[i] > 1 && !strings.ContainsAny(children[i], "*+") {
			return Errorf(SyntaxError, c, "<%s> may occur only once in <%s>", c.tag(), e.tag())
		}
	}
	for i, spec := range children {
		if counts[i] == 0 && !strings.ContainsAny(spec, "?*") {
			return Errorf(ParameterMissing, e, "<%s> needs <%s>", e.tag(), strings.TrimSuffix(spec, "+"))
		}
	}
	return nil
}

func (e *Element) unexpected(child *Element) error {
	return Errorf(SyntaxError, child, "<%s> in namespace %q does not belong in <%s>", child.Local, child.Space, e.tag())
}

// token returns the text of an element that may hold no other, and checks its
// length in characters.
func (e *Element) token(least, most int) (string, error) {
	if e == nil {
		return "", nil
	}
	if len(e.Children) > 0 {
		return "", e.unexpected(e.Children[0])
	}
	text := e.Token()
	if n := utf8.RuneCountInString(text); n < least || n > most {
		return "", Errorf(ValueSyntaxError, e, "<%s> must have %d to %d characters", e.tag(), least, most)
	}
	return text, nil
}

// A Name is a domain or host name as it stands in a frame: U-labels or A-labels,
// not yet checked.
type Name string

// Name returns the text of an element whose schema type is eppcom:labelType.
// It returns "" for a nil element.
func (e *Element) Name() (Name, error) {
	text, err := e.token(1, 255)
	return Name(text), err
}

// Names returns the text of the children that have the given name, as [Element.Name] does.
func (e *Element) Names(name string) ([]Name, error) {
	return each(e.All(name), (*Element).Name)
}

func each[T any](elements []*Element, parse func(*Element) (T, error)) ([]T, error) {
	var values []T
	for _, e := range elements {
		v, err := parse(e)
		if err != nil {
			return nil, err
		}
		values = append(values, v)
	}
	return values, nil
}

// tag returns the name with its conventional prefix, if it has one.
func (e *Element) tag() string {
	if prefix := prefixes[e.Space]; prefix != "" {
		return prefix + ":" + e.Local
	}
	return e.Local
}

const xmlSpace = " \t\r\n"

func isSpace(r rune) bool { return strings.ContainsRune(xmlSpace, r) }

// collapse leaves other spaces, such as U+00A0, for name preparation to refuse.
func collapse(s string) string {
	if !strings.ContainsAny(s, xmlSpace) {
		return s
	}
	return strings.Join(strings.FieldsFunc(s, isSpace), " ")
}
