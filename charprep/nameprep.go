package charprep

import "github.com/idnvar/idnvar/internal/ucd"

// checkNameprep tests that Nameprep would leave a label as it is, and that
// ToASCII would accept it but for its length. The label is not empty.
func checkNameprep(label []rune) *Error {
	const directions = ucd.NameprepRandAL | ucd.NameprepL
	var flags ucd.Flags
	for i, r := range label {
		c := ucd.Lookup(r)
		switch {
		case c.Is(ucd.NameprepUnassigned|ucd.NameprepProhibited) || isDot(r): // RFC 3491, sections 5 and 7
			return Nameprep.refuseRune(r, i+1)
		case c.Is(ucd.NameprepMapped):
			return refuse(CodeMapped, label, i)
		}
		if flags |= c.Flags; flags&directions == directions { // RFC 3454, section 6, rule 2
			return Nameprep.refuse(CodeBidiMixed, label, i)
		}
	}
	if label[0] == '-' { // RFC 3490, section 4.1, step 3
		return refuse(CodeLeadingHyphen, label, 0)
	}
	if hasACEPrefix(label) { // step 5
		return refuse(CodeACEPrefix, label, 3)
	}
	if err := checkNFC(label); err != nil {
		return err
	}
	last, rtl := len(label)-1, flags&ucd.NameprepRandAL != 0
	switch {
	case rtl && !ucd.Lookup(label[0]).Is(ucd.NameprepRandAL): // RFC 3454, section 6, rule 3
		return Nameprep.refuse(CodeBidiStart, label, 0)
	case label[last] == '-':
		return refuse(CodeTrailingHyphen, label, last)
	case rtl && !ucd.Lookup(label[last]).Is(ucd.NameprepRandAL):
		return Nameprep.refuse(CodeBidiEnd, label, last)
	}
	return nil
}
