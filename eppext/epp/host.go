package epp

import (
	"cmp"
	"net/netip"
	"time"
)

// HostCreate is a <host:create> command.
type HostCreate struct {
	Name  Name
	Addrs []netip.Addr
}

// ParseHostCreate reads a <host:create> element.
func ParseHostCreate(e *Element) (*HostCreate, error) {
	name, nameErr := e.Child("name").Name()
	addrs, addrErr := each(e.All("addr"), parseAddr)
	return result(&HostCreate{name, addrs}, e.Expect("name", "addr*"), nameErr, addrErr)
}

// HostUpdate is a <host:update> command.
type HostUpdate struct {
	Name        Name
	Add, Remove HostItems
	NewName     Name // "" if it stays
}

// HostItems are what an update adds to a host or removes from it.
type HostItems struct {
	Addrs    []netip.Addr
	Statuses []Status
}

// ParseHostUpdate reads a <host:update> element.
func ParseHostUpdate(e *Element) (*HostUpdate, error) {
	var c HostUpdate
	var errs [4]error
	c.Name, errs[0] = e.Child("name").Name()
	c.Add, errs[1] = parseHostItems(e.Child("add"))
	c.Remove, errs[2] = parseHostItems(e.Child("rem"))
	change := e.Child("chg")
	if name := change.Child("name"); name.Token() != "" {
		c.NewName, errs[3] = name.Name()
	}
	return result(&c, e.Expect("name", "add?", "rem?", "chg?"), change.Expect("name?"), cmp.Or(errs[:]...))
}

func parseHostItems(e *Element) (HostItems, error) {
	addrs, addrErr := each(e.All("addr"), parseAddr)
	statuses, statusErr := each(e.All("status"), parseStatus)
	return HostItems{addrs, statuses}, cmp.Or(e.Expect("addr*", "status*"), addrErr, statusErr)
}

func parseAddr(e *Element) (netip.Addr, error) {
	text, textErr := e.token(3, 45)
	version, versionErr := e.Choice("ip", "", "v4", "v6")
	if err := cmp.Or(textErr, versionErr); err != nil {
		return netip.Addr{}, err
	}
	addr, err := netip.ParseAddr(text)
	if err != nil || addr.Zone() != "" || addr.Is6() != (version == "v6") {
		return netip.Addr{}, Errorf(ValueSyntaxError, e, "%s is not an IP%s address", text, cmp.Or(version, "v4"))
	}
	return addr, nil
}

// AddrElement returns the <host:addr> element for an address.
func AddrElement(addr netip.Addr) *Element { return addrElement(Host, "addr", addr) }

func addrElement(ns Namespace, local string, addr netip.Addr) *Element {
	e := ns.Text(local, addr.String())
	if addr.Is6() {
		return e.With("ip", "v6")
	}
	return e.With("ip", "v4")
}

// HostData is the answer to a <host:info>.
type HostData struct {
	Name     Name
	ROID     ROID
	Statuses []Status
	Addrs    []netip.Addr
	History
}

// Element returns the <host:infData> element.
func (d *HostData) Element() *Element {
	e := Host.Element("infData", Host.Text("name", string(d.Name)), Host.Text("roid", string(d.ROID)))
	e.Add(statusElements(Host, d.Statuses)...)
	for _, addr := range d.Addrs {
		e.Add(AddrElement(addr))
	}
	return e.Add(d.elements(Host, time.Time{})...)
}
