package registry

import (
	"context"
	"crypto/sha256"
	"crypto/x509"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/crypto/bcrypt"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/plain"
)

// A Registrar is an account.
type Registrar struct {
	ID epp.ClientID
	// Certificates, if there are any, are those of which it must present one.
	Certificates []Fingerprint
	Disabled     bool

	passwordHash string
}

const selectRegistrars = "SELECT id, password_hash, certificates, disabled FROM idnvard_registrars "

func (a *Registrar) fields() []any {
	return []any{&a.ID, &a.passwordHash, list[Fingerprint]{&a.Certificates}, &a.Disabled}
}

// A Fingerprint is the SHA-256 digest of a certificate, in hexadecimal.
type Fingerprint string

// FingerprintOf returns a certificate's fingerprint.
func FingerprintOf(c *x509.Certificate) Fingerprint {
	sum := sha256.Sum256(c.Raw)
	return Fingerprint(hex.EncodeToString(sum[:]))
}

// CheckToken accepts what a client can send unchanged as an XML token.
func CheckToken(what, text string, least, most int) error {
	n := utf8.RuneCountInString(text)
	switch {
	case n < least || n > most:
		return fmt.Errorf("in EPP %s has %d to %d characters, and this has %d", what, least, most, n)
	case !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r == 0xFFFE || r == 0xFFFF }):
		return fmt.Errorf("%s must be UTF-8 text without control characters", what)
	case strings.Trim(text, " ") != text || strings.Contains(text, "  "):
		return fmt.Errorf("in EPP %s has no space at either end, and no two in a row", what)
	}
	return nil
}

// CheckID accepts the identifier of a registrar or a contact, or none.
func CheckID(what, id string) error {
	if !plain.Text(id) {
		return fmt.Errorf("%s must be UTF-8 text without control characters, and this is %+.40q", what, id)
	}
	return CheckOptional(what, id, 3, 16)
}

// CheckOptional is [CheckToken] for what may be left out.
func CheckOptional(what, text string, least, most int) error {
	if text == "" {
		return nil
	}
	return CheckToken(what, text, least, most)
}

func hashPassword(password string) (string, error) {
	if err := CheckToken("a password", password, 6, 16); err != nil {
		return "", epp.Errorf(epp.ValuePolicyError, epp.EPP.Element("newPW"), "%v", err)
	}
	hash, err := bcrypt.GenerateFromPassword([]byte(password), bcrypt.DefaultCost)
	return string(hash), err
}

// AddRegistrar creates an account.
func (r *Registry) AddRegistrar(ctx context.Context, id epp.ClientID, password string, certificates []Fingerprint) error {
	if err := CheckToken("a registrar's identifier", string(id), 3, 16); err != nil {
		return err
	}
	if strings.ContainsFunc(string(id), func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return fmt.Errorf("the identifier %+q has a character that cannot be seen", id)
	}
	hash, err := hashPassword(password)
	if err != nil {
		return err
	}
	a := Registrar{ID: id, Certificates: certificates, passwordHash: hash}
	return r.View().Do(ctx, Write, func(t *Tx) error {
		added, err := t.affects(ctx, `INSERT INTO idnvard_registrars (id, password_hash, certificates, disabled)
			VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING`, a.fields()...)
		if err == nil && !added {
			err = fmt.Errorf("the registrar %q exists", id)
		}
		return err
	})
}

// Registrars returns the accounts.
func (r *Registry) Registrars(ctx context.Context) (all []Registrar, err error) {
	err = r.View().Do(ctx, Read, func(t *Tx) error {
		all, err = rows(ctx, t, (*Registrar).fields, selectRegistrars+"ORDER BY id")
		return err
	})
	return all, err
}

// SetPassword replaces a registrar's password.
func (r *Registry) SetPassword(ctx context.Context, id epp.ClientID, password string) error {
	hash, err := hashPassword(password)
	if err != nil {
		return err
	}
	return r.updateRegistrar(ctx, "UPDATE idnvard_registrars SET password_hash = $2 WHERE id = $1", id, hash)
}

// SetCertificates replaces the client certificates that a registrar is bound to.
func (r *Registry) SetCertificates(ctx context.Context, id epp.ClientID, certificates []Fingerprint) error {
	return r.updateRegistrar(ctx, "UPDATE idnvard_registrars SET certificates = $2 WHERE id = $1", id, list[Fingerprint]{&certificates})
}

// SetDisabled stops a registrar's logins and commands, or allows them again.
func (r *Registry) SetDisabled(ctx context.Context, id epp.ClientID, disabled bool) error {
	return r.updateRegistrar(ctx, "UPDATE idnvard_registrars SET disabled = $2 WHERE id = $1", id, disabled)
}

// needEnabled ends the session of a registrar that was disabled after it logged in.
func (t *Tx) needEnabled(ctx context.Context) error {
	disabled, err := row(ctx, t, func(b *bool) []any { return []any{b} }, "SELECT disabled FROM idnvard_registrars WHERE id = $1", t.registrar)
	if disabled != nil && *disabled {
		return epp.Errorf(epp.AuthenticationClosing, epp.EPP.Text("clID", string(t.registrar)), "the account has been disabled")
	}
	return err
}

func (r *Registry) updateRegistrar(ctx context.Context, statement string, id epp.ClientID, value any) error {
	return r.View().Do(ctx, Write, func(t *Tx) error {
		found, err := t.affects(ctx, statement, id, value)
		if err == nil && !found {
			err = fmt.Errorf("there is no registrar %q", id)
		}
		return err
	})
}

// ErrCredentials is wrapped by the errors of [Registry.Authenticate] that refuse
// a login. Their text is for the log: a client learns only that it failed.
var ErrCredentials = errors.New("login refused")

// decoyHash makes an unknown registrar take as long as a wrong password.
var decoyHash = sync.OnceValues(func() (string, error) { return hashPassword(NewID()[:16]) })

// Authenticate checks a password and, if the account has any or needCertificate
// is set, that the connection's certificate is one of the account's.
func (r *Registry) Authenticate(ctx context.Context, id epp.ClientID, password string, certificate Fingerprint, needCertificate bool) error {
	var a *Registrar
	err := r.View().Do(ctx, Read, func(t *Tx) (err error) {
		a, err = row(ctx, t, (*Registrar).fields, selectRegistrars+"WHERE id = $1", id)
		return err
	})
	var hash string
	if a != nil {
		hash = a.passwordHash
	} else if err == nil {
		hash, err = decoyHash()
	}
	if err != nil {
		return err
	}
	switch matches := bcrypt.CompareHashAndPassword([]byte(hash), []byte(password)) == nil; {
	case a == nil: // not quoted: it may be a password in the wrong field
		return fmt.Errorf("%w: unknown registrar", ErrCredentials)
	case !matches:
		return fmt.Errorf("%w: wrong password for %s", ErrCredentials, id)
	case a.Disabled:
		return fmt.Errorf("%w: %s is disabled", ErrCredentials, id)
	case (needCertificate || len(a.Certificates) > 0) && !slices.Contains(a.Certificates, certificate):
		return fmt.Errorf("%w: no current certificate of %s was presented", ErrCredentials, id)
	}
	return nil
}
