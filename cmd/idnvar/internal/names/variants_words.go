package names

// This file has the words that the text and the page of a listing share.

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/policy"
)

var headings = map[workbench.Kind]string{workbench.Recommended: "Recommended", workbench.Reserved: "Reserved"}

// number words a count. One that is not exact includes names that IDNA refuses.
func number(n *big.Int, exact bool) string {
	if exact || n.Sign() == 0 {
		return display.Number(n)
	}
	return "up to " + display.Number(n)
}

// summary gives the size of a set, and of its parts if it has several.
func summary(l *workbench.Listing, s *workbench.Set) string {
	var parts []string
	for _, d := range l.Dispositions() {
		if l.SetOf(d) == s {
			parts = append(parts, number(l.Counts.ByDisposition[d], l.Counts.ExactFor(d))+" "+string(d))
		}
	}
	switch size := number(&s.Size, s.Exact); {
	case len(parts) == 0 && s.Kind == workbench.Reserved && l.Kept != nil && (len(l.Kept.Names) > 0 || l.Kept.Truncated):
		return "only by other tables"
	case len(parts) == 0:
		return "none"
	case len(parts) == 1:
		return size
	default:
		return size + ": " + strings.Join(parts, ", ")
	}
}

// rest says why a set has listed fewer names than its size, unless a limit of the engine stopped it.
func rest(l *workbench.Listing, s *workbench.Set) string {
	switch {
	case s.Truncated:
		return "… and " + number(s.Unlisted(), s.Exact) + " more (--limit N shows more, and --limit 0 all)"
	case s.Exact || l.Stopped(s) != nil || s.Unlisted().Sign() == 0:
		return ""
	case s.Listed == 0:
		return "None: IDNA refuses them all, as too long for instance"
	}
	return "Only " + display.Number(big.NewInt(int64(s.Listed))) + " in all: IDNA refuses the rest, as too long for instance"
}

// outcome says what a create does with a recommended variant.
func outcome(c *workbench.Create, name charprep.Name) string {
	switch status, refusal := c.Outcome(name); {
	case status == policy.Active:
		return "provisioned, active"
	case status != "":
		return "provisioned, " + string(status) + " (not in the DNS)"
	case refusal != nil:
		return "left out: " + refusal.Message
	case c.Refusal != nil:
		return "not provisioned"
	}
	return "left out: past the zone's max_variants"
}

// createSentences sum up a create.
func createSentences(l *workbench.Listing) []string {
	c, active := l.Create, 0
	if c.Refusal != nil {
		return []string{"A create would be refused: " + c.Refusal.Message}
	}
	for _, v := range c.Variants {
		if v.Status == policy.Active {
			active++
		}
	}
	text := "A create would provision the primary alone"
	if n := len(c.Variants); n > 0 {
		text = fmt.Sprintf("A create would provision the primary and %s (%d active)", display.Count(n, "variant"), active)
	}
	if left := new(big.Int).Sub(&l.Recommended.Size, big.NewInt(int64(len(c.Variants)))); left.Sign() > 0 {
		text += ", and leave out " + number(left, l.Recommended.Exact) + " recommended"
	}
	if c.Review {
		text += ", after offline review"
	}
	if l.Kept.Conflicts == policy.FirstCome {
		return []string{text + ".", "The zone is first-come: anybody may register a variant that is not provisioned."}
	}
	return []string{text + "."}
}

// A keptPart is a section of a listing about what is kept from strangers.
type keptPart struct {
	title, summary, column, note string
	rows                         []keptRow
}

type keptRow struct {
	name   charprep.Name
	remark string
}

func keptParts(k *workbench.Kept) (parts []keptPart) {
	if len(k.Names) > 0 || k.Truncated {
		part := keptPart{title: "Kept from strangers by other tables", summary: "not counted", column: "Kept by"}
		for _, v := range k.Names {
			part.rows = append(part.rows, keptRow{v.Name, "table " + v.Table})
		}
		if k.Count == nil {
			part.note = "… and perhaps more: " + k.Error.Message
		} else if part.summary = number(k.Count, k.Exact); k.Truncated {
			part.note = "… and " + keptUnlisted(k) + " more"
		}
		parts = append(parts, part)
	}
	if len(k.Twins) > 0 {
		part := keptPart{title: "Kept from strangers under other parents", summary: "the label and all its variants", column: "The holder"}
		if k.Total != nil && k.Total.Sign() == 0 {
			part.summary = "the label"
		} else if k.Total != nil {
			part.summary = "the label, and its variants: " + number(k.Total, k.Exact)
		}
		for _, t := range k.Twins {
			part.rows = append(part.rows, keptRow{t.Name, "the holder " + accessText(t.Holder, "it")})
		}
		parts = append(parts, part)
	}
	return parts
}

func keptUnlisted(k *workbench.Kept) string {
	if k.Count == nil {
		return ""
	}
	return number(new(big.Int).Sub(k.Count, big.NewInt(int64(len(k.Names)))), k.Exact)
}
