// Package variants answers questions about a name's variants under a table, as
// RFC 7940 defines them.
//
// [Compile] turns a table into an immutable [Table] that goroutines share.
// [Table.Validate] gives a name's disposition. [Of] gives its [Set], which can be
// counted, listed, matched and compared with another. A [Keyer] gives the string
// under which related names can be found in an index. A table applies to the first
// label of a name, and the rest is carried along.
//
// # Cost
//
// A 40-letter Latin label has 10^16 variants, so only listing enumerates. The
// variants of a label are the paths of a small acyclic graph, with an edge for
// each mapping in each eligible partition. That graph is walked together with the
// rule automata, merging equal states, and every question is a question about
// the states. A label that needs more than 30,000 of them gets [ErrTooComplex].
// One that no mapping touches costs no more than its validation.
//
// # Where RFC 7940 leaves a choice
//
//   - A mapping's context is tested on the original label. A variant must be
//     eligible itself, in its own contexts.
//   - Section 8.4 makes it an error to derive one variant in two ways, but ICANN's
//     tables do so for real words. Such derivations are merged: invalid ones are
//     dropped, and the most restrictive disposition stands. From the most
//     restrictive, the order is blocked, those that a table names itself (in
//     alphabetical order), valid, allocatable, activated.
//   - An untyped mapping records no type, and all-variants and only-variants need
//     at least one.
//   - A mapping of type invalid generates no variant (section 7.3).
//   - A mapping from the empty sequence inserts its target at most once between
//     any two entries, and at either end.
//   - Unicode properties are those of Unicode 15.0, whichever version a table declares.
package variants
