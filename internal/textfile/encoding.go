package textfile

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// headSize is how much of a file is searched for signs of its encoding.
const headSize = 1024

// choose returns the encoding of a file that begins with head, or nil for UTF-8.
func choose(head []byte, name string) (encoding.Encoding, error) {
	named, err := lookup(name)
	if err != nil {
		return nil, err
	}
	begins := func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) }
	switch {
	case begins("PK\x03\x04"), begins("\xD0\xCF\x11\xE0"):
		return nil, &Error{
			Problem: "this is a workbook, a word processor's document or an archive, not a text file",
			Fix:     `Save it as "CSV UTF-8" or as plain text.`,
		}
	case begins(gzipMagic), begins("BZh91AY&SY"), begins("\xFD7zXZ"), begins("\x28\xB5\x2F\xFD"), begins("7z\xBC\xAF"):
		return nil, &Error{Problem: "this is a compressed file, not a text file", Fix: "Unpack it first."}
	case begins(`{\rtf`), begins("%PDF-"):
		return nil, &Error{Problem: "this is a formatted document (RTF or PDF), not a text file", Fix: saveAsUTF8}
	case begins("\uFEFF"):
		return nil, nil
	case begins("\xFF\xFE\x00\x00"), begins("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM), nil
	case begins("\xFF\xFE"), begins("\xFE\xFF"):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), nil
	case name != "":
		return named, nil
	}
	return unmarkedUTF16(head[:min(len(head), headSize)]), nil
}

// unmarkedUTF16 recognises UTF-16 without a byte-order mark. Its line ends and
// punctuation leave zero bytes, nearly all on one side of each pair. One stray
// zero byte in a list that is otherwise UTF-8 must not count.
func unmarkedUTF16(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch least := max(2, len(head)/32); {
	case zeros[1] >= least && zeros[1] > 3*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] >= least && zeros[0] > 3*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// lookup returns the encoding with a name, or nil for UTF-8 and for no name.
func lookup(name string) (encoding.Encoding, error) {
	key := strings.ReplaceAll(strings.ToLower(strings.TrimSpace(name)), "_", "-")
	switch key {
	case "", "utf-8", "utf8", "utf-8-sig":
		return nil, nil
	case "latin-1":
		key = "latin1"
	case "cp932":
		key = "shift-jis"
	case "cp936":
		key = "gbk"
	case "cp949":
		key = "euc-kr"
	case "cp950":
		key = "big5"
	case "macroman", "mac-roman":
		key = "macintosh"
	}
	if found, err := htmlindex.Get(key); err == nil && found != encoding.Replacement {
		return found, nil
	}
	if found, err := ianaindex.IANA.Encoding(key); err == nil && found != nil {
		return found, nil
	}
	return nil, &Error{
		Problem: fmt.Sprintf("%.40q is not a known encoding", name),
		Fix:     "Use a name such as utf-8, utf-16le, windows-1252, iso-8859-2, koi8-r, shift_jis, gbk, big5 or euc-kr.",
	}
}

// declared returns the code page that an XML or HTML file says it has, if any.
func declared(data []byte) string {
	declaration := regexp.MustCompile(`(?i)(?:^\s*<\?xml[^>]*encoding|<meta[^>]*charset)\s*=\s*["']?([\w-]+)`)
	match := declaration.FindSubmatch(data[:min(len(data), headSize)])
	// A declaration that could be read as ASCII is not in UTF-16, whatever it says.
	if match == nil || bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
		return ""
	}
	return string(match[1])
}
