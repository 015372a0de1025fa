// Package collisions finds the related names in a list of registered ones, and says
// whether they have one holder.
package collisions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// ErrNoNames is the answer for a list of which no line could be read.
var ErrNoNames = errors.New("no line of the list could be read as a name, so nothing was judged")

// A Line is one line of a list of registered names.
type Line struct {
	Name        charprep.Name  // zero if the line is left out
	Holder      *policy.Holder // nil if the list has no column for holders
	Undelegated bool           // it is left out for having no NS record
	Guessed     bool           // its registrant is from a column that may say something else
	Host        bool           // it looks like a host under a registered name, as www.hus.example does
}

// A List gives its lines. An error ends it.
type List = iter.Seq2[Line, error]

// A Group is names that chains of related names connect.
type Group struct {
	Names []Member
	Judgement
}

// A Member is one name of a group.
type Member struct {
	Name        charprep.Name
	Disposition tables.Disposition // of the name itself, in the first table that accepts it
	Holder      policy.Holder
}

// Collisions are what was found in a list.
type Collisions struct {
	Names, Unread  int
	Undelegated    int // names of a DNS zone file that were left out
	Hosts          int // names whose first label is probably not the registered one
	Strangers      int // names that no table accepts
	FirstStranger  charprep.Name
	Holders        Holders
	numbers        int                    // names such as 17
	verdicts       map[policy.Verdict]int // of the groups that have been listed
	zone           *policy.Zone
	grouper        *policy.Grouper
	tablesByParent map[*policy.Zone][]*variants.Table
}

// Find reads a list.
func Find(ctx context.Context, zone *policy.Zone, list List) (*Collisions, error) {
	c := &Collisions{zone: zone, grouper: zone.NewGrouper(), tablesByParent: map[*policy.Zone][]*variants.Table{}}
	for line, err := range list {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if line.Undelegated {
			c.Undelegated++
			continue
		}
		if line.Name.IsZero() {
			c.Unread++
			continue
		}
		if c.Names++; line.Host {
			c.Hosts++
		}
		if coverage.IsNumber(line.Name.Unicode()) {
			c.numbers++
		}
		c.grouper.Add(line.Name)
		c.Holders.Add(line)
		if !slices.ContainsFunc(c.tables(line.Name), func(t *variants.Table) bool { return t.Accepts(line.Name) }) {
			if c.Strangers++; c.Strangers == 1 {
				c.FirstStranger = line.Name
			}
		}
	}
	return c, nil
}

// Conclusion says what was found, once [Collisions.Groups] has been read to its end.
func (c *Collisions) Conclusion() coverage.Conclusion {
	groups := 0
	for _, n := range c.verdicts {
		groups += n
	}
	text := display.Count(groups, "group") + " of related names among " + display.Count(c.Names, "name")
	if c.Holders.Given() && groups > 0 {
		text += ": " + display.Count(c.verdicts[policy.VerdictConflict], "conflict")
		if n := c.verdicts[policy.VerdictUnclear]; n > 0 {
			text += fmt.Sprintf(", %d unclear", n)
		}
	}
	list := coverage.List{Noun: "name", Taken: c.Names, Unread: c.Unread, Undelegated: c.Undelegated, Hosts: c.Hosts, Refused: c.Strangers, Numbers: c.numbers}
	return list.Conclude(coverage.Claim{Found: groups > 0, Text: text})
}

// tables returns those of the parent of name.
func (c *Collisions) tables(name charprep.Name) []*variants.Table {
	parent := c.zone.For(name)
	found, ok := c.tablesByParent[parent]
	if !ok {
		found = parent.Compiled()
		c.tablesByParent[parent] = found
	}
	return found
}

// Groups lists the groups in the order of the list.
func (c *Collisions) Groups(ctx context.Context) iter.Seq2[Group, error] {
	return func(yield func(Group, error) bool) {
		c.verdicts = map[policy.Verdict]int{}
		for names, err := range c.grouper.Groups(ctx) {
			group := Group{Judgement: c.Holders.Judge(c.zone, names...)}
			c.verdicts[group.Verdict]++
			for _, name := range names {
				group.Names = append(group.Names, Member{name, c.disposition(name), c.Holders.Of(name)})
			}
			if !yield(group, err) {
				return
			}
		}
	}
}

func (c *Collisions) disposition(name charprep.Name) tables.Disposition {
	for _, t := range c.tables(name) {
		if d, err := t.Validate(name); err == nil {
			return d
		}
	}
	return tables.Invalid
}
