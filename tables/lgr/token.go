package lgr

// Tokens come from encoding/xml, with one shortcut. Nearly all of a large table
// is tags such as <var cp="4E00" type="blocked"/> with white space between them,
// and cutting those out of the text is several times cheaper than decoding them.
// Anything less plain, and so every error, is left to the library.

import (
	"encoding/xml"
	"io"
	"strings"
)

type tokenKind uint8

const (
	ignoredToken tokenKind = iota // a comment or a processing instruction
	startToken
	emptyToken // a start tag that ends in />
	endToken
	textToken
	directiveToken
)

type token struct {
	kind  tokenKind
	name  xml.Name // with its prefix as the Space
	attrs []xml.Attr
	text  string
	line  int
}

type tokenizer struct {
	rest string
	line int
}

// read overwrites t with the next token. It reuses the memory of t's attributes.
func (z *tokenizer) read(t *token) error {
	*t = token{attrs: t.attrs[:0], line: z.line}
	size := plainToken(z.rest, t)
	if size == 0 {
		var err error
		if size, err = anyToken(z.rest, t); err != nil {
			return err
		}
	}
	z.line += strings.Count(z.rest[:size], "\n")
	z.rest = z.rest[size:]
	return nil
}

// anyToken decodes the first token of text and returns its size.
func anyToken(text string, t *token) (int, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	// The text is UTF-8 by now, whatever its declaration says.
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	decoded, err := decoder.RawToken()
	size := int(decoder.InputOffset())
	*t = token{line: t.line}
	switch decoded := decoded.(type) {
	case xml.StartElement:
		t.kind, t.name, t.attrs = startToken, decoded.Name, decoded.Attr
		if strings.HasSuffix(text[:size], "/>") {
			t.kind = emptyToken
		}
	case xml.EndElement:
		t.kind, t.name = endToken, decoded.Name
	case xml.CharData:
		t.kind, t.text = textToken, string(decoded)
	case xml.Directive:
		t.kind = directiveToken
	}
	return size, err
}

// plainToken is anyToken for the plainest of tokens. For others it returns 0.
func plainToken(text string, t *token) int {
	if blank := spaces(text, 0); blank == len(text) || text[blank] != '<' {
		return 0
	} else if blank > 0 {
		t.kind, t.text = textToken, text[:blank]
		return blank
	}
	from := len("<")
	if t.kind = startToken; strings.HasPrefix(text, "</") {
		t.kind, from = endToken, len("</")
	}
	at := plainName(text, from)
	if at == from {
		return 0
	}
	for t.name.Local = text[from:at]; ; {
		from = spaces(text, at)
		switch {
		case strings.HasPrefix(text[from:], ">"):
			return from + len(">")
		case t.kind == endToken:
			return 0
		case strings.HasPrefix(text[from:], "/>"):
			t.kind = emptyToken
			return from + len("/>")
		}
		equals := plainName(text, from)
		if from == at || equals == from || !strings.HasPrefix(text[equals:], `="`) {
			return 0
		}
		at = plainValue(text, equals+len(`="`))
		if !strings.HasPrefix(text[at:], `"`) {
			return 0
		}
		t.attrs = append(t.attrs, xml.Attr{Name: xml.Name{Local: text[from:equals]}, Value: text[equals+len(`="`) : at]})
		at++
	}
}

// spaces, plainName and plainValue each return where their run of text ends.

func spaces(text string, i int) int {
	for i < len(text) && (text[i] == ' ' || text[i] == '\n' || text[i] == '\t') {
		i++
	}
	return i
}

func plainName(text string, from int) int {
	i := from
	for i < len(text) && ('a' <= text[i] && text[i] <= 'z' || text[i] == '-' && i > from) {
		i++
	}
	return i
}

func plainValue(text string, i int) int {
	for i < len(text) && ' ' <= text[i] && text[i] <= '~' && text[i] != '"' && text[i] != '&' && text[i] != '<' && text[i] != '>' {
		i++
	}
	return i
}
