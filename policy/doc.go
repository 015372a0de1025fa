// Package policy applies a zone's rules to names and their variants. The rule that
// matters is that related names never end up with different holders or, under
// [FirstCome], that no name is provisioned twice.
//
// A [Zone] comes from [ReadZone] or [NewZone]. [Zone.Evaluate] gives a name's three
// sets: the primary, the recommended variants that are provisioned with it, and
// the reserved ones. There are two ways to put that in a registry.
//
// A registry with its own schema stores each provisioned name's key in an indexed
// column, and passes the rows that share an applicant's key to [Evaluation.Decide].
// Locking is then the registry's business.
//
// A [Ledger] does the storing and the locking too, over a [Store] such as package
// sqlstore's, and also changes bundles, moves related domains to a new holder
// together, and puts changed tables in force while servers go on.
//
// # Related names
//
// Two names are related when their sets overlap. For this, a name's set is taken
// over every table of the zone that accepts it, so no choice of language or of parent
// escapes a conflict; see [Zone.Related]. What is recommended or allocatable comes from the languages applied
// for. Being related is symmetric but not transitive; a [Grouper] finds the
// connected groups in a list of names.
//
// # Errors
//
// A refusal is an [*Error] with a stable [Code]. Any other error, such as
// [ErrReindex], means that there is no answer. Where a limit stops the work, the
// name is refused: it is never taken to be free.
package policy
