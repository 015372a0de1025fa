package main

import "testing"

func TestRunningAGTLD(t *testing.T) {
	t.Chdir("../..")
	runCommands(t, read(t, "docs/gtld.md"), nil)
}
