// Package escrow gives the objects of a registry data escrow deposit that are about IDNs
// (RFC 9022): a reference to each table, and an NNDN for each name that is kept but is no domain.
//
// Each object encodes itself with encoding/xml, for a registry's own deposit. [Write] makes a
// deposit of them alone.
package escrow

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
)

// A TableRef is an idnTableRef.
type TableRef struct {
	XMLName   xml.Name        `xml:"urn:ietf:params:xml:ns:rdeIDN-1.0 idnTableRef"`
	ID        policy.Language `xml:"id,attr"`
	URL       string          `xml:"url"`
	PolicyURL string          `xml:"urlPolicy"`
}

// Tables returns a reference to each table of some parents, once each. The error names every
// table that lacks an address, or that has another under another parent.
func Tables(parents ...*policy.Zone) ([]TableRef, error) {
	var refs []TableRef
	var problems []error
	for _, parent := range parents {
		for _, info := range parent.TableInfo() {
			ref := TableRef{ID: info.Table, URL: info.URL, PolicyURL: info.PolicyURL}
			i := slices.IndexFunc(refs, func(other TableRef) bool { return other.ID == ref.ID })
			err := ref.check()
			switch {
			case err == nil && i < 0:
				refs = append(refs, ref)
			case err == nil && refs[i] != ref:
				err = errors.New("has other addresses under another parent, so the two need a deposit each")
			}
			if err != nil {
				problems = append(problems, fmt.Errorf("table %s of zone %s %w", ref.ID, parent.Name(), err))
			}
		}
	}
	if problems != nil {
		return nil, errors.Join(problems...)
	}
	return refs, nil
}

func (r TableRef) check() error {
	const longestID = 64
	var missing []string
	if r.URL == "" {
		missing = append(missing, `url = "https://..."`)
	}
	if r.PolicyURL == "" {
		missing = append(missing, `policy_url = "https://..."`)
	}
	switch {
	case missing != nil:
		return fmt.Errorf("lacks an address that escrow needs: add %s to its entry in the zone file", strings.Join(missing, " and "))
	case len([]rune(r.ID)) > longestID:
		return fmt.Errorf(`has a name of more than %d characters: add language = "..." to its entry in the zone file`, longestID)
	}
	return nil
}

// A State is the nameState of an NNDN.
type State string

// The states.
const (
	Mirrored State = "mirrored" // an active variant
	Withheld State = "withheld" // kept for a holder, and not in the DNS
	Blocked  State = "blocked"  // nobody may have it
)

// An NNDN is a name that is not a domain of its own.
type NNDN struct {
	Name     charprep.Name
	Table    policy.Language // see [policy.Zone.TableOf]; may be empty
	Original charprep.Name   // the primary of a variant, or zero
	State    State
	Created  time.Time
	// OwnServers is for the registry to set, if a mirrored name has name servers of its own.
	OwnServers bool
}

// MarshalXML writes the element NNDN, whatever start is.
func (n NNDN) MarshalXML(e *xml.Encoder, _ xml.StartElement) error {
	type state struct {
		State     State `xml:",chardata"`
		Mirroring *bool `xml:"mirroringNS,attr"`
	}
	element := struct {
		XMLName  xml.Name        `xml:"urn:ietf:params:xml:ns:rdeNNDN-1.0 NNDN"`
		ASCII    string          `xml:"aName"`
		Unicode  string          `xml:"uName,omitempty"`
		Table    policy.Language `xml:"idnTableId,omitempty"`
		Original string          `xml:"originalName,omitempty"`
		State    state           `xml:"nameState"`
		Created  string          `xml:"crDate"`
	}{ASCII: n.Name.ASCII(), Table: n.Table, Original: n.Original.ASCII(), State: state{State: n.State}, Created: stamp(n.Created)}
	if n.Name.IsIDN() {
		element.Unicode = n.Name.Unicode()
	}
	if n.State == Mirrored && n.OwnServers {
		element.State.Mirroring = new(false)
	}
	return e.Encode(element)
}

func stamp(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05.000Z") }

// Variants returns an NNDN for each variant of a bundle. A bundle does not know when each
// was added, so all have the date created. If the domain still waits for review it is
// pending, and none is mirrored yet.
func Variants(zone *policy.Zone, b policy.Bundle, created time.Time, pending bool) []NNDN {
	all := make([]NNDN, len(b.Variants))
	for i, v := range b.Variants {
		all[i] = NNDN{Name: v.Name, Table: zone.TableOf(v.Name, b), Original: b.Primary, State: Withheld, Created: created}
		if v.Status == policy.Active && !pending {
			all[i].State = Mirrored
		}
	}
	return all
}

// A Holding returns at least the records of those of some names that are provisioned, as
// the method of a [policy.Reader] does.
type Holding func(ctx context.Context, names ...charprep.Name) ([]policy.Record, error)

// BlockedNames returns an NNDN for each name that the zone withholds under one parent. It
// leaves out those that somebody holds all the same, since they are domains or variants. A
// zone does not know since when it has withheld a name, so all have the date given.
func BlockedNames(ctx context.Context, parent *policy.Zone, holding Holding, date time.Time) iter.Seq2[NNDN, error] {
	const batchSize = 500
	return func(yield func(NNDN, error) bool) {
		flush := func(batch []charprep.Name) (more bool) {
			records, err := holding(ctx, batch...)
			if err != nil {
				yield(NNDN{}, err)
				return false
			}
			held := map[string]bool{}
			for _, r := range records {
				held[r.Name.ASCII()] = true
			}
			for _, name := range batch {
				if !held[name.ASCII()] && !yield(NNDN{Name: name, Table: parent.TableOf(name, policy.Bundle{}), State: Blocked, Created: date}, nil) {
					return false
				}
			}
			return true
		}
		var batch []charprep.Name
		for name := range parent.Withheld() {
			if batch = append(batch, name); len(batch) == batchSize {
				if !flush(batch) {
					return
				}
				batch = nil
			}
		}
		if batch != nil {
			flush(batch)
		}
	}
}
