package charprep

import "strings"

// prepareLegacyLabel is prepareLabel for the profile [Legacy]. A label has the
// same two forms here as under any other profile that takes it unchanged.
func prepareLegacyLabel(unicode, ascii []byte, typed string) (_, _ []byte, err *Error) {
	u, a, err := IDNA2008.prepareLabel(unicode, ascii, typed)
	if err == nil {
		return u, a, nil
	}
	host := isHostLabel(typed)
	if host {
		typed = strings.ToLower(typed)
	}
	if u, a, refused := Nameprep.prepareLabel(unicode, ascii, typed); refused == nil && (host || string(u[len(unicode):]) == typed) {
		return u, a, nil
	}
	if host {
		return append(unicode, typed...), append(ascii, typed...), nil
	}
	return nil, nil, err
}

// isHostLabel follows RFC 1123, section 2.1.
func isHostLabel(label string) bool {
	other := func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9') && r != '-'
	}
	return label != "" && len(label) <= maxLabel && !strings.ContainsFunc(label, other) &&
		!strings.HasPrefix(label, "-") && !strings.HasSuffix(label, "-")
}
