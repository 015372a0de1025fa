package sqlstore

// pgx sends and expects UTF-8, whatever the session's client_encoding says. If that is
// LATIN1, PostgreSQL stores Müller as MÃ¼ller, and gives it back as Müller. Any other
// client sees the damage. But to set UTF8 over such rows would change their holders, so
// a database that has some keeps its setting.

import (
	"context"
	"database/sql"
	"fmt"
	"unicode/utf8"
)

// needsUTF8 reports whether a pool's sessions should be set to UTF8. If they cannot be, it
// refuses to begin a ledger.
func needsUTF8(ctx context.Context, db querier, canSet bool) (bool, error) {
	var client, server string
	var hasLedger bool
	err := db.QueryRowContext(ctx, "SELECT current_setting('client_encoding'), current_setting('server_encoding'), to_regclass('idnvar_names') IS NOT NULL").
		Scan(&client, &server, &hasLedger)
	switch {
	case err != nil, client == "UTF8", client == "SQL_ASCII", server == "SQL_ASCII": // the last two convert nothing
		return false, err
	case server == "UTF8" && canSet:
		misread, err := hasMisreadText(ctx, db)
		return !misread, err
	case hasLedger:
		return false, nil
	case server != "UTF8":
		return false, fmt.Errorf("the database's encoding is %s, which cannot hold every name: create one with ENCODING 'UTF8'", server)
	}
	return false, fmt.Errorf("the connection's client_encoding is %s, so text would be stored wrongly: put client_encoding=UTF8 in the URL", client)
}

const readableTables = `SELECT c.oid::regclass::text FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
	WHERE c.relkind = 'r' AND n.nspname = ANY (current_schemas(false)) AND has_table_privilege(c.oid, 'SELECT')`

// hasMisreadText looks at the first rows with other characters than ASCII, in each table.
// Only text that was stored through this same setting comes back as UTF-8.
func hasMisreadText(ctx context.Context, db querier) (bool, error) {
	tables, err := texts(db.QueryContext(ctx, readableTables))
	if err != nil {
		return false, err
	}
	for _, table := range tables {
		rows, err := texts(db.QueryContext(ctx, "SELECT (t.*)::text FROM "+table+" t WHERE (t.*)::text ~ '[^[:ascii:]]' LIMIT 20"))
		if sqlState(err) == untranslatable {
			continue
		} else if err != nil {
			return false, err
		}
		misread := len(rows) > 0
		for _, row := range rows {
			misread = misread && utf8.ValidString(row)
		}
		if misread {
			return true, nil
		}
	}
	return false, nil
}

// texts reads a result of one column.
func texts(rows *sql.Rows, err error) (all []string, _ error) {
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var text string
		if err := rows.Scan(&text); err != nil {
			return nil, err
		}
		all = append(all, text)
	}
	return all, rows.Err()
}
