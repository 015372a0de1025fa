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

// repair diagnoses a syntax error.
func repair(text string, offset int, message string) patch {
	start := strings.LastIndexByte(text[:offset], '\n') + 1
	end := len(text)
	if n := strings.IndexByte(text[offset:], '\n'); n >= 0 {
		end = offset + n
	}
	line, column := text[start:end], offset-start
	p := patch{mistake: mistake{line: 1 + strings.Count(text[:start], "\n")}}

	problem, fixed := diagnose(line, column, message)
	if fixed == line {
		p.problem = "this is not valid TOML: " + printable(message)
		p.fix = `Write each line as key = "value", and check the quotes, commas and brackets here and just above.`
		return p
	}
	p.problem, p.fix = problem, "Write: "+printable(strings.TrimSpace(fixed))
	p.text = text[:start] + fixed + text[end:]
	return p
}

// diagnose returns what is wrong with a line, and the line put right. It
// returns the line unchanged if it has no guess.
func diagnose(line string, column int, message string) (problem, fixed string) {
	before, rest := line[:column], line[column:]
	if r, size := utf8.DecodeRuneInString(rest); r > unicode.MaxASCII && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)) {
		return "", before + " " + rest[size:]
	}
	// What only resembles a date, as in version = 2026-12, counts as it is written.
	if end := min(column+1, len(line)); strings.HasPrefix(message, "invalid datetime") {
		if almost := regexp.MustCompile(`\b(\d{4}-|\d\d:)[\d:.+TtZz -]*$`).FindString(line[:end]); almost != "" {
			return "", line[:end-len(almost)] + `"` + strings.TrimSpace(almost) + `"` + line[end:]
		}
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
	if (strings.Contains(message, "escape") || strings.Contains(message, `after '\`)) && strings.Count(code, `"`)%2 == 0 && !strings.Contains(code, "'") {
		return `a backslash has a special meaning between double quotes`, strings.ReplaceAll(line, `"`, "'")
	}
	if strings.Contains(message, "end of file") {
		return "", line // the position is that of the last character, which is not at fault
	}
	if strings.Contains(message, "expected a comma") && !assignment(line) && rest != "" && strings.ContainsAny(rest[:1], `"'[{`) {
		if strings.TrimSpace(before) != "" {
			return "a comma is missing", strings.TrimRight(before, " ") + ", " + rest
		}
		return "", line // either a comma or a closing bracket is missing above
	}
	if quoted := quoteWords(line); quoted != line {
		return "text needs quotes, and true and false are in lower case", quoted
	}
	return "", line
}

func assignment(line string) bool {
	return regexp.MustCompile(`^\s*"[^"]*"\s*=\s*"`).MatchString(line)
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
