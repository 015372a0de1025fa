package main

import "slices"

// hanzi returns the repertoire of every Chinese edition.
func (db *unihan) hanzi() repertoire {
	in := repertoire{}
	for r := '\u4E00'; r <= '\u9FFF'; r++ {
		in.add(r)
	}
	for r := range db.fields["kTGH"] {
		in.add(r)
		for _, traditional := range mentioned(db.fields["kTraditionalVariant"][r]) {
			in.add(traditional)
		}
	}
	return in
}

// inSomeWords are pairs that the third editions add, without which 傢俱 could not bring 家具, nor 甚麼 什么.
var inSomeWords = links{'俱': {'具'}, '甚': {'什'}}

// chineseSets adds what OpenCC knows, which is nothing for the first edition, and an edition's own pairs.
func (db *unihan) chineseSets(cc *openCC, own links) [][]rune {
	in := db.hanzi()
	equivalent := db.links(in, "kSimplifiedVariant", "kTraditionalVariant", "kZVariant", "kSemanticVariant")
	for _, more := range []links{cc.traditional, cc.simplified, cc.taiwan, cc.hongKong, own} {
		equivalent.add(in, more, func(rune) bool { return true })
	}
	// Japan writes 欠 for 缺, but in Chinese those are two words.
	equivalent.add(in, cc.japan, func(r rune) bool { return !db.isStandardSimplified(r) && !db.isCommonTraditional(r) })
	return sets(equivalent)
}

// chineseByCharacter returns the first or the second edition, which recommend each form
// that a character may have in any word.
func (db *unihan) chineseByCharacter(cc *openCC) han {
	// Each further form multiplies the names to provision, so rare ones are only reserved.
	in := db.hanzi()
	simple, full := db.links(in, "kSimplifiedVariant"), db.links(in, "kTraditionalVariant")
	for r, forms := range cc.simplified {
		// OpenCC's usual form replaces those that the standard dropped: 托 and not 讬.
		if usual := forms[0]; in[r] && db.isStandardSimplified(usual) {
			simple[r] = append(slices.DeleteFunc(simple[r], func(form rune) bool { return !db.isStandardSimplified(form) }), usual)
		}
	}
	full.add(in, cc.taiwanese(), db.isCommonTraditional)
	return han{
		Repertoire:  in.toml(),
		Equivalent:  setsTOML(db.chineseSets(cc, nil)),
		Simplified:  formsTOML(withOwnForms(simple, db.isStandardSimplified)),
		Traditional: formsTOML(withOwnForms(full, db.isCommonTraditional)),
	}
}

// withOwnForms leaves it to stays whether a character is one of its own forms, since
// Unihan calls even 电 a traditional form of itself.
func withOwnForms(forms links, stays func(rune) bool) links {
	for r := range forms {
		if forms[r] = slices.DeleteFunc(forms[r], func(form rune) bool { return form == r }); len(forms[r]) == 0 || stays(r) {
			forms[r] = append(forms[r], r)
		}
	}
	return forms
}
