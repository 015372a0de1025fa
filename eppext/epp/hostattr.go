package epp

import (
	"cmp"
	"net/netip"
)

// A HostAttr is a name server that is an attribute of a domain, not a host object
// (RFC 5731, section 1.1).
type HostAttr struct {
	Name  Name
	Addrs []netip.Addr
}

// CutHostAttrs reads the host attributes of a <domain:create>, or of the <domain:add>
// or <domain:rem> of an update, and returns a copy of the element without them.
// The other parsers refuse host attributes, so that no server loses any unawares.
func CutHostAttrs(e *Element) (rest *Element, attrs []HostAttr, err error) {
	if e == nil {
		return nil, nil, nil
	}
	rest = &Element{Space: e.Space, Local: e.Local, Attrs: e.Attrs, Text: e.Text}
	for _, child := range e.Children {
		if !child.Is(Domain, "ns") || child.Child("hostAttr") == nil {
			rest.Add(child)
			continue
		}
		more, err := each(child.All("hostAttr"), parseHostAttr)
		if err := cmp.Or(child.Expect("hostAttr+"), err); err != nil {
			return nil, nil, err
		}
		attrs = append(attrs, more...)
	}
	return rest, attrs, nil
}

func parseHostAttr(e *Element) (HostAttr, error) {
	name, nameErr := e.Child("hostName").Name()
	addrs, addrErr := each(e.All("hostAddr"), parseAddr)
	return HostAttr{name, addrs}, cmp.Or(e.Expect("hostName", "hostAddr*"), nameErr, addrErr)
}

func (h HostAttr) element() *Element {
	e := Domain.Element("hostAttr", Domain.Text("hostName", string(h.Name)))
	for _, addr := range h.Addrs {
		e.Add(addrElement(Domain, "hostAddr", addr))
	}
	return e
}
