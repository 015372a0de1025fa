package main

// This file gathers Chinese words, each in its simplified and its traditional spellings.

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Neither jieba's dictionary nor OpenCC's phrases state a version, so they are known by
// what comes of them.
const (
	jiebaVersion = "0.42.1"
	wordsDigest  = "b0e58b4ba2e99366afef9c8c533439c4b33d9061c5785a6108cfa089c968c519"
)

// A word has the same number of characters in each spelling.
type word struct {
	simplified, standard, taiwan, hongKong []rune
	weight                                 int
}

// readWords returns the words of jieba's dictionary, the commonest first, as OpenCC
// converts them. A word's weight is the root of its count: names are made of rare words
// more often than running text is.
func readWords(ctx context.Context, dictionary, openCCFolder string) ([]word, error) {
	data, err := os.ReadFile(dictionary)
	if err != nil {
		return nil, err
	}
	var listed []word
	var text bytes.Buffer
	for line := range strings.Lines(string(data)) {
		fields := strings.Fields(line) // the word, its count and its part of speech
		if len(fields) < 2 || strings.ContainsFunc(fields[0], func(r rune) bool { return !unicode.Is(unicode.Han, r) }) {
			continue
		}
		count, err := strconv.Atoi(fields[1])
		if err != nil {
			return nil, fmt.Errorf("%s: %w", dictionary, err)
		}
		listed = append(listed, word{simplified: []rune(fields[0]), weight: int(math.Sqrt(float64(count)))})
		text.WriteString(fields[0] + "\n")
	}

	sum, converted := sha256.New(), map[string][]string{}
	sum.Write(data)
	for _, conversion := range []string{"t2s", "s2t", "s2tw", "s2hk"} {
		openCC := exec.CommandContext(ctx, "opencc", "-c", filepath.Join(openCCFolder, conversion+".json"))
		openCC.Stdin = bytes.NewReader(text.Bytes())
		out, err := openCC.Output()
		if err != nil {
			return nil, err
		}
		sum.Write(out)
		converted[conversion] = strings.Fields(string(out))
	}
	if fmt.Sprintf("%x", sum.Sum(nil)) != wordsDigest {
		return nil, fmt.Errorf("%s is not of jieba %s, or the phrases not of OpenCC %s: %w", dictionary, jiebaVersion, openCCVersion, os.ErrNotExist)
	}

	var words []word
	for i, w := range listed {
		w.standard, w.taiwan, w.hongKong = []rune(converted["s2t"][i]), []rune(converted["s2tw"][i]), []rune(converted["s2hk"][i])
		if converted["t2s"][i] == string(w.simplified) && len(w.standard) == len(w.simplified) { // a few are listed as traditional
			words = append(words, w)
		}
	}
	slices.SortStableFunc(words, func(a, b word) int { return cmp.Compare(b.weight, a.weight) })
	return words, nil
}

// compounds returns pairs of common words that are run together, as they are in names.
// They show where a neighbour misleads: 理发 has 髮, but 处理发票 does not.
func compounds(words []word) []word {
	const (
		common = 30_000
		passes = 3
		weight = 2
	)
	var parts []word // each as often as its weight says
	for _, w := range words[:common] {
		if len(w.simplified) > 1 {
			parts = append(parts, slices.Repeat([]word{w}, w.weight/10)...)
		}
	}
	var pairs []word
	for i := range passes * len(parts) {
		const stride = 104_729 // a prime, which scatters the second words
		a, b := parts[i/passes], parts[i*stride%len(parts)]
		pairs = append(pairs, word{
			slices.Concat(a.simplified, b.simplified), slices.Concat(a.standard, b.standard),
			slices.Concat(a.taiwan, b.taiwan), slices.Concat(a.hongKong, b.hongKong), weight,
		})
	}
	return pairs
}
