// Package ucd holds what idnvar needs of the Unicode Character Database, pinned
// to one [Version], so that no verdict changes with the Go release.
//
// The tables are static data and cost nothing at start-up. They are derived from
// data files © Unicode, Inc., under the licence in LICENSE-UNICODE. To write
// them again, install Debian's unicode-data and unicode-idna and run go generate.
package ucd

//go:generate go run ./gen
