package names

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/collisions"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/jsonout"
	"github.com/idnvar/idnvar/tables"
)

func collisionsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "collisions (--lang TAG | --table FILE | --zone FILE) [flags] NAME...",
		Short: "Find the related names in a list",
		Long: `Group the names of a list that are related: under one parent, and with a name in
common between their sets. A name's set comes from every table that accepts it.
Lines that are not domain names are reported on standard error.

If the list has a column of registrants or of registrars, each group shows its
holders, and whether they differ.`,
		Example: `  idnvar collisions --lang de grüße.example gruesse.example haus.example
  idnvar collisions --zone zone.toml --format csv --input registered.csv`,
	}
	from, format, flags := source.AddFlags(cmd), cli.FormatFlag(cmd, cli.JSON, cli.JSONL, cli.CSV), namelist.AddFlags(cmd).WithHolders()
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := from.Open()
		if err != nil {
			return err
		}
		list, err := flags.Open(args)
		if err != nil {
			return err
		}
		found, err := findCollisions(cmd.Context(), s, list)
		if err != nil {
			return err
		}
		columns := []string{"group", "unicode", "ascii", "disposition"}
		if found.Holders.Given() {
			columns = append(columns, "registrar", "registrant", "holders", "verdict")
		}
		c := collider{document: newDocument(cmd, *format, columns...), found: found}
		if err := c.write(cmd.Context()); err != nil {
			return err
		}
		// The other formats are a bare list of groups, so a gap must be told beside them.
		conclusion := found.Conclusion()
		conclusion.ReadInPart(from.Doubted()...)
		if *format == cli.Text {
			if _, err := fmt.Fprintln(cmd.OutOrStdout(), conclusion.Headline()); err != nil {
				return err
			}
		} else if len(conclusion.Gaps) > 0 {
			cli.Notef(cmd, "%s", conclusion.Headline())
		}
		return cli.Found(c.groups > 0 || found.Unread > 0)
	}
	return cmd
}

// findCollisions closes the list.
func findCollisions(ctx context.Context, s *workbench.Source, list *namelist.List) (*collisions.Collisions, error) {
	defer list.Close()
	found, err := collisions.Find(ctx, s.Zone, list.Registered(s.Prepare))
	if err != nil {
		return nil, err
	}
	if found.Strangers > 0 {
		list.Notef("no table accepts %s (the first is %s); its related names are found from the mappings alone",
			display.Count(found.Strangers, "name"), display.Name(found.FirstStranger.Unicode()))
	}
	if contested := found.Holders.Contested(); len(contested) > 0 {
		list.Notef("the list gives several holders for %s (the first is %s); all of them count, but only one is shown",
			display.Count(len(contested), "name"), display.Name(contested[0]))
	}
	if found.Unread > 0 {
		list.Notef("left out: %s with no name that could be read", display.Count(found.Unread, "line"))
	}
	if found.Names == 0 && found.Unread > 0 && list.HasFile() {
		return nil, collisions.ErrNoNames
	}
	return found, nil
}

type collider struct {
	document
	found  *collisions.Collisions
	groups int
}

func (c *collider) write(ctx context.Context) error {
	w := bufio.NewWriterSize(c.w, 64<<10)
	c.w = w
	if err := c.begin(); err != nil {
		return err
	}
	for group, err := range c.found.Groups(ctx) {
		if err != nil {
			return err
		}
		c.groups++
		if _, err := w.Write(c.appendGroup(w.AvailableBuffer(), group)); err != nil {
			return err
		}
	}
	return cmp.Or(c.end(), w.Flush())
}

func (c *collider) appendGroup(b []byte, group collisions.Group) []byte {
	number, withHolders := strconv.Itoa(c.groups), c.found.Holders.Given()
	switch c.format {
	case cli.Text:
		if b = append(b, c.style.Bold("Group "+number)...); withHolders {
			b = append(b, ": "+group.String()...)
		}
		b = append(b, '\n')
		for _, m := range group.Names {
			cells := []string{highlighted(c.style, group.Names[0].Name, m.Name), m.Name.ASCII(), c.style.Disposition(m.Disposition)}
			if holder := collisions.Describe(m.Holder); holder != "" {
				cells[2] = term.Pad(cells[2], len(tables.Allocatable)) + "  " + display.Name(holder)
			}
			cells[2] += contrast(c.style, group.Names[0].Name, m.Name)
			b = appendLine(append(b, "  "...), cells...)
		}
		return b
	case cli.CSV:
		for _, m := range group.Names {
			cells := []string{number, m.Name.Unicode(), m.Name.ASCII(), display.Escape(string(m.Disposition))}
			if withHolders {
				cells = append(cells, display.Escape(m.Holder.Registrar), display.Escape(m.Holder.Registrant), string(group.Holders), string(group.Verdict))
			}
			b = record.AppendRow(b, cells...)
		}
		return b
	}
	b = append(c.openObject(b, c.groups == 1), `"names":[`...)
	for i, m := range group.Names {
		b = append(jsonout.Forms(append(jsonout.Comma(b, i), '{'), m.Name), `,"disposition":`...)
		b = jsonout.String(b, string(m.Disposition))
		b = append(appendMember(appendMember(b, "registrar", m.Holder.Registrar), "registrant", m.Holder.Registrant), '}')
	}
	b = appendMember(append(b, ']'), "holders", string(group.Holders))
	return c.closeObject(appendMember(b, "verdict", string(group.Verdict)))
}

// appendMember appends a further member of an object, unless its value is empty.
func appendMember(b []byte, key, value string) []byte {
	if value == "" {
		return b
	}
	return jsonout.String(append(append(append(b, `,"`...), key...), `":`...), value)
}
