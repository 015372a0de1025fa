package storetest

// The checks here need one writer only.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

func roundTrip(t *trial) {
	primary := t.record("grüße", "grüße", "") // a key may be empty
	primary.Holder = policy.Holder{Registrar: `O'Reilly"; --`, Registrant: "Jürgen "}
	primary.Tables = []policy.TableRef{{Name: "de", Version: `1,"2"`, Digest: "abc"}, {Name: "fr"}}
	variant := t.record("gruesse", "grüße", variants.Key(strings.Repeat("語", 672))) // the longest key
	variant.Status, variant.Holder = policy.Reserved, primary.Holder
	older := t.record("x", "x", "Key")
	older.Name = t.nameUnder(charprep.Nameprep, "☃") // which IDNA2008 refuses
	older.Primary, older.Holder.Registrant = older.Name, ""
	t.insert(primary, variant, older)

	for _, r := range []policy.Record{primary, variant, older} {
		t.expectSharing(r.Key, r)
	}
	t.expectSharing("key")
	for _, name := range []charprep.Name{primary.Name, variant.Name, t.nameUnder(charprep.UTS46, "GRÜßE")} {
		got, err := t.second.Holding(t.ctx, name)
		t.expect("Holding "+name.Label(), got, err, primary, variant)
	}
	got, err := t.second.Holding(t.ctx, t.name("absent"))
	t.expect("Holding an absent name", got, err)
	got, err = t.second.Holding(t.ctx)
	t.expect("Holding no names", got, err)
}

func order(t *trial) {
	c, a, d, b := t.record("c", "c", "k"), t.record("a", "c", "k"), t.record("d", "d", "k"), t.record("b", "b", "k")
	t.insert(c, a)
	t.insert(d)
	t.insert(b)
	c.Holder.Registrant = "another"
	t.write("Update", func(tx policy.Tx) error { return tx.Update(t.ctx, c) })
	t.expectSharing("k", c, a, d, b)

	for limit := range 3 {
		q, want := policy.Query{Zone: t.zone, Key: "k", Limit: limit}, []policy.Record{c, a}[:limit]
		_, got, err := t.second.Sharing(t.ctx, q)
		t.expect(fmt.Sprint("Sharing with limit ", limit), got, err, want...)
		t.write("Lock", func(tx policy.Tx) error {
			_, got, err = tx.Lock(t.ctx, q)
			return err
		})
		t.expect(fmt.Sprint("Lock with limit ", limit), got, nil, want...)
	}
}

func zonesApart(t *trial) {
	here := t.record("a", "a", "k")
	t.insert(here, t.record("a.below", "a.below", "k"))
	t.write("InitIndex", func(tx policy.Tx) error {
		_, err := tx.InitIndex(t.ctx, t.name("below"), "below")
		return err
	})
	t.expectSharing("k", here)
	t.expectIndex(policy.Index{})
	got, err := t.second.Page(t.ctx, t.zone, "", 10)
	t.expect("Page", got, err, here)
	t.expectShared("", 10)
}

func unique(t *trial) {
	first, again := t.record("a", "a", "k"), t.record("a", "b", "other")
	again.Name = t.nameUnder(charprep.Nameprep, "A")
	t.insert(first)
	err := t.second.Write(t.ctx, func(tx policy.Tx) error { return tx.Insert(t.ctx, t.record("b", "b", "other"), again) })
	if !errors.Is(err, policy.ErrDuplicate) {
		t.failf("a second Insert of one name did not give policy.ErrDuplicate, but: %w", err)
	}
	t.expectSharing("k", first)
	t.expectSharing("other")
}

func atomicity(t *trial) {
	a, b := t.record("a", "a", "k"), t.record("b", "b", "k")
	t.insert(a, b)
	errStop := errors.New("stop")
	err := t.store.Write(t.ctx, func(tx policy.Tx) error {
		changed, added := a, t.record("c", "c", "k")
		changed.Status = policy.Reserved
		_, err := tx.LockZone(t.ctx, t.zone)
		t.must("writing", errors.Join(err, tx.Update(t.ctx, changed), tx.Delete(t.ctx, b.Name),
			tx.Insert(t.ctx, added), tx.SetIndex(t.ctx, t.zone, policy.Index{Keyer: "x"})))
		_, got, err := tx.Sharing(t.ctx, t.query("k"))
		t.expect("Sharing within the write", got, err, changed, added)
		return errStop
	})
	if !errors.Is(err, errStop) {
		t.failf("Write did not return the error of its function, but: %w", err)
	}
	t.expectSharing("k", a, b)
	t.expectIndex(policy.Index{})
}

func changes(t *trial) {
	a, b, c := t.record("a", "a", "k"), t.record("b", "a", "k"), t.record("c", "a", "k")
	a.Tables = []policy.TableRef{{Name: "de"}}
	t.insert(a, b, c)
	a.Holder = policy.Holder{Registrar: "new", Registrant: "newer"}
	b.Key, b.Status = "", policy.Reserved
	t.write("Update", func(tx policy.Tx) error {
		return errors.Join(tx.Update(t.ctx, a, b), tx.Insert(t.ctx), tx.Update(t.ctx), tx.Delete(t.ctx))
	})
	t.expectSharing("k", a, c)
	t.expectSharing("", b)

	t.write("Delete", func(tx policy.Tx) error { return tx.Delete(t.ctx, c.Name) })
	t.expectSharing("k", a)
	c.Primary = c.Name
	t.insert(c)
	got, err := t.second.Holding(t.ctx, b.Name)
	t.expect("Holding", got, err, a, b)
}

// bulk uses the largest bundle that a zone can allow.
func bulk(t *trial) {
	var records []policy.Record
	var names []charprep.Name
	for i := range 1001 {
		records = append(records, t.record(fmt.Sprint("n", i), "n0", "k"))
		names = append(names, records[i].Name)
	}
	t.insert(records...)
	got, err := t.second.Holding(t.ctx, names...)
	t.expect("Holding", got, err, records...)

	for i := range records {
		records[i].Holder.Registrant = fmt.Sprint(i)
	}
	t.write("Update", func(tx policy.Tx) error { return tx.Update(t.ctx, records...) })
	t.expectSharing("k", records...)
	t.write("Delete", func(tx policy.Tx) error { return tx.Delete(t.ctx, names[1:]...) })
	t.expectSharing("k", records[0])
}

func pages(t *trial) {
	// By bytes a-z comes before aa; by the rules of most languages, after it.
	b, ofB, aa, az, ofAZ := t.record("b", "b", "1"), t.record("a", "b", "1"), t.record("aa", "aa", "2"), t.record("a-z", "a-z", "3"), t.record("z", "a-z", "3")
	t.insert(b, az, aa, ofB, ofAZ)
	for _, page := range []struct {
		after string
		limit int
		want  []policy.Record
	}{
		{"", 1, []policy.Record{az, ofAZ}},
		{"", 2, []policy.Record{az, ofAZ, aa}},
		{az.Name.ASCII(), 2, []policy.Record{aa, b, ofB}},
		{aa.Name.ASCII(), 5, []policy.Record{b, ofB}},
		{b.Name.ASCII(), 5, nil},
	} {
		got, err := t.second.Page(t.ctx, t.zone, page.after, page.limit)
		t.expect(fmt.Sprintf("Page of %d after %q", page.limit, page.after), got, err, page.want...)
	}
}

func sharedKeys(t *trial) {
	for i, key := range []variants.Key{"ü", "a", "", "Z"} {
		first, second := fmt.Sprint("a", i), fmt.Sprint("b", i)
		t.insert(t.record(first, first, key), t.record(second, second, key))
	}
	t.insert(t.record("alone", "alone", "b"), t.record("variant", "alone", "b"))
	t.expectShared("", 10, "", "Z", "a", "ü")
	t.expectShared("Z", 2, "Z", "a")
	t.expectShared("a\x00", 10, "ü")
}

func (t *trial) expectShared(from variants.Key, limit int, want ...variants.Key) {
	got, err := t.second.SharedKeys(t.ctx, t.zone, from, limit)
	if t.must("SharedKeys", err); !slices.Equal(got, want) {
		t.failf("SharedKeys of %d from %q gave %q, want %q", limit, from, got, want)
	}
}

func index(t *trial) {
	t.expectIndex(policy.Index{})
	for _, want := range []policy.Index{{Keyer: "one", Reindexing: true, After: "a.example"}, {Keyer: "two"}} {
		t.write("SetIndex", func(tx policy.Tx) error {
			_, err := tx.LockZone(t.ctx, t.zone)
			return errors.Join(err, tx.SetIndex(t.ctx, t.zone, want))
		})
		t.expectIndex(want)
	}
}

// expectIndex asks in each of the three ways that give the index.
func (t *trial) expectIndex(want policy.Index) {
	var got [3]policy.Index
	var errs [3]error
	got[0], _, errs[0] = t.second.Sharing(t.ctx, t.query("absent"))
	t.write("locking", func(tx policy.Tx) error {
		got[1], errs[1] = tx.LockZone(t.ctx, t.zone)
		got[2], _, errs[2] = tx.Lock(t.ctx, t.query("absent"))
		return errors.Join(errs[:]...)
	})
	if got != [3]policy.Index{want, want, want} {
		t.failf("Sharing, LockZone and Lock gave the indexes %+v, want %+v", got, want)
	}
}
