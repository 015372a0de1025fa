package cli

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/zonefile"
	"github.com/idnvar/idnvar/eppext/epp"
)

func (a *app) zonefileCommand() *cobra.Command {
	var apex zonefile.Apex
	var servers []string
	var mailbox string
	c := &cobra.Command{
		Use: "zonefile", Short: "Write a zone's DNS master file: primaries, active variants and their glue", Args: cobra.NoArgs,
		Example: "  idnvard zonefile --zone example.toml --ns a.example.net --ns b.example.net > example.zone",
		RunE: a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, _ []string) error {
			all := r.Zones().All()
			switch {
			case len(all) > 1:
				return errors.New("a master file holds one zone: give one --zone")
			case apex.TTL > math.MaxInt32: // RFC 2181, section 8
				return fmt.Errorf("--ttl is at most %d", math.MaxInt32)
			}
			if mailbox == "" {
				mailbox = "hostmaster." + all[0].Name().ASCII()
			}
			var err error
			if apex.Mailbox, err = mailboxName(mailbox); err != nil {
				return fmt.Errorf("--mailbox: %w", err)
			}
			for _, server := range servers {
				name, err := dnsName(server)
				if err != nil {
					return fmt.Errorf("--ns: %w", err)
				}
				apex.Servers = append(apex.Servers, name)
			}
			if !c.Flags().Changed("serial") {
				apex.Serial = uint32(time.Now().Unix())
			}
			return zonefile.Write(c.Context(), c.OutOrStdout(), r, all[0], apex)
		}),
	}
	f := c.Flags()
	f.StringArrayVar(&servers, "ns", []string{"localhost"}, "a name `server` of the zone itself; repeat it for each")
	f.StringVar(&mailbox, "mailbox", "", "the `address` in the SOA record (default hostmaster at the zone)")
	f.Uint32Var(&apex.Serial, "serial", 0, "the SOA's serial `number` (default seconds since 1970)")
	f.Uint32Var(&apex.TTL, "ttl", 3600, "the time to live of every record, in `seconds`")
	return c
}

func dnsName(text string) (epp.Name, error) {
	name, err := charprep.UTS46.Prepare(strings.TrimSuffix(text, "."))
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
	return epp.Name(strings.ReplaceAll(local, ".", `\.`)+".") + name, err
}
