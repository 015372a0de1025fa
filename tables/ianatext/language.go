package ianatext

import (
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/tables"
)

// languageNames has the languages for which registries commonly publish tables.
// Package x/text/language/display knows more, but adds 2.5 MB to every program
// and slows its start.
const languageNames = ` albanian=sq amharic=am arabic=ar armenian=hy azerbaijani=az basque=eu belarusian=be
 bengali=bn bosnian=bs bulgarian=bg burmese=my catalan=ca chinese=zh croatian=hr czech=cs danish=da dutch=nl
 english=en esperanto=eo estonian=et faroese=fo farsi=fa finnish=fi french=fr galician=gl georgian=ka german=de
 greek=el gujarati=gu hebrew=he hindi=hi hungarian=hu icelandic=is irish=ga italian=it japanese=ja kannada=kn
 kazakh=kk khmer=km korean=ko kurdish=ku lao=lo latvian=lv lithuanian=lt luxembourgish=lb macedonian=mk malay=ms
 malayalam=ml maltese=mt marathi=mr mongolian=mn montenegrin=cnr nepali=ne norwegian=no pashto=ps persian=fa
 polish=pl portuguese=pt punjabi=pa romanian=ro russian=ru serbian=sr sinhala=si slovak=sk slovenian=sl spanish=es
 swedish=sv tamil=ta telugu=te thai=th tibetan=bo turkish=tr ukrainian=uk urdu=ur vietnamese=vi welsh=cy yiddish=yi`

// languageCalled reads "Swedish" or "Chinese (Simplified)", or returns und. It
// yields to a tag in parentheses.
func languageCalled(text string) language.Tag {
	text = strings.ToLower(text)
	name, inner, _ := strings.Cut(strings.TrimSuffix(text, ")"), "(")
	if _, err := tables.ParseLanguage(inner); err == nil {
		return language.Und
	}
	switch simplified, traditional := strings.Contains(text, "simplified"), strings.Contains(text, "traditional"); {
	case !strings.Contains(name, "chinese") || simplified == traditional:
	case simplified:
		return language.SimplifiedChinese
	default:
		return language.TraditionalChinese
	}
	_, rest, ok := strings.Cut(languageNames, " "+strings.TrimSpace(name)+"=")
	if !ok {
		return language.Und
	}
	code, _, _ := strings.Cut(rest, " ")
	return language.Make(strings.TrimSpace(code))
}
