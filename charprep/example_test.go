package charprep_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/idnvar/idnvar/charprep"
)

func ExampleProfile_Prepare() {
	for _, profile := range []charprep.Profile{charprep.UTS46, charprep.Nameprep} {
		name, err := profile.Prepare("Straße.example")
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(profile, name, name.ASCII())
	}
	// Output:
	// uts46 straße.example xn--strae-oqa.example
	// nameprep strasse.example strasse.example
}

func ExampleName_WithLabel() {
	name, err := charprep.IDNA2008.Prepare("muenchen.example")
	if err != nil {
		log.Fatal(err)
	}
	variant, err := name.WithLabel("münchen")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(variant.ASCII(), "under", variant.Parent())
	// Output: xn--mnchen-3ya.example under example
}

func ExampleError() {
	_, err := charprep.IDNA2008.Prepare("a·b.example")
	if refusal, ok := errors.AsType[*charprep.Error](err); ok {
		fmt.Println(refusal.Code, refusal.Position)
		fmt.Println(refusal)
	}
	// Output:
	// contexto 2
	// · (U+00B7 MIDDLE DOT), character 2, is allowed only between two letters l (RFC 5892, appendix A.3)
}
