package decide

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
	"slices"
	"strconv"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// An Order ranks a domain by age among those with its key. It is a float because some JSON
// libraries give 1 back as 1.0.
type Order float64

// A Record is what the caller stores for one provisioned name.
type Record struct {
	Name      string            `json:"name" jsonschema:"In ASCII form. Keep it unique"`
	Key       variants.Key      `json:"key" jsonschema:"Index it, and compare it as bytes. It may be empty"`
	Keyer     variants.KeyerID  `json:"keyer"`
	Primary   string            `json:"primary" jsonschema:"The domain that the name belongs to, in ASCII form"`
	Status    policy.Status     `json:"status" jsonschema:"active or reserved, as it was provisioned"`
	Holder    Holder            `json:"holder"`
	Languages []policy.Language `json:"languages,omitempty" jsonschema:"The tables applied for, on a primary"`
	Order     Order             `json:"order" jsonschema:"Lower for an older domain with this key"`
	Checksum  string            `json:"checksum" jsonschema:"Of the other members"`
}

func (r *Record) sum() string {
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
	sum := sha256.Sum256(b)
	return hex.EncodeToString(sum[:12])
}

func seal(zone *policy.Zone, b policy.Bundle, order Order) []Record {
	var records []Record
	for _, from := range zone.Records(b) {
		r := Record{
			Name: from.Name.ASCII(), Key: from.Key, Keyer: zone.KeyerID(), Primary: from.Primary.ASCII(),
			Status: from.Status, Holder: Holder(from.Holder), Order: order,
		}
		for _, ref := range from.Tables {
			r.Languages = append(r.Languages, ref.Name)
		}
		r.Checksum = r.sum()
		records = append(records, r)
	}
	return records
}

// ErrOtherKeyer is the cause of a [RecordError] for a record that is whole, but was made
// under tables with other keys.
var ErrOtherKeyer = errors.New("has its key from other tables than the zone has now, so related names may have been missed")

// A RecordError says which record cannot be believed.
type RecordError struct {
	Index int // from 0
	Name  string
	Err   error
}

func (e *RecordError) Error() string { return fmt.Sprintf("the record of %.253q %v", e.Name, e.Err) }
func (e *RecordError) Unwrap() error { return e.Err }

// open returns the records oldest first, and the order of a domain that is newer than all.
func open(zone *policy.Zone, stored []Record) (_ []policy.Record, next Order, _ error) {
	opened, places := make([]policy.Record, len(stored)), make([]int, 0, len(stored))
	sums := make(map[string]string, len(stored))
	for i, r := range stored {
		var err error
		opened[i], err = r.open(zone)
		sum, again := sums[r.Name]
		if err == nil && again && sum != r.Checksum {
			err = errors.New("differs from an earlier record of that name")
		}
		if err != nil {
			return nil, 0, &RecordError{i, r.Name, err}
		}
		// A repeat stays, since policy tells by their number that a query was cut short.
		sums[r.Name], places, next = r.Checksum, append(places, i), max(next, r.Order)
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(stored[a].Order, stored[b].Order) })
	sorted := make([]policy.Record, len(places))
	for i, place := range places {
		sorted[i] = opened[place]
	}
	return sorted, next + 1, nil
}

func (r *Record) open(zone *policy.Zone) (opened policy.Record, err error) {
	switch {
	case r.Checksum != r.sum():
		return opened, errors.New("is damaged or was edited: pass back each record whole and unchanged")
	case r.Keyer != zone.KeyerID():
		return opened, ErrOtherKeyer
	}
	opened = policy.Record{Key: r.Key, Status: r.Status, Holder: policy.Holder(r.Holder)}
	if opened.Name, err = existing(zone, r.Name); err == nil && r.Primary != r.Name {
		opened.Primary, err = existing(zone, r.Primary)
	}
	if err != nil {
		return opened, fmt.Errorf("has a name that cannot be read: %w", err)
	}
	if zone.Key(opened.Name) != r.Key {
		return opened, errors.New("has a key that is not its name's")
	}
	opened.Tables = tableRefs(r.Languages)
	return opened, nil
}

func tableRefs(languages []policy.Language) []policy.TableRef {
	var refs []policy.TableRef
	for _, l := range languages {
		refs = append(refs, policy.TableRef{Name: l})
	}
	return refs
}

// existing prepares a name that is registered, perhaps under rules that the zone has left
// behind. It never maps one name to another, as Nameprep would faß to fass.
func existing(zone *policy.Zone, text string) (charprep.Name, error) {
	exact, err := charprep.Legacy.Prepare(text)
	if err != nil {
		return exact, err
	}
	for _, profile := range []charprep.Profile{zone.Profile(), charprep.IDNA2008, charprep.Nameprep} {
		if name, err := profile.Prepare(exact.ASCII()); err == nil && name.ASCII() == exact.ASCII() {
			return name, nil
		}
	}
	return exact, nil
}
