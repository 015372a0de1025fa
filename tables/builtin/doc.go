// Package builtin holds the tables that come with idnvar.
//
// They are model-written starting points, not the work of a language community:
// docs/reference/builtin.md says how each does on the words of a dictionary.
// The Han tables are derived from the Unihan database, © Unicode, Inc., and the
// later Chinese ones also from OpenCC, under the licence in LICENSE-OPENCC. The
// third Chinese editions also use the word counts of jieba, under that in LICENSE-JIEBA.
//
// A table never changes once it is released, so that no upgrade changes a zone. A
// correction is a new [Edition], such as el@2, and a bare tag is the first.
//
// A table is parsed only when it is looked up.
package builtin
