// Package dialect has the extensions for languages and variants that registries have
// deployed, and that registrars' clients therefore speak already.
//
// Each is an [eppext.Dialect], which only reads and writes XML. To speak some, put them in
// [eppext.Handler.Dialects], list their namespaces in the greeting, and add
// [eppext.Dialects.Echo] to every response.
//
// A dialect is one file here, and nothing else needs to know of it.
package dialect
