// Command gen writes the Chinese and Japanese tables from the Unihan database, OpenCC
// and jieba. Their comments, rules and examples are in the templates beside it.
package main

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"text/template"
)

//go:embed *.tmpl
var templates embed.FS

// sources says where the data is.
type sources struct{ unihan, openCC, jieba string }

// debian is where unicode-data, opencc and python3-jieba put it.
var debian = sources{"/usr/share/unicode", "/usr/share/opencc", "/usr/lib/python3/dist-packages/jieba/dict.txt"}

func main() {
	var from sources
	flag.StringVar(&from.unihan, "unihan", debian.unihan, "the folder that holds Unihan_*.txt.bz2")
	flag.StringVar(&from.openCC, "opencc", debian.openCC, "the folder that holds OpenCC's *.ocd2 and *.json")
	flag.StringVar(&from.jieba, "jieba", debian.jieba, "jieba's dict.txt")
	to := flag.String("out", ".", "the folder to write to")
	flag.Parse()
	files, err := generate(context.Background(), from)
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
	Language                        string
	Edition                         int
	Unicode, OpenCC, Jieba          string // the versions of those that the edition uses
	Repertoire, Equivalent          string
	Simplified, Traditional         string // recommended forms in Chinese
	Entries, Rules, OnlyTraditional string // for those that the word decides
	Standard                        string // recommended forms in Japanese
}

func generate(ctx context.Context, from sources) (map[string][]byte, error) {
	db, err := readUnihan(from.unihan)
	if err != nil {
		return nil, err
	}
	cc, err := readOpenCC(ctx, from.openCC)
	if err != nil {
		return nil, err
	}
	words, err := readWords(ctx, from.jieba, from.openCC)
	if err != nil {
		return nil, err
	}
	layouts, err := template.ParseFS(templates, "*.tmpl")
	if err != nil {
		return nil, err
	}

	files := map[string][]byte{}
	write := func(tag string, edition int, layout string, table han) error {
		table.Language, table.Edition, table.Unicode = tag, edition, db.version
		var out bytes.Buffer
		err := layouts.ExecuteTemplate(&out, layout, table)
		files[strings.TrimSuffix(fmt.Sprint(tag, "@", edition), "@1")+".toml"] = out.Bytes()
		return err
	}
	failures := []error{write("ja", 1, "ja.tmpl", db.japanese()), write("ja", 2, "ja.tmpl", db.japanese2())}

	zh, zh2 := db.chineseByCharacter(&openCC{}), db.chineseByCharacter(cc)
	zh2.OpenCC = openCCVersion
	byWord := newConverter(db, cc, db.chineseSets(cc, inSomeWords), words)
	for tag, ways := range map[string][]way{"zh": {simplified, traditional}, "zh-Hans": {simplified}, "zh-Hant": {traditional}} {
		zh3, err := byWord.table(ways...)
		zh3.Repertoire, zh3.OpenCC, zh3.Jieba = zh2.Repertoire, openCCVersion, jiebaVersion
		failures = append(failures, err, write(tag, 1, "zh.tmpl", zh), write(tag, 2, "zh.tmpl", zh2), write(tag, 3, "zh3.tmpl", zh3))
	}
	return files, errors.Join(failures...)
}
