package namelist

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
)

// patience is how long a batch runs before it shows a bar.
const patience = 500 * time.Millisecond

// A progress counts the bytes read through it, and shows them on a terminal. A nil
// progress shows nothing.
type progress struct {
	in             io.Reader
	read, size     int64     // size is -1 for a pipe
	screen         io.Writer // nil if there is no terminal to draw on
	outputInTheWay bool
	began          time.Time
	bar            *progressbar.ProgressBar
}

func newProgress(cmd *cobra.Command, in io.Reader) *progress {
	p := &progress{in: in, size: -1, began: time.Now(), outputInTheWay: term.IsTerminal(cmd.OutOrStdout())}
	file, isFile := in.(*os.File)
	if isFile {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			p.size = info.Size()
		}
	}
	if typed := isFile && term.IsTerminal(file); !typed && term.IsTerminal(cmd.ErrOrStderr()) {
		p.screen = cmd.ErrOrStderr()
	}
	return p
}

func (p *progress) Read(b []byte) (int, error) {
	n, err := p.in.Read(b)
	p.read += int64(n)
	return n, err
}

// update shows all that was read but for the bytes still waiting. It ignores errors:
// a bar that cannot be drawn is no reason to stop.
func (p *progress) update(waiting int) {
	if p == nil || p.screen == nil || p.outputInTheWay || time.Since(p.began) < patience {
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions64(p.size,
			progressbar.OptionSetWriter(p.screen),
			progressbar.OptionSetDescription("Reading names"),
			progressbar.OptionSetWidth(30),
			progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set64(max(0, p.read-int64(waiting)))
}

func (p *progress) clear() {
	if p != nil && p.bar != nil {
		_ = p.bar.Clear()
	}
}
