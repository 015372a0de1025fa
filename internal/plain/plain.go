// Package plain has the one rule for what may identify a registrar, a registrant or a contact.
package plain

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Text reports whether text is UTF-8 with no control characters. Those cannot be seen, and
// not every database, frame and log passes them on unchanged.
func Text(text string) bool {
	return utf8.ValidString(text) && !strings.ContainsFunc(text, unicode.IsControl)
}
