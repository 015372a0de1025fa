package zonefile

import (
	"context"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/eppext/epp"
)

// A NoAddressError names a server of the registry's own zones that nobody could
// find without an address in the file.
type NoAddressError struct {
	Origin, Zone, Server epp.Name // the server is Zone's, and the file is Origin's
}

func (e *NoAddressError) Error() string {
	return fmt.Sprintf("%s is a name server of %s, and needs an address because it lies in %s", e.Server, e.Zone, e.Origin)
}

// check refuses a file that would not load, or in which a served zone could not be reached.
func (f *file) check(ctx context.Context) error {
	for _, zone := range f.inner {
		domain := child(f.origin, zone.Name)
		servers, err := f.published.Servers(ctx, domain)
		if err != nil {
			return err
		}
		if len(servers) > 0 {
			return fmt.Errorf("the registered name %s would take the zone %s to its own name servers: delete it, or put it on serverHold", domain, zone.Name)
		}
	}
	for _, zone := range f.own() {
		for _, server := range zone.Servers {
			found, err := f.findable(ctx, server)
			if err != nil {
				return err
			}
			if !found {
				return &NoAddressError{f.origin, zone.Name, server}
			}
		}
	}
	return nil
}

// findable reports whether a server's address is in the file, or is for other
// servers to tell.
func (f *file) findable(ctx context.Context, server epp.Name) (bool, error) {
	if !within(server, f.origin) {
		return true, nil
	}
	addrs, err := f.addresses(ctx, server)
	if err != nil || len(addrs) > 0 || server == f.origin {
		return len(addrs) > 0, err
	}
	others, err := f.published.Servers(ctx, child(f.origin, server))
	return len(others) > 0 && !slices.Contains(others, server), err
}
