package tomlfile

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A patch is a guess at what a line with bad syntax was meant to be. The file
// is still refused; the guess shows the fix and lets the rest be checked.
type patch struct {
	mistake        // none for what cannot change the meaning, such as a stray space
	text    string // the repaired file, or "" if there is no guess
}

// A syntaxError is where the library stopped. Its message is only ever shown.
type syntaxError struct {
	offset  int    // of the character at fault
	token   string // what the library was reading, up to and with that character
	message string
}

// repair diagnoses a syntax error.
func repair(text string, bad *syntaxError) patch {
	start, end := strings.LastIndexByte(text[:bad.offset], '\n')+1, lineEnd(text, bad.offset)
	line, number := text[start:end], lineOf(text, start)
	problem, fixed := diagnose(line, bad.offset-start, bad.token)

	odd := oddBracket(text, bad.offset)
	isOpen := odd >= 0 && odd <= bad.offset && closing[text[odd]] != 0
	switch {
	case isOpen && (odd < start || fixed == line):
		return patch{mistake: unclosed(text, odd)}
	case fixed != line:
		return patch{mistake{number, problem, "Write: " + printable(strings.TrimSpace(fixed))}, text[:start] + fixed + text[end:]}
	case odd >= 0 && closing[text[odd]] == 0:
		return patch{mistake: unopened(text, odd, bad.offset)}
	}
	return patch{mistake: mistake{number, "this is not valid TOML: " + printable(bad.message),
		`Write each line as key = "value", and check the quotes, commas and brackets here and just above.`}}
}

// diagnose returns what is wrong with a line, and the line put right. It
// returns the line unchanged if it has no guess.
func diagnose(line string, column int, token string) (problem, fixed string) {
	before, rest := line[:column], line[column:]
	if r, size := utf8.DecodeRuneInString(rest); r > unicode.MaxASCII && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)) {
		return "", before + " " + rest[size:]
	}
	// What only resembles a date, as in version = 2026-12, counts as it is written.
	upTo := line[:min(column+1, len(line))]
	if head, ok := strings.CutSuffix(upTo, token); ok && regexp.MustCompile(`^(\d{4}-|\d\d:)[\d:.+TtZz -]*$`).MatchString(token) {
		return "", head + `"` + strings.TrimSpace(token) + `"` + line[len(upTo):]
	}
	code, _, _ := strings.Cut(line, "#")
	straighten := strings.NewReplacer("“", `"`, "”", `"`, "„", `"`, "‟", `"`, "«", `"`, "»", `"`, "＂", `"`,
		"‘", "'", "’", "'", "‚", "'")
	if straighten.Replace(code) != code {
		return "curly quotes cannot enclose a value", straighten.Replace(line)
	}
	if key, value, ok := strings.Cut(line, "="); ok && column <= len(key) {
		if key = strings.TrimSpace(key); key != "" && !strings.ContainsAny(key, `"'[]{}\`) {
			return "a key with anything but a-z, digits, - and _ needs quotes", quoteWords(`"` + key + `" =` + value)
		}
	}
	if strings.Contains(token, `\`) && strings.Count(before, `"`)%2 == 1 && strings.Count(code, `"`)%2 == 0 && !strings.Contains(code, "'") {
		return `a backslash has a special meaning between double quotes`, strings.ReplaceAll(line, `"`, "'")
	}
	if lacksComma(before, rest) {
		return "a comma is missing", strings.TrimRight(before, " ") + ", " + rest
	}
	if quoted := quoteWords(line); quoted != line {
		return "text needs quotes, and true and false are in lower case", quoted
	}
	return "", line
}

// lacksComma reports whether one item of a list ends a piece of a line, and another begins the rest.
func lacksComma(before, rest string) bool {
	item := strings.TrimSpace(before)
	if item == "" || strings.ContainsAny(item[len(item)-1:], "=,[{") || rest == "" || !strings.ContainsAny(rest[:1], `"'[{`) {
		return false
	}
	depth := 0
	for at := range marks(before) {
		switch before[at] {
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		default:
			return false // the fault is inside a string
		}
	}
	// A line that begins with an item, and not with a key, is in a list that opened above.
	return depth > 0 || regexp.MustCompile(`^\s*(\{|["'\[][^=]*$)`).MatchString(before) && before[0] != '['
}

// quoteWords quotes the bare words in a line of the form key = word or
// key = [word, word].
func quoteWords(line string) string {
	key, value, ok := strings.Cut(line, "=")
	value, comment, commented := strings.Cut(value, "#")
	if !ok || strings.ContainsAny(value, `'{}=\`) || strings.Count(value, `"`)%2 != 0 {
		return line
	}
	words := regexp.MustCompile(`"[^"]*"|[^\s,\[\]"]([^,\[\]"]*[^\s,\[\]"])?`)
	value = words.ReplaceAllStringFunc(value, func(word string) string {
		n, err := strconv.Atoi(word)
		switch lower := strings.ToLower(word); {
		case word[0] == '"' || err == nil && word == strconv.Itoa(n):
			return word
		case lower == "true" || lower == "false":
			return lower
		}
		return `"` + word + `"`
	})
	if commented {
		value += "#" + comment
	}
	return key + "=" + value
}

// printable makes a piece of the file safe and short enough for a message.
func printable(text string) string {
	const most = 160
	var out strings.Builder
	for _, r := range text {
		switch {
		case out.Len() > most:
			return out.String() + "..."
		case unicode.IsPrint(r):
			out.WriteRune(r)
		case r == '\t':
			out.WriteByte(' ')
		default:
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}
