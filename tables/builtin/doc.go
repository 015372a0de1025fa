// Package builtin holds the tables that come with idnvar.
//
// They are model-written starting points, not the work of a language community:
// docs/builtin.md says how far each is from ICANN's table of the same language.
// The Han tables are derived from the Unihan database, © Unicode, Inc., and from
// their second edition also from OpenCC, under the licence in LICENSE-OPENCC.
//
// A table never changes once it is released, so that no upgrade changes a zone. A
// correction is a new [Edition], such as el@2, and a bare tag is the first.
//
// A table is parsed only when it is looked up.
package builtin
