package eppext

import (
	"context"
	"net/netip"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A Registry is the storage of the server that embeds a [Handler].
type Registry interface {
	// Transact calls work in one transaction, which it commits if work returns
	// nil and otherwise rolls back. It may start over after a deadlock. Unless
	// cmd.Transforms(), work only reads.
	//
	// The command is there for what the handler leaves to the registry, such as
	// transaction identifiers and other extensions.
	Transact(ctx context.Context, registrar epp.ClientID, cmd *epp.Command, work func(Repository) error) error
}

// A Repository holds the registry's domains and hosts, for one transaction.
//
// Before it asks for a change, the handler has locked the name's key, and has
// checked the sponsor, the domain's statuses and the zone's policy. A method
// refuses a command by returning an [*epp.Error].
type Repository interface {
	// Bundles returns the store of bundles, bound to the transaction.
	Bundles() policy.Store

	// Domain returns all that is known of a primary, with the name servers and
	// subordinate hosts of name, which is the primary or one of its variants.
	Domain(ctx context.Context, primary, name charprep.Name) (*epp.DomainData, error)

	// CreateDomain stores the primary of a new bundle.
	CreateDomain(ctx context.Context, d NewDomain) (created, expires time.Time, err error)

	// UpdateDomain follows a change to a bundle.
	UpdateDomain(ctx context.Context, u Update) error

	// DeleteDomain removes a primary, and whatever is kept for its variants.
	// It should refuse while any of them has a subordinate host.
	DeleteDomain(ctx context.Context, primary charprep.Name) error
}

// A DeferredDeleter is a [Repository] that keeps deleted domains restorable.
type DeferredDeleter interface {
	// DeferDelete is asked first. If it reports false, the domain is deleted at once.
	// Otherwise it has given the domain the status pendingDelete: the result is 1001,
	// DeleteDomain is not called, and the bundle stays, so that nobody else can have
	// its names. To restore the domain, the registry removes the status. To purge it,
	// the registry calls [policy.Ledger.Delete] in the transaction that removes it.
	DeferDelete(ctx context.Context, primary charprep.Name) (pending bool, err error)
}

// A PromotionReviewer is a [Repository] that can hold a promoted variant for review.
// Without one, promotion is refused in a zone with review.
type PromotionReviewer interface {
	// ReviewPromotion follows UpdateDomain, for each domain that it has made, and
	// does what [NewDomain.Review] asks. The spelling is the client's. It should refuse
	// a domain that has a subordinate host, since a rejection must be able to delete it.
	ReviewPromotion(ctx context.Context, name charprep.Name, spelling epp.Name) error
}

// A VariantReviewer is a [Repository] that can hold new variants for review. Without one,
// adding a variant is refused in a zone with review.
type VariantReviewer interface {
	// ReviewVariants follows UpdateDomain. The variants are in the bundle, all reserved, and
	// come here with the statuses that were asked for. It gives the domain the status
	// pendingUpdate, and owes the registrar the outcome by poll. To approve, the registry has
	// [policy.Ledger.Update] activate those that are to be active. To reject, it removes them all.
	ReviewVariants(ctx context.Context, primary charprep.Name, spelling epp.Name, variants []policy.Variant) error
}

// A DomainUpdater is a [Repository] that can carry out the rest of a <domain:update> in which
// a [Dialect] changes variants. Without one, such a command may ask for nothing else.
type DomainUpdater interface {
	// UpdateRest follows UpdateDomain, and does all that the registry does for a plain
	// <domain:update>. It is called only if c adds, removes or changes something.
	UpdateRest(ctx context.Context, c *epp.DomainUpdate) error
}

// A NewDomain is a primary that the policy has accepted.
type NewDomain struct {
	// Request is the command as it came. Its names are prepared in the next two fields.
	Request     *epp.DomainCreate
	Name        charprep.Name
	NameServers []charprep.Name
	// Review says that the domain is to have the status pendingCreate until an
	// operator decides, and that the outcome is owed to the registrar by poll.
	Review bool
	// HostAttrs is empty unless [Handler.HostAttrs] is set. They are not in Request.
	HostAttrs []HostAttr
}

// A HostAttr is a name server from a <domain:hostAttr>. Whether it needs addresses,
// or may have them, is for the repository to say.
type HostAttr struct {
	Host
	Addrs []netip.Addr
}

// An Update is what an update of variants asks of the registry, to be done in the
// order of the first five fields. It may ask for nothing but to note that Primary
// changed. The store of bundles already shows the outcome.
type Update struct {
	Primary    charprep.Name
	Undelegate []Delegation
	// Removed variants lose their name servers. The registry should refuse if
	// one has a subordinate host.
	Removed  []charprep.Name
	Delegate []Delegation
	// Promoted variants become domains of their own, with the primary's social
	// data, statuses and expiry, so that none escapes a hold. They keep their
	// subordinate hosts and their name servers, or else take the primary's. Each
	// has a new bundle, which may have recommended variants of its own.
	Promoted []charprep.Name

	// Added variants are new in the bundle, or were removed and added again.
	Added []charprep.Name
	// Activated and Reserved variants have that status now, and did not before. Each
	// added variant is in one of the two. The registry should refuse to reserve one
	// that has a subordinate host in use, since the host would lose its glue.
	Activated, Reserved []charprep.Name
}

// A Delegation is some name servers of a primary or a variant.
type Delegation struct {
	Name        charprep.Name
	NameServers []charprep.Name
}
