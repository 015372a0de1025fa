package namelist

// This file reads the JSON lines that "idnvard export" writes. They hold each domain's
// password, so no message quotes a line.

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
)

var jsonStart = regexp.MustCompile(`\A[\s\[]*\{\s*"\w+"\s*:|(?m)^\s*\{\s*"(?:domain|host)"\s*:`)

func isJSON(head []string) bool { return jsonStart.MatchString(strings.Join(head, "\n")) }

// readPortfolio gives the domains, and passes over the hosts.
func (r *Reader) readPortfolio() (Entry, error) {
	line, err := r.lines.next()
	if Uncomment(line) == "" {
		return Entry{}, err
	}
	var record struct {
		Domain struct{ Name, Registrar, Registrant string }
		Host   struct{ Name string }
	}
	if json.Unmarshal([]byte(line), &record) != nil || record.Domain.Name+record.Host.Name == "" {
		return Entry{}, fmt.Errorf(`%w: it is JSON, and line %d is no whole record as "idnvard export" writes one`, ErrNotAList, r.lines.number)
	}
	e := Entry{Text: record.Domain.Name, Line: r.lines.number}
	if r.options.Holders {
		e.Holder = &Holder{Registrar: record.Domain.Registrar, Registrant: record.Domain.Registrant}
	}
	return e, nil
}
