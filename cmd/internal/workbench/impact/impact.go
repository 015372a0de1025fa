// Package impact finds what a change of table, or of a zone, does to registered names.
//
// A name's sets are compared as automata, so every change of disposition is found at any
// size. A name that a limit keeps from being judged counts as affected.
package impact

import (
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/collisions"
	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

// An Impact is what a change does to some registered names.
type Impact struct {
	Names    int `json:"names"`
	Affected int `json:"affected"` // the distinct names in all the lists below
	Unread   int `json:"unread"`   // lines that were left out
	Foreign  int `json:"foreign"`  // names that are refused both before and after
	Hosts    int `json:"hosts"`    // names whose first label is probably not the registered one

	Conclusion coverage.Conclusion `json:"conclusion"`
	Decide     Decide              `json:"decide"`

	Unjudged     []Finding        `json:"unjudged"`
	Invalid      []Finding        `json:"invalid"` // accepted only before
	Valid        []Finding        `json:"valid"`   // accepted only after, with why it was refused
	Blocked      []Blocked        `json:"blocked"`
	Recommended  []Recommendation `json:"recommended"`
	Dispositions []Shift          `json:"dispositions"`
	Settings     []Finding        `json:"settings"` // what the settings of a zone change besides

	// Related has the groups that are connected only after, and Unrelated only before.
	Related   [][]Name `json:"related"`
	Unrelated [][]Name `json:"unrelated"`
	// Groups is for a list with holders. It has those of Related, and then each group that
	// was there before and now has another verdict.
	Groups []Group `json:"groups,omitzero"`
}

// A Name is a listed name, with its holder if the list gives one.
type Name struct {
	workbench.Name
	Registrar  string `json:"registrar,omitempty"`
	Registrant string `json:"registrant,omitempty"`
}

// A Finding is something that is said of one name.
type Finding struct {
	Name   Name   `json:"name"`
	Reason string `json:"reason"`
}

// A Blocked is a listed name that becomes a blocked variant of another.
type Blocked struct {
	Name Name               `json:"name"`
	Of   Name               `json:"of"`
	Was  tables.Disposition `json:"was"` // invalid if it was no variant
	collisions.Judgement
}

// A Recommendation is a change to a name's recommended set.
type Recommendation struct {
	Name      Name             `json:"name"`
	Language  policy.Language  `json:"language,omitempty"` // if it holds only for a name registered with that language
	Added     []workbench.Name `json:"added"`
	Removed   []workbench.Name `json:"removed"`
	Truncated bool             `json:"truncated"` // the change is too large to list in full
}

// A Scope says what a Shift is about.
type Scope string

// The scopes.
const (
	Primary  Scope = "primary"  // the name itself
	Variants Scope = "variants" // the set that the name's tables give it
	Kept     Scope = "kept"     // its set under all the tables of a zone, in which every variant counts as blocked
)

// A Shift is the members of a name's set that go from one disposition to another.
// Invalid stands for not being in the set.
type Shift struct {
	Name     Name               `json:"name"`
	Scope    Scope              `json:"scope"`
	Language policy.Language    `json:"language,omitempty"` // as in a Recommendation
	From     tables.Disposition `json:"from"`
	To       tables.Disposition `json:"to"`
	Count    Count              `json:"count"`
	Exact    bool               `json:"count_exact"` // if not, Count includes some that IDNA refuses
	First    workbench.Name     `json:"first"`
}

// A Count is a decimal number, which may be too large for a double.
type Count string

// A Group is related names with what their holders make of them.
type Group struct {
	Names []Name `json:"names"`
	collisions.Judgement
	Was policy.Verdict `json:"was,omitempty"` // empty if the group is new
}

// Quiet reports whether no name is affected and no line was left out, or i is nil.
func (i *Impact) Quiet() bool { return i == nil || i.Affected == 0 && i.Unread == 0 }
