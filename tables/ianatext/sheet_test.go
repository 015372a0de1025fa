package ianatext_test

import "testing"

func TestMarks(t *testing.T) {
	const (
		recommended = "character,variants,recommended\na..z,,\n"
		blocked     = "character,variants,blocked\na..z,,\n"
		letters     = "repertoire = ['a..z', 'å', 'ø']; "
		both        = letters + "equivalent = [['å', 'aa'], ['ø', 'oe']]; "
		first       = both + "recommended = {'å' = 'aa'}"
	)
	checkReadings(t, map[string]reading{
		"yes and no":      {recommended + "å,aa,Yes\nø,oe,no", first, warns("marks")},
		"true and false":  {recommended + "å,aa,TRUE\nø,oe,FALSE", first, warns("marks")},
		"y and n":         {recommended + "å,aa,y\nø,oe,n", first, warns("marks")},
		"one and zero":    {recommended + "å,aa,1\nø,oe,0", first, warns("marks")},
		"ja and nein":     {recommended + "å,aa,ja\nø,oe,nein", first, warns("marks")},
		"capital X":       {recommended + "å,aa,X\nø,oe,", first, warns("marks")},
		"two crosses":     {recommended + "å,aa,x\nø,oe,x", both + "recommended = {'å' = 'aa', 'ø' = 'oe'}", warns("marks")},
		"among variants":  {recommended + "å,aa,aa\nø,oe,no", first, warns("marks")},
		"blocked":         {blocked + "å,aa,✓\nø,oe,no", letters + "equivalent = [['ø', 'oe']]; blocked = [['å', 'aa']]", warns("marks")},
		"no variants":     {"character,variants\na,no", "repertoire = ['a']", warns("marks")},
		"the letter n":    {recommended + "ñ,n,n", "repertoire = ['a..z', 'ñ']; equivalent = [['ñ', 'n']]; recommended = {'ñ' = 'n'}", nil},
		"look-alikes":     {blocked + "х,,x\nу,,y", "repertoire = ['a..z', 'х', 'у']; blocked = [['х', 'x'], ['у', 'y']]", nil},
		"x among letters": {blocked + "å,aa,x\nø,,o", letters + "equivalent = [['å', 'aa']]; blocked = [['å', 'x'], ['ø', 'o']]", warns("not as a mark")},
	})
	checkRefusals(t, []refusal{
		{recommended + "å,aa,x", 3, `"x" in column 3: it may be a mark or a variant`},
		{blocked + "å,,yes", 3, "no variants for it to mark"},
		{recommended + "å,yes,", 3, "needs the variants themselves"},
		{"character,variants,recommended,blocked\nå,aa,yes,yes", 2, "both recommended and blocked"},
	})
}

func TestCodesInCells(t *testing.T) {
	const header = "code point,variants\n"
	checkReadings(t, map[string]reading{
		"several":          {header + "006F,00F3 00F6\n00F3,006F 00F6\n00F6,006F", "repertoire = ['o', 'ó', 'ö']; equivalent = [['o', 'ó', 'ö']]", warns("several variants")},
		"not shown":        {header + "0061..007A,\nU+00F6,U+006F U+0065", "repertoire = ['a..z', 'ö']; equivalent = [['ö', 'oe']]", warns("one sequence")},
		"repeat":           {header + "0073,\n00DF,0073 0073", "repertoire = ['s', 'ß']; equivalent = [['ß', 'ss']]", nil},
		"commas":           {header + "0061..007A,\n00F6,\"006F 0065, 006F\"", "repertoire = ['a..z', 'ö']; equivalent = [['ö', 'oe', 'o']]", nil},
		"run together":     {"letter,variants\no,óö\nó,o\nö,o", "repertoire = ['o', 'ó', 'ö']; equivalent = [['o', 'óö'], ['o', 'ó'], ['o', 'ö']]", warns("one sequence")},
		"zeros":            {header + "435,451\n61..7A,\n451,\n044F,", "repertoire = ['a..z', 'е', 'ё', 'я']; equivalent = [['е', 'ё']]", warns(`"435" was read as U+0435`)},
		"zeros, no header": {"435;451\n451;", "repertoire = ['е', 'ё']; equivalent = [['е', 'ё']]", warns("zeros")},
		"zeros, a list":    {"Code point\n435\n436\n437\n044F", "repertoire = ['е..з', 'я']", warns("zeros")},
		"zeros, a line":    {"043A\n044F\n435", "repertoire = ['к', 'я']", warns("may hold an entry")},
		"failed formula":   {header + "0061,\n#NAME?,0061\n# a comment", "repertoire = ['a']", warns("formula that failed")},
		"a digit":          {header + "0061,\n0062,\n0,", "repertoire = ['a', 'b', '0']", warns("00E9")},
	})
	checkRefusals(t, []refusal{
		{header + "0061,\n0.00E+00,", 3, "for a number"},
		{header + "0061,\n0062,\"6,00E+01\"", 3, "for a number"},
		{header + "0061,\n97,", 3, "U+0097, which no name can hold"},
		{"character,variants\na,\nb,627", 3, "dropped its zeros"},
	})
}

func TestHeadings(t *testing.T) {
	const means = "repertoire = ['a', 'å']; equivalent = [['å', 'aa']]; recommended = {'å' = 'aa'}"
	checkReadings(t, map[string]reading{
		"German":        {"Unsere Tabelle\nZeichen;Empfohlen;Varianten;Anmerkung\na;;\nå;aa;aa;so", means, nil},
		"French":        {"Caractère,Variante,Recommandé,Bloqué\na\nå,aa,aa,", means, nil},
		"in codes":      {"Zeichen;Varianten;Empfohlen\nU+0061;;\nU+00E5;aa;aa", means, nil},
		"like RFC 3743": {"Zeichen;Varianten\n0061;0062\n0062;0061", "repertoire = ['a', 'b']; equivalent = [['a', 'b']]", warns("as this header names them")},
		"prose":         {"Zeichen, Varianten\nVersion 1, 2026\nU+0061\nU+0062", "repertoire = ['a', 'b']", nil},
		"Chinese":       {"字符,变体,推荐\na\nå,aa,aa", means, warns("read as a header")},
		"no variants":   {"Letter,Name\na,first\nå,last", "repertoire = ['a', 'å']", nil},
		"RFC 3743":      {"Zeichen;Bevorzugt;Varianten\n0061;;0062\n0062;;0061", "repertoire = ['a', 'b']; equivalent = [['a', 'b']]", nil},
	})
	checkRefusals(t, []refusal{{"Merkki;Muunnelmat\na..z;\nå;aa", 1, "known are character, variants"}})
}

func TestSheetsAsPeopleTypeThem(t *testing.T) {
	const header = "character,variants\n"
	checkReadings(t, map[string]reading{
		"a member of a range": {header + "a..z,\ne,é\né,", "repertoire = ['a..z', 'é']; equivalent = [['e', 'é']]", nil},
		"and before it":       {header + "e,é\né,\na..z,", "repertoire = ['a..z', 'é']; equivalent = [['e', 'é']]", nil},
		"and twice":           {header + "a..z,\ne,é\né,\ne,", "repertoire = ['a..z', 'é']; equivalent = [['e', 'é']]", warns("already listed on line 3")},
		"ranges with dashes":  {header + "a-z,\n0-9,\nа–я,", "repertoire = ['a..z', '0..9', 'а..я']", nil},
		"a conjunction":       {header + "a..z,\nü,ue or u", "repertoire = ['a..z', 'ü']; equivalent = [['ü', 'ue', 'or', 'u']]", warns("not as a word")},
		"a jotting":           {header + "a..z,\nü,tbd", "repertoire = ['a..z', 'ü']; equivalent = [['ü', 'tbd']]", warns("not as a word")},
		"a ruling":            {"character,variants,comment\na..z,,\nü,ue,Blocked", "repertoire = ['a..z', 'ü']; equivalent = [['ü', 'ue']]", warns("has no effect")},
		"a ruling that holds": {"character,blocked,comment\na..z,,\nü,ue,Blocked", "repertoire = ['a..z', 'ü']; blocked = [['ü', 'ue']]", nil},
		"a digraph":           {header + "a..z,\nù,\"u, ou, w\"", "repertoire = ['a..z', 'ù']; equivalent = [['ù', 'u', 'ou', 'w']]", nil},
		"names, no header":    {"U+00E6,æ,LATIN SMALL LETTER AE\nU+0061,a,Latin small letter a", "repertoire = ['a', 'æ']", nil},
		"bare codes":          {"Code point,Character\n0430,а\n044F,я", "repertoire = ['а', 'я']", nil},
		"bare codes, names":   {"00E6,LATIN SMALL LETTER AE\n0061,LATIN SMALL LETTER A", "repertoire = ['a', 'æ']", nil},
	})
}

func TestAListOfWhatIsNotAllowed(t *testing.T) {
	const all = "repertoire = ['a', 'ä']"
	checkReadings(t, map[string]reading{
		"prose":     {"U+0061\nNot allowed:\nU+00E4", all, warns("were read as allowed")},
		"a comment": {"U+0061\n# -- Excluded characters --\nU+00E4", all, warns("were read as allowed")},
	})
}
