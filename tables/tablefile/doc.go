// Package tablefile reads a table in any format, which it tells by the content:
// TOML, RFC 7940, or one of those that package ianatext reads.
package tablefile
