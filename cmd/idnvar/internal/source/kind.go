package source

// Tables and zone files are both TOML, and people give one for the other. This file tells
// which a file is, once it has failed to load.

import (
	"bytes"
	"slices"

	"github.com/idnvar/idnvar/internal/tomlfile"
	"github.com/idnvar/idnvar/tables/tablefile"
)

// maxSecondLook spares a file that was refused for its size from being read again.
const maxSecondLook = 1 << 20

// keysOf reports whether data is TOML with keys that only a zone file has, or only a table.
func keysOf(data []byte) (zone, table bool) {
	if len(data) > maxSecondLook {
		return false, false
	}
	root := tomlfile.Parse(data, func(int, string, string) {})
	has := func(keys ...string) bool {
		return root != nil && slices.ContainsFunc(keys, func(key string) bool { return root.Get(key).Exists() })
	}
	return has("name", "tables", "variant_zone"), has("repertoire", "entry", "language")
}

func isZoneFile(data []byte) bool {
	zone, table := keysOf(data)
	return zone && !table
}

func isTable(path string, data []byte) bool {
	if zone, table := keysOf(data); zone || table {
		return !zone
	}
	if bytes.Contains(data[:min(len(data), 4096)], []byte("<lgr")) {
		return true
	}
	if len(data) > maxSecondLook {
		return false
	}
	_, _, err := tablefile.Parse(path, data, tablefile.Options{})
	return err == nil
}
