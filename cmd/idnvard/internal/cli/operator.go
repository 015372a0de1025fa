package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/cmd/internal/collect"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// These are the commands by which an operator makes exceptions. Package policy decides, and
// the registry's own rows follow in the same transaction.

// holderFlags are --registrar and --registrant.
type holderFlags policy.Holder

func (h *holderFlags) add(c *cobra.Command, registrant string) {
	c.Flags().StringVar(&h.Registrar, "registrar", "", "the registrar's `ID`")
	c.Flags().StringVar(&h.Registrant, "registrant", "", registrant)
}

// check refuses a holder that no command could have given a domain.
func (h *holderFlags) check(ctx context.Context, t *registry.Tx) error {
	if h.Registrar == "" {
		return errors.New("name the registrar with --registrar")
	}
	return cmp.Or(t.NeedRegistrar(ctx, epp.ClientID(h.Registrar)), registry.CheckID("a registrant", h.Registrant))
}

func reasonFlag(c *cobra.Command) *string {
	reason := c.Flags().String("reason", "", "`text` for the history, and for the registrars' service messages")
	_ = c.MarkFlagRequired("reason") // which has just been added
	return reason
}

func languageFlag(c *cobra.Command) func() []policy.Language {
	tags := c.Flags().StringArray("lang", nil, "the language `TAG` applied for; may be repeated")
	return func() (languages []policy.Language) {
		for _, tag := range *tags {
			languages = append(languages, policy.Language(tag))
		}
		return languages
	}
}

// typed reads names as an operator types them, which must be in one zone. If only one zone is
// given, a bare label is under it.
func typed(zones *eppext.Zones, texts ...string) (zone *policy.Zone, names []charprep.Name, _ error) {
	for _, text := range texts {
		in, name, err := workbench.Held(zones.All(), text)
		if err != nil {
			return nil, nil, err
		}
		if zone != nil && !zone.Contains(name) {
			return nil, nil, fmt.Errorf("%s and %s are in different zones", names[0], name)
		}
		zone, names = in, append(names, name)
	}
	return zone, names, nil
}

// operate runs an act on some names, in one transaction.
func operate(c *cobra.Command, r *registry.Registry, args []string, reason string, act func(*registry.Tx, *policy.Operator, []charprep.Name) ([]policy.Bundle, error)) error {
	zone, names, err := typed(r.Zones(), args...)
	if err != nil {
		return err
	}
	var domains, others []policy.Bundle
	err = r.View().Do(c.Context(), registry.Write, func(t *registry.Tx) error {
		operator, err := t.Ledger(zone).Operator(reason)
		if err == nil {
			domains, err = act(t, operator, names)
		}
		if err == nil && len(domains) == 1 {
			others, err = t.Ledger(zone).Together(c.Context(), domains[0].Primary)
		}
		return err
	})
	if err != nil {
		return err
	}
	if len(domains) == 0 {
		fmt.Fprintln(c.ErrOrStderr(), "nothing needed to change")
	}
	for _, b := range domains {
		line := shown(b.Primary) + "  " + holderText(b.Holder)
		if b.Apart != 0 {
			line += ", apart from a related domain"
		}
		if len(others) > 1 {
			line += ", together with " + shown(others[1].Primary)
		}
		for _, v := range b.Variants {
			line += fmt.Sprintf("\n  %s  %s", shown(v.Name), v.Status)
		}
		fmt.Fprintln(c.OutOrStdout(), line)
	}
	return nil
}

// shown gives an IDN in both forms.
func shown(name charprep.Name) string {
	if name.IsIDN() {
		return fmt.Sprintf("%s (%s)", printable(name.Unicode()), name.ASCII())
	}
	return name.ASCII()
}

func holderText(h policy.Holder) string {
	if h.Registrant == "" {
		return fmt.Sprintf("registrar %q", h.Registrar)
	}
	return fmt.Sprintf("registrar %q, registrant %q", h.Registrar, h.Registrant)
}

func (a *app) createCommand() *cobra.Command {
	c := &cobra.Command{
		Use: "create NAME --registrar ID --override --reason TEXT", Short: "Give a name to a holder whom the zone would refuse", Args: cobra.ExactArgs(1),
		Long: "Give a withheld name to its rightful holder, or restore a domain that was deleted by mistake.\n" +
			"This passes withheld, blocked, related and not-allocatable, and never a name that is taken or invalid.\n" +
			"The domain gets its recommended variants, a year and a random password, and its registrar a message.",
		Example: `  idnvard create münchen.example --registrar registrar-a --registrant city-1 --override --reason "agreement 17"`,
	}
	var holder holderFlags
	holder.add(c, "the registrant's `ID`")
	reason, languages := reasonFlag(c), languageFlag(c)
	override := c.Flags().Bool("override", false, "say that this is an exception to the zone's rules")
	c.RunE = a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, args []string) error {
		if !*override {
			return errors.New("create makes an exception, so it needs --override; a registrar creates an ordinary domain over EPP")
		}
		return operate(c, r, args, *reason, func(t *registry.Tx, o *policy.Operator, names []charprep.Name) ([]policy.Bundle, error) {
			if err := holder.check(c.Context(), t); err != nil {
				return nil, err
			}
			b, err := o.Create(c.Context(), policy.Application{Name: names[0], Languages: languages(), Holder: policy.Holder(holder)})
			if err != nil {
				return nil, err
			}
			return []policy.Bundle{b}, t.FollowCreate(c.Context(), b, *reason)
		})
	})
	return c
}

func (a *app) joinCommand() *cobra.Command {
	c := &cobra.Command{
		Use: "join NAME NAME... --reason TEXT", Short: "Let related domains that are apart change holder together", Args: cobra.MinimumNArgs(2),
		Long: "Make one group of related domains that have one holder, and that are kept apart because they\n" +
			"did not always. Do it once you know that they are one customer's.",
	}
	reason := reasonFlag(c)
	c.RunE = a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, args []string) error {
		return operate(c, r, args, *reason, func(t *registry.Tx, o *policy.Operator, names []charprep.Name) ([]policy.Bundle, error) {
			group, err := o.Join(c.Context(), names...)
			return group, cmp.Or(err, t.FollowJoin(c.Context(), group, *reason))
		})
	})
	return c
}

func (a *app) moveCommand() *cobra.Command {
	c := &cobra.Command{
		Use: "move (NAME... | --from ID) --registrar ID --reason TEXT", Short: "Give some domains, or all of a registrar's, a new holder",
		Long: "Move domains with their groups, whatever their statuses, as a ruling may order. With --from, move\n" +
			"all of a registrar's: if that is stopped, run it again. Both registrars get a message for each domain.\n" +
			"Subordinate hosts go too, each group gets a new password, and a pending transfer is cancelled.",
		Example: `  idnvard move straße.example --registrar registrar-b --registrant holder-2 --alone --reason "ruling 2031-17"` + "\n" +
			`  idnvard move --from registrar-a --registrar registrar-b --reason "merger"`,
	}
	var holder holderFlags
	holder.add(c, "the new registrant's `ID` (default: each domain keeps its own)")
	reason := reasonFlag(c)
	from := c.Flags().String("from", "", "move every domain of the registrar `ID`")
	alone := c.Flags().Bool("alone", false, "take the named domains out of their groups")
	c.MarkFlagsMutuallyExclusive("from", "alone")
	c.MarkFlagsMutuallyExclusive("from", "registrant")
	c.RunE = a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, args []string) error {
		switch {
		case (*from == "") == (len(args) == 0):
			return errors.New("name either the domains to move or, with --from, their registrar")
		case *from != "":
			return moveAll(c, r, policy.BulkMove{From: *from, To: holder.Registrar}, *reason)
		}
		return operate(c, r, args, *reason, func(t *registry.Tx, o *policy.Operator, names []charprep.Name) (domains []policy.Bundle, _ error) {
			if err := holder.check(c.Context(), t); err != nil {
				return nil, err
			}
			moved, err := o.Move(c.Context(), policy.Move{Names: names, To: policy.Holder(holder), Alone: *alone})
			for _, group := range moved {
				domains = append(domains, group.Domains...)
			}
			return domains, cmp.Or(err, t.FollowMove(c.Context(), moved, *reason))
		})
	})
	return c
}

func moveAll(c *cobra.Command, r *registry.Registry, all policy.BulkMove, reason string) error {
	ctx, pacer, p := c.Context(), r.View().Pacer(), newProgress(c.ErrOrStderr(), "domains moved")
	err := pacer.Do(ctx, registry.Read, func(t *registry.Tx) error {
		return cmp.Or(t.NeedRegistrar(ctx, epp.ClientID(all.From)), (&holderFlags{Registrar: all.To}).check(ctx, t))
	})
	if err != nil {
		return err
	}
	collect.Seldom()
	defer p.print()
	for _, zone := range pacer.Zones.All() {
		for m := all; !m.Done; {
			var next policy.BulkMove
			var moved []policy.Moved
			err := pacer.Write(ctx, func(t *registry.Tx) error {
				operator, err := t.Ledger(zone).Operator(reason)
				if err == nil {
					next, moved, err = operator.Step(ctx, m)
				}
				return cmp.Or(err, t.FollowMove(ctx, moved, reason))
			})
			if err != nil && ctx.Err() != nil {
				return errors.New("the move was stopped: run it again, and it moves the rest")
			} else if err != nil {
				return err
			}
			for _, group := range moved {
				p.set(p.count + len(group.Domains))
			}
			m = next
		}
	}
	return nil
}
