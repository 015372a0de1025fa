package migrate

// PostgreSQL reads a table from the first schema of the search_path that has it, but
// creates one in the first schema that exists, and silently passes over a schema that
// the role may not use. So tables that seem absent may only be out of sight, and a
// second, empty set would give every name out again.

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A sighting is a schema that has some of a set's tables.
type sighting struct {
	schema    string
	usable    bool // the role has USAGE on it
	own       bool // the role owns the tables
	versioned bool // the table of versions is among them
}

const sightingsQuery = `
	SELECT n.nspname, has_schema_privilege(n.oid, 'USAGE'),
		bool_or(pg_get_userbyid(c.relowner) = current_user), bool_or(c.relname::text = $1)
	FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
	WHERE c.relname = ANY (string_to_array($2, ',')::name[]) AND c.relpersistence <> 't'
	GROUP BY n.oid, n.nspname ORDER BY n.nspname`

func (s Set) sightings(ctx context.Context, q Querier) ([]sighting, error) {
	rows, err := q.QueryContext(ctx, sightingsQuery, s.VersionTable, strings.Join(append([]string{s.VersionTable}, s.Tables...), ","))
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []sighting
	for rows.Next() {
		var seen sighting
		if err := rows.Scan(&seen.schema, &seen.usable, &seen.own, &seen.versioned); err != nil {
			return nil, err
		}
		all = append(all, seen)
	}
	return all, rows.Err()
}

const pathQuery = `
	SELECT current_user, setting, source IN ('client', 'session'), coalesce(
		(SELECT nspname FROM pg_catalog.pg_namespace n JOIN pg_catalog.pg_class c ON n.oid = c.relnamespace
			WHERE c.oid = to_regclass(nullif($1, ''))),
		current_schema(), '')
	FROM pg_catalog.pg_settings WHERE name = 'search_path'`

// locate finds the one schema of the search_path that has the set, or else the
// schema in which to create it.
func (s Set) locate(ctx context.Context, q Querier) (state, error) {
	var role, path, home string
	var chosen bool // by this connection, and not for it by a default
	if err := q.QueryRowContext(ctx, pathQuery, s.Beside).Scan(&role, &path, &chosen, &home); err != nil {
		return state{}, err
	}
	all, err := s.sightings(ctx, q)
	if err != nil {
		return state{}, err
	}
	schemas := splitPath(path, role)
	onPath := slices.DeleteFunc(slices.Clone(all), func(seen sighting) bool { return !slices.Contains(schemas, seen.schema) })
	own := slices.IndexFunc(all, func(seen sighting) bool { return seen.own })
	switch {
	case len(onPath) > 1:
		return state{}, fmt.Errorf("%w: %s are in both schema %q and schema %q; drop the wrong ones, or leave their schema out of the search_path (%s)",
			ErrSearchPath, s.Name, onPath[0].schema, onPath[1].schema, path)
	case len(onPath) == 1 && !onPath[0].usable:
		return state{}, fmt.Errorf("%w: %s are in schema %q, on which role %q lacks USAGE", ErrSearchPath, s.Name, onPath[0].schema, role)
	case len(onPath) == 1:
		return state{schema: onPath[0].schema, present: onPath[0].versioned}, nil
	case own >= 0 && !chosen:
		return state{}, fmt.Errorf("%w: role %q has %s in schema %q, which is not in the search_path (%s); add it, or for a separate set name a search_path in the URL",
			ErrSearchPath, role, s.Name, all[own].schema, path)
	}
	return state{schema: home}, nil
}

var pathElement = regexp.MustCompile(`"(?:[^"]|"")*"|[^,\s]+`)

// splitPath returns every schema that a search_path names. current_schemas would
// leave out those that the role may not use.
func splitPath(path, role string) []string {
	schemas := pathElement.FindAllString(path, -1)
	for i, name := range schemas {
		if quoted, ok := strings.CutPrefix(name, `"`); ok {
			name = strings.ReplaceAll(strings.TrimSuffix(quoted, `"`), `""`, `"`)
		} else {
			name = strings.Map(lowerASCII, name)
		}
		if name == "$user" {
			name = role
		}
		const longestName = 63 // bytes; PostgreSQL cuts off the rest
		schemas[i] = strings.ToValidUTF8(name[:min(len(name), longestName)], "")
	}
	return schemas
}

func lowerASCII(r rune) rune {
	if 'A' <= r && r <= 'Z' {
		return r + 'a' - 'A'
	}
	return r
}

// enter makes schema the only one that the rest of the transaction sees.
func enter(ctx context.Context, q Querier, schema string) error {
	if schema == "" {
		return errors.New("the search_path names no schema that exists and that the role may use")
	}
	_, err := q.ExecContext(ctx, "SELECT set_config('search_path', quote_ident($1), true)", schema)
	return err
}
