// Package tables holds the model of an IDN table, and reads and writes its TOML
// form.
//
// A [Table] can say all that RFC 7940 can: a repertoire, variant mappings,
// classes, rules and actions. Every format is read into it, and package variants
// compiles it. The packages below this one read the other formats, and
// tablefile reads any of them.
//
// Most tables need only the short form:
//
//	format     = 1
//	language   = "de"
//	repertoire = ["a..z", "0..9", "-", "ä", "ö", "ü", "ß"]
//	equivalent = [["ä", "ae"], ["ö", "oe"], ["ü", "ue"], ["ß", "ss"]]
//
//	[recommended]
//	"ü" = "ue"
//
// It is shorthand for entries, mappings and actions, which the long form spells
// out. One file may hold both. docs/reference/tables.md is the manual for the two.
//
// A source file's name begins with its job: model, check, tomlread, tomlwrite, or
// pattern for the language in which TOML spells classes and rules.
package tables
