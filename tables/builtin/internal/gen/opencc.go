package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// The dictionaries do not state their version, so it is known by their text.
const (
	openCCVersion = "1.1.6"
	openCCDigest  = "4bff0c9f5284780457ff4e23e102156b69bf440869ff225ddc80ef44965a1bd7"
)

// An openCC holds OpenCC's dictionaries of single characters. Its traditional forms
// follow a standard of its own, which three of them convert to a region's.
type openCC struct{ traditional, simplified, taiwan, hongKong, japan links }

func readOpenCC(ctx context.Context, folder string) (*openCC, error) {
	var all []links
	sum := sha256.New()
	for _, name := range []string{"STCharacters", "TSCharacters", "TWVariants", "HKVariants", "JPVariants"} {
		text, err := dictionaryText(ctx, filepath.Join(folder, name+".ocd2"))
		if err != nil {
			return nil, err
		}
		sum.Write(text)
		dictionary := links{}
		for line := range strings.Lines(string(text)) {
			if chars := []rune(strings.Join(strings.Fields(line), "")); len(chars) > 1 {
				dictionary[chars[0]] = chars[1:]
			}
		}
		all = append(all, dictionary)
	}
	if fmt.Sprintf("%x", sum.Sum(nil)) != openCCDigest {
		return nil, fmt.Errorf("%s is not of OpenCC %s: %w", folder, openCCVersion, os.ErrNotExist)
	}
	return &openCC{all[0], all[1], all[2], all[3], all[4]}, nil
}

// dictionaryText has OpenCC's own tool unpack a binary dictionary.
func dictionaryText(ctx context.Context, path string) ([]byte, error) {
	if _, err := os.Stat(path); err != nil {
		return nil, err
	}
	text, err := exec.CommandContext(ctx, "opencc_dict", "-f", "ocd2", "-i", path, "-t", "text", "-o", "/dev/stdout").Output()
	if errors.Is(err, exec.ErrNotFound) {
		err = errors.Join(err, os.ErrNotExist)
	}
	return text, err
}

// taiwanese returns the traditional forms as Taiwan writes them: 為 and not 爲.
func (cc *openCC) taiwanese() links {
	out := links{}
	for r, forms := range cc.traditional {
		for _, form := range forms {
			if local := cc.taiwan[form]; local != nil {
				form = local[0]
			}
			out[r] = append(out[r], form)
		}
	}
	return out
}
