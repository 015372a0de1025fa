package names

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/internal/workbench"
	"github.com/idnvar/idnvar/internal/workbench/display"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

func collisionsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "collisions (--lang TAG | --table FILE | --zone FILE) [flags] NAME...",
		Short: "Find the related names in a list",
		Long: `Group the names of a list that are related: under one parent, and with a name in
common between their sets. A name's set comes from every table that accepts it.
Lines that are not domain names are reported on standard error.`,
		Example: `  idnvar collisions --lang de grüße.example gruesse.example haus.example
  idnvar collisions --zone zone.toml --format csv --input registered.csv`,
	}
	from, format, flags := source.AddFlags(cmd), cli.FormatFlag(cmd, cli.JSON, cli.JSONL, cli.CSV), namelist.AddFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := from.Open()
		if err != nil {
			return err
		}
		list, err := flags.Open(args)
		if err != nil {
			return err
		}
		c := collider{
			document: newDocument(cmd, *format, "group", "unicode", "ascii", "disposition"),
			source:   s, tables: s.Zone.Compiled(), grouper: s.Zone.NewGrouper(),
		}
		if err := c.read(list); err != nil {
			return err
		}
		if err := c.write(cmd.Context()); err != nil {
			return err
		}
		return cli.Found(c.groups > 0 || c.refused > 0)
	}
	return cmd
}

type collider struct {
	document
	source  *workbench.Source
	tables  []*variants.Table
	grouper *policy.Grouper

	names, refused, groups int
}

// read closes the list.
func (c *collider) read(list *namelist.List) error {
	defer list.Close()
	list.Quiet()
	var strangers int
	var stranger string
	for e := range list.All() {
		name, err := prepare(c.source, e)
		if err != nil {
			c.refused++
			list.Notef("%s%s: refused: %s", list.Place(e), display.Name(display.Abridge(e.Text)), workbench.RefusalOf(err).Message)
			continue
		}
		c.names++
		c.grouper.Add(name)
		if !slices.ContainsFunc(c.tables, func(t *variants.Table) bool { return t.Accepts(name) }) {
			strangers, stranger = strangers+1, cmp.Or(stranger, name.Unicode())
		}
	}
	if strangers > 0 {
		list.Notef("no table accepts %s (the first is %s); such a name has no variants of its own",
			display.Count(strangers, "name"), display.Name(stranger))
	}
	return list.Err()
}

func (c *collider) write(ctx context.Context) error {
	w := bufio.NewWriterSize(c.w, 64<<10)
	c.w = w
	if err := c.begin(); err != nil {
		return err
	}
	for group, err := range c.grouper.Groups(ctx) {
		if err != nil {
			return err
		}
		c.groups++
		if _, err := w.Write(c.appendGroup(w.AvailableBuffer(), group)); err != nil {
			return err
		}
	}
	if c.format == cli.Text {
		fmt.Fprintf(w, "%s of related names among %s\n", display.Count(c.groups, "group"), display.Count(c.names, "name"))
	}
	return cmp.Or(c.end(), w.Flush())
}

func (c *collider) appendGroup(b []byte, group []charprep.Name) []byte {
	switch c.format {
	case cli.Text:
		b = append(b, c.style.Bold("Group "+strconv.Itoa(c.groups))+"\n"...)
		for _, name := range group {
			b = appendLine(append(b, "  "...), highlighted(c.style, group[0], name), name.ASCII(), c.style.Disposition(c.disposition(name)))
		}
		return b
	case cli.CSV:
		for _, name := range group {
			b = record.AppendRow(b, strconv.Itoa(c.groups), name.Unicode(), name.ASCII(), display.Escape(string(c.disposition(name))))
		}
		return b
	}
	b = append(c.openObject(b, c.groups == 1), `"names":[`...)
	for i, name := range group {
		b = record.AppendName(comma(b, i), name, c.disposition(name))
	}
	return c.closeObject(append(b, ']'))
}

// disposition is that of name itself, in the first table that accepts it.
func (c *collider) disposition(name charprep.Name) tables.Disposition {
	for _, t := range c.tables {
		if d, err := t.Validate(name); err == nil {
			return d
		}
	}
	return tables.Invalid
}
