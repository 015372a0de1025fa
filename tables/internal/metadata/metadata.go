// Package metadata checks the values of RFC 7940, section 4.3. The model keeps
// no lines for them, so each reader checks them as it meets them.
package metadata

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/idnvar/idnvar/internal/notation"
)

// A Checker reports mistakes at a line. Its methods return whether all is well.
type Checker struct {
	Report   func(line int, problem, fix string)
	declared map[string]bool
}

func (c *Checker) require(ok bool, line int, problem, value, fix string) bool {
	if !ok {
		c.Report(line, fmt.Sprintf(problem, value), fix)
	}
	return ok
}

// Date checks a full-date of RFC 3339.
func (c *Checker) Date(date string, line int) bool {
	_, err := time.Parse(time.DateOnly, date)
	return c.require(err == nil, line, "%.60q is not a date", date, "Write it as year-month-day, as in 2026-12-31.")
}

// UnicodeVersion checks a version of Unicode.
func (c *Checker) UnicodeVersion(version string, line int) bool {
	parts := strings.Split(version, ".")
	return c.require(len(parts) == 3 && !slices.Contains(parts, "") && strings.Trim(version, "0123456789.") == "",
		line, "%.60q is not a version of Unicode", version, "Write three numbers, as in 15.0.0.")
}

// Scope checks a scope.
func (c *Checker) Scope(kind, value string, line int) bool {
	return c.require(notation.IsIdentifier(kind), line, "%.60q cannot be the type of a scope", kind, `The usual type is "domain".`) &&
		c.require(strings.TrimSpace(value) != "", line, "the scope of type %.60q is empty", kind, "Give the name of the zone.") &&
		c.require(kind != "domain" || value == "." || !strings.HasSuffix(value, "."), line, "the domain %.60q ends in a dot", value, "Remove the dot.")
}

// Declare checks the id of a reference, and remembers it.
func (c *Checker) Declare(id string, line int) bool {
	if c.declared == nil {
		c.declared = map[string]bool{}
	}
	ok := c.require(id != "" && strings.Trim(id, "-_.:0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ") == "",
		line, "%.60q cannot be the id of a reference", id, "Use digits, capital letters and - _ . : only.") &&
		c.require(!c.declared[id], line, "two references have the id %.60q", id, "Give each its own.")
	c.declared[id] = true
	return ok
}

// Declared reports whether a reference has the id.
func (c *Checker) Declared(id string) bool { return c.declared[id] }
