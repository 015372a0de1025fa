package charprep

import "github.com/idnvar/idnvar/internal/ucd"

// A survey is what one pass over a label notes, to spare it the rarer tests.
type survey struct {
	flags      ucd.Flags
	directions ucd.BidiClass
	classes    uint8
	unusual    bool // some code point is not PVALID
}

func (s survey) with(r rune) survey {
	c := ucd.Lookup(r)
	return survey{s.flags | c.Flags, s.directions | c.Bidi, s.classes | c.CCC, s.unusual || c.IDNA != ucd.PValid}
}

func surveyOf(label []rune) (s survey) {
	for _, r := range label {
		s = s.with(r)
	}
	return s
}

// checkIDNA2008 makes the tests of RFC 5891, section 4.2, but for that of length.
// The label is not empty.
func checkIDNA2008(label []rune, s survey) *Error {
	for i := 0; s.unusual && i < len(label); i++ { // 4.2.2
		if is := ucd.Lookup(label[i]).IDNA; is != ucd.PValid && is != ucd.ContextJ && is != ucd.ContextO {
			return IDNA2008.refuseRune(label[i], i+1)
		}
	}
	switch {
	case label[0] == '-': // 4.2.3.1
		return refuse(CodeLeadingHyphen, label, 0)
	case hasACEPrefix(label):
		return refuse(CodeACEPrefix, label, 3)
	case len(label) >= 4 && label[2] == '-' && label[3] == '-':
		return refuse(CodeDoubleHyphen, label, 3)
	case s.flags&ucd.Mark != 0 && ucd.Lookup(label[0]).Is(ucd.Mark): // 4.2.3.2
		return refuse(CodeLeadingMark, label, 0)
	}
	if s.flags&(ucd.NFCNo|ucd.NFCMaybe) != 0 || s.classes != 0 { // 4.1
		if err := checkNFC(label); err != nil {
			return err
		}
	}
	rtl := s.directions&ucd.BidiRTL != 0
	if rtl { // 4.2.3.4
		if err := checkBidi(label, s.directions); err != nil {
			return err
		}
	}
	if s.unusual { // 4.2.3.3
		if err := checkContexts(label, s.flags); err != nil {
			return err
		}
	}
	if last := len(label) - 1; label[last] == '-' { // 4.2.3.1
		return refuse(CodeTrailingHyphen, label, last)
	}
	if rtl {
		return checkBidiEnd(label)
	}
	return nil
}

// checkNFC blames the last character of the shortest prefix that is not in NFC.
func checkNFC(label []rune) *Error {
	if ucd.IsNFC(label) {
		return nil
	}
	i := 0
	for ucd.IsNFC(label[:i+1]) {
		i++
	}
	return refuse(CodeNotNFC, label, i)
}

// checkBidi applies RFC 5893, section 2, but for rule 3, to a label that has a
// right-to-left character. Such a label cannot meet rule 5, so rule 6 never arises.
func checkBidi(label []rune, directions ucd.BidiClass) *Error {
	const digits = ucd.BidiEN | ucd.BidiAN
	var barred ucd.BidiClass
	switch ucd.Lookup(label[0]).Bidi {
	case ucd.BidiR, ucd.BidiAL: // rule 2
		barred = ucd.BidiL | ucd.BidiOther
	case ucd.BidiL: // rule 5
		barred = ucd.BidiRTL | ucd.BidiOther
	default: // rule 1
		return refuse(CodeBidiStart, label, 0)
	}
	if directions&barred == 0 && directions&digits != digits {
		return nil
	}
	var seen ucd.BidiClass
	for i, r := range label {
		seen |= ucd.Lookup(r).Bidi
		if seen&barred != 0 {
			return refuse(CodeBidiMixed, label, i)
		}
		if seen&digits == digits { // rule 4
			return refuse(CodeBidiDigits, label, i)
		}
	}
	return nil
}

// checkBidiEnd applies rule 3 to a label that has passed [checkBidi].
func checkBidiEnd(label []rune) *Error {
	last := len(label) - 1
	for ucd.Lookup(label[last]).Bidi == ucd.BidiNSM {
		last--
	}
	if ucd.Lookup(label[last]).Bidi&(ucd.BidiRTL|ucd.BidiEN) == 0 {
		return refuse(CodeBidiEnd, label, last)
	}
	return nil
}
