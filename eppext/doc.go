// Package eppext applies a zone's variant policy to EPP commands, inside a
// registry's own server.
//
// A [Handler] implements the IDN object mapping of draft-chung-idnop-epp-idn-02,
// and the <idn:data> and <idnLang:tag> extensions that registrars' clients send
// with the plain domain mapping. It also answers the plain domain commands that
// variants bear on: check, create, info and delete. Every other command is
// [ErrNotMine]. With a [Dialect] from package dialect, it also speaks an extension
// that another registry has deployed.
//
// The handler knows nothing of sockets or SQL. Domains and hosts stay with the
// registry, which implements [Registry] and [Repository]. When the registry itself
// transfers a domain or changes its registrant, it calls [policy.Ledger.Transfer]
// in the same transaction. A repository may also be a [DeferredDeleter], a
// [PromotionReviewer], a [VariantReviewer] and a [DomainUpdater].
//
// docs/reference/epp.md describes the commands and their results.
package eppext
