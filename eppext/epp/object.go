package epp

import (
	"cmp"
	"regexp"
	"slices"
	"time"
)

// A StatusValue is a status of a domain or a host.
type StatusValue string

// The statuses of RFC 5731 and RFC 5732, section 2.3 of each.
const (
	OK                       StatusValue = "ok"
	Inactive                 StatusValue = "inactive"
	Linked                   StatusValue = "linked"
	ClientDeleteProhibited   StatusValue = "clientDeleteProhibited"
	ClientHold               StatusValue = "clientHold"
	ClientRenewProhibited    StatusValue = "clientRenewProhibited"
	ClientTransferProhibited StatusValue = "clientTransferProhibited"
	ClientUpdateProhibited   StatusValue = "clientUpdateProhibited"
	ServerDeleteProhibited   StatusValue = "serverDeleteProhibited"
	ServerHold               StatusValue = "serverHold"
	ServerRenewProhibited    StatusValue = "serverRenewProhibited"
	ServerTransferProhibited StatusValue = "serverTransferProhibited"
	ServerUpdateProhibited   StatusValue = "serverUpdateProhibited"
	PendingCreate            StatusValue = "pendingCreate"
	PendingDelete            StatusValue = "pendingDelete"
	PendingRenew             StatusValue = "pendingRenew"
	PendingTransfer          StatusValue = "pendingTransfer"
	PendingUpdate            StatusValue = "pendingUpdate"
)

// Of reports whether objects of a namespace, [Domain] or [Host], can have the status.
func (s StatusValue) Of(ns Namespace) bool {
	switch s {
	case OK, ClientDeleteProhibited, ClientUpdateProhibited, ServerDeleteProhibited, ServerUpdateProhibited,
		PendingCreate, PendingDelete, PendingTransfer, PendingUpdate:
		return ns == Domain || ns == Host
	case Inactive, ClientHold, ClientRenewProhibited, ClientTransferProhibited,
		ServerHold, ServerRenewProhibited, ServerTransferProhibited, PendingRenew:
		return ns == Domain
	case Linked:
		return ns == Host
	}
	return false
}

// A Status is a status value with the reason given for it, if any.
type Status struct {
	Value  StatusValue
	Reason string
	Lang   string // of the reason; "" means English
}

// Element returns the <status> element in a namespace, [Domain] or [Host].
func (s Status) Element(ns Namespace) *Element {
	e := ns.Text("status", s.Reason).With("s", string(s.Value))
	if s.Lang != "" {
		e.With("lang", s.Lang)
	}
	return e
}

// languageTag is XML Schema's type language, with a bound on its length.
var languageTag = regexp.MustCompile(`^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8}){0,7}$`)

func parseStatus(e *Element) (Status, error) {
	s := Status{Value: StatusValue(e.Attr("s")), Lang: e.Attr("lang")}
	if !s.Value.Of(e.Space) {
		return s, Errorf(ValueSyntaxError, e, "%q is not a status of a %s", s.Value, prefixes[e.Space])
	}
	if s.Lang != "" && !languageTag.MatchString(s.Lang) {
		return s, Errorf(ValueSyntaxError, e, "%q is not a language tag", s.Lang)
	}
	var err error
	s.Reason, err = e.token(0, 255)
	return s, err
}

func statusElements(ns Namespace, statuses []Status) []*Element {
	elements := make([]*Element, len(statuses))
	for i, s := range statuses {
		elements[i] = s.Element(ns)
	}
	return elements
}

// History says who sponsors an object, and when it was made and changed. Zero
// fields are left out of a response.
type History struct {
	Sponsor     ClientID
	Creator     ClientID
	Created     time.Time
	Updater     ClientID
	Updated     time.Time
	Transferred time.Time
}

// elements lists the history in the order of the schemas. Hosts do not expire.
func (h History) elements(ns Namespace, expires time.Time) []*Element {
	return []*Element{
		ns.Text("clID", string(h.Sponsor)),
		ns.optional("crID", string(h.Creator)), ns.date("crDate", h.Created),
		ns.optional("upID", string(h.Updater)), ns.date("upDate", h.Updated),
		ns.date("exDate", expires), ns.date("trDate", h.Transferred),
	}
}

// ParseCheck reads a <domain:check> or a <host:check>.
func ParseCheck(e *Element) ([]Name, error) {
	if err := e.Expect("name+"); err != nil {
		return nil, err
	}
	return e.Names("name")
}

// ParseName reads a command that holds only a name: <domain:delete>,
// <host:delete> or <host:info>.
func ParseName(e *Element) (Name, error) {
	name, err := e.Child("name").Name()
	return name, cmp.Or(e.Expect("name"), err)
}

// Availability is the answer to a check of one name.
type Availability struct {
	Name Name
	// Reason says why the name cannot be created, and is "" if it can.
	Reason string
}

// Elements returns the name with its avail attribute and, if there is one, the
// reason, cut to the 32 characters that the schema allows. The two are given the
// local names name and reason.
func (a Availability) Elements(ns Namespace, name, reason string) []*Element {
	return slices.DeleteFunc([]*Element{
		ns.Text(name, string(a.Name)).WithBool("avail", a.Reason == ""),
		ns.optional(reason, clip(collapse(a.Reason), 32)),
	}, func(e *Element) bool { return e == nil })
}

// CheckData returns the <chkData> of a namespace, [Domain] or [Host].
func CheckData(ns Namespace, answers []Availability) *Element {
	data := ns.Element("chkData")
	for _, a := range answers {
		data.Add(ns.Element("cd", a.Elements(ns, "name", "reason")...))
	}
	return data
}

// CreateData returns the <creData> of a namespace, [Domain] or [Host]. For a
// host, expires is zero.
func CreateData(ns Namespace, name Name, created, expires time.Time) *Element {
	return ns.Element("creData", ns.Text("name", string(name)), ns.date("crDate", created), ns.date("exDate", expires))
}
