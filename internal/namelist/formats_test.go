package namelist_test

import _ "github.com/idnvar/idnvar/internal/namelist/formats" // for the tests of the package itself
