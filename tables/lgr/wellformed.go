package lgr

// This file refuses the ill-formed XML that encoding/xml lets by, so that no
// table loads here that other tools cannot read. Each check takes a token as it
// was written, and names its rule in XML 1.0.

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"unicode"
	"unicode/utf16"
)

const (
	checkPunctuation = "Check the straight quotes and angle brackets, and write & as &amp; and < as &lt;."
)

func (s *scanner) illFormed(line int, problem, fix string) {
	s.stop(line, fmt.Sprintf("the XML is not well-formed: %.100q", problem), fix)
}

func lineOf(raw []byte, at, first int) int { return first + bytes.Count(raw[:at], []byte("\n")) }

// checkTag wants a space between attributes (rule 40).
func (s *scanner) checkTag(raw []byte, line int) {
	for at := 0; at < len(raw); at++ {
		if quote := raw[at]; quote == '"' || quote == '\'' {
			at += 1 + bytes.IndexByte(raw[at+1:], quote)
			if next := raw[at+1]; next > ' ' && next != '/' && next != '>' {
				s.illFormed(lineOf(raw, at, line), "no space between two attributes", "Put one after the closing quote.")
				return
			}
		}
	}
	s.checkReferences(raw, line)
}

// checkText wants nothing but spaces around the root element (rule 27). It is
// lenient about their kind, since tables in use have no-break spaces there.
func (s *scanner) checkText(raw []byte, line int) {
	if s.depth == 0 && len(bytes.TrimSpace(raw)) > 0 {
		s.illFormed(lineOf(raw, len(raw)-len(bytes.TrimLeftFunc(raw, unicode.IsSpace)), line), "text outside <lgr>", "Remove it. It may be an invisible character.")
	} else if !bytes.HasPrefix(raw, []byte("<![CDATA[")) {
		s.checkReferences(raw, line)
	}
}

// checkReferences refuses a surrogate, which the library turns into U+FFFD (rule 66).
func (s *scanner) checkReferences(raw []byte, line int) {
	for _, rest, found := bytes.Cut(raw, []byte("&#")); found; _, rest, found = bytes.Cut(rest, []byte("&#")) {
		digits, _, _ := bytes.Cut(rest, []byte(";"))
		base := 10
		if hex, ok := bytes.CutPrefix(digits, []byte("x")); ok {
			digits, base = hex, 16
		}
		if n, err := strconv.ParseInt(string(digits), base, 32); err == nil && utf16.IsSurrogate(rune(n)) {
			s.illFormed(lineOf(raw, len(raw)-len(rest), line), fmt.Sprintf("illegal character code %U", n), "Write the code of the whole character.")
			return
		}
	}
}

// checkCharacters holds comments and instructions to rule 2.
func (s *scanner) checkCharacters(raw []byte, line int) {
	illegal := func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' || r == 0xFFFE || r == 0xFFFF }
	if at := bytes.IndexFunc(raw, illegal); at >= 0 {
		s.illFormed(lineOf(raw, at, line), "a control character", "Remove it.")
	}
}

// checkInstruction follows rules 16, 17 and 23, but lets blank lines come first.
func (s *scanner) checkInstruction(target string, before, raw []byte, line int) {
	s.checkCharacters(raw, line)
	if rest := raw[len("<?")+len(target):]; rest[0] > ' ' && string(rest) != "?>" {
		s.illFormed(line, "no space after the name of an instruction", checkPunctuation)
	} else if bytes.EqualFold([]byte(target), []byte("xml")) {
		declaration := regexp.MustCompile(`^<\?xml\s+version\s*=\s*("1\.0"|'1\.0')(\s+encoding\s*=\s*("[A-Za-z][\w.-]*"|'[A-Za-z][\w.-]*'))?` +
			`(\s+standalone\s*=\s*("(yes|no)"|'(yes|no)'))?\s*\?>$`)
		if len(bytes.TrimSpace(before)) > 0 || !declaration.Match(raw) {
			s.illFormed(line, "the XML declaration is mistyped or does not come first", `Begin the file with <?xml version="1.0"?>.`)
		}
	}
}

// checkDoctype allows one that declares nothing, before the root element (rule 22).
func (s *scanner) checkDoctype(raw []byte, line int) {
	if !regexp.MustCompile(`^<!DOCTYPE\s+[A-Za-z_][\w.:-]*\s*(\[\s*\]\s*)?>$`).Match(raw) {
		s.stop(line, "a DTD or an entity declaration is not allowed", "Remove it: RFC 7940 needs none.")
	} else if s.declared || s.elements > 0 {
		s.illFormed(line, "a DOCTYPE is out of place", "Remove it: RFC 7940 needs none.")
	}
	s.declared = true
}
