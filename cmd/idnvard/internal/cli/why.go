package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

// An explanation is a [policy.Explanation] as why gives it.
type explanation struct {
	Name      string             `json:"name"`
	Available bool               `json:"available"`
	Error     *refusal           `json:"error,omitempty"`
	Domain    *domain            `json:"domain,omitempty"` // in the way
	Chain     []link             `json:"chain"`
	Variants  []offer            `json:"variants"` // that would come with it
	Lists     []workbench.Listed `json:"lists"`
}

type refusal struct {
	workbench.Refusal
	Conflict *workbench.Name `json:"conflict,omitempty"`
}

type domain struct {
	workbench.Name
	Registrar  string `json:"registrar"`
	Registrant string `json:"registrant"`
}

type link struct {
	From     string    `json:"from"`
	To       string    `json:"to"`
	Table    string    `json:"table"`
	Mappings []mapping `json:"mappings"`
}

type mapping struct {
	Position int             `json:"position"`
	From     tables.Sequence `json:"from"`
	To       tables.Sequence `json:"to"`
}

type offer struct {
	workbench.Name
	Error *workbench.Refusal `json:"error,omitempty"`
}

func (a *app) whyCommand() *cobra.Command {
	c := &cobra.Command{
		Use: "why NAME", Short: "Say why a name cannot be created: the rule, the domain in the way and its holder", Args: cobra.ExactArgs(1),
		Long: "Say what a create of the name would be told now, and why. Without --registrar it asks as a stranger.\n" +
			"The answer names another customer, so do not pass it on whole. The exit status is 1 if the name is refused.",
		Example: "  idnvard why grüsse.example --registrar registrar-a --registrant holder-2 --lang de",
	}
	var holder holderFlags
	holder.add(c, "the applicant's `ID` as a registrant")
	languages, format := languageFlag(c), asText
	format.addFlag(c)
	c.RunE = a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, args []string) error {
		ctx, e := c.Context(), explanation{Name: args[0], Chain: []link{}, Variants: []offer{}, Lists: []workbench.Listed{}}
		zone, names, err := typed(r.Zones(), args...)
		if err != nil {
			e.Error = &refusal{Refusal: *workbench.RefusalOf(err)}
		} else if err := r.View().Do(ctx, registry.Read, func(t *registry.Tx) error {
			if holder != (holderFlags{}) {
				if err := holder.check(ctx, t); err != nil {
					return err
				}
			}
			return e.ask(ctx, t, zone, policy.Application{Name: names[0], Languages: languages(), Holder: policy.Holder(holder)})
		}); err != nil {
			return err
		}
		if e.Available = e.Error == nil; format == asJSON {
			err = json.NewEncoder(c.OutOrStdout()).Encode(e)
		} else {
			_, err = io.WriteString(c.OutOrStdout(), printable(e.text()))
		}
		if err == nil && !e.Available {
			return errFound
		}
		return err
	})
	return c
}

func (e *explanation) ask(ctx context.Context, t *registry.Tx, zone *policy.Zone, a policy.Application) error {
	why, err := t.Ledger(zone).Why(ctx, a)
	if err != nil {
		return err
	}
	e.Name, e.Lists = a.Name.Unicode(), workbench.ListsOf(zone, a.Name, why.Bundle.Variants...)
	if refused := why.Refusal; refused != nil {
		if e.Error = (&refusal{Refusal: *workbench.RefusalOf(refused)}); !refused.Conflict.IsZero() {
			e.Error.Conflict = new(workbench.NameOf(refused.Conflict))
		}
	} else if !why.Alone {
		name, related, status, err := eppext.StatusInTheWay(ctx, t, zone, why.Bundle)
		if status != "" {
			message := fmt.Sprintf("the related domain %s has the status %s", related, status)
			e.Error = &refusal{workbench.Refusal{Code: "status", Message: message}, new(workbench.NameOf(related))}
			why.Chain = zone.Chain(name, related)
			why.Domain, err = t.Ledger(zone).Info(ctx, related)
		}
		if err != nil {
			return err
		}
	}
	if b := why.Domain; !b.Primary.IsZero() {
		e.Domain = &domain{workbench.NameOf(b.Primary), b.Holder.Registrar, b.Holder.Registrant}
	}
	for _, l := range why.Chain {
		shown := link{From: l.From, To: l.To, Table: l.Table}
		for _, step := range l.Steps {
			shown.Mappings = append(shown.Mappings, mapping{step.Position, step.Source, step.Target})
		}
		e.Chain = append(e.Chain, shown)
	}
	for _, o := range why.Offers {
		v := offer{Name: workbench.NameOf(o.Name)}
		if o.Refusal != nil {
			v.Error = workbench.RefusalOf(o.Refusal)
		}
		if e.Error == nil {
			e.Variants = append(e.Variants, v)
		}
	}
	return nil
}

func (e *explanation) text() string {
	text := e.Name + ": available\n"
	if e.Error != nil {
		text = fmt.Sprintf("%s: refused (%s)\n  %s\n", e.Name, e.Error.Code, e.Error.Message)
	}
	if d := e.Domain; d != nil {
		text += fmt.Sprintf("  In the way is the domain %s, of %s\n", d.Unicode, holderText(policy.Holder{Registrar: d.Registrar, Registrant: d.Registrant}))
	}
	for _, l := range e.Chain {
		text += fmt.Sprintf("  Table %s makes %s a variant of %s:\n", l.Table, l.To, l.From)
		for _, m := range l.Mappings {
			text += fmt.Sprintf("    character %d: %s becomes %s\n", m.Position, spelt(m.From), spelt(m.To))
		}
	}
	for _, l := range e.Lists {
		text += "  " + l.String() + "\n"
	}
	for _, v := range e.Variants {
		if v.Error == nil {
			text += "  With it comes " + v.Unicode + "\n"
		} else {
			text += fmt.Sprintf("  Left out is %s: %s\n", v.Unicode, v.Error.Message)
		}
	}
	return text
}

// spelt gives the code points too, since the characters of a mapping may look the same.
func spelt(chars tables.Sequence) string {
	if chars == "" {
		return "nothing"
	}
	return fmt.Sprintf("%s (%s)", chars, display.CodePoints(string(chars)))
}
