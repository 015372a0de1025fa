package textfile

import (
	"bytes"
	"cmp"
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
			NotText: true,
		}
	case begins(gzipMagic), begins("BZh91AY&SY"), begins("\xFD7zXZ"), begins("\x28\xB5\x2F\xFD"), begins("7z\xBC\xAF"):
		return nil, &Error{Problem: "this is a compressed file, not a text file", Fix: "Unpack it first.", NotText: true}
	case begins(`{\rtf`), begins("%PDF-"):
		return nil, &Error{Problem: "this is a formatted document (RTF or PDF), not a text file", Fix: saveAsUTF8, NotText: true}
	case isPicture(head):
		return nil, &Error{Problem: "this is a picture, not a text file", Fix: "Check that it is the right file.", NotText: true}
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

// isPicture knows PNG, JPEG, GIF, TIFF, WebP, BMP, and HEIC or AVIF, by their first bytes.
func isPicture(head []byte) bool {
	has := func(at int, text string) bool { return len(head) >= at && bytes.HasPrefix(head[at:], []byte(text)) }
	return has(0, "\x89PNG") || has(0, "\xFF\xD8\xFF") || has(0, "II*\x00") || has(0, "MM\x00*") ||
		(has(0, "GIF87a") || has(0, "GIF89a")) && bytes.IndexByte(head, 0) >= 0 ||
		has(0, "RIFF") && has(8, "WEBP") || has(0, "BM") && has(6, "\x00\x00\x00\x00") || has(0, "\x00\x00") && has(4, "ftyp")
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

// aliases are names that Python and Windows use, beside the labels of the WHATWG Encoding Standard and IANA's.
var aliases = map[string]string{
	"utf-8-sig": "utf-8", "cp65001": "utf-8", "utf16": "utf-16", "utf-16-le": "utf-16le", "utf-16-be": "utf-16be", "latin-1": "latin1",
	"cp874": "windows-874", "cp932": "shift-jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "macroman": "macintosh", "mac-roman": "macintosh",
}

// lookup returns the encoding with a name, or nil for UTF-8 and for no name.
func lookup(name string) (encoding.Encoding, error) {
	label := strings.ToLower(strings.TrimSpace(name))
	hyphenated := strings.ReplaceAll(label, "_", "-")
	for _, key := range []string{label, cmp.Or(aliases[hyphenated], hyphenated)} {
		found, err := htmlindex.Get(key)
		if err != nil || found == encoding.Replacement {
			found, _ = ianaindex.IANA.Encoding(key) // nil if there is none
		}
		if found == unicode.UTF8 || key == "" {
			return nil, nil
		} else if found != nil {
			return found, nil
		}
	}
	if found, _ := htmlindex.Get(label); found == encoding.Replacement {
		return nil, &Error{Problem: fmt.Sprintf("the encoding %s is no longer read, by browsers or here", label), Fix: saveAsUTF8}
	}
	return nil, &Error{
		Problem: fmt.Sprintf("%.40q is not a known encoding", name),
		Fix:     "Use a name such as utf-8, utf-16le, windows-1252, iso-8859-2, koi8-r, shift_jis, gbk, big5 or euc-kr.",
	}
}

// declared returns the code page that an XML or HTML file says it has, if any.
func declared(data []byte) string {
	declaration := regexp.MustCompile(`(?i)(?:^\s*<\?xml[^>]*encoding|<meta[^>]*charset)\s*=\s*["']?([\w.:-]+)`)
	match := declaration.FindSubmatch(data[:min(len(data), headSize)])
	if match == nil {
		return ""
	}
	// A declaration that could be read as ASCII is not in UTF-16, whatever it says.
	label := strings.ToLower(string(match[1]))
	found, _ := htmlindex.Get(label)
	if name, _ := htmlindex.Name(found); strings.HasPrefix(label, "utf") || strings.HasPrefix(name, "utf") {
		return ""
	}
	if label == "x-user-defined" { // as HTML says
		return "windows-1252"
	}
	return label
}
