// Package ianatext reads the tables that registries publish as text, and those
// that people keep in a spreadsheet. It tells them apart by their content:
//
//	5718(1);56E2(4);56E2(2),56E3(2)   RFC 3743: character, preferred and other variants
//	U+00DF|U+0073-U+0073:U+03B2       RFC 4290: character and variants
//	U+0430..U+044F  # comment         a list of code points and ranges
//	character,variants,recommended    CSV, also with semicolons or tabs
//
// The first three may have a header in prose, and may be inside the pre element
// of a saved web page. A page may also list its characters in a table element.
// Some registries give the columns of RFC 3743 another meaning: a canonical
// character, whose variants are blocked, a joining property, or two preferred forms.
//
// Preferred variants become recommended, and all others allocatable. The RFC
// formats give each mapping in one direction, and no reverse is added; a row of
// a spreadsheet is a set, whose members are all variants of each other. A variant
// that is not listed as a character can be in a variant label but in no primary.
//
// Nothing is dropped silently. A line that is plainly data and cannot be read is
// a mistake. One that may be data, or a comment that holds entries or rules,
// gives a warning.
package ianatext
