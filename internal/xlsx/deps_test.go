package xlsx_test

import (
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLibrariesLinkNeitherExcelizeNorDNS(t *testing.T) {
	args := []string{"list", "-deps"}
	for _, library := range []string{"charprep", "tables", "variants", "policy", "eppext"} {
		args = append(args, "github.com/idnvar/idnvar/"+library+"/...")
	}
	out, err := exec.Command("go", args...).Output()
	require.NoError(t, err)
	require.Contains(t, string(out), "idnvar/policy\n")
	require.NotRegexp(t, `xuri/|miekg/`, string(out))
}
