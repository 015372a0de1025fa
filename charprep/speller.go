package charprep

import "unicode/utf8"

// A Speller makes many names whose first labels begin alike, as the variants of a name do.
// It works only on what a label does not share with the one before. The zero Speller is
// ready for use, by one goroutine at a time.
type Speller struct {
	length  int
	label   [maxLabel]rune
	after   [maxLabel + 1]prefix // by length
	encoder encoder
	text    [utf8.UTFMax * (maxLabel + 1)]byte // begins with the label
}

// A prefix is what is known of the beginning of a label.
type prefix struct {
	survey survey
	size   uint8 // in bytes
}

// WithLabel is [Name.WithLabel] for a label in code points.
func (s *Speller) WithLabel(n Name, label []rune) (Name, error) {
	whole := s.read(label[:min(len(label), maxLabel)])
	if err := n.Profile().check(label, whole.survey); err != nil {
		return Name{}, err
	}
	rest, asciiRest := n.rest()
	text := append(s.text[:whole.size], rest...)
	unicode := len(text)
	text = s.encoder.appendTo(text, len(label))
	switch aLabel := len(text) - unicode; {
	case aLabel > maxLabel:
		return Name{}, &Error{Code: CodeLabelTooLong}
	case aLabel+len(asciiRest) > maxName:
		return Name{}, &Error{Code: CodeNameTooLong}
	}
	m := marks{unicodeEnd: uint16(unicode), labelEnd: whole.size, profile: n.Profile()}
	if int(whole.size) == len(label) && rest == asciiRest {
		return Name{string(text[:unicode]), m}, nil
	}
	m.asciiStart = m.unicodeEnd
	return Name{string(append(text, asciiRest...)), m}, nil
}

// read takes label in place of the last one.
func (s *Speller) read(label []rune) prefix {
	i := 0
	for last := s.label[:min(s.length, len(label))]; i < len(last) && last[i] == label[i]; {
		i++
	}
	p := s.after[i]
	for ; i < len(label); i++ {
		r := label[i]
		s.encoder.put(i, r)
		p = prefix{p.survey.with(r), p.size + uint8(utf8.EncodeRune(s.text[p.size:], r))}
		s.label[i], s.after[i+1] = r, p
	}
	s.length = len(label)
	return p
}
