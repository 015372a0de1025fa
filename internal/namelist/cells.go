package namelist

// This file tells what one cell is: a heading, a name or something else.

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/idna"

	"github.com/idnvar/idnvar/internal/ucd"
)

// A vocabulary has words as [fold] leaves them, the likeliest first.
type vocabulary []string

func (v vocabulary) has(cell string) bool { return slices.Contains(v, fold(cell)) }

var (
	domainHeadings = vocabulary(strings.Fields(`domain domains domainname domainnames registereddomain registereddomains
		registeredname registerednames label labels ulabel alabel dnl idn idns fqdn hostname input unicode ascii punycode
		domäne domänen domainnamen domaine domaines nomdedomaine nomsdedomaine dominio dominios domini nombrededominio nomeadominio
		domínio domínios nomededomínio domein domeinnaam domæne domæner domænenavn domene domenenavn domän domännamn verkkotunnus
		domena domeny nazwadomeny doména domeniu alanadı tênmiền домен домены домени доменноеимя όνομαχώρου דומיין النطاق اسمالنطاق
		دامنه डोमेन โดเมน ชื่อโดเมน 域名 網域 網域名稱 ドメイン ドメイン名 도메인 도메인이름 도메인명`))
	// A plain "name" may be that of a person.
	nameHeadings = vocabulary(strings.Fields("name names namen nom nombre nome naam navn nazwa namn имя word words headword lemma"))

	// An identifier comes before a name, which two holders may share.
	registrantHeadings = vocabulary(strings.Fields(`registrantid registranthandle registrantroid registrantcontactid holderid
		holderhandle ownerid ownerhandle ownerc customerid registrant registrantcontact holder domainholder owner domainowner customer
		registrantname holdername ownername registrantorganization registrantorganisation registrantorg inhaber domaininhaber kunde
		titulaire titular titolare houder innehavare innehaver ejer abonent владелец регистрант 注册人 註冊人 持有人 登録者 등록인`))
	registrarHeadings = vocabulary(strings.Fields(`registrarid registrarianaid ianaid registrarhandle clid registrar
		sponsoringregistrar sponsor registrarname registrador registraire регистратор 注册商 註冊商 レジストラ`))

	// These columns have domain names too, but not the registered ones.
	hostHeadings = vocabulary(strings.Fields(`ns nameserver nameservers dns mx mail email zone tld parent suffix registry`))

	totalWords = vocabulary(strings.Fields(`total totals grandtotal subtotal sum count summe gesamt gesamtergebnis gesamtsumme
		insgesamt anzahl totalgénéral totalgeneral totale totaal eindtotaal totalt ialt summa yhteensä suma razem celkem toplam
		итого всего итог σύνολο المجموع 合计 合計 总计 總計 総計 합계 총계`))
)

// fold leaves the letters of a heading, in lower case, up to any remark in brackets.
func fold(heading string) string {
	heading, _, _ = strings.Cut(heading, "(")
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsMark(r) && r != '.' {
			return -1
		}
		return unicode.ToLower(r)
	}, string(ucd.NFC(nil, []rune(heading))))
}

func headsNames(cell string) bool { return domainHeadings.has(cell) || nameHeadings.has(cell) }
func headsHolders(cell string) bool {
	return registrantHeadings.has(cell) || registrarHeadings.has(cell)
}

// ascii returns "" for a cell that is not a name, and for a number or a date. A byte of a legacy
// code page passes for a letter, so that such names are found, and then refused for their encoding.
func ascii(cell string) string {
	const longest = 1024
	if cell = strings.ToValidUTF8(cell, "x"); len(cell) > longest || !hasLetter(cell) {
		return ""
	}
	text, err := idna.Lookup.ToUnicode(strings.TrimSuffix(cell, "."))
	if err != nil {
		return ""
	}
	name, err := idna.Registration.ToASCII(text)
	if err != nil {
		return ""
	}
	return name
}

// IsName reports whether a cell is a name, and no number or date.
func IsName(cell string) bool   { return ascii(cell) != "" }
func isDomain(cell string) bool { return strings.Contains(ascii(cell), ".") }

// isLabel tells a name as a registry writes it from a word that begins with a capital.
func isLabel(cell string) bool { return IsName(cell) && !isCapitalised(cell) }

func isCapitalised(cell string) bool {
	first, _ := utf8.DecodeRuneInString(cell)
	return unicode.IsUpper(first) && !strings.HasPrefix(cell, "XN--")
}

func hasDigit(cell string) bool  { return strings.ContainsFunc(cell, unicode.IsDigit) }
func hasLetter(cell string) bool { return strings.ContainsFunc(cell, unicode.IsLetter) }
func isNumber(cell string) bool  { return hasDigit(cell) && !hasLetter(cell) }

// IsIDN reports whether a label is more than ASCII, in either form.
func IsIDN(label string) bool {
	return utf8.RuneCountInString(label) < len(label) || len(label) > 4 && strings.EqualFold(label[:4], "xn--")
}
