// Package faults holds the tests that break things under a running idnvard: its
// process, its database, its disk and its clients. They run on Linux, against the
// built program, and on loopback only.
//
// Each is quick by default. IDNVAR_SOAK, a duration, makes those that repeat go on
// for that long:
//
//	IDNVAR_SOAK=5m go test -timeout 1h ./cmd/idnvard/internal/faults
package faults
