package tables

import "golang.org/x/text/language"

// A Table is one language's repertoire, equivalences and rules. It can hold
// all of RFC 7940, and every table format is read into it.
//
// The Line fields here and below count from 1 in File, and are 0 in a table
// that a program built.
type Table struct {
	File     string // where the table was read from, for messages
	Meta     Meta
	Entries  []Entry
	Classes  []Definition // each may refer to those before it
	Rules    []Definition // each may refer to any class, and to rules before it
	Actions  []Action     // in order of precedence
	Examples []Example
}

// Meta describes a table (RFC 7940, section 4.3).
type Meta struct {
	Languages       []language.Tag
	Version         string
	VersionComment  string
	Date            Date
	ValidityStart   Date
	ValidityEnd     Date
	UnicodeVersion  string
	Scopes          []Scope
	Description     string
	DescriptionType string // a media type; empty means plain text
	References      []Reference
}

// A Date is a day written as YYYY-MM-DD, or empty.
type Date string

// A Scope says where a table applies, such as the domain of a zone.
type Scope struct {
	Type  string
	Value string
}

// A Reference is a source that parts of the table cite.
type Reference struct {
	ID      ReferenceID
	Text    string
	Comment string
}

// A ReferenceID is the name by which a [Reference] is cited.
type ReferenceID string

// A Note is what a table says to its readers about one of its parts. It never
// changes a result.
type Note struct {
	Comment string
	Refs    []ReferenceID
}

// A Sequence is zero or more code points, as UTF-8.
type Sequence string

// A Tag names a group of entries, which a class can then refer to.
type Tag string

// An Entry admits a code point, a sequence or a range of code points to the
// repertoire (RFC 7940, section 5).
type Entry struct {
	// Chars is the code point or sequence, or the first code point of a range.
	// It is empty only in the entry whose mappings undo null variants.
	Chars    Sequence
	Last     rune // the last code point of a range, or 0; a range has no mappings
	Context  Condition
	Tags     []Tag
	Mappings []Mapping
	Note
	Line int
}

// A Mapping makes Target a variant of the entry that holds it, in that
// direction only (RFC 7940, section 5.3).
type Mapping struct {
	Target  Sequence    // empty for a null variant
	Type    VariantType // empty for an untyped variant
	Context Condition
	Note
	Line int
}

// A VariantType labels a mapping, so that actions can tell mappings apart.
type VariantType string

// A Condition holds where Rule matches or, with Not, where it does not. The
// zero Condition always holds.
type Condition struct {
	Rule Identifier
	Not  bool
}

// A Disposition is a table's verdict on a label. A table may name its own.
type Disposition string

// The dispositions of RFC 7940, section 7.3.
const (
	Invalid     Disposition = "invalid"     // not a label of this table
	Blocked     Disposition = "blocked"     // nobody may have it
	Valid       Disposition = "valid"       // a label, with no further verdict
	Allocatable Disposition = "allocatable" // the holder of the primary may activate it
	Activated   Disposition = "activated"   // provisioned with the primary
)

// An Action gives its disposition to a label that meets both Match and Trigger
// and that no earlier action took (RFC 7940, section 7).
type Action struct {
	Disposition Disposition
	Match       Condition
	Trigger     Trigger
	Types       []VariantType // what Trigger looks for
	Note
	Line int
}

// A Trigger tests the types of the mappings that produced a label.
type Trigger uint8

// The triggers of RFC 7940, section 7.2.1.
const (
	NoTrigger    Trigger = iota
	AnyVariant           // at least one type is listed
	AllVariants          // there is a type, and every type is listed
	OnlyVariants         // as AllVariants, and no code point was left unmapped
)

// An Example pins what the table's author expects of one label. A nil list is
// not checked; an empty one must be empty.
type Example struct {
	Label       string
	Refused     bool     // the table must refuse the label
	Recommended []string // the whole recommended set
	Reserved    []string // the whole reserved set
	Allocatable []string // the whole allocatable part of the reserved set
	Comment     string
	Line        int
}
