// Package coverage keeps a result from saying "none" or "match" of more than was judged.
//
// A result carries a [Conclusion]: what it claims, with what was read, judged and left out. The
// claim can be had only as a headline that names every gap, so no view can show it alone.
package coverage

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
)

// A Claim is what a result says of what it has judged, as a sentence with no full stop.
type Claim struct {
	Found  bool // it has something to look at
	Text   string
	Hedged string // stands for Text if some entries were not judged; may be empty
}

// An Outcome is the gist of a [Conclusion].
type Outcome string

// The outcomes.
const (
	Found   Outcome = "found"
	Partial Outcome = "partial" // nothing was found, but there is a gap
	Clear   Outcome = "clear"   // the only all-clear
)

// A Cause is the stable name of a kind of gap.
type Cause string

// The causes.
const (
	Unread       Cause = "unread"
	Undelegated  Cause = "undelegated"
	Hosts        Cause = "hosts"
	Limited      Cause = "limited"
	AllRefused   Cause = "all-refused"
	AllNumbers   Cause = "all-numbers"
	Empty        Cause = "empty"
	ReadInPart   Cause = "read-in-part"
	SameTable    Cause = "same-table"
	ModelWritten Cause = "model-written"
)

// A Gap is a reason why a claim may not hold.
type Gap struct {
	Cause   Cause  `json:"cause"`
	Count   int    `json:"count,omitempty"` // of entries that were not judged
	Message string `json:"message"`
	brief   string // for the headline
}

// A Conclusion is a claim, with how far it goes.
type Conclusion struct {
	Read   int   `json:"read"` // entries of a list, or of a table
	Judged int   `json:"judged"`
	Gaps   []Gap `json:"gaps"`
	claim  Claim
}

// A List counts what became of the entries of a list.
type List struct {
	Noun  string // "name" or "word"
	Taken int    // entries that went to the tables

	// These did not.
	Unread      int // lines with no name that could be read, or with one of another zone
	Undelegated int // names in a DNS zone file that have no NS record

	// These are among those taken.
	Hosts   int // such as www.hus.example
	Limited int // met a limit of the engine
	Refused int // by every table, which matters here only if all are
	Numbers int // such as 17, likewise
}

// IsNumber reports whether an entry counts among [List.Numbers].
func IsNumber(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > '9' })
}

// Conclude makes a claim about a list.
func (l List) Conclude(claim Claim) Conclusion {
	c := Conclusion{Read: l.Taken + l.Unread + l.Undelegated, Judged: max(l.Taken-l.Hosts-l.Limited, 0), claim: claim}
	counted := func(cause Cause, n int, noun, brief, message string) {
		if some := display.Count(n, noun); n > 0 {
			c.Gaps = append(c.Gaps, Gap{cause, n, fmt.Sprintf(message, some), some + " " + brief})
		}
	}
	counted(Unread, l.Unread, "line", "left out", "Left out: %s with no "+l.Noun+" that could be judged.")
	counted(Undelegated, l.Undelegated, l.Noun, "with no NS record left out", "Left out: %s with records in the DNS zone file, but no NS record.")
	counted(Hosts, l.Hosts, l.Noun, "judged by a label such as www", "Judged by a first label such as www, which is probably not the registered one: %s.")
	counted(Limited, l.Limited, l.Noun, "too complex to judge", "Not judged, for meeting a limit: %s.")
	switch {
	case c.Read == 0:
		c.add(Empty, "the list is empty", "The list is empty, so nothing was judged.")
	case l.Numbers > 0 && l.Numbers == l.Taken:
		c.add(AllNumbers, "all of them are numbers", "Every "+l.Noun+" of the list is a number. It may be the wrong column.")
	case l.Numbers > 1 && l.Numbers == l.Taken-1: // under a heading
		c.add(AllNumbers, "nearly all of them are numbers", "Every "+l.Noun+" of the list but one is a number. It may be the wrong column.")
	case l.Refused > 0 && l.Refused == l.Taken:
		c.Judged = 0
		c.add(AllRefused, "no table accepts any of them", "No table accepts any name of the list. It may be the wrong list, column or encoding.")
	}
	return c
}

// Whole makes a claim about some entries that were all judged.
func Whole(entries int, claim Claim) Conclusion {
	return Conclusion{Read: entries, Judged: entries, claim: claim}
}

func (c *Conclusion) add(cause Cause, brief, message string) {
	c.Gaps = append(c.Gaps, Gap{Cause: cause, Message: message, brief: brief})
}

// ReadInPart notes the tables whose readers have warned.
func (c *Conclusion) ReadInPart(files ...string) {
	for _, file := range files {
		c.add(ReadInPart, "a table was read only in part", ReadInPartWarning(file))
	}
}

// ReadInPartWarning is the message of that gap.
func ReadInPartWarning(file string) string {
	return fmt.Sprintf(`Warning: %s may say more than was read and compared. "idnvar table lint" shows where.`, file)
}

// SameTable notes that the tables before and after a change are one.
func (c *Conclusion) SameTable() {
	c.add(SameTable, "the table was compared with itself", "The two tables are the same in meaning. That shows nothing, unless the old one is the table in force.")
}

// ModelWrittenReference is the message of the gap that [Conclusion.ModelWritten] notes.
const ModelWrittenReference = "The reference is a built-in table, which is model-written and is not ICANN's."

// ModelWritten notes that the reference is a built-in table.
func (c *Conclusion) ModelWritten() {
	c.add(ModelWritten, "the reference is model-written", ModelWrittenReference)
}

// Outcome is never [Clear] for the zero Conclusion.
func (c Conclusion) Outcome() Outcome {
	switch {
	case c.claim.Found:
		return Found
	case len(c.Gaps) > 0 || c.claim.Text == "":
		return Partial
	}
	return Clear
}

// Headline returns the claim and its gaps, as a sentence with no full stop.
func (c Conclusion) Headline() string {
	text := c.claim.Text
	if c.Judged < c.Read {
		text = cmp.Or(c.claim.Hedged, text)
	}
	var briefs []string
	for _, gap := range c.Gaps {
		briefs = append(briefs, gap.brief)
	}
	if len(briefs) > 0 && c.Judged == c.Read && !c.claim.Found {
		return text + ", but " + strings.Join(slices.Compact(briefs), ", and ")
	}
	return strings.Join(append([]string{text}, slices.Compact(briefs)...), "; ")
}

// MarshalJSON adds the outcome and the headline.
func (c Conclusion) MarshalJSON() ([]byte, error) {
	type fields Conclusion
	c.Gaps = append([]Gap{}, c.Gaps...)
	return json.Marshal(struct {
		Outcome  Outcome `json:"outcome"`
		Headline string  `json:"headline"`
		fields
	}{c.Outcome(), c.Headline(), fields(c)})
}
