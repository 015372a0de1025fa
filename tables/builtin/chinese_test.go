package builtin_test

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/tabletest"
	"github.com/idnvar/idnvar/tables/lgr"
	"github.com/idnvar/idnvar/variants"
)

func readFile(t *testing.T, path string) []byte {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		t.Skipf("install the Debian package that has %s", path)
	}
	require.NoError(t, err)
	return data
}

// commonest returns the Chinese words of a list that has a count after each, the commonest first.
func commonest(t *testing.T, path string) []string {
	var words []string
	counts := map[string]int{}
	for line := range strings.Lines(string(readFile(t, path))) {
		if fields := strings.Fields(line); !strings.ContainsFunc(fields[0], func(r rune) bool { return !unicode.Is(unicode.Han, r) }) {
			words = append(words, fields[0])
			counts[fields[0]], _ = strconv.Atoi(fields[1])
		}
	}
	slices.SortStableFunc(words, func(a, b string) int { return cmp.Compare(counts[b], counts[a]) })
	return words
}

func openCC(t *testing.T, conversion string, words []string) []string {
	cmd := exec.CommandContext(t.Context(), "opencc", "-c", conversion)
	cmd.Stdin = strings.NewReader(strings.Join(words, "\n"))
	out, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		t.Skip("install Debian's opencc")
	}
	require.NoError(t, err)
	return strings.Fields(string(out))
}

// againstOpenCC returns two percentages: of the recommended names, those that are none of a
// word's conversions; and of the words, those that neither are one nor bring one.
func againstOpenCC(t *testing.T, table *variants.Table, words []string, conversions [][]string) (outside, lacking float64) {
	names := 0
	for i, word := range words {
		right := func(label string) bool {
			return slices.ContainsFunc(conversions, func(converted []string) bool { return converted[i] == label })
		}
		found := right(word)
		if set, err := variants.Of(prepare(t, word), table); err == nil {
			for v := range set.List(tables.Activated) {
				if names++; right(v.Name.Label()) {
					found = true
				} else {
					outside++
				}
			}
		}
		if !found {
			lacking++
		}
	}
	return 100 * outside / float64(names), 100 * lacking / float64(len(words))
}

func TestChineseAgainstOpenCC(t *testing.T) {
	const n = 30_000
	jieba, essay := commonest(t, "/usr/lib/python3/dist-packages/jieba/dict.txt"), commonest(t, "/usr/share/rime-data/essay.txt")
	simplified := openCC(t, "t2s", essay[:3*n])
	seen := map[string]bool{}
	for _, word := range jieba {
		seen[word] = true
	}
	unseen := slices.DeleteFunc(slices.Clone(simplified), func(word string) bool { return seen[word] })

	compiled := map[string]*variants.Table{}
	for name := range strings.FieldsSeq("zh@2 zh@3 zh-Hans@3 zh-Hant@3") {
		compiled[name] = compile(t, edition(t, name))
	}
	for _, list := range []struct {
		name, conversions, oneWay string
		words                     []string
		common                    bool
	}{
		{"jieba", "s2t s2tw s2hk", "zh-Hant@3", jieba[:n], true},
		{"Rime, simplified", "s2t s2tw s2hk", "zh-Hant@3", simplified[:n], true},
		{"Rime, simplified: those of the first 90,000 that jieba lacks", "s2t s2tw s2hk", "zh-Hant@3", unseen, false},
		{"Rime, traditional", "t2s tw2s hk2s", "zh-Hans@3", essay[:n], true},
		{"Rime, as Taiwan writes them", "t2s tw2s hk2s", "zh-Hans@3", openCC(t, "t2tw", essay[:n]), true},
	} {
		var conversions [][]string
		for conversion := range strings.FieldsSeq(list.conversions) {
			conversions = append(conversions, openCC(t, conversion, list.words))
		}
		cells := []any{list.name}
		for _, name := range []string{"zh@2", "zh@3", list.oneWay} {
			outside, lacking := againstOpenCC(t, compiled[name], list.words, conversions)
			if cells = append(cells, outside, lacking); list.common && name != "zh@2" {
				assert.LessOrEqual(t, outside, 2.0, "%s on %s", name, list.name)
				assert.LessOrEqual(t, lacking, 1.0, "%s on %s", name, list.name)
			}
		}
		assertDocumented(t, "| %s | %.1f%%, %.1f%% | %.1f%%, %.1f%% | %.1f%%, %.1f%% |", cells...)
	}
}

func TestChineseRecommendsTheWord(t *testing.T) {
	zh := edition(t, "zh@3")
	for item := range strings.FieldsSeq(`国家:國家 发展:發展 头发:頭髮 理发店:理髮店 处理发展:處理發展 皇后: 后来:後來 台风:颱風
		干净:乾淨 干部:幹部 干扰:干擾 面包:麪包,麵包 面对:面對 公里: 心里:心裏,心裡 吃饭:吃飯 手表:手錶 关系:關係 联系:聯繫
		頭髮:头发 隨著:随着 著名: 乾杯:干杯 范曉萱:范晓萱 為什麼:为什么 台灣:台湾,臺灣
		东涌:東涌 葵涌: 涌现:湧現 后里: 护发素:護髮素 植发:植髮 发型:髮型 云吞面:雲吞麪,雲吞麵 面馆:麪館,麵館 泡面:泡麪,泡麵 茶几:
		恒生: 永恒:永恆 汇丰:滙豐 周杰伦:周杰倫 生姜:生薑 家具:傢俱 傢俱:家具 計畫:计划 畫家:画家 甚麼:什么 甚至: 胡同: 签了:簽了
		处理发票:處理發票 假发票:假發票 种植发展:種植發展 美发行业:美髮行業 表面包装:表面包裝 东方面馆:東方麪館,東方麵館`) {
		word, want, _ := strings.Cut(item, ":")
		sets, err := tabletest.Sets(t, word, zh)
		require.NoError(t, err)
		assert.ElementsMatch(t, strings.FieldsFunc(want, func(r rune) bool { return r == ',' }), sets[tables.Activated], word)
	}
}

// Wherever it stands, a character has each of its variants by exactly one mapping. So
// nothing is freed, and RFC 7940, section 8.4 is met.
func TestThirdChineseEditionsVaryOnlyTypes(t *testing.T) {
	second := edition(t, "zh@2")
	for name := range strings.FieldsSeq("zh@3 zh-Hans@3 zh-Hant@3") {
		var exported bytes.Buffer
		require.NoError(t, lgr.Write(&exported, edition(t, name)))
		third, err := lgr.Parse(name, exported.Bytes())
		require.NoError(t, err)
		assert.Equal(t, edition(t, name).Digest(), third.Digest())
		assert.ElementsMatch(t, [][2]tables.Sequence{{"俱", "具"}, {"什", "甚"}}, missing(pairs(third), pairs(second)))

		for _, e := range third.Entries {
			contexts := map[tables.Sequence][]tables.Condition{}
			for _, m := range e.Mappings {
				contexts[m.Target] = append(contexts[m.Target], m.Context)
			}
			for target, c := range contexts {
				always := len(c) == 1 && (c[0].Rule == "" || target == e.Chars)
				eitherWay := len(c) == 2 && c[0].Rule == c[1].Rule && c[0].Not != c[1].Not
				assert.True(t, always || eitherWay, "%s: %s to %s", name, e.Chars, target)
			}
		}
	}
}
