package rdapserver

// This file has the bodies of the answers, as RFC 9083 names their members.

import (
	"strings"
	"time"
	"unicode"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy/rdap"
)

type conformance struct {
	Conformance []string `json:"rdapConformance"`
}

var conforming = conformance{[]string{"rdap_level_0"}}

type failure struct {
	conformance
	Code        int      `json:"errorCode"`
	Title       string   `json:"title"`
	Description []string `json:"description"`
}

type help struct {
	conformance
	Notices []remark `json:"notices"`
}

type remark struct {
	Title       string   `json:"title"`
	Type        string   `json:"type,omitempty"`
	Description []string `json:"description"`
}

type domain struct {
	conformance
	Class       string         `json:"objectClassName"`
	Handle      epp.ROID       `json:"handle"`
	LDHName     string         `json:"ldhName"`
	UnicodeName string         `json:"unicodeName"`
	Variants    []rdap.Variant `json:"variants"`
	Status      []string       `json:"status"`
	NameServers []nameServer   `json:"nameservers,omitempty"`
	Events      []event        `json:"events"`
	Remarks     []remark       `json:"remarks,omitempty"`
}

type nameServer struct {
	Class   string   `json:"objectClassName"`
	LDHName epp.Name `json:"ldhName"`
}

type event struct {
	Action string    `json:"eventAction"`
	Date   time.Time `json:"eventDate"`
}

func domainOf(name charprep.Name, p registry.Public) domain {
	d := domain{conformance: conforming, Class: "domain", Handle: p.ROID, LDHName: name.ASCII(), UnicodeName: name.Unicode(), Variants: p.Variants}
	for _, status := range p.Statuses {
		d.Status = append(d.Status, statusWords(status))
	}
	for _, host := range p.NameServers {
		d.NameServers = append(d.NameServers, nameServer{"nameserver", host})
	}
	for _, e := range []event{{"registration", p.Created}, {"expiration", p.Expires}, {"last changed", p.Updated}, {"transfer", p.Transferred}} {
		if !e.Date.IsZero() {
			d.Events = append(d.Events, e)
		}
	}
	if primary := p.Bundle.Primary; primary.ASCII() != name.ASCII() {
		d.Remarks = append(d.Remarks, remark{Title: "Variant", Description: []string{"This name is a variant of the domain " + primary.Unicode() + "."}})
	}
	if p.Truncated {
		d.Remarks = append(d.Remarks, remark{"More variants", "object truncated due to unexplainable reasons", []string{"The name may have more variants than are listed."}})
	}
	return d
}

// statusWords turns clientHold into "client hold" (RFC 8056, section 2).
func statusWords(status epp.StatusValue) string {
	if status == epp.OK {
		return "active"
	}
	var words strings.Builder
	for _, r := range status {
		if unicode.IsUpper(r) {
			words.WriteByte(' ')
		}
		words.WriteRune(unicode.ToLower(r))
	}
	return words.String()
}
