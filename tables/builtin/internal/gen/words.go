package main

// This file gathers Chinese words, each in its simplified and its traditional spellings.

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Neither jieba's dictionary nor OpenCC's phrases state a version, so they are known by
// their text.
const (
	jiebaVersion = "0.42.1"
	wordsDigest  = "76d1eac1255becfca51c28b396c8a521a9cee83ecbd58557b9d44a9129540c7b"
)

// A word has the same number of characters in each spelling.
type word struct {
	simplified, standard, taiwan, hongKong []rune
	others                                 [][]rune // traditional spellings that no conversion gives: 計畫 beside 計劃
	weight                                 int
	phrase                                 bool // OpenCC lists it
}

// rareWord is the weight of a word that was counted once.
const rareWord = 10_000

// readWords returns the words of jieba's dictionary and of OpenCC's lists of phrases, as OpenCC
// converts them. A word's weight goes by the root of its count: names are made of rare words
// more often than running text is.
func readWords(ctx context.Context, dictionary, openCCFolder string) ([]*word, error) {
	counts, err := os.ReadFile(dictionary)
	if err != nil {
		return nil, err
	}
	toTraditional, err := dictionaryText(ctx, filepath.Join(openCCFolder, "STPhrases.ocd2"))
	if err != nil {
		return nil, err
	}
	toSimplified, err := dictionaryText(ctx, filepath.Join(openCCFolder, "TSPhrases.ocd2"))
	if err != nil {
		return nil, err
	}
	if fmt.Sprintf("%x", sha256.Sum256(slices.Concat(counts, toTraditional, toSimplified))) != wordsDigest {
		return nil, fmt.Errorf("%s is not of jieba %s, or the phrases not of OpenCC %s: %w", dictionary, jiebaVersion, openCCVersion, os.ErrNotExist)
	}

	listed := map[string]*word{}
	list := func(simplified string) *word {
		if listed[simplified] == nil {
			// Most of OpenCC's longer phrases are old sayings, which nobody registers.
			listed[simplified] = &word{simplified: []rune(simplified), weight: 2 * rareWord / max(2, utf8.RuneCountInString(simplified))}
		}
		return listed[simplified]
	}
	for line := range strings.Lines(string(counts)) {
		fields := strings.Fields(line) // the word, its count and its part of speech
		count, err := strconv.Atoi(fields[1])
		if err != nil {
			return nil, fmt.Errorf("%s: %w", dictionary, err)
		}
		list(fields[0]).weight = int(rareWord * math.Sqrt(float64(count)))
	}
	for line := range strings.Lines(string(toTraditional)) {
		list(strings.Fields(line)[0]).phrase = true
	}
	for line := range strings.Lines(string(toSimplified) + "甚麼 什么") { // Hong Kong's spelling, which OpenCC lacks
		fields := strings.Fields(line)
		w := list(fields[1])
		w.others = append(w.others, []rune(fields[0]))
	}
	return convert(ctx, openCCFolder, listed)
}

// convert fills in the traditional spellings. It leaves out the words that are not in simplified characters.
func convert(ctx context.Context, openCCFolder string, listed map[string]*word) (words []*word, err error) {
	texts := slices.DeleteFunc(slices.Collect(maps.Keys(listed)), func(text string) bool {
		return strings.ContainsFunc(text, func(r rune) bool { return !unicode.Is(unicode.Han, r) })
	})
	converted := map[string][]string{}
	for _, conversion := range []string{"t2s", "s2t", "s2tw", "s2hk"} {
		openCC := exec.CommandContext(ctx, "opencc", "-c", filepath.Join(openCCFolder, conversion+".json"))
		openCC.Stdin = strings.NewReader(strings.Join(texts, "\n"))
		out, err := openCC.Output()
		if err != nil {
			return nil, err
		}
		converted[conversion] = strings.Fields(string(out))
	}
	for i, text := range texts {
		w := listed[text]
		w.standard, w.taiwan, w.hongKong = []rune(converted["s2t"][i]), []rune(converted["s2tw"][i]), []rune(converted["s2hk"][i])
		if converted["t2s"][i] == text && len(w.standard) == len(w.simplified) {
			words = append(words, w)
		}
	}
	return slices.DeleteFunc(words, func(w *word) bool { return w.guessed(listed) }), nil
}

// guessed reports whether OpenCC had to choose between two phrases within a word. It takes the
// first, and so writes 假髮票 for 假发票.
func (w *word) guessed(listed map[string]*word) bool {
	for i := 0; !w.phrase && i+2 <= len(w.simplified); i++ {
		if part := listed[string(w.simplified[i:i+2])]; part != nil && part.phrase && !slices.Equal(part.standard, w.standard[i:i+2]) {
			return true
		}
	}
	return false
}
