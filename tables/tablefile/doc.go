// Package tablefile reads a table in any format, which it tells by the content:
// TOML, RFC 7940 or its first drafts, or one of those that package ianatext reads.
// Any of them may be compressed with gzip.
package tablefile
