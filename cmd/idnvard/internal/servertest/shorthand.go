package servertest

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// shorthand spells out the commands that tests use to set a scene:
//
//	create NAME [REGISTRANT [HOST...]]    with the password placeholder-auth
//	check NAME...
//	info|request|query|approve|reject|cancel NAME [PASSWORD]
//	delete NAME
//	update NAME                           that leaves it all to an extension
//	set|unset NAME STATUS
//	registrant|password NAME VALUE
//	bundle PRIMARY
//	add|remove PRIMARY VARIANT [HOST...]
//	active|reserve|promote PRIMARY VARIANT
//	host NAME [IPv4]
//	host-info|host-delete NAME
func shorthand(words []string) string {
	verb, name, rest := words[0], words[1], words[2:]
	first := cmp.Or(rest...)
	tail := rest[min(1, len(rest)):]
	password := func(pw string) string { return optional("domain:authInfo", optional("domain:pw", pw)) }
	domain := func(verb, body string) string { return optional("domain:"+verb, optional("domain:name", name)+body) }
	variant := func(action, body string) string {
		return optional("idn:update", optional("idn:primary", name)+optional("idn:"+action, optional("idn:var", optional("idn:name", first)+body)))
	}
	switch verb {
	case "create":
		return domain(verb, optional("domain:ns", optional("domain:hostObj", tail...))+optional("domain:registrant", first)+password("placeholder-auth"))
	case "check":
		return domain(verb, optional("domain:name", rest...))
	case "info", "delete":
		return domain(verb, password(first))
	case "update":
		return domain(verb, "")
	case "request", "query", "approve", "reject", "cancel":
		return fmt.Sprintf("<transfer op=%q>%s</transfer>", verb, domain("transfer", password(first)))
	case "set":
		return domain("update", fmt.Sprintf("<domain:add><domain:status s=%q/></domain:add>", first))
	case "unset":
		return domain("update", fmt.Sprintf("<domain:rem><domain:status s=%q/></domain:rem>", first))
	case "registrant":
		return domain("update", optional("domain:chg", optional("domain:registrant", first)))
	case "password":
		return domain("update", optional("domain:chg", password(first)))
	case "bundle":
		return optional("idn:info", optional("idn:primary", name))
	case "add", "remove":
		return variant(verb[:3], optional("idn:ns", tail...))
	case "active", "reserve", "promote":
		return variant("chg", fmt.Sprintf("<idn:status s=%q/>", verb))
	case "host":
		return optional("host:create", optional("host:name", name)+optional("host:addr", rest...))
	case "host-info", "host-delete":
		return optional(strings.Replace(verb, "-", ":", 1), optional("host:name", name))
	}
	panic("no shorthand " + verb)
}

// spelledOut returns a command as XML, whether or not it is in shorthand.
func spelledOut(command string) string {
	if strings.HasPrefix(command, "<") {
		return command
	}
	return shorthand(strings.Fields(command))
}

// optional returns an element for each content that is not empty.
func optional(tag string, contents ...string) string {
	var b strings.Builder
	for _, content := range slices.DeleteFunc(slices.Clone(contents), func(s string) bool { return s == "" }) {
		fmt.Fprintf(&b, "<%s>%s</%[1]s>", tag, content)
	}
	return b.String()
}
