package workbench

import _ "github.com/idnvar/idnvar/internal/namelist/formats" // both commands read every kind of list, in a zone file too
