package registry

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
)

// A Review is a create or a promotion that waits for an operator (RFC 5731, section 3.3).
type Review struct {
	Domain     epp.Name
	Registrar  epp.ClientID
	Registrant epp.ContactID
	Created    time.Time

	spelling epp.Name
	id       epp.TrID
}

const selectReviews = `SELECT d.name, d.sponsor, d.registrant, d.created, r.spelling, r.client_trid, r.server_trid
	FROM idnvard_reviews r JOIN idnvard_domains d ON d.name = r.domain `

func (v *Review) fields() []any {
	return []any{&v.Domain, &v.Registrar, &v.Registrant, millis{&v.Created}, &v.spelling, &v.id.Client, &v.id.Server}
}

func (t *Tx) requestReview(ctx context.Context, primary, spelling epp.Name, id epp.TrID) error {
	return t.Exec(ctx, "INSERT INTO idnvard_reviews (domain, spelling, client_trid, server_trid) VALUES ($1, $2, $3, $4)",
		primary, spelling, id.Client, id.Server)
}

var _ eppext.PromotionReviewer = (*Tx)(nil)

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

// Reviews returns the creates that wait, oldest first.
func (r *Registry) Reviews(ctx context.Context) (reviews []Review, err error) {
	err = r.View().Do(ctx, Read, func(t *Tx) error {
		reviews, err = rows(ctx, t, (*Review).fields, selectReviews+"ORDER BY d.created, d.name")
		return err
	})
	return reviews, err
}

// Decide ends the review of a create, and tells its registrar by poll. A rejected
// DomainRow is deleted with its variants.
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
		message, apply := "Create rejected.", t.reject
		if approved {
			message, apply = "Create approved.", t.approve
		}
		if note != "" {
			message += " " + note
		}
		if err := apply(ctx, d); err != nil {
			return err
		}
		return t.enqueue(ctx, d.Sponsor, message, epp.ReviewData(review.spelling, approved, review.id, t.now))
	})
}

func (t *Tx) approve(ctx context.Context, d *registration) error {
	d.Clear(epp.PendingCreate)
	if err := t.saveDomain(ctx, d.Domain); err != nil {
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
