package main

// These benchmarks time whole processes, and report their ratios as metrics:
//
//	go test ./cmd/idnvar -run '^$' -bench Startup -benchtime 200x
//	go test ./cmd/idnvar -run '^$' -bench 'Million|Collisions|Workbook' -benchtime 3x
//	go test ./cmd/idnvar -run '^$' -bench 'Release|Printing' -benchtime 10x

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/internal/release"
)

func build(b *testing.B, pkg string) string {
	program := filepath.Join(b.TempDir(), "program")
	out, err := exec.Command("go", "build", "-o", program, pkg).CombinedOutput()
	require.NoError(b, err, "%s", out)
	return program
}

// A cost is summed over runs, but for memory, which is the peak in bytes.
type cost struct {
	wall, cpu time.Duration
	memory    int64
}

// run adds the cost of a command that reads the file input, if there is one, and
// must exit with status.
func (c *cost) run(b *testing.B, status int, input string, args ...string) {
	cmd := exec.Command(args[0], args[1:]...)
	if input != "" {
		file, err := os.Open(input)
		require.NoError(b, err)
		defer file.Close()
		cmd.Stdin = file
	}
	began := time.Now()
	err := cmd.Run()
	c.wall += time.Since(began)
	require.Equal(b, status, cmd.ProcessState.ExitCode(), "%v: %v", args, err)
	c.cpu += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	c.memory = max(c.memory, int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)<<10) //nolint:unconvert // 32 bits on some machines
}

func ratio(a, b time.Duration) float64 { return float64(a) / float64(b) }

// list writes n names to a file. It streams, because a child's peak memory counts
// that of this process.
func list(b *testing.B, n int, label func(i int) string) string {
	file, err := os.Create(filepath.Join(b.TempDir(), "names.txt"))
	require.NoError(b, err)
	w := bufio.NewWriter(file)
	for i := range n {
		fmt.Fprintf(w, "%s.example\n", label(i))
	}
	require.NoError(b, w.Flush())
	require.NoError(b, file.Close())
	return file.Name()
}

var samples = []string{"german-language", "latin-script", "arabic-script", "devanagari-script", "chinese-language"}

// sample returns a table of the corpus, and labels that are valid in it.
func sample(b *testing.B, name string) (table string, labels []string) {
	stem := "lgr-second-level-" + name + "-31may22-en"
	return corpus.Path(b, "tables", "icann-2022", stem+".xml"), strings.Fields(string(corpus.Read(b, "bench", stem+".txt")))
}

func BenchmarkStartup(b *testing.B) {
	idnvar := build(b, ".")
	for _, c := range [][2]string{{"de", "probestück.example"}, {"zh", "中国银行.example"}} {
		b.Run(c[0], func(b *testing.B) {
			var version, variants cost
			for b.Loop() {
				version.run(b, 0, "", idnvar, "--version")
				variants.run(b, 0, "", idnvar, "variants", "--lang", c[0], c[1])
			}
			b.ReportMetric(float64(variants.wall)/float64(b.N), "ns/op")
			b.ReportMetric(ratio(variants.wall, version.wall), "x-version")
			b.ReportMetric(ratio(variants.cpu, version.cpu), "x-version-cpu")
		})
	}
}

func BenchmarkValidateMillion(b *testing.B) {
	idnvar, baseline := build(b, "."), build(b, "./testdata/baseline")
	for _, name := range samples {
		b.Run(name, func(b *testing.B) {
			table, labels := sample(b, name)
			input := list(b, 1_000_000, func(i int) string { return labels[i%len(labels)] })
			var plain, jsonl, validate cost
			for b.Loop() {
				plain.run(b, 0, input, baseline)
				jsonl.run(b, 0, input, baseline, "-jsonl")
				validate.run(b, 0, input, idnvar, "validate", "--table", table, "--format", "jsonl", "--input", "-")
			}
			b.ReportMetric(float64(validate.wall)/float64(b.N), "ns/op")
			b.ReportMetric(ratio(validate.cpu, plain.cpu), "x-plain-cpu")
			b.ReportMetric(ratio(validate.cpu, jsonl.cpu), "x-jsonl-cpu")
			b.ReportMetric(ratio(validate.cpu, validate.wall), "cores")
			b.ReportMetric(float64(validate.memory)/1e6, "peak-MB")
		})
	}
}

// BenchmarkVariantsAgainstRelease takes each list once, where start-up and the loading of
// the table count, and then so often that they matter little.
func BenchmarkVariantsAgainstRelease(b *testing.B) {
	programs := []string{release.First.Build(b, "idnvar"), build(b, ".")}
	for _, name := range samples {
		for _, repeats := range []int{1, 25} {
			b.Run(fmt.Sprintf("%s/%dx", name, repeats), func(b *testing.B) {
				table, labels := sample(b, name)
				input := list(b, repeats*len(labels), func(i int) string { return labels[i%len(labels)] })
				var costs [2]cost
				for b.Loop() {
					for i, program := range programs {
						costs[i].run(b, 0, "", program, "variants", "--format", "jsonl", "--table", table, "--input", input)
					}
				}
				b.ReportMetric(float64(costs[1].cpu)/float64(b.N), "ns/op")
				b.ReportMetric(ratio(costs[1].cpu, costs[0].cpu), "x-release-cpu")
				b.ReportMetric(float64(costs[1].memory)/1e6, "peak-MB")
			})
		}
	}
}

// BenchmarkVariantsAgainstPrinting compares a long list with converting and printing the names
// that it lists. The net ratio leaves out what each program takes for an empty list.
func BenchmarkVariantsAgainstPrinting(b *testing.B) {
	const repeats = 25
	idnvar, baseline := build(b, "."), build(b, "./testdata/baseline")
	for _, name := range samples {
		b.Run(name, func(b *testing.B) {
			table, labels := sample(b, name)
			command := []string{idnvar, "variants", "--format", "jsonl", "--table", table, "--input", "-"}
			repeated := func(labels []string, times int) string {
				return list(b, times*len(labels), func(i int) string { return labels[i%len(labels)] })
			}
			input, empty := repeated(labels, repeats), repeated(nil, 0)
			listed := repeated(listedLabels(b, repeated(labels, 1), command), repeats)
			var variants, plain, load, start cost
			for b.Loop() {
				plain.run(b, 0, listed, baseline)
				variants.run(b, 0, input, command...)
				start.run(b, 0, empty, baseline)
				load.run(b, 0, empty, command...)
			}
			b.ReportMetric(float64(variants.cpu)/float64(b.N), "ns/op")
			b.ReportMetric(ratio(variants.cpu, plain.cpu), "x-plain-cpu")
			b.ReportMetric(ratio(variants.cpu-load.cpu, plain.cpu-start.cpu), "x-plain-net")
		})
	}
}

// listedLabels returns those of the primaries and variants that a command lists for the file input.
func listedLabels(b *testing.B, input string, command []string) (labels []string) {
	names, err := os.ReadFile(input)
	require.NoError(b, err)
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdin = bytes.NewReader(names)
	out, err := cmd.Output()
	require.NoError(b, err)
	for line := range bytes.Lines(out) {
		type name struct{ Unicode string }
		var answer struct {
			Primary               name
			Recommended, Reserved []name
		}
		require.NoError(b, json.Unmarshal(line, &answer))
		for _, v := range slices.Concat([]name{answer.Primary}, answer.Recommended, answer.Reserved) {
			labels = append(labels, strings.TrimSuffix(v.Unicode, ".example"))
		}
	}
	return labels
}

// BenchmarkCollisions takes distinct German names, of which 2% come in related pairs.
func BenchmarkCollisions(b *testing.B) {
	const small, large = 1_000_000, 10_000_000
	table, labels := sample(b, "german-language")
	idnvar := build(b, ".")
	label := func(i int) string {
		if i%100 < 2 {
			return fmt.Sprint([]string{"straße", "strasse"}[i%100], i/100)
		}
		return fmt.Sprint(labels[i%len(labels)], i/len(labels))
	}
	inputs := []string{list(b, small, label), list(b, large, label)}
	var costs [2]cost
	for b.Loop() {
		for i, input := range inputs {
			costs[i].run(b, 1, input, idnvar, "collisions", "--table", table, "--format", "jsonl", "--input", "-")
		}
	}
	b.ReportMetric(float64(costs[1].wall)/float64(b.N), "ns/op")
	b.ReportMetric(ratio(costs[1].wall, costs[0].wall), "x-growth")
	b.ReportMetric(ratio(costs[1].cpu, costs[0].cpu), "x-growth-cpu")
	b.ReportMetric(float64(costs[0].memory)/small, "B/name-1M")
	b.ReportMetric(float64(costs[1].memory)/large, "B/name-10M")
}

// BenchmarkWorkbook reads a million names as Excel saves them, in shared strings.
func BenchmarkWorkbook(b *testing.B) {
	const names = 1_000_000
	idnvar, path := build(b, "."), filepath.Join(b.TempDir(), "names.xlsx")
	file, err := os.Create(path)
	require.NoError(b, err)
	archive := zip.NewWriter(file)
	part := func(name, open, each, end string) {
		w, err := archive.Create(name)
		require.NoError(b, err)
		fmt.Fprint(w, open)
		for i := 0; each != "" && i < names; i++ {
			fmt.Fprintf(w, each, i, i+1)
		}
		fmt.Fprint(w, end)
	}
	const links = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	part("_rels/.rels", links, "",
		`<Relationship Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>`)
	part("xl/workbook.xml", `<workbook xmlns:r="urn:r"><sheets><sheet name="Names" r:id="names"/>`, "", "</sheets></workbook>")
	part("xl/_rels/workbook.xml.rels", links, "", `<Relationship Id="names" Target="worksheets/sheet1.xml"/></Relationships>`)
	part("xl/sharedStrings.xml", `<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">`, "<si><t>grün-%[2]d.example</t></si>", "</sst>")
	part("xl/worksheets/sheet1.xml", "<worksheet><sheetData>", `<row r="%[2]d"><c r="A%[2]d" t="s"><v>%[1]d</v></c></row>`, "</sheetData></worksheet>")
	require.NoError(b, archive.Close())
	require.NoError(b, file.Close())

	var read cost
	for b.Loop() {
		read.run(b, 0, "", idnvar, "normalize", "--input", path)
	}
	b.ReportMetric(float64(read.memory)/1e6, "peak-MB")
}
