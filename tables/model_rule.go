package tables

// An Identifier names a class or a rule. The two share one namespace.
type Identifier string

// A Definition gives a name to a class or a rule. A rule's Expr is an
// [OpSequence]. The note and the line of the definition are those of Expr.
type Definition struct {
	Name Identifier
	Expr Expr
}

// An Expr is a node in the syntax tree of a class or a rule (RFC 7940,
// section 6). Op says which of the other fields it uses.
type Expr struct {
	Op       Op
	Sub      []Expr
	Name     Identifier
	Chars    Sequence
	Ranges   []Range
	Tag      Tag
	Property Property
	Count    *Count // nil means exactly once
	Note
	Line int
}

// An Op is the kind of an [Expr].
type Op uint8

// The operators from OpSet to OpSymmetricDifference are classes: each matches
// one code point.
const (
	OpSet                 Op = iota + 1 // the code points in Ranges
	OpTag                               // the code points whose entries carry Tag
	OpProperty                          // the code points that have Property
	OpClassRef                          // the class called Name
	OpComplement                        // all code points but those of Sub[0]
	OpUnion                             // those in any of Sub
	OpIntersection                      // those in both Sub[0] and Sub[1]
	OpDifference                        // those in Sub[0] and not in Sub[1]
	OpSymmetricDifference               // those in exactly one of Sub[0] and Sub[1]

	OpAny        // any one code point
	OpLiteral    // Chars
	OpSequence   // each of Sub in turn
	OpChoice     // one of Sub
	OpRuleRef    // the rule called Name
	OpStart      // the start of the label
	OpEnd        // the end of the label
	OpAnchor     // the entry whose context is being tested
	OpLookBehind // each of Sub in turn, just before the anchor
	OpLookAhead  // each of Sub in turn, just after the anchor
)

// IsClass reports whether op stands for a set of code points.
func (op Op) IsClass() bool { return OpSet <= op && op <= OpSymmetricDifference }

// A Range is the code points from First to Last, both included.
type Range struct{ First, Last rune }

// A Property is a Unicode property and one of its values, by their short names:
// {"gc", "Mn"}.
type Property struct{ Name, Value string }

// A Count says how many times in a row an [Expr] must match.
type Count struct {
	Min int
	Max int // or Unbounded
}

// Unbounded is the Max of a [Count] that has no upper limit.
const Unbounded = -1
