package tables_test

import (
	"fmt"
	"log"
	"os"

	"github.com/idnvar/idnvar/tables"
)

func ExampleParse() {
	table, err := tables.Parse("de.toml", []byte(`
format     = 1
language   = "de"
repertoire = ["a..z", "ü"]
equivalent = [["ü", "ue"]]

[recommended]
"ü" = "ue"
`))
	if err != nil {
		log.Fatal(err)
	}
	for _, entry := range table.Entries {
		for _, m := range entry.Mappings {
			fmt.Println(entry.Chars, "->", m.Target, m.Type)
		}
	}
	// Output:
	// ue -> ü allocatable
	// ü -> ue activated
	// ü -> ü unchanged
}

func ExampleMistakes() {
	_, err := tables.Parse("de.toml", []byte(`format = 1
langwage = "de"
repertoire = ["a-z"]
`))
	fmt.Println(err)
	// Output:
	// de.toml:2: unknown key "langwage"
	//   Did you mean "language"?
	// de.toml:3: cannot read "a-z": a range is written with two dots, as in "a..z"
	//   Write one character ("ü" or "U+00FC"), or a sequence ("ue" or "U+0075 U+0065"). A range is "a..z".
}

func ExampleTable_WriteTOML() {
	table := &tables.Table{Entries: []tables.Entry{
		{Chars: "е", Mappings: []tables.Mapping{{Target: "ё", Type: "allocatable"}}},
		{Chars: "ё", Mappings: []tables.Mapping{{Target: "е", Type: "allocatable"}}},
	}}
	if err := table.WriteTOML(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// format = 1
	//
	// repertoire = [
	//   "е",  # CYRILLIC SMALL LETTER IE
	//   "ё",  # CYRILLIC SMALL LETTER IO
	// ]
	//
	// equivalent = [
	//   ["е", "ё"],  # CYRILLIC SMALL LETTER IE, CYRILLIC SMALL LETTER IO
	// ]
}
