package cli

import (
	"bufio"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/textfile"
)

func (a *app) registrarCommand() *cobra.Command {
	var certFiles []string
	add := &cobra.Command{
		Use: "add ID", Short: "Create an account, with the password on standard input", Args: cobra.ExactArgs(1),
		RunE: a.with(0, func(c *cobra.Command, r *registry.Registry, args []string) error {
			certificates, err := readFingerprints(certFiles)
			if err != nil {
				return err
			}
			password, err := readPassword(c)
			if err != nil {
				return err
			}
			return r.AddRegistrar(c.Context(), epp.ClientID(args[0]), password, certificates)
		}),
	}
	add.Flags().StringArrayVar(&certFiles, "cert", nil, "a client certificate that it must present, as a PEM `file`; repeat it to allow several")

	password := &cobra.Command{
		Use: "password ID", Short: "Replace a password with the one on standard input", Args: cobra.ExactArgs(1),
		RunE: a.with(existing, func(c *cobra.Command, r *registry.Registry, args []string) error {
			password, err := readPassword(c)
			if err != nil {
				return err
			}
			return r.SetPassword(c.Context(), epp.ClientID(args[0]), password)
		}),
	}
	cert := &cobra.Command{
		Use: "cert ID [FILE...]", Short: "Bind an account to these client certificates, or to none", Args: cobra.MinimumNArgs(1),
		RunE: a.with(existing, func(c *cobra.Command, r *registry.Registry, args []string) error {
			certificates, err := readFingerprints(args[1:])
			if err != nil {
				return err
			}
			return r.SetCertificates(c.Context(), epp.ClientID(args[0]), certificates)
		}),
	}
	toggle := func(use, short string, disabled bool) *cobra.Command {
		return &cobra.Command{
			Use: use, Short: short, Args: cobra.ExactArgs(1),
			RunE: a.with(existing, func(c *cobra.Command, r *registry.Registry, args []string) error {
				return r.SetDisabled(c.Context(), epp.ClientID(args[0]), disabled)
			}),
		}
	}
	list := &cobra.Command{Use: "list", Short: "List the accounts", Args: cobra.NoArgs, RunE: a.with(existing, listRegistrars)}
	return group("registrar", "Manage registrars' accounts", add, list, password, cert,
		toggle("disable ID", "Refuse an account's logins, and the commands of its open sessions", true), toggle("enable ID", "Allow an account's logins again", false))
}

func listRegistrars(c *cobra.Command, r *registry.Registry, _ []string) error {
	registrars, err := r.Registrars(c.Context())
	if err != nil {
		return err
	}
	w := table(c, "REGISTRAR\tSTATE\tCERTIFICATES")
	for _, account := range registrars {
		state := "enabled"
		if account.Disabled {
			state = "disabled"
		}
		fmt.Fprintf(w, "%s\t%s\t%d\n", account.ID, state, len(account.Certificates))
	}
	return w.Flush()
}

func table(c *cobra.Command, header string) *tabwriter.Writer {
	w := tabwriter.NewWriter(c.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, header)
	return w
}

// readPassword takes the first line of standard input, and does not echo a terminal.
func readPassword(c *cobra.Command) (string, error) {
	if f, ok := c.InOrStdin().(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		fmt.Fprint(c.ErrOrStderr(), "Password: ")
		defer fmt.Fprintln(c.ErrOrStderr())
		password, err := term.ReadPassword(int(f.Fd()))
		return string(password), err
	}
	text, err := textfile.NewReader(io.LimitReader(c.InOrStdin(), 1024), "")
	if err != nil {
		return "", err
	}
	lines := bufio.NewScanner(text)
	if !lines.Scan() || lines.Text() == "" {
		return "", errors.Join(lines.Err(), errors.New("give the password on standard input"))
	}
	return strings.Trim(lines.Text(), " \t"), nil
}

// readFingerprints takes the first certificate of each file, in PEM or DER.
func readFingerprints(files []string) ([]registry.Fingerprint, error) {
	var fingerprints []registry.Fingerprint
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		text, _ := textfile.Decode(data, "") // DER is not text
		for block, rest := pem.Decode(text); block != nil; block, rest = pem.Decode(rest) {
			if block.Type == "CERTIFICATE" {
				data = block.Bytes
				break
			}
		}
		certificate, err := x509.ParseCertificate(data)
		if err != nil {
			return nil, fmt.Errorf("%s holds no certificate in PEM or DER: %w", file, err)
		}
		fingerprints = append(fingerprints, registry.FingerprintOf(certificate))
	}
	return fingerprints, nil
}
