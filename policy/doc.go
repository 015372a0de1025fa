// Package policy applies a zone's rules to names and their variants. The rule that
// matters is that related names never end up with different holders or, under
// [FirstCome], that no name is provisioned twice.
//
// A [Zone] comes from [ReadZone] or [NewZone]. [Zone.Evaluate] gives a name's three
// sets: the primary, the recommended variants that are provisioned with it, and
// the reserved ones.
//
// # A domain's life
//
// Each step is one function from records to records, which reads nothing and locks nothing:
//
//	[Evaluation.Create]  a new domain; [Evaluation.Decide] is a check
//	[Zone.Update]        its variants
//	[Zone.Transfer]      a new holder, for it and the domains that go with it
//	[Zone.BundleOf]      a domain that exists already
//	[Zone.Groups]        the related domains, and whether they need a decision
//
// An operator's exceptions are [Zone.Override], [Zone.Move] and [Zone.Join].
//
// A registry with its own schema stores a [Record] for each provisioned name, with an index
// on its key, and passes these functions the registered records, oldest first. For a create
// they are all that have the key [Evaluation.Key], under any of the zone's parents. For an
// update or a transfer they also include the whole of each of those domains, and all that
// share a key with those. A record without a whole name gets [CodeBadRecord], and one of
// another zone is passed over. The answer holds for as long as the registry keeps other
// writers away from those keys.
//
// A [Ledger] does the storing and the locking too, over a [Store] such as package
// sqlstore's, and puts changed tables in force while servers go on.
//
// # Related names
//
// Two names are related when their sets overlap. For this, a name's set is taken
// over every table of the zone that accepts it, so no choice of language or of parent
// escapes a conflict; see [Zone.Related]. What is recommended or allocatable comes from the languages applied
// for. Being related is symmetric but not transitive; a [Grouper] finds the
// connected groups in a list of names.
//
// # Lists
//
// A [List] of trademarks, premium names or withheld names is matched in the same way:
// see [Zone.Listed]. Packages rdap and escrow give what a registry publishes of variants.
//
// # Errors
//
// A refusal is an [*Error] with a stable [Code]. Any other error, such as
// [ErrReindex], means that there is no answer. Where a limit stops the work, the
// name is refused: it is never taken to be free.
package policy
