package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
)

// A Format is a form of output.
type Format string

// The values of --format.
const (
	Text  Format = "text"
	JSON  Format = "json"
	JSONL Format = "jsonl"
	CSV   Format = "csv"
	HTML  Format = "html"
)

type formatValue struct {
	format  Format
	allowed []string
}

func (v *formatValue) String() string { return string(v.format) }
func (v *formatValue) Type() string   { return "FORMAT" }

func (v *formatValue) Set(text string) error {
	if text = strings.ToLower(text); !slices.Contains(v.allowed, text) {
		return fmt.Errorf("use one of %s", strings.Join(v.allowed, ", "))
	}
	v.format = Format(text)
	return nil
}

// FormatFlag adds --format, which takes [Text] (the default) or one of others.
func FormatFlag(cmd *cobra.Command, others ...Format) *Format {
	v := &formatValue{Text, []string{string(Text)}}
	for _, f := range others {
		v.allowed = append(v.allowed, string(f))
	}
	cmd.Flags().Var(v, "format", "form of the output: "+strings.Join(v.allowed, ", "))
	Complete(cmd, "format", v.allowed...)
	return &v.format
}

type profileValue struct{ charprep.Profile }

func (v *profileValue) Type() string { return "PROFILE" }

func (v *profileValue) Set(text string) (err error) {
	v.Profile, err = workbench.ParseProfile(text)
	return err
}

// ProfileFlag adds --profile, whose default is [charprep.UTS46].
func ProfileFlag(cmd *cobra.Command) *charprep.Profile {
	v := &profileValue{charprep.UTS46}
	cmd.Flags().Var(v, "profile", "IDNA rules: uts46, idna2008 or nameprep")
	Complete(cmd, "profile", "uts46\tmap what people type, then IDNA2008", "idna2008\tstrict registration", "nameprep\tIDNA2003")
	return &v.Profile
}

// EncodingFlag adds --encoding, unless cmd has it. Read it with [Encoding].
func EncodingFlag(cmd *cobra.Command) {
	if cmd.Flags().Lookup("encoding") != nil {
		return
	}
	cmd.Flags().String("encoding", "", "`CODEPAGE` of a file that is not in UTF-8 or UTF-16, such as windows-1252")
	Complete(cmd, "encoding", "windows-1250", "windows-1251", "windows-1252", "windows-1253", "windows-1255", "windows-1256",
		"iso-8859-2", "koi8-r", "macintosh", "shift_jis", "gbk", "big5", "euc-kr")
}

// Encoding returns the value of --encoding, which is empty if it was not given.
func Encoding(cmd *cobra.Command) string {
	if flag := cmd.Flags().Lookup("encoding"); flag != nil {
		return flag.Value.String()
	}
	return ""
}

// Complete makes the shell offer choices for a flag that cmd has.
func Complete(cmd *cobra.Command, flag string, choices ...string) {
	CompleteWith(cmd, flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// CompleteWith is [Complete] for choices that take work to find.
func CompleteWith(cmd *cobra.Command, flag string, choices cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(flag, choices); err != nil {
		panic(err) // the program misspelt its own flag
	}
}
