// Package lgr reads and writes Label Generation Rulesets, the XML format of
// RFC 7940 in which ICANN and IANA publish tables.
//
// All that the RFC defines survives a round trip, comment attributes and
// references included. XML comments, and scopes in other namespaces, are skipped.
//
// [Parse] rejects what the RFC says must be rejected. It also refuses a DTD
// that declares anything, files above [tables.MaxFileSize] and rules nested more
// than 64 deep. Unicode properties are those of Unicode 15.0, whatever version
// the table declares. [ParseLenient] also reads the format's first drafts.
package lgr
