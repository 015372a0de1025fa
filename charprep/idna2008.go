package charprep

import "github.com/idnvar/idnvar/internal/ucd"

// checkIDNA2008 makes the tests of RFC 5891, section 4.2, but for that of length.
// The label is not empty. One pass notes which of the rarer tests it needs.
func checkIDNA2008(label []rune) *Error {
	var (
		flags      ucd.Flags
		directions ucd.BidiClass
		classes    uint8
		contextual bool
	)
	for i, r := range label {
		c := ucd.Lookup(r)
		if c.IDNA != ucd.PValid {
			if c.IDNA != ucd.ContextJ && c.IDNA != ucd.ContextO {
				return IDNA2008.refuseRune(r, i+1) // 4.2.2
			}
			contextual = true
		}
		flags, directions, classes = flags|c.Flags, directions|c.Bidi, classes|c.CCC
	}

	switch {
	case label[0] == '-': // 4.2.3.1
		return refuse(CodeLeadingHyphen, label, 0)
	case hasACEPrefix(label):
		return refuse(CodeACEPrefix, label, 3)
	case len(label) >= 4 && label[2] == '-' && label[3] == '-':
		return refuse(CodeDoubleHyphen, label, 3)
	case flags&ucd.Mark != 0 && ucd.Lookup(label[0]).Is(ucd.Mark): // 4.2.3.2
		return refuse(CodeLeadingMark, label, 0)
	}
	if flags&(ucd.NFCNo|ucd.NFCMaybe) != 0 || classes != 0 { // 4.1
		if err := checkNFC(label); err != nil {
			return err
		}
	}
	rtl := directions&ucd.BidiRTL != 0
	if rtl { // 4.2.3.4
		if err := checkBidi(label, directions); err != nil {
			return err
		}
	}
	if contextual { // 4.2.3.3
		if err := checkContexts(label, flags); err != nil {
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
