package notation

import "strings"

// TypeMeaning explains a variant type that the short form of a table makes up, such as
// "activated:cyrillic". It is empty for any other, those of RFC 7940 included.
func TypeMeaning(variantType string) string {
	stem, ways, named := strings.Cut(variantType, ":")
	if named {
		ways = `the way of writing "` + strings.ReplaceAll(ways, ":", `" or "`) + `"`
	}
	switch {
	case stem == "activated" && named:
		return "the recommended form in " + ways
	case stem == "unchanged" && named:
		return "a character that stays, as it may in a variant that is recommended in " + ways
	case stem == "unchanged":
		return "a character that stays though it has a recommended form, so that the variant is not recommended"
	}
	return ""
}
