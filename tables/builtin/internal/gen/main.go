// Command gen writes the Chinese and Japanese tables from the Unihan database and
// OpenCC. Their comments, rules and examples are in the templates beside it.
package main

import (
	"bytes"
	"context"
	"embed"
	"flag"
	"log"
	"os"
	"path/filepath"
	"strings"
	"text/template"
)

//go:embed *.tmpl
var templates embed.FS

// Where Debian's unicode-data and opencc put the sources.
const (
	debianUnihan = "/usr/share/unicode"
	debianOpenCC = "/usr/share/opencc"
)

func main() {
	unihanFolder := flag.String("unihan", debianUnihan, "the folder that holds Unihan_*.txt.bz2")
	openCCFolder := flag.String("opencc", debianOpenCC, "the folder that holds OpenCC's *.ocd2")
	to := flag.String("out", ".", "the folder to write to")
	flag.Parse()
	files, err := generate(context.Background(), *unihanFolder, *openCCFolder)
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
	OpenCC                  string // its version, in the editions that use it
	Repertoire, Equivalent  string
	Simplified, Traditional string // recommended forms in Chinese
	Standard                string // recommended forms in Japanese
}

func generate(ctx context.Context, unihanFolder, openCCFolder string) (map[string][]byte, error) {
	db, err := readUnihan(unihanFolder)
	if err != nil {
		return nil, err
	}
	cc, err := readOpenCC(ctx, openCCFolder)
	if err != nil {
		return nil, err
	}
	layouts, err := template.ParseFS(templates, "*.tmpl")
	if err != nil {
		return nil, err
	}
	zh, zh2, files := db.chinese(&openCC{}), db.chinese(cc), map[string][]byte{}
	zh2.OpenCC = openCCVersion
	for name, table := range map[string]han{
		"ja": db.japanese(),
		"zh": zh, "zh-Hans": zh, "zh-Hant": zh,
		"zh@2": zh2, "zh-Hans@2": zh2, "zh-Hant@2": zh2,
	} {
		tag, _, _ := strings.Cut(name, "@")
		table.Language, table.Unicode = tag, db.version
		var out bytes.Buffer
		if err := layouts.ExecuteTemplate(&out, tag[:2]+".tmpl", table); err != nil {
			return nil, err
		}
		files[name+".toml"] = out.Bytes()
	}
	return files, nil
}
