package tables

import "strings"

// String returns the pattern of a checked table's class or rule on one line, as
// the TOML form spells it.
func (d Definition) String() string {
	if d.Expr.Op.IsClass() {
		return d.Expr.atom()
	}
	return strings.Join(spellBody(d.Expr.Sub))
}
