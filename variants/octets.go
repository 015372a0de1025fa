package variants

// Bounds on the length of an A-label, from RFC 3492: "xn--", the ASCII code points,
// a hyphen if there are any, and a variable-length number for each of the others.

import (
	"math"
	"sort"
	"sync"

	"github.com/idnvar/idnvar/internal/punycode"
)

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

const maxBias = 160 // above any that a label can cause

// biases is a range of Punycode's bias, which sets how it writes the next number.
type biases struct{ least, most uint8 }

var anyBias = biases{0, maxBias}

func (b biases) meets(c biases) bool  { return b.least <= c.most && c.least <= b.most }
func (b biases) with(c biases) biases { return biases{min(b.least, c.least), max(b.most, c.most)} }

// capacity returns how many numbers a bias writes in at most so many digits.
func capacity(digits, bias int) int {
	numbers, weight := 0, 1
	for k := 1; k <= digits; k++ {
		threshold := int(punycode.Threshold(uint32(k*punycode.Base), uint32(bias)))
		numbers, weight = numbers+threshold*weight, weight*(punycode.Base-threshold)
	}
	return numbers
}

// firstDigits returns the length of the first number of a label.
func firstDigits(number int) int {
	digits := 1
	for number >= capacity(digits, punycode.InitialBias) {
		digits++
	}
	return digits
}

// A spelling says how few digits some bias needs for a number, and which biases do.
type spelling struct {
	below  int // it holds for the numbers under this, down to those of the one before
	digits int
	biases biases
}

// Nearly every number that is looked up is under this, so each of those has a spelling of its own.
const smallNumbers = 1261

var spellings = sync.OnceValue(func() (all []spelling) {
	const maxDigits = 7 // enough for any code point in any label
	for digits, from := 1, 0; digits <= maxDigits; digits++ {
		for {
			next := spelling{below: math.MaxInt, digits: digits, biases: biases{maxBias, 0}}
			for bias := range uint8(maxBias + 1) {
				if numbers := capacity(digits, int(bias)); numbers > from {
					next.below, next.biases = min(next.below, numbers), next.biases.with(biases{bias, bias})
				}
			}
			if next.below == math.MaxInt {
				break
			}
			for all = append(all, next); len(all) < min(next.below, smallNumbers); {
				all = append(all, next)
			}
			from = next.below
		}
	}
	return all
})

func shortestSpelling(number int) spelling {
	all := spellings()
	if number < smallNumbers {
		return all[number]
	}
	all = all[smallNumbers:]
	return all[sort.Search(len(all), func(i int) bool { return all[i].below > number })]
}
