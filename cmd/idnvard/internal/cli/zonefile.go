package cli

import (
	"errors"
	"fmt"
	"math"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/zonefile"
	"github.com/idnvar/idnvar/eppext/epp"
)

type zonefileFlags struct {
	zonefile.Settings
	origin, mailbox    string
	servers, delegated []string
}

func (a *app) zonefileCommand() *cobra.Command {
	var z zonefileFlags
	c := &cobra.Command{
		Use: "zonefile", Short: "Write a zone's DNS master file: primaries, active variants and their glue", Args: cobra.NoArgs,
		Example: "  idnvard zonefile --zone example.toml --ns a.nic.example=192.0.2.1,2001:db8::1 --ns b.example.net > example.zone\n" +
			"  idnvard zonefile --zone example.toml --zone co.toml --origin co.example --ns b.example.net > co.zone",
		RunE: a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, _ []string) error {
			origin, err := z.read(r.Parents())
			if err != nil {
				return err
			}
			if !c.Flags().Changed("serial") {
				z.Serial = uint32(time.Now().Unix())
			}
			err = zonefile.Write(c.Context(), c.OutOrStdout(), r, origin, z.Settings)
			if e, ok := errors.AsType[*zonefile.NoAddressError](err); ok {
				flag := "--ns "
				if z.ServersOf[e.Zone] != nil {
					flag = "--delegate " + string(e.Zone) + "="
				}
				return fmt.Errorf("%w: give it as %s%s=ADDRESS", err, flag, e.Server)
			}
			return err
		}),
	}
	f := c.Flags()
	f.StringVar(&z.origin, "origin", "", "the `name` of the zone to write (default the one that all the others lie under)")
	f.StringArrayVar(&z.servers, "ns", []string{"localhost"}, "a name server of the registry's zones, as `NAME[=ADDRESS,...]`; repeat it for each")
	f.StringArrayVar(&z.delegated, "delegate", nil, "a name server of one zone, in place of those of --ns, as `ZONE=NAME[=ADDRESS,...]`; repeat it for each")
	f.StringVar(&z.mailbox, "mailbox", "", "the `address` in the SOA record (default hostmaster at the zone)")
	f.Uint32Var(&z.Serial, "serial", 0, "the SOA's serial `number` (default seconds since 1970)")
	f.Uint32Var(&z.TTL, "ttl", 3600, "the time to live of every record, in `seconds`")
	return c
}

// read completes the settings, and returns the parent to write.
func (z *zonefileFlags) read(parents []registry.Parent) (registry.Parent, error) {
	origin, err := z.choose(parents)
	if err != nil {
		return origin, err
	}
	if z.TTL > math.MaxInt32 { // RFC 2181, section 8
		return origin, fmt.Errorf("--ttl is at most %d", math.MaxInt32)
	}
	if z.mailbox == "" {
		z.mailbox = "hostmaster." + string(origin.Name)
	}
	if z.Mailbox, err = mailboxName(z.mailbox); err != nil {
		return origin, fmt.Errorf("--mailbox: %w", err)
	}
	z.ServersOf, z.Addresses = make(map[epp.Name][]epp.Name), make(map[epp.Name][]netip.Addr)
	for _, text := range z.servers {
		if z.Servers, err = z.addServer(z.Servers, text); err != nil {
			return origin, fmt.Errorf("--ns %s: %w", text, err)
		}
	}
	for _, text := range z.delegated {
		if err := z.delegate(parents, text); err != nil {
			return origin, fmt.Errorf("--delegate %s: %w", text, err)
		}
	}
	return origin, nil
}

func (z *zonefileFlags) choose(parents []registry.Parent) (registry.Parent, error) {
	if z.origin != "" {
		origin, err := served(parents, z.origin)
		if err != nil {
			err = fmt.Errorf("--origin: %w", err)
		}
		return origin, err
	}
	origin, ok := zonefile.Outermost(parents)
	if !ok {
		return origin, fmt.Errorf("a master file holds one zone: choose among %s with --origin", listParents(parents))
	}
	return origin, nil
}

// delegate reads ZONE=NAME[=ADDRESS,...].
func (z *zonefileFlags) delegate(parents []registry.Parent, text string) error {
	name, server, ok := strings.Cut(text, "=")
	if !ok {
		return errors.New("give a zone and its server, as in co.example=ns1.example.net")
	}
	zone, err := served(parents, name)
	if err == nil {
		z.ServersOf[zone.Name], err = z.addServer(z.ServersOf[zone.Name], server)
	}
	return err
}

// addServer reads NAME[=ADDRESS,...].
func (z *zonefileFlags) addServer(servers []epp.Name, text string) ([]epp.Name, error) {
	text, addresses, hasAddresses := strings.Cut(text, "=")
	name, err := dnsName(text)
	if _, notAddress := netip.ParseAddr(text); notAddress == nil {
		return nil, fmt.Errorf("a name server needs a name, as in a.nic.example=%s", text)
	}
	if err != nil || !hasAddresses {
		return appendNew(servers, name), err
	}
	for address := range strings.SplitSeq(addresses, ",") {
		addr, err := netip.ParseAddr(strings.TrimSpace(address))
		if err != nil || !registry.CanBeGlue(addr) {
			return nil, fmt.Errorf("%q cannot be the address of a name server", address)
		}
		z.Addresses[name] = appendNew(z.Addresses[name], addr)
	}
	return appendNew(servers, name), nil
}

func appendNew[T comparable](set []T, item T) []T {
	if slices.Contains(set, item) {
		return set
	}
	return append(set, item)
}

func served(parents []registry.Parent, text string) (registry.Parent, error) {
	name, err := dnsName(text)
	if err != nil {
		return registry.Parent{}, err
	}
	i := slices.IndexFunc(parents, func(p registry.Parent) bool { return p.Name == name })
	if i < 0 {
		return registry.Parent{}, fmt.Errorf("%s is not among the zones of --zone: %s", text, listParents(parents))
	}
	return parents[i], nil
}

func listParents(parents []registry.Parent) string {
	names := make([]string, len(parents))
	for i, p := range parents {
		names[i] = string(p.Name)
	}
	return strings.Join(names, ", ")
}

// dnsName takes a name as people type it, or any host name of RFC 1123.
func dnsName(text string) (epp.Name, error) {
	text = strings.TrimSuffix(text, ".")
	name, err := charprep.UTS46.Prepare(text)
	if err != nil {
		if legacy, refused := charprep.Legacy.Prepare(text); refused == nil {
			name, err = legacy, nil
		}
	}
	return epp.Name(name.ASCII()), err
}

// mailboxName writes an address as RFC 1035, section 8 has it.
func mailboxName(address string) (epp.Name, error) {
	local, domain, isAddress := strings.Cut(address, "@")
	if !isAddress {
		return dnsName(address)
	}
	if local == "" || len(local) > 63 || strings.Trim(strings.ToLower(local), "abcdefghijklmnopqrstuvwxyz0123456789.+-_") != "" {
		return "", fmt.Errorf("%q must be 1 to 63 letters, digits or any of . + - _", local)
	}
	name, err := dnsName(domain)
	if err != nil {
		return "", err
	}
	const maxName = 253 // RFC 1035, section 2.3.4, without the root
	if len(local)+1+len(name) > maxName {
		return "", fmt.Errorf("an address in the DNS has at most %d characters", maxName)
	}
	return epp.Name(strings.ReplaceAll(local, ".", `\.`)+".") + name, nil
}
