package epp

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/plain"
)

// A Period is a length of registration in months. Zero means that none was given.
type Period int

// After returns the time at which a period that begins at t ends. A day that the
// last month lacks becomes its last day: a year after 29 February is 28 February.
func (p Period) After(t time.Time) time.Time {
	end := t.AddDate(0, int(p), 0)
	if end.Day() != t.Day() {
		return end.AddDate(0, 0, -end.Day())
	}
	return end
}

func parsePeriod(e *Element) (Period, error) {
	text, err := e.token(0, 20)
	if text == "" {
		return 0, err
	}
	n, err := strconv.Atoi(text)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return 0, Errorf(ValueSyntaxError, e, "a period is a whole number")
	case n < 0 || n > 99:
		return 0, Errorf(ValueRangeError, e, "a period is from 1 to 99")
	case n == 0:
		return 0, nil
	}
	unit, err := e.Choice("unit", "y", "m")
	if unit == "y" {
		n *= 12
	}
	return Period(n), err
}

// A ContactID identifies a contact or a registrant.
type ContactID string

// A ContactType is "admin", "billing", "tech", or "" if none was given.
type ContactType string

// A Contact is a contact in one role.
type Contact struct {
	Type ContactType
	ID   ContactID
}

// Element returns the <domain:contact> element.
func (c Contact) Element() *Element {
	e := Domain.Text("contact", string(c.ID))
	if c.Type != "" {
		e.With("type", string(c.Type))
	}
	return e
}

// parseContactID lets an identifier be removed that could not be stored today.
func parseContactID(e *Element, removed bool) (ContactID, error) {
	if e.Token() == "" {
		return "", e.Expect()
	}
	id, err := e.token(3, 16)
	if !plain.Text(id) && !removed {
		return "", Errorf(ValueSyntaxError, e, "<%s> must have no control characters", e.tag())
	}
	return ContactID(id), err
}

func parseContacts(parent *Element) ([]Contact, error) {
	var contacts []Contact
	for _, e := range parent.All("contact") {
		id, idErr := parseContactID(e, parent.Local == "rem")
		role, roleErr := e.Choice("type", "", "admin", "billing", "tech")
		if err := cmp.Or(idErr, roleErr); err != nil {
			return nil, err
		}
		if id != "" {
			contacts = append(contacts, Contact{ContactType(role), id})
		}
	}
	return contacts, nil
}

// parseNameServers reads host objects, and also the bare text that drafts of the
// domain mapping had: <domain:ns>ns1.example.net</domain:ns>.
func parseNameServers(parent *Element) ([]Name, error) {
	var hosts []*Element
	for _, ns := range parent.All("ns") {
		if ns.Token() != "" {
			hosts = append(hosts, ns)
			continue
		}
		if attr := ns.Child("hostAttr"); attr != nil {
			// RFC 5731, section 1.1: a server uses one of the two forms.
			return nil, Errorf(UnimplementedOption, attr, "name servers are host objects here: use <domain:hostObj>")
		}
		if err := ns.Expect("hostObj*"); err != nil {
			return nil, err
		}
		hosts = append(hosts, ns.Children...)
	}
	return each(hosts, (*Element).Name)
}

// parseAuthInfo returns the password, which is "" for <domain:null>.
func parseAuthInfo(e *Element) (string, error) {
	pw := e.Child("pw")
	if err := e.Expect("pw?", "ext?", "null?"); err != nil {
		return "", err
	}
	switch {
	case e != nil && len(e.Children) > 1:
		return "", Errorf(SyntaxError, e, "<domain:authInfo> holds one element")
	case e.Child("ext") != nil:
		return "", Errorf(UnimplementedOption, e.Child("ext"), "authorization information is a password here: use <domain:pw>")
	case pw.Attr("roid") != "":
		return "", Errorf(UnimplementedOption, pw, "only the domain's own password is accepted, not a contact's")
	}
	if text, err := pw.token(0, 255); text == "" {
		return "", err
	}
	// The type is normalizedString, in which spaces count.
	password := strings.NewReplacer("\t", " ", "\r", " ", "\n", " ").Replace(pw.Text)
	if utf8.RuneCountInString(password) > 255 {
		return "", Errorf(ValueSyntaxError, pw, "<domain:pw> must have at most 255 characters")
	}
	return password, nil
}

// HostFilter says which hosts the answer to an info command lists.
type HostFilter struct{ Delegated, Subordinate bool }

// ParseHostFilter reads the hosts attribute of a name (RFC 5731, section 3.1.2).
func ParseHostFilter(name *Element) (HostFilter, error) {
	hosts, err := name.Choice("hosts", "", "all", "del", "sub", "none")
	all := hosts == "" || hosts == "all"
	return HostFilter{Delegated: all || hosts == "del", Subordinate: all || hosts == "sub"}, err
}

// DomainInfo is a <domain:info> command.
type DomainInfo struct {
	Name     Name
	Hosts    HostFilter
	AuthInfo string
}

// ParseDomainInfo reads a <domain:info> element.
func ParseDomainInfo(e *Element) (*DomainInfo, error) {
	var c DomainInfo
	var errs [3]error
	c.Name, errs[0] = e.Child("name").Name()
	c.Hosts, errs[1] = ParseHostFilter(e.Child("name"))
	c.AuthInfo, errs[2] = parseAuthInfo(e.Child("authInfo"))
	return result(&c, e.Expect("name", "authInfo?"), cmp.Or(errs[:]...))
}

// DomainCreate is a <domain:create> command.
type DomainCreate struct {
	Name        Name
	Period      Period
	NameServers []Name
	Registrant  ContactID
	Contacts    []Contact
	AuthInfo    string
}

// ParseDomainCreate reads a <domain:create> element.
func ParseDomainCreate(e *Element) (*DomainCreate, error) {
	var c DomainCreate
	var errs [6]error
	c.Name, errs[0] = e.Child("name").Name()
	c.Period, errs[1] = parsePeriod(e.Child("period"))
	c.NameServers, errs[2] = parseNameServers(e)
	c.Registrant, errs[3] = parseContactID(e.Child("registrant"), false)
	c.Contacts, errs[4] = parseContacts(e)
	c.AuthInfo, errs[5] = parseAuthInfo(e.Child("authInfo"))
	return result(&c, e.Expect("name", "period?", "ns*", "registrant?", "contact*", "authInfo"), cmp.Or(errs[:]...))
}

// DomainRenew is a <domain:renew> command.
type DomainRenew struct {
	Name Name
	// Expires is the start of the day on which the client believes that the domain
	// expires, in the time zone that it gave, or else in UTC.
	Expires time.Time
	Period  Period
}

// ParseDomainRenew reads a <domain:renew> element.
func ParseDomainRenew(e *Element) (*DomainRenew, error) {
	var c DomainRenew
	var errs [3]error
	c.Name, errs[0] = e.Child("name").Name()
	c.Expires, errs[1] = parseDate(e.Child("curExpDate"))
	c.Period, errs[2] = parsePeriod(e.Child("period"))
	return result(&c, e.Expect("name", "curExpDate", "period?"), cmp.Or(errs[:]...))
}

// parseDate also takes a whole exDate, which clients copy from an info response.
func parseDate(e *Element) (time.Time, error) {
	for _, layout := range []string{time.DateOnly, time.DateOnly + "Z07:00", time.RFC3339} {
		if t, err := time.ParseInLocation(layout, e.Token(), time.UTC); err == nil {
			return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, t.Location()), nil
		}
	}
	return time.Time{}, Errorf(ValueSyntaxError, e, "a date is written YYYY-MM-DD")
}

// DomainTransfer is a <domain:transfer> command.
type DomainTransfer struct {
	Name     Name
	Period   Period
	AuthInfo string
}

// ParseDomainTransfer reads a <domain:transfer> element.
func ParseDomainTransfer(e *Element) (*DomainTransfer, error) {
	var c DomainTransfer
	var errs [3]error
	c.Name, errs[0] = e.Child("name").Name()
	c.Period, errs[1] = parsePeriod(e.Child("period"))
	c.AuthInfo, errs[2] = parseAuthInfo(e.Child("authInfo"))
	return result(&c, e.Expect("name", "period?", "authInfo?"), cmp.Or(errs[:]...))
}

// DomainUpdate is a <domain:update> command.
type DomainUpdate struct {
	Name        Name
	Add, Remove DomainItems
	// Registrant and AuthInfo are nil if they stay as they are, and point to ""
	// if they are to be removed.
	Registrant *ContactID
	AuthInfo   *string
}

// DomainItems are what an update adds to a domain or removes from it.
type DomainItems struct {
	NameServers []Name
	Contacts    []Contact
	Statuses    []Status
}

// ParseDomainUpdate reads a <domain:update> element.
func ParseDomainUpdate(e *Element) (*DomainUpdate, error) {
	var c DomainUpdate
	var errs [5]error
	c.Name, errs[0] = e.Child("name").Name()
	c.Add, errs[1] = parseDomainItems(e.Child("add"))
	c.Remove, errs[2] = parseDomainItems(e.Child("rem"))
	change := e.Child("chg")
	if registrant := change.Child("registrant"); registrant != nil {
		c.Registrant = new(ContactID)
		*c.Registrant, errs[3] = parseContactID(registrant, false)
	}
	if authInfo := change.Child("authInfo"); authInfo != nil && (len(authInfo.Children) > 0 || authInfo.Token() != "") {
		c.AuthInfo = new(string)
		*c.AuthInfo, errs[4] = parseAuthInfo(authInfo)
	}
	return result(&c, e.Expect("name", "add?", "rem?", "chg?"), change.Expect("registrant?", "authInfo?"), cmp.Or(errs[:]...))
}

func parseDomainItems(e *Element) (DomainItems, error) {
	var items DomainItems
	var errs [3]error
	items.NameServers, errs[0] = parseNameServers(e)
	items.Contacts, errs[1] = parseContacts(e)
	items.Statuses, errs[2] = each(e.All("status"), parseStatus)
	return items, cmp.Or(e.Expect("ns*", "contact*", "status*"), cmp.Or(errs[:]...))
}
