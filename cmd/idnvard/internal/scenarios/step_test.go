package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
)

// A step is one line of a scenario, without its outcome.
type step struct {
	verb      string
	name      charprep.Name
	holder    policy.Holder
	languages []policy.Language
	variants  []policy.Variant
	changes   []policy.Change
	names     []charprep.Name // of a join or a move
	alone     bool
	from      string // the registrar of a merger
}

func parseStep(text string) step {
	words := strings.Fields(strings.ReplaceAll(text, ",", " "))
	s := step{verb: words[0]}
	if s.verb == "groups" {
		return s
	}
	if s.verb == "merge" {
		s.from, s.holder = holder(words[1]).Registrar, holder(words[2])
		return s
	}
	s.name, words = name(words[1]), words[2:]
	switch s.verb {
	case "join", "move":
		if s.verb == "move" {
			if s.alone = words[len(words)-1] == "alone"; s.alone {
				words = words[:len(words)-1]
			}
			s.holder, words = holder(words[len(words)-1]), words[:len(words)-1]
		}
		s.names = []charprep.Name{s.name}
		for _, word := range words {
			s.names = append(s.names, name(word))
		}
	case "update":
		for pair := range slices.Chunk(words, 2) {
			s.changes = append(s.changes, policy.Change{Op: policy.Op(pair[0]), Name: name(pair[1])})
		}
	case "transfer":
		s.holder = holder(words[0])
	case "create", "import", "override":
		s.holder = holder(words[0])
		for _, word := range words[1:] {
			switch label, isVariant := strings.CutPrefix(word, "+"); {
			case !isVariant:
				s.languages = append(s.languages, policy.Language(word))
			case label[0] == '[':
				s.variants = append(s.variants, policy.Variant{Name: name(strings.Trim(label, "[]")), Status: policy.Reserved})
			default:
				s.variants = append(s.variants, policy.Variant{Name: name(label), Status: policy.Active})
			}
		}
	}
	return s
}

func (s step) application() policy.Application {
	a := policy.Application{Name: s.name, Languages: s.languages, Holder: s.holder}
	for _, v := range s.variants {
		a.Variants = append(a.Variants, v.Name)
	}
	return a
}

func (s step) existing() policy.Existing {
	return policy.Existing{Name: s.name, Languages: s.languages, Holder: s.holder, Variants: s.variants}
}

func (s step) move() policy.Move { return policy.Move{Names: s.names, To: s.holder, Alone: s.alone} }

func (s step) isOperators() bool {
	return slices.Contains([]string{"override", "join", "move", "merge"}, s.verb)
}

func name(text string) (n charprep.Name) {
	if !strings.Contains(text, ".") {
		text += ".example"
	}
	if err := n.UnmarshalText([]byte(text)); err != nil {
		panic(err)
	}
	return n
}

func short(n charprep.Name) string { return strings.TrimSuffix(n.Unicode(), ".example") }

func holder(text string) policy.Holder {
	letter, registrant, _ := strings.Cut(text, "/")
	return policy.Holder{Registrar: "registrar-" + letter, Registrant: registrant}
}

func describeHolder(h policy.Holder) string {
	return strings.TrimSuffix(strings.TrimPrefix(h.Registrar, "registrar-")+"/"+h.Registrant, "/")
}

// describe writes a domain as an outcome has it.
func describe(b policy.Bundle) string {
	var variants []string
	for _, v := range b.Variants {
		variants = append(variants, fmt.Sprintf(map[policy.Status]string{policy.Active: " %s", policy.Reserved: " [%s]"}[v.Status], short(v.Name)))
	}
	slices.Sort(variants)
	return describeHolder(b.Holder) + " " + short(b.Primary) + strings.Join(variants, "")
}

// describeGroup takes the names of a group in any order.
func describeGroup(verdict policy.Verdict, names []charprep.Name) string {
	var words []string
	for _, n := range names {
		words = append(words, short(n))
	}
	slices.Sort(words)
	return string(verdict) + " " + strings.Join(words, " ")
}

// bundlesOf puts records together again.
func bundlesOf(records []policy.Record) (all []policy.Bundle) {
	for _, primary := range records {
		if primary.Name.ASCII() != primary.Primary.ASCII() {
			continue
		}
		b := policy.Bundle{Primary: primary.Name, Holder: primary.Holder, Tables: primary.Tables, Apart: primary.Apart}
		for _, r := range records {
			if r.Primary.ASCII() == b.Primary.ASCII() && r.Name.ASCII() != b.Primary.ASCII() {
				b.Variants = append(b.Variants, policy.Variant{Name: r.Name, Status: r.Status})
			}
		}
		all = append(all, b)
	}
	return all
}

// around picks the records for a step on a name, as the manual tells a stateless registry to.
func around[R any](all []R, key string, of func(R) (key, primary string)) []R {
	keys, primaries := map[string]bool{key: true}, map[string]bool{}
	for known := -1; ; {
		picked := slices.DeleteFunc(slices.Clone(all), func(r R) bool {
			key, primary := of(r)
			return !keys[key] && !primaries[primary]
		})
		if len(picked) == known {
			return picked
		}
		known = len(picked)
		for _, r := range picked {
			key, primary := of(r)
			keys[key], primaries[primary] = true, true
		}
	}
}
