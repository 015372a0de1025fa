// Package epp reads and writes the Extensible Provisioning Protocol as a server
// needs it: the data units of RFC 5734, the commands, responses and result codes
// of RFC 5730, and the domain and host elements of RFC 5731 and RFC 5732.
//
// A frame is read into a small tree of [Element] values, matched by namespace and
// never by prefix. [ParseCommand] checks the envelope, and a function for each
// object command, such as [ParseDomainCreate], checks what is inside. Each reports
// a fault as an [*Error], which carries the result code and the offending element.
//
// Reading is lenient where real clients stray from the schemas and the meaning is
// plain: children may come in any order, and an empty optional element or a period
// of 0 counts as absent. An element that is not understood is always an error.
//
// Names are text here. Preparing them is the business of package eppext.
package epp
