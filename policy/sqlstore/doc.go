// Package sqlstore keeps the records of a [policy.Ledger] in SQLite or PostgreSQL.
//
// [Open] takes a file path or a postgres:// URL, and [New] a pool that the caller
// has opened. Either brings the tables up to date, unless [Options] say not to. Their
// names begin with idnvar_, so they can share a database with the registry's own, and
// [Store.In] runs a ledger inside the registry's transaction.
//
// SQLite has one writer at a time. On PostgreSQL writers wait only for those with
// the same zone and key, so any number of servers can share a database. On both, a
// unique index on provisioned names is the last defence.
package sqlstore
