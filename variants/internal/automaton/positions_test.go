package automaton

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/tables"
)

func compilePattern(t *testing.T, pattern string) (*Rule, error) {
	t.Helper()
	table, err := tables.Parse("t.toml", []byte("format = 1\nrepertoire = ['a..z']\nrule = [{name = 'r', pattern = '"+pattern+"'}]"))
	require.NoError(t, err)
	rules, _, err := Compile(table, []tables.Identifier{"r"})
	if err != nil {
		return nil, err
	}
	return rules[0], nil
}

func TestNeedlessPositionsMakeNoStates(t *testing.T) {
	for pattern, most := range map[string]int{`"-" any{15,}`: 19, `"-" any{60,} end`: 64, `"a" any{0,40} "b"`: 45} {
		rule, err := compilePattern(t, pattern)
		require.NoError(t, err)
		require.NotNil(t, rule.full, pattern)
		assert.LessOrEqual(t, len(rule.full.accepts), most, pattern)
	}
}

func TestALongRuleWithManyStatesIsRefused(t *testing.T) {
	_, err := compilePattern(t, `"a" any{252} end`)
	require.NoError(t, err)
	_, err = compilePattern(t, `"a" any{253} end`)
	assert.ErrorIs(t, err, ErrTooLarge)
}

func randomExpr(random *rand.Rand, depth int) (e tables.Expr) {
	switch kind := random.IntN(3 + 2*min(depth, 1)); kind {
	case 0:
		e.Op = tables.OpAny
	case 1, 2:
		e = tables.Expr{Op: tables.OpLiteral, Chars: tables.Sequence('a' + random.Int32N(2))}
	default:
		e.Op = []tables.Op{tables.OpChoice, tables.OpSequence}[kind-3]
		e.Sub = []tables.Expr{randomExpr(random, depth-1), randomExpr(random, depth-1)}
	}
	if least := random.IntN(3); random.IntN(3) == 0 {
		e.Count = &tables.Count{Min: least, Max: []int{least + 1, least + 2, tables.Unbounded}[random.IntN(3)]}
	}
	return e
}

func randomRule(random *rand.Rand) tables.Expr {
	rule := tables.Expr{Op: tables.OpSequence}
	for _, e := range []tables.Expr{{Op: tables.OpStart}, randomExpr(random, 2), {Op: tables.OpAnchor}, randomExpr(random, 2), {Op: tables.OpEnd}} {
		if random.IntN(3) > 0 {
			rule.Sub = append(rule.Sub, e)
		}
	}
	return rule
}

// stepwise answers as [Rule.MatchesAt] does, with a machine.
func stepwise(m Machine, label []Symbol, i, j int) bool {
	run := func(s State, symbols []Symbol) State {
		for _, symbol := range symbols {
			s = m.Next(s, symbol)
		}
		return s
	}
	test := m.Begin(run(m.Start(), label[:i]))
	return Test{run(test.Ahead, label[j:]), run(test.Whole, label[i:])}.Passes(m)
}

func TestEveryFormOfARuleAgreesWithThePlainAutomaton(t *testing.T) {
	random := rand.New(rand.NewPCG(7940, 6))
	outcomes := map[bool]int{}
	for range 1000 {
		expr := tables.Expr{Op: tables.OpChoice, Sub: []tables.Expr{randomRule(random), randomRule(random)}[:1+random.IntN(2)]}
		n := newNFA(&tables.Table{Rules: []tables.Definition{{Name: "r", Expr: expr}}})
		entry := n.search("r")
		alphabet, err := newAlphabet(n.sets, &n.work)
		require.NoError(t, err)
		s := newSubsets(n, alphabet)
		short := s.positions(entry, nodeID(len(n.nodes)))
		plain, ok := s.determinize(entry, nil, fewStates)
		if !ok || short == nil {
			continue
		}
		pruned, ok := s.determinize(entry, short, MaxStates)
		require.True(t, ok)
		for range 20 {
			label := make([]Symbol, random.IntN(10))
			for i := range label {
				label[i] = alphabet.Symbol('a' + random.Int32N(3))
			}
			i := random.IntN(len(label) + 1)
			j := i + random.IntN(len(label)-i+1)
			want := Rule{full: plain}
			outcomes[want.MatchesAt(label, i, j)]++
			for _, got := range []Rule{{full: pruned}, {short: short}} {
				require.Equal(t, want.Matches(label), got.Matches(label))
				require.Equal(t, want.MatchesAt(label, i, j), got.MatchesAt(label, i, j))
				require.Equal(t, want.MatchesAt(label, i, j), stepwise(got.Machine(), label, i, j))
			}
		}
	}
	assert.Greater(t, min(outcomes[true], outcomes[false]), 3000)
}
