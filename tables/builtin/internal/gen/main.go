// Command gen writes the Chinese and Japanese tables from the Unihan database.
// Their comments, rules and examples are in the templates beside it.
package main

import (
	"bytes"
	"embed"
	"flag"
	"log"
	"os"
	"path/filepath"
	"text/template"
)

//go:embed *.tmpl
var templates embed.FS

// debianUnihan is where Debian's unicode-data puts the database.
const debianUnihan = "/usr/share/unicode"

func main() {
	from := flag.String("unihan", debianUnihan, "the folder that holds Unihan_*.txt.bz2")
	to := flag.String("out", ".", "the folder to write to")
	flag.Parse()
	files, err := generate(*from)
	if err != nil {
		log.Fatal(err)
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(*to, name), text, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

// A han is what a template needs to know of its table. The lists are TOML.
type han struct {
	Language, Unicode       string
	Repertoire, Equivalent  string
	Simplified, Traditional string // recommended forms in Chinese
	Standard                string // recommended forms in Japanese
}

func generate(folder string) (map[string][]byte, error) {
	db, err := readUnihan(folder)
	if err != nil {
		return nil, err
	}
	layouts, err := template.ParseFS(templates, "*.tmpl")
	if err != nil {
		return nil, err
	}
	zh, files := db.chinese(), map[string][]byte{}
	for tag, table := range map[string]han{"zh": zh, "zh-Hans": zh, "zh-Hant": zh, "ja": db.japanese()} {
		table.Language, table.Unicode = tag, db.version
		var out bytes.Buffer
		if err := layouts.ExecuteTemplate(&out, tag[:2]+".tmpl", table); err != nil {
			return nil, err
		}
		files[tag+".toml"] = out.Bytes()
	}
	return files, nil
}
