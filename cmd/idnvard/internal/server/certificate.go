package server

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"fmt"
	"net"
	"sync/atomic"
	"time"
)

// A Certificate is the server's, and can be replaced while it runs.
type Certificate struct {
	certFile, keyFile string // "" if it is self-signed
	current           atomic.Pointer[tls.Certificate]
}

// LoadCertificate reads a certificate chain and its key, for a server on addr.
// With no files it makes a self-signed one, which will do only on loopback.
func LoadCertificate(certFile, keyFile string, addr *net.TCPAddr) (*Certificate, error) {
	c := &Certificate{certFile: certFile, keyFile: keyFile}
	if certFile != "" {
		return c, c.Reload()
	}
	if !addr.IP.IsLoopback() {
		return nil, fmt.Errorf("%s is not a loopback address, so it needs a real certificate: give --cert and --key", addr)
	}
	made, err := SelfSigned(time.Now(), addr.IP)
	c.current.Store(&made)
	return c, err
}

// Reload reads the files again. After an error the old certificate stays.
func (c *Certificate) Reload() error {
	if c.certFile == "" {
		return nil
	}
	loaded, err := tls.LoadX509KeyPair(c.certFile, c.keyFile)
	if err != nil {
		return fmt.Errorf("certificate %s with key %s: %w", c.certFile, c.keyFile, err)
	}
	c.current.Store(&loaded)
	return nil
}

// Leaf returns the certificate in use.
func (c *Certificate) Leaf() *x509.Certificate { return c.current.Load().Leaf }

func (c *Certificate) config() *tls.Config {
	return &tls.Config{
		MinVersion:     tls.VersionTLS12,
		GetCertificate: func(*tls.ClientHelloInfo) (*tls.Certificate, error) { return c.current.Load(), nil },
		// A client's certificate is judged at login, against its registrar's fingerprints.
		ClientAuth: tls.RequestClientCert,
	}
}

// SelfSigned makes a certificate for localhost and some addresses, valid for a
// year from start.
func SelfSigned(start time.Time, addrs ...net.IP) (tls.Certificate, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return tls.Certificate{}, err
	}
	template := &x509.Certificate{
		Subject:  pkix.Name{CommonName: "localhost"},
		DNSNames: []string{"localhost"}, IPAddresses: addrs,
		NotBefore: start.Add(-time.Hour), NotAfter: start.AddDate(1, 0, 0),
		KeyUsage: x509.KeyUsageDigitalSignature,
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, &key.PublicKey, key)
	if err != nil {
		return tls.Certificate{}, err
	}
	leaf, err := x509.ParseCertificate(der)
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key, Leaf: leaf}, err
}
