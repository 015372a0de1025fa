package epp_test

import (
	"fmt"

	"github.com/idnvar/idnvar/eppext/epp"
)

func Example() {
	cmd, err := epp.ParseCommand([]byte(`
		<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><renew>
			<d:renew xmlns:d="urn:ietf:params:xml:ns:domain-1.0">
				<d:name>grüße.example</d:name>
				<d:curExpDate>2030-02-28</d:curExpDate>
				<d:period unit="y">2</d:period>
			</d:renew>
		</renew></command></epp>`))
	if err != nil {
		panic(err)
	}
	renew, err := epp.ParseDomainRenew(cmd.Body)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%s\n", epp.RenewData(renew.Name, renew.Period.After(renew.Expires)).XML())
	// Output:
	// <?xml version="1.0" encoding="UTF-8"?>
	// <domain:renData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0"><domain:name>grüße.example</domain:name><domain:exDate>2032-02-28T00:00:00.0Z</domain:exDate></domain:renData>
}

func ExampleFailure() {
	_, err := epp.ParseHostCreate(epp.Host.Element("create", epp.Host.Text("name", "ns1.example"), epp.Host.Text("addr", "192.0.2")))
	response := epp.Failure(err)
	fmt.Println(response.Code, response.Cause.Reason)
	// Output: 2005 192.0.2 is not an IPv4 address
}
