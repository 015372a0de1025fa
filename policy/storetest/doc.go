// Package storetest checks that a [policy.Store] keeps the promises that a ledger
// relies on: atomic writes, unique names, the order of records, and locks that
// make a writer wait for, and then see, the one before it.
package storetest
