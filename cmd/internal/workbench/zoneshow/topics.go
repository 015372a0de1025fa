package zoneshow

// Every setting of a zone has its sentence here. A registrant is told what happens, and never
// the name of a setting.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/policy"
)

func topics(c policy.Config, s *Statement) []Topic {
	return []Topic{names(c, s), languages(c, s), variantRules(c, s), holders(c, s)}
}

func (t *Topic) say(format string, args ...any) {
	t.Paragraphs = append(t.Paragraphs, fmt.Sprintf(format, args...))
}

// list returns "a", "a and b" or "a, b and c".
func list(words []string, and string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + and + " " + words[len(words)-1]
}

func dotted(parents []Parent) (endings []string) {
	for _, p := range parents {
		endings = append(endings, "."+display.Name(p.Unicode))
	}
	return endings
}

// Title returns the heading of the whole statement.
func (s *Statement) Title() string {
	return "Policy on internationalized names in " + list(dotted(s.Parents), "and")
}

func names(c policy.Config, s *Statement) Topic {
	t := Topic{Heading: "Names"}
	t.say("A name ends in %s. These rules are about the part that you choose, before the first dot.", list(dotted(s.Parents), "or"))
	if c.RefuseASCII {
		t.say("A plain name, which has only a to z, digits and hyphens, cannot be registered as a domain. It can still be a variant of one.")
	} else {
		t.say("A plain name has only a to z, digits and hyphens, and needs no language. Any other name must be written in one of the languages below.")
	}
	switch least, most := c.MinLength, c.MaxLength; {
	case least > 0 && most > 0:
		t.say("A name has at least %d and at most %s. So must a variant.", least, display.Count(most, "character"))
	case least > 0:
		t.say("A name has at least %s. So must a variant.", display.Count(least, "character"))
	case most > 0:
		t.say("A name has at most %s. So must a variant.", display.Count(most, "character"))
	}
	const form = "The DNS holds a name that is not plain in a form that begins with xn--. That form, or a plain name, has at most 63 characters."
	switch c.Name.Profile() {
	case charprep.Nameprep:
		t.say("Names follow the older standard IDNA2003, which turns capitals into small letters, ß into ss and ς into σ. %s", form)
	case charprep.UTS46:
		t.say("Names follow the standard IDNA2008. Capitals and full-width letters are first turned into ordinary small ones. %s", form)
	default:
		t.say("Names follow the standard IDNA2008, and are written in small letters. %s", form)
	}
	if _, err := c.Name.Profile().Prepare("ab--cd"); err != nil {
		t.say("A hyphen cannot come first or last, and the third and fourth characters cannot both be hyphens.")
	} else {
		t.say("A hyphen cannot come first or last.")
	}
	if c.Review && s.gives(Included, OnRequest) {
		t.say("The registry reviews each application, and each variant that is added later, before it takes effect. Meanwhile the name is held for you.")
	} else if c.Review {
		t.say("The registry reviews each application before it takes effect. Meanwhile the name is held for you.")
	}
	return t
}

func languages(c policy.Config, s *Statement) Topic {
	t := Topic{Heading: "Languages"}
	several := false
	for _, p := range s.Parents {
		t.say("Under .%s you can apply in %s.", display.Name(p.Unicode), list(p.Languages, "or"))
		several = several || len(p.Languages) > 1
	}
	for _, table := range s.Tables {
		if len(table.Aliases) > 0 {
			t.say("%s%s also applies if you name %s.", table.Title, s.Under(table), aliasWords(table.Aliases))
		}
	}
	t.say("Every character of the name must belong to the language that you apply in. The characters of each are listed at the end.")
	switch {
	case c.RequireLanguage:
		t.say("You must say which language a name is in, unless it is plain.")
	case several:
		t.say("If you name no language, the first of these that accepts the name applies.")
	}
	if several {
		t.say("If you name several, the name must be right in each, and it has the variants of them all.")
	}
	if !c.RefuseASCII && s.gives(Included) {
		t.say("No variant comes with a plain name unless you apply for it in a language.")
	}
	for _, table := range s.Tables {
		if table.URL != "" {
			t.say("The table for %s%s is published at %s", table.Title, s.Under(table), table.URL)
		}
		if table.PolicyURL != "" {
			t.say("The policy for %s%s is published at %s", table.Title, s.Under(table), table.PolicyURL)
		}
	}
	return t
}

func aliasWords(aliases []policy.Language) string {
	var words []string
	for _, alias := range aliases {
		if strings.EqualFold(string(alias), "script") {
			alias = "any other language that is usually written in its script"
		}
		words = append(words, string(alias))
	}
	return list(words, "or")
}

func variantRules(c policy.Config, s *Statement) Topic {
	t := Topic{Heading: "Variants"}
	if !s.gives(ranked...) {
		t.say("No name here has a variant, which is another way to write it.")
		return t
	}
	t.say("A variant is another way to write your name, or a name that could be mistaken for it. Each language says which characters make variants.")
	offered := s.gives(Included, OnRequest, AsDomain)
	switch {
	case !offered:
		t.say("This registry offers no variants.")
	case s.gives(AsDomain):
		t.say("No variant comes with a domain, and none can be added to one. Some you may register as separate domains, and the rest are not offered.")
	case !s.gives(Included):
		t.say("No variant comes with your domain unless you ask for it. Some you may ask for, and the rest are not offered.")
	case c.RecommendAllocatable:
		t.say("All the variants that your language offers come with your domain. Others are not offered.")
	case s.gives(OnRequest):
		t.say("Some variants come with your domain. Some more you may ask for, and the rest are not offered.")
	default:
		t.say("Some variants come with your domain. Any others are on request, or are not offered.")
	}
	if s.gives(Refusing) {
		t.say("A name is refused if its language says that a variant must come with it, because no domain here can have one. The lists at the end say which those are.")
	}
	for _, table := range s.Tables {
		if offered && !table.Related && !table.gives(Included, OnRequest, AsDomain) {
			t.say("No variant is offered for a name in %s%s.", table.Title, s.Under(table))
		}
	}
	if !s.gives(Included, OnRequest) {
		return t
	}
	t.say("A domain can have at most %s.", display.Count(*c.MaxVariants, "variant"))
	const held = "held for you, but not put in the DNS"
	switch active := *c.MaxActive; {
	case active == 0:
		t.say("A variant is only ever %s, so it does not work as an address.", held)
	case c.StartReserved && active < *c.MaxVariants:
		t.say("A variant is %s until you ask for that. At most %d can be in the DNS at a time.", held, active)
	case c.StartReserved:
		t.say("A variant is %s until you ask for that.", held)
	case active < *c.MaxVariants:
		t.say("At most %s of a domain can be in the DNS, and so work as an address. Any more are %s.", display.Count(active, "variant"), held)
	default:
		t.say("A variant that your domain gets is put in the DNS, and so works as an address.")
	}
	const unavailable = "A variant that should come with your domain may be unavailable: somebody else has it or a name like it, it breaks one of these rules, or the domain has too many."
	switch {
	case !s.gives(Included):
	case c.RequireRecommended:
		t.say("%s The whole application is then refused.", unavailable)
	default:
		t.say("%s You then get the domain without it.", unavailable)
	}
	return t
}

// Under says which parents have a table, unless all do.
func (s *Statement) Under(t *Table) string {
	if t.Related || len(t.Parents) == len(s.Parents) {
		return ""
	}
	parents := slices.DeleteFunc(slices.Clone(s.Parents), func(p Parent) bool { return !slices.Contains(t.Parents, p.Unicode) })
	return " under " + list(dotted(parents), "and")
}

func holders(c policy.Config, s *Statement) Topic {
	t := Topic{Heading: "Who may have what"}
	relatives := ""
	if s.gives(ranked...) {
		relatives = ", or any name that is related to one of them"
		t.relatedNames(c, s)
	} else {
		t.say("Names go to whoever applies first.")
	}
	if len(s.Parents) > 1 {
		t.say("The endings %s share their names. %s", list(dotted(s.Parents), "and"), acrossParents[c.Conflicts])
	}
	if c.HolderIsRegistrar {
		t.say("In these rules all the customers of one registrar count as one holder. The registry does not keep them apart: that is up to the registrar.")
	} else {
		t.say("You count as the same holder only as the same registrant at the same registrar.")
	}
	if len(c.Withheld) > 0 {
		t.say("Nobody may have the withheld names below%s, under %s.", relatives, list(dotted(s.Parents), "or"))
	}
	for _, l := range c.Lists { // whose names may be many, and confidential
		if l.Effect() == policy.Withhold {
			t.say("Nobody may have a name on the registry's list “%s”%s.", l.Name(), relatives)
		} else {
			t.say("The registry may set further terms for the names on its list “%s”%s.", l.Name(), relatives)
		}
	}
	return t
}

// relatedNames says who may have the names that are related to a domain.
func (t *Topic) relatedNames(c policy.Config, s *Statement) {
	further := slices.ContainsFunc(s.Tables, func(table *Table) bool { return table.Related && len(table.Variants) > 0 })
	if c.Conflicts != policy.FirstCome || len(c.Withheld)+len(c.Lists) > 0 {
		t.say("Two names are related if one is a variant of the other or, unless both are plain, if they have a variant in common. " +
			"Every language counts for this, whichever you applied in.")
		if further {
			t.say("Names are also related through the further characters listed at the end, such as letters of different scripts that look alike. Those are never offered as variants.")
		}
	}
	const (
		yours  = "Nobody else may have a name that is related to yours. "
		oldest = " If you hold several related domains, the oldest decides what is offered. A name that is related to the names of two holders goes to neither."
	)
	switch added := s.gives(Included, OnRequest); {
	case c.Conflicts == policy.FirstCome && added:
		t.say("Names go to whoever applies first. A variant is yours only once it has come with your domain or been added to it. Until then anybody may register it, however much it looks like your name.")
	case c.Conflicts == policy.FirstCome:
		t.say("Names go to whoever applies first. Anybody may register a variant of your name, however much it looks like it.")
	case c.Conflicts == policy.Block && added:
		t.say(yours + "Nor can you register it as a separate domain: you can have it only as a variant of your own, if it is offered.")
	case added:
		t.say(yours + "You may have it yourself, even as a separate domain, if your language offers it as a variant." + oldest)
	case s.gives(AsDomain):
		t.say(yours + "You may register it as a separate domain, if your language offers it as a variant." + oldest)
	default:
		t.say(yours + "Nor may you, since no variant is offered.")
	}
	if c.Conflicts == policy.FirstCome && further {
		t.say("The further related characters that are listed at the end keep no name for you either.")
	}
	if c.Conflicts == policy.SameHolder && (s.gives(Included, OnRequest, AsDomain) || len(s.Parents) > 1) {
		t.say("Related domains change hands together, unless they have had different holders: the registry keeps those apart.")
	}
}

var acrossParents = map[policy.Conflicts]string{
	policy.SameHolder: "Once you hold a name under one, nobody else may have it or a related name under another. " +
		"You may apply for it there, or for any variant that you are offered, as a separate domain in a language of that ending.",
	policy.Block: "Once you hold a name under one, nobody may have it or a related name under another, not even you.",
	policy.FirstCome: "Once you hold a name under one, only you may have that very name under another, as a separate domain in a language of that ending. " +
		"The two change hands together.",
}
