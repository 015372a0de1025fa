// Package charprep turns text into a checked domain name.
//
// A [Profile] says which rules apply, and its Prepare method returns a [Name]
// in both its Unicode and its ASCII form, or an [*Error] that names the cause.
// A Name cannot hold an unchecked string, so prepare a name once, where it enters
// the program, and pass the Name around.
//
// In every profile but [Legacy] an xn-- label must decode, pass and encode back to
// itself. A label has at most 63 octets in ASCII and a name 253, and no label is
// empty, so a trailing dot is refused. Labels are checked one by one, as RFC 5891 has it
// for registration: the bidi rule binds only the labels that hold right-to-left
// characters. No profile says whether a registry's tables allow a name.
//
// Results depend on [UnicodeVersion], never on the Go release. That is why the
// character tables are pinned here, and x/net/idna only decodes A-labels: it and
// x/text pick their tables by the release that compiles them, so a rebuild could
// change which names are valid, and the keys of those that are stored. NFC is our
// own for the same reason, and because x/text's inserts U+034F after 30 marks,
// where a label can hold more.
//
// Everything here but a [Speller] is safe for concurrent use.
package charprep
