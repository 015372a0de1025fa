// Package scenarios holds the tests that every door gives the same answers: the functions of
// package policy, the ledger on both databases, the HTTP API and EPP. They are here because
// only idnvard's own tests can speak EPP to it.
//
// The scenarios are in testdata/scenarios at the top of the repository, and the README there
// has their format.
package scenarios
