package variants_test

import (
	"fmt"
	"log"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/variants"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func Example() {
	german := must(variants.Compile(must(builtin.Lookup(language.German))))
	set := must(variants.Of(must(charprep.UTS46.Prepare("Grüße.example")), german))
	for _, d := range set.Dispositions() {
		for v := range set.List(d) {
			fmt.Println(v.Name, v.Disposition)
		}
	}
	if err := set.Err(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// gruesse.example activated
	// grüsse.example allocatable
	// grueße.example allocatable
}

func ExampleTable_Validate() {
	german := must(variants.Compile(must(builtin.Lookup(language.German))))
	fmt.Println(german.Validate(must(charprep.UTS46.Prepare("grüßé"))))
	// Output: invalid é (U+00E9 LATIN SMALL LETTER E WITH ACUTE), character 5, is not in table de
}

func ExampleSet_Count() {
	german := must(variants.Compile(must(builtin.Lookup(language.German))))
	set := must(variants.Of(must(charprep.UTS46.Prepare(strings.Repeat("s", 63))), german))
	counts := must(set.Count())
	fmt.Println(counts.ByDisposition[tables.Allocatable], counts.Exact)
	// Output: 10610209857722 false
}

func ExampleKeyer() {
	german := must(variants.Compile(must(builtin.Lookup(language.German))))
	keyer := variants.NewKeyer(german)
	a, b := must(charprep.UTS46.Prepare("grüsse")), must(charprep.UTS46.Prepare("grueße"))
	fmt.Println(keyer.Key(a) == keyer.Key(b))
	fmt.Println(must(variants.Of(a, german)).Overlap(must(variants.Of(b, german))))
	// Output:
	// true
	// true <nil>
}
