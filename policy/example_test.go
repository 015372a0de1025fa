package policy_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
	"github.com/idnvar/idnvar/variants"
)

// must keeps the examples short. A registry handles its errors.
func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleZone_Evaluate() {
	zone := must(policy.ReadZone(context.Background(), "testdata/example.toml"))
	name := must(zone.Profile().Prepare("grüße.example"))
	sets := must(must(zone.Evaluate(name, "de")).Sets(10))
	for _, v := range sets.Recommended {
		fmt.Println("recommended", v.Name)
	}
	for _, v := range sets.Reserved {
		fmt.Println("reserved", v.Name, v.Disposition)
	}
	// Output:
	// recommended gruesse.example
	// reserved grüsse.example allocatable
	// reserved grueße.example allocatable
}

// A registry that keeps its own schema stores a key with each name.
func Example_stateless() {
	zone := must(policy.ReadZone(context.Background(), "testdata/example.toml"))
	rows := map[variants.Key][]policy.Record{} // a table with an index on the key

	create := func(text string, holder policy.Holder) {
		e := must(zone.Evaluate(must(zone.Profile().Prepare(text)), "de"))
		decision := e.Create(holder, rows[e.Key()]) // with e.Key() locked, until the commit
		if decision.Refusal != nil {
			fmt.Println(decision.Refusal)
			return
		}
		for _, record := range zone.Records(decision.Bundle) {
			rows[record.Key] = append(rows[record.Key], record)
			fmt.Println(record.Name, record.Status)
		}
	}
	create("grüße.example", policy.Holder{Registrar: "north", Registrant: "c1"})
	create("grüsse.example", policy.Holder{Registrar: "south", Registrant: "c2"})
	// Output:
	// grüße.example active
	// gruesse.example active
	// grüsse.example: it is related to grüße.example, which is registered
}

// The domains that are related to one go with it to a new holder.
func ExampleZone_Transfer() {
	ctx := context.Background()
	zone := must(policy.ReadZone(ctx, "testdata/example.toml"))
	var rows []policy.Record // all that have the name's key
	for _, text := range []string{"grüße.example", "grüsse.example"} {
		domain := policy.Existing{Name: must(zone.Profile().Prepare(text)), Holder: policy.Holder{Registrar: "north", Registrant: "c1"}}
		rows = append(rows, zone.Records(must(zone.BundleOf(domain)))...)
	}

	to := policy.Holder{Registrar: "south", Registrant: "c1"}
	edit := must(zone.Transfer(ctx, policy.Transfer{Name: rows[0].Name, To: to}, rows))
	for _, record := range edit.Update {
		fmt.Println(record.Name, record.Holder.Registrar)
	}
	// Output:
	// grüße.example south
	// grüsse.example south
}

// A ledger keeps the bundles, and takes the locks.
func Example_ledger() {
	ctx, dir := context.Background(), must(os.MkdirTemp("", "registry"))
	defer os.RemoveAll(dir)
	zone := must(policy.ReadZone(ctx, "testdata/example.toml"))
	store := must(sqlstore.Open(ctx, filepath.Join(dir, "registry.db")))
	defer store.Close()
	ledger := policy.NewLedger(zone, store)

	name, variant := must(zone.Profile().Prepare("grüße.example")), must(zone.Profile().Prepare("grüsse.example"))
	holder := policy.Holder{Registrar: "north", Registrant: "c1"}
	created := must(ledger.Create(ctx, policy.Application{Name: name, Languages: []policy.Language{"de"}, Holder: holder}))
	fmt.Println(created.Bundle.Variants)

	checked := must(ledger.Check(ctx, policy.Application{Name: variant})) // as a stranger
	fmt.Println(checked.Refusal.Code, checked.Refusal.Conflict)

	updated := must(ledger.Update(ctx, name, policy.Change{Op: policy.Reserve, Name: variant}))
	fmt.Println(updated.Bundle.Variants)
	// Output:
	// [{gruesse.example active}]
	// related grüße.example
	// [{gruesse.example active} {grüsse.example reserved}]
}

func ExampleGrouper() {
	ctx := context.Background()
	grouper := must(policy.ReadZone(ctx, "testdata/example.toml")).NewGrouper()
	for _, text := range []string{"Müller.example", "maier.example", "mueller.example", "mueller.test"} {
		grouper.Add(must(charprep.UTS46.Prepare(text)))
	}
	for group, err := range grouper.Groups(ctx) {
		fmt.Println(must(group, err))
	}
	// Output: [müller.example mueller.example]
}
