package eppext

import (
	"context"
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

// A NewDomain is a primary that the policy has accepted.
type NewDomain struct {
	// Request is the command as it came. Its names are prepared in the next two fields.
	Request     *epp.DomainCreate
	Name        charprep.Name
	NameServers []charprep.Name
	// Review says that the domain is to have the status pendingCreate until an
	// operator decides, and that the outcome is owed to the registrar by poll.
	Review bool
}

// An Update is what an <idn:update> asks of the registry, to be done in the
// order of the fields. It may ask for nothing but to note that Primary changed.
type Update struct {
	Primary    charprep.Name
	Undelegate []Delegation
	// Removed variants lose their name servers. The registry should refuse if
	// one has a subordinate host.
	Removed  []charprep.Name
	Delegate []Delegation
	// Promoted variants become domains of their own, with the primary's social
	// data, statuses and expiry, so that none escapes a hold. They keep their
	// subordinate hosts and their name servers, or else take the primary's.
	Promoted []charprep.Name
}

// A Delegation is some name servers of a primary or a variant.
type Delegation struct {
	Name        charprep.Name
	NameServers []charprep.Name
}
