package serve

// Records live in the caller's database, where they can be cut short, edited or read back in
// any order. A changed holder or primary would give a name away as surely as a changed name,
// so a checksum covers every member. It has no secret: it finds accidents, not forgeries.
//
// Callers keep records for good, so what goes into the checksum cannot change.

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// An order ranks a domain by age among those with its key. It is a float because some JSON
// libraries give 1 back as 1.0.
type order float64

// A party is a [policy.Holder].
type party struct {
	Registrar  string `json:"registrar"`
	Registrant string `json:"registrant,omitempty"`
}

// A record is what the caller stores for one provisioned name.
type record struct {
	Name      string            `json:"name" jsonschema:"In ASCII form. Keep it unique"`
	Key       variants.Key      `json:"key" jsonschema:"Index it, and compare it as bytes. It may be empty"`
	Keyer     variants.KeyerID  `json:"keyer"`
	Primary   string            `json:"primary" jsonschema:"The domain that the name belongs to, in ASCII form"`
	Status    policy.Status     `json:"status" jsonschema:"active or reserved, as it was provisioned"`
	Holder    party             `json:"holder"`
	Languages []policy.Language `json:"languages,omitempty" jsonschema:"The tables applied for, on a primary"`
	Order     order             `json:"order" jsonschema:"Lower for an older domain with this key"`
	Apart     policy.Mark       `json:"apart,omitempty" jsonschema:"Related domains with one holder change holder together only if this is equal"`
	Checksum  string            `json:"checksum" jsonschema:"Of the other members"`
}

func (r *record) sum() string {
	b := make([]byte, 0, 256)
	add := func(text string) { b = append(binary.AppendUvarint(b, uint64(len(text))), text...) }
	for _, text := range []string{
		r.Name, string(r.Key), string(r.Keyer), r.Primary, string(r.Status), r.Holder.Registrar, r.Holder.Registrant,
		strconv.FormatFloat(float64(r.Order), 'f', -1, 64),
	} {
		add(text)
	}
	for _, l := range r.Languages {
		add(string(l))
	}
	if r.Apart != 0 { // no language is empty
		add("")
		add(fmt.Sprint(r.Apart))
	}
	sum := sha256.Sum256(b)
	return hex.EncodeToString(sum[:12])
}

// A shelf is the records that came with a request.
type shelf struct {
	zone    *policy.Zone
	records []policy.Record  // oldest first
	orders  map[string]order // of each domain, by its primary
	newest  order
}

// open checks every record before it believes any.
func open(zone *policy.Zone, stored []record) (*shelf, error) {
	s := &shelf{zone: zone, orders: map[string]order{}}
	sums := make(map[string]string, len(stored))
	for i, r := range stored {
		opened, err := r.open(zone)
		if sum, again := sums[r.Name]; err == nil && again && sum != r.Checksum {
			err = errors.New("differs from an earlier record of that name")
		}
		if err != nil {
			status, code := http.StatusUnprocessableEntity, codeBadRecord
			if errors.Is(err, errOtherKeyer) {
				status, code = http.StatusConflict, codeOtherKeyer
			}
			return nil, gate.Errorf(status, code, "/registered/%d: the record of %.253q %v", i, r.Name, err)
		}
		// A repeat is kept in a full list, since policy tells by its length that a query was cut short.
		if sums[r.Name] == "" || len(stored) == maxRecords {
			s.records = append(s.records, opened)
		}
		sums[r.Name], s.orders[r.Primary], s.newest = r.Checksum, r.Order, max(s.newest, r.Order)
	}
	slices.SortStableFunc(s.records, func(a, b policy.Record) int {
		return cmp.Or(cmp.Compare(s.orders[a.Primary.ASCII()], s.orders[b.Primary.ASCII()]), cmp.Compare(variantName(a), variantName(b)))
	})
	return s, nil
}

// variantName is empty for a primary, which so comes first in its domain.
func variantName(r policy.Record) string {
	if r.Name == r.Primary {
		return ""
	}
	return r.Name.ASCII()
}

var errOtherKeyer = errors.New("has its key from other tables than the zone has now, so related names may have been missed")

func (r *record) open(zone *policy.Zone) (policy.Record, error) {
	opened := policy.Record{Key: r.Key, Status: r.Status, Holder: policy.Holder(r.Holder), Apart: r.Apart}
	switch err := cmp.Or(opened.Name.UnmarshalText([]byte(r.Name)), opened.Primary.UnmarshalText([]byte(r.Primary))); {
	case r.Checksum != r.sum():
		return opened, errors.New("is damaged or was edited: pass back each record whole and unchanged")
	case r.Keyer != zone.KeyerID():
		return opened, errOtherKeyer
	case err != nil:
		return opened, fmt.Errorf("has a name that cannot be read: %w", err)
	case zone.Key(opened.Name) != r.Key:
		return opened, errors.New("has a key that is not its name's")
	}
	for _, l := range r.Languages {
		opened.Tables = append(opened.Tables, policy.TableRef{Name: l})
	}
	return opened, nil
}

// seal makes records for the caller to store. A domain that is not on the shelf is the newest.
func (s *shelf) seal(all []policy.Record) []record {
	sealed := []record{}
	for _, from := range all {
		r := record{
			Name: from.Name.ASCII(), Key: from.Key, Keyer: s.zone.KeyerID(), Primary: from.Primary.ASCII(),
			Status: from.Status, Holder: party(from.Holder), Apart: from.Apart,
		}
		if s.orders[r.Primary] == 0 {
			s.newest++
			s.orders[r.Primary] = s.newest
		}
		for _, ref := range from.Tables {
			r.Languages = append(r.Languages, ref.Name)
		}
		r.Order = s.orders[r.Primary]
		r.Checksum = r.sum()
		sealed = append(sealed, r)
	}
	return sealed
}
