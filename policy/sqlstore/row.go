package sqlstore

import (
	"cmp"
	"database/sql"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

const recordColumns = "name, primary_name, name_key, profile, status, registrar, registrant, table_refs"

// A row holds recordColumns as they are scanned, for one row after another.
type row struct {
	name, primary, key, profile, status, registrar, registrant, refs sql.NullString

	decoded map[string][]policy.TableRef // by refs, which few rows differ in
}

func (r *row) targets() []any {
	return []any{&r.name, &r.primary, &r.key, &r.profile, &r.status, &r.registrar, &r.registrant, &r.refs}
}

// A storedRef is the stored form of a [policy.TableRef].
type storedRef struct {
	Name    policy.Language `json:"name"`
	Version string          `json:"version"`
	Digest  tables.Digest   `json:"digest"`
}

func (r *row) record() (record policy.Record, err error) {
	record = policy.Record{
		Key:    variants.Key(r.key.String),
		Status: policy.Status(r.status.String),
		Holder: policy.Holder{Registrar: r.registrar.String, Registrant: r.registrant.String},
	}
	var profile charprep.Profile
	if profile, record.Apart, err = parseProfile(r.profile.String); err == nil {
		record.Name, record.Primary, err = r.names(profile)
	}
	if err == nil {
		record.Tables, err = r.tableRefs()
	}
	if err != nil {
		// Not wrapped: damage must not pass for a refusal of the applicant's name.
		return policy.Record{}, fmt.Errorf("the row of idnvar_names for %q is damaged: %s", r.name.String, err.Error())
	}
	return record, nil
}

// markOfApart follows the profile of a record that has a [policy.Mark], as in "idna2008 apart 1".
//
// A server from before there were marks may still be running, and would move such a domain
// together with the one that it is apart from. It cannot read this profile, and so it refuses
// whatever would need the record.
const markOfApart = " apart "

func profileOf(r policy.Record) string {
	if r.Apart == 0 {
		return r.Name.Profile().String()
	}
	return fmt.Sprint(r.Name.Profile(), markOfApart, r.Apart)
}

func parseProfile(column string) (profile charprep.Profile, _ policy.Mark, err error) {
	var mark uint64
	column, number, marked := strings.Cut(column, markOfApart)
	if marked {
		mark, err = strconv.ParseUint(number, 10, 32)
	}
	err = cmp.Or(err, profile.UnmarshalText([]byte(column)))
	return profile, policy.Mark(mark), err
}

func (r *row) names(profile charprep.Profile) (name, primary charprep.Name, err error) {
	if name, err = profile.Prepare(r.name.String); err != nil || r.primary == r.name {
		return name, name, err
	}
	// The zone's profile may have changed between the primary and this variant.
	for _, p := range []charprep.Profile{profile, charprep.IDNA2008, charprep.Nameprep, charprep.Legacy} {
		if primary, err = p.Prepare(r.primary.String); err == nil {
			break
		}
	}
	return name, primary, err
}

func (r *row) tableRefs() ([]policy.TableRef, error) {
	if r.refs.String == "" {
		return nil, nil
	}
	refs, ok := r.decoded[r.refs.String]
	if !ok {
		var stored []storedRef
		if err := json.Unmarshal([]byte(r.refs.String), &stored); err != nil {
			return nil, err
		}
		for _, ref := range stored {
			refs = append(refs, policy.TableRef(ref))
		}
		if r.decoded == nil {
			r.decoded = map[string][]policy.TableRef{}
		}
		r.decoded[r.refs.String] = refs
	}
	return slices.Clone(refs), nil
}

// insertArgs returns the zone of a record, and then its recordColumns.
func insertArgs(r policy.Record) ([]any, error) {
	var refs []byte
	if len(r.Tables) > 0 {
		stored := make([]storedRef, len(r.Tables))
		for i, ref := range r.Tables {
			stored[i] = storedRef(ref)
		}
		var err error
		if refs, err = json.Marshal(stored); err != nil {
			return nil, err
		}
	}
	if r.Primary.IsZero() {
		r.Primary = r.Name
	}
	return []any{
		r.Name.Parent().ASCII(), r.Name.ASCII(), r.Primary.ASCII(), []byte(r.Key), profileOf(r),
		string(r.Status), r.Holder.Registrar, r.Holder.Registrant, string(refs),
	}, nil
}

func asciiArgs(names []charprep.Name) []any {
	args := make([]any, len(names))
	for i, name := range names {
		args[i] = name.ASCII()
	}
	return args
}

// placeholders returns n of them, from the first: $3, $4.
func placeholders(first, n int) string {
	all := make([]string, n)
	for i := range all {
		all[i] = "$" + strconv.Itoa(first+i)
	}
	return strings.Join(all, ", ")
}

// tuples returns placeholders for n rows: ($1, $2), ($3, $4).
func tuples(n, columns int) string {
	rows := make([]string, n)
	for i := range rows {
		rows[i] = placeholders(1+i*columns, columns)
	}
	return "(" + strings.Join(rows, "), (") + ")"
}
