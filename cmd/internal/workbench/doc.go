// Package workbench holds what the questions that staff ask have in common: a [Source]
// that judges names, and a [Refusal]. The three that come in batches are here, and append
// their own JSON: a [Normalized], a [Verdict] and a [Listing]. Each other has a package below.
//
// A question is answered once, by a function that reads no file and prints nothing. The
// value that it returns is, under encoding/json, what --format json gives, so its members
// are a promise. Text and HTML are views of it, and belong to the command. A sentence in
// a value names no flag, and has no colour or layout.
package workbench
