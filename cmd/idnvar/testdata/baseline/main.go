// Command baseline only converts the names on standard input and prints them. The
// benchmarks compare idnvar with it.
package main

import (
	"bufio"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"

	"golang.org/x/net/idna"
)

type record struct {
	Input string `json:"input"`
	Valid bool   `json:"valid"`
	ASCII string `json:"ascii"`
}

func main() {
	jsonl := flag.Bool("jsonl", false, "print JSON lines, not plain ones")
	flag.Parse()
	in, out := bufio.NewScanner(os.Stdin), bufio.NewWriterSize(os.Stdout, 64<<10)
	encoder := json.NewEncoder(out)
	for in.Scan() {
		name := in.Text()
		ascii, err := idna.Registration.ToASCII(name)
		if *jsonl {
			_ = encoder.Encode(record{name, err == nil, ascii}) // Flush reports a failure
		} else {
			fmt.Fprintln(out, name, ascii)
		}
	}
	if err := out.Flush(); err != nil {
		log.Fatal(err)
	}
}
