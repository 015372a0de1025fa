package meant

// Some slips are more than one character for another, wherever it stands.

import (
	"regexp"
	"slices"
	"strings"
)

// doubled has the Thai and the Lao vowel that look like another one typed twice.
var doubled = map[rune]rune{'เ': 'แ', 'ເ': 'ແ'}

// joining puts one character for r twice.
func (m mending) joining(r, double rune) mending {
	m.label = strings.ReplaceAll(m.label, string([]rune{r, r}), string(double))
	m.put, m.changes = append(slices.Clip(m.put), double), m.changes+1
	return m
}

const yeh, persianYeh, alefMaksura = '\u064A', '\u06CC', '\u0649'

// At the end of a word, the Persian yeh stands for Arabic's yeh and for its alef maksura. Only the
// word tells which. The yeh is commoner, so this model-written list has everyday words and
// names with the other, less that last letter.
const maksuraWords = `
إل حت مت لد موس عيس يحي مصطف مرتض مجتب ليل سلم لبن نجو سلو فدو هد ند ضح بشر ذكر كبر صغر أخر
أعل أدن أقص أحل أغل أرق أنث وسط عظم شور فتو تقو دعو شكو حلو مستشف منتد ملتق مقه مستو محتو مبن معن مأو موسيق`

var (
	finalYeh    = regexp.MustCompile(`()[\x{064A}\x{06CC}](-|$)`)
	maksuraWord = regexp.MustCompile(`((?:^|-|\x{0627}\x{0644})(?:` +
		strings.ReplaceAll(strings.Join(strings.Fields(maksuraWords), "|"), string(yeh), `[\x{064A}\x{06CC}]`) + `))\x{06CC}(-|$)`)
)

// endings returns the label as it is or, if r is a yeh, also with alef maksura at the ends of words.
func (m mending) endings(r rune) []mending {
	if r != yeh && r != persianYeh {
		return []mending{m}
	}
	ending := func(word *regexp.Regexp) mending {
		ended := m
		for word.MatchString(ended.label) { // one hyphen may end a match and begin the next
			ended.label = word.ReplaceAllString(ended.label, "${1}"+string(alefMaksura)+"${2}")
			ended.put, ended.changes = append(slices.Clip(m.put), alefMaksura), ended.changes+1
		}
		return ended
	}
	all := []mending{ending(maksuraWord), m, ending(finalYeh)}
	return slices.CompactFunc(all, func(a, b mending) bool { return a.label == b.label })
}
