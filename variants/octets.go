package variants

// Bounds on the length of an A-label, from RFC 3492: "xn--", the ASCII code points,
// a hyphen if there are any, and a variable-length number for each of the others.

const acePrefix = len("xn--")

// shortestALabel returns a length that the ASCII form of a label cannot be under.
// Each code point added to the label adds at least one to it.
func shortestALabel(length, ascii int) int {
	// The first number is at least 33 times one more than ascii, and the initial
	// bias writes only 0 in one digit, and up to 35 in two.
	switch ascii {
	case length:
		return length
	case 0:
		return acePrefix + length + 1
	}
	return acePrefix + length + len("-") + 2
}

// needsDigits[d] is the least number that some bias writes in more than d+1 digits.
var needsDigits = [...]int{1, 36, 1261, 28886, 288886, 2888886, 28888886}

// longestALabel returns a length that the ASCII form cannot pass, for a label of up
// to length code points, none above highest, of which up to wide are not ASCII.
func longestALabel(length, wide int, highest rune) int {
	if wide == 0 {
		return length
	}
	// The numbers count the steps of a scan of the label for each code point value,
	// which bounds their sum. The most digits come from spending it evenly.
	octets, sum, spent := acePrefix+length+len("-"), (int(highest)-0x7F)*length, 0
	for _, threshold := range needsDigits {
		longer := min(wide, sum/(threshold-spent))
		octets, sum = octets+longer, sum-longer*(threshold-spent)
		wide, spent = longer, threshold
	}
	return octets
}
