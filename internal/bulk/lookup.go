package bulk

import (
	"cmp"
	"encoding/json"
)

// A Lookup finds the rows of a table that have any of many values in an indexed
// column. Its queries take one argument, a [List], and search the index once for
// each value. With IN, PostgreSQL would keep a plan that reads the whole table if
// that was small when a load began.
type Lookup struct {
	Columns, Table, Key string
	Lock                string // a locking clause for PostgreSQL, if any
}

// SQLite returns the query for SQLite.
func (l Lookup) SQLite() string {
	return "SELECT " + l.Columns + " FROM json_each($1) AS wanted CROSS JOIN " + l.Table + " ON " + l.Key + " = wanted.value"
}

// PostgreSQL returns the query for PostgreSQL.
func (l Lookup) PostgreSQL() string {
	return "SELECT found.* FROM json_array_elements_text($1::text::json) AS wanted, LATERAL (SELECT " + l.Columns +
		" FROM " + l.Table + " WHERE " + l.Key + " = wanted.value " + cmp.Or(l.Lock, "OFFSET 0") + ") AS found"
}

// List returns the argument of a [Lookup].
func List[T ~string](values []T) string {
	list, _ := json.Marshal(append([]T{}, values...)) // strings cannot fail
	return string(list)
}
