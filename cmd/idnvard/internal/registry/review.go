package registry

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A Review is a create, a promotion or some new variants that wait for an operator (RFC 5731, section 3.3).
type Review struct {
	Domain     epp.Name
	Registrar  epp.ClientID
	Registrant epp.ContactID
	Created    time.Time
	Variants   []Requested // empty unless the domain is older than they are

	spelling epp.Name
	id       epp.TrID
}

// A Requested is a variant that waits for review, with the status that it is to have.
type Requested struct {
	Name   charprep.Name `json:"name"`
	Status policy.Status `json:"status"`
}

const selectReviews = `SELECT d.name, d.sponsor, d.registrant, d.created, r.spelling, r.client_trid, r.server_trid, r.variants
	FROM idnvard_reviews r JOIN idnvard_domains d ON d.name = r.domain `

func (v *Review) fields() []any {
	return []any{&v.Domain, &v.Registrar, &v.Registrant, millis{&v.Created}, &v.spelling, &v.id.Client, &v.id.Server, list[Requested]{&v.Variants}}
}

func (t *Tx) requestReview(ctx context.Context, primary, spelling epp.Name, id epp.TrID, variants ...Requested) error {
	return t.Exec(ctx, "INSERT INTO idnvard_reviews (domain, spelling, client_trid, server_trid, variants) VALUES ($1, $2, $3, $4, $5)",
		primary, spelling, id.Client, id.Server, list[Requested]{&variants})
}

var (
	_ eppext.PromotionReviewer = (*Tx)(nil)
	_ eppext.VariantReviewer   = (*Tx)(nil)
)

// ReviewVariants implements [eppext.VariantReviewer].
func (t *Tx) ReviewVariants(ctx context.Context, primary charprep.Name, spelling epp.Name, variants []policy.Variant) error {
	d, err := t.DomainRow(ctx, Stored(primary))
	if err != nil {
		return err
	}
	d.Set(status{Value: epp.PendingUpdate})
	if err := t.saveDomain(ctx, d); err != nil {
		return err
	}
	return t.requestReview(ctx, d.Name, spelling, t.cmd.TrID, convert(variants, func(v policy.Variant) Requested { return Requested(v) })...)
}

// VariantsUnderReview returns the variants of a domain that are not approved yet.
func (t *Tx) VariantsUnderReview(ctx context.Context, d *Domain) ([]epp.Name, error) {
	if d.first(epp.PendingUpdate) == "" {
		return nil, nil
	}
	review, err := row(ctx, t, (*Review).fields, selectReviews+"WHERE r.domain = $1", d.Name)
	return convert(cmp.Or(review, &Review{}).Variants, func(v Requested) epp.Name { return Stored(v.Name) }), err
}

// ReviewPromotion implements [eppext.PromotionReviewer]. From here on the promotion
// is a create like any other, and no host can be made under it.
func (t *Tx) ReviewPromotion(ctx context.Context, name charprep.Name, spelling epp.Name) error {
	hosts, err := t.subordinates(ctx, Stored(name), Stored(name))
	if err := cmp.Or(err, refuseOrphans(hosts)); err != nil {
		return err
	}
	d, err := t.DomainRow(ctx, Stored(name))
	if err != nil {
		return err
	}
	d.Set(status{Value: epp.PendingCreate})
	if err := t.saveDomain(ctx, d); err != nil {
		return err
	}
	return t.requestReview(ctx, d.Name, spelling, t.cmd.TrID)
}

// Reviews returns those that wait, from the oldest domain.
func (r *Registry) Reviews(ctx context.Context) (reviews []Review, err error) {
	err = r.View().Do(ctx, Read, func(t *Tx) error {
		reviews, err = rows(ctx, t, (*Review).fields, selectReviews+"ORDER BY d.created, d.name")
		return err
	})
	return reviews, err
}

// Decide ends a review, and tells its registrar by poll. A rejected domain is deleted
// with its variants, and rejected variants leave their domain.
func (r *Registry) Decide(ctx context.Context, name epp.Name, approved bool, note string) error {
	return r.View().Do(ctx, Write, func(t *Tx) error {
		d, err := t.primary(ctx, name)
		if err != nil {
			return err
		}
		review, err := row(ctx, t, (*Review).fields, selectReviews+"WHERE r.domain = $1", d.Name)
		if err != nil {
			return err
		}
		if review == nil {
			return fmt.Errorf("%s is not waiting for review", name)
		}
		message, outcome := "Create", " rejected. "
		if approved {
			outcome = " approved. "
		}
		switch {
		case len(review.Variants) > 0:
			message, err = "Update", t.decideVariants(ctx, d, review.Variants, approved)
		case approved:
			err = t.endReview(ctx, d.Domain, epp.PendingCreate)
		default:
			err = t.reject(ctx, d)
		}
		if err != nil {
			return err
		}
		return t.enqueue(ctx, d.Sponsor, strings.TrimSpace(message+outcome+note), epp.ReviewData(review.spelling, approved, review.id, t.now))
	})
}

func (t *Tx) decideVariants(ctx context.Context, d *registration, variants []Requested, approved bool) error {
	var changes []policy.Change
	for _, v := range variants {
		if !approved {
			if err := t.release(ctx, d.Name, Stored(v.Name)); err != nil {
				return err
			}
			changes = append(changes, policy.Change{Op: policy.Remove, Name: v.Name})
		} else if v.Status == policy.Active {
			changes = append(changes, policy.Change{Op: policy.Activate, Name: v.Name})
		}
	}
	if _, err := d.ledger.Update(ctx, d.bundle.Primary, changes...); err != nil {
		return err
	}
	return t.endReview(ctx, d.Domain, epp.PendingUpdate)
}

func (t *Tx) endReview(ctx context.Context, d *Domain, pending epp.StatusValue) error {
	d.Clear(pending)
	if err := t.saveDomain(ctx, d); err != nil {
		return err
	}
	return t.Exec(ctx, "DELETE FROM idnvard_reviews WHERE domain = $1", d.Name)
}

func (t *Tx) reject(ctx context.Context, d *registration) error {
	if _, err := d.ledger.Delete(ctx, d.bundle.Primary); err != nil {
		return err
	}
	return t.DeleteDomain(ctx, d.bundle.Primary)
}
