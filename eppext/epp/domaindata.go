package epp

import "time"

// A ROID is a repository object identifier, such as D17-EXAMPLE.
type ROID string

// DomainData is the answer to a <domain:info>. Zero fields are left out.
type DomainData struct {
	Name        Name
	ROID        ROID
	Statuses    []Status
	Registrant  ContactID
	Contacts    []Contact
	NameServers []Name
	Hosts       []Name // subordinate
	History
	Expires  time.Time
	AuthInfo string
	// HostAttrs are the name servers of a domain that has no NameServers.
	HostAttrs []HostAttr
}

// Element returns the <domain:infData> element.
func (d *DomainData) Element() *Element {
	e := Domain.Element("infData", Domain.Text("name", string(d.Name)), Domain.Text("roid", string(d.ROID)))
	e.Add(statusElements(Domain, d.Statuses)...)
	e.Add(Domain.optional("registrant", string(d.Registrant)))
	for _, c := range d.Contacts {
		e.Add(c.Element())
	}
	if len(d.NameServers) > 0 {
		e.Add(Domain.Element("ns", texts(Domain, "hostObj", d.NameServers)...))
	} else if len(d.HostAttrs) > 0 {
		ns := Domain.Element("ns")
		for _, attr := range d.HostAttrs {
			ns.Add(attr.element())
		}
		e.Add(ns)
	}
	e.Add(texts(Domain, "host", d.Hosts)...)
	e.Add(d.elements(Domain, d.Expires)...)
	if d.AuthInfo != "" {
		e.Add(Domain.Element("authInfo", Domain.Text("pw", d.AuthInfo)))
	}
	return e
}

// RenewData returns the <domain:renData> element.
func RenewData(name Name, expires time.Time) *Element {
	return Domain.Element("renData", Domain.Text("name", string(name)), Domain.date("exDate", expires))
}

// A TransferStatus is the state of a transfer request.
type TransferStatus string

// The states of a transfer request, from the schema in RFC 5730, section 4.2.
const (
	Pending         TransferStatus = "pending"
	ClientApproved  TransferStatus = "clientApproved"
	ClientCancelled TransferStatus = "clientCancelled"
	ClientRejected  TransferStatus = "clientRejected"
	ServerApproved  TransferStatus = "serverApproved"
	ServerCancelled TransferStatus = "serverCancelled"
)

// TransferData is the answer to a <domain:transfer> (RFC 5731, section 3.1.3).
type TransferData struct {
	Name      Name
	Status    TransferStatus
	Requester ClientID
	Requested time.Time
	// Actor and Acted say who must act and by when, while the request is pending,
	// and afterwards who acted and when.
	Actor   ClientID
	Acted   time.Time
	Expires time.Time // zero unless the transfer changes it
}

// Element returns the <domain:trnData> element.
func (d *TransferData) Element() *Element {
	return Domain.Element("trnData",
		Domain.Text("name", string(d.Name)), Domain.Text("trStatus", string(d.Status)),
		Domain.Text("reID", string(d.Requester)), Domain.date("reDate", d.Requested),
		Domain.Text("acID", string(d.Actor)), Domain.date("acDate", d.Acted),
		Domain.date("exDate", d.Expires))
}

// ReviewData returns the <domain:panData> element, which tells the outcome of
// the offline review of the command that id identifies (RFC 5731, section 3.3).
func ReviewData(name Name, approved bool, id TrID, reviewed time.Time) *Element {
	return Domain.Element("panData",
		Domain.Text("name", string(name)).WithBool("paResult", approved),
		Domain.Element("paTRID", id.elements()...),
		Domain.date("paDate", reviewed))
}
