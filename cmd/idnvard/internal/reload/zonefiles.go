package reload

// A server looks at its zone files several times a second, and a stale one at every
// command. So it asks the file system first, reads the bytes only if something has
// changed, and parses them only if they differ.

import (
	"context"
	"crypto/sha256"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/idnvar/idnvar/internal/textfile"
	"github.com/idnvar/idnvar/internal/tomlfile"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

// A ZoneFile is a zone as it was read at one time. It is immutable.
type ZoneFile struct {
	path string
	zone *policy.Zone
	from snapshot
}

// ReadZoneFile reads a zone file and its tables.
func ReadZoneFile(ctx context.Context, path string) (*ZoneFile, error) {
	f, err := parseZoneFile(ctx, path, takeSnapshot(ctx, path))
	if err != nil {
		return nil, err
	}
	return f, nil
}

// parseZoneFile returns a file with no zone along with an error.
func parseZoneFile(ctx context.Context, path string, before snapshot) (*ZoneFile, error) {
	zone, err := policy.ReadZone(ctx, path)
	if ctx.Err() != nil || before.touched() { // then there is no saying what was read
		before = snapshot{}
	}
	return &ZoneFile{path, zone, before}, err
}

// Path returns the file's name.
func (f *ZoneFile) Path() string { return f.path }

// Zone returns what the file describes.
func (f *ZoneFile) Zone() *policy.Zone { return f.zone }

// Text returns the file's content, or nil if that is not known.
func (f *ZoneFile) Text() []byte { return f.from.text }

// A snapshot is a zone file and its table files at one time. The zero one is like no other.
type snapshot struct {
	text    []byte
	infos   stats
	digests map[string][sha256.Size]byte
	// A list is read when the operator says so, and not as it changes: it may be large, and
	// half written. But one that keeps the zone from being read is watched until it is mended.
	lists stats
}

// stats are what the file system says of some files: nil for one that is absent, or is no regular file.
type stats map[string]fs.FileInfo

func takeSnapshot(ctx context.Context, path string) snapshot {
	s := snapshot{infos: stats{}, lists: stats{}, digests: map[string][sha256.Size]byte{}}
	s.text = s.add(ctx, path)
	beside := func(name string) string {
		if filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(filepath.Dir(path), name)
	}
	tables, lists := fileNames(s.text)
	for _, name := range tables {
		if _, known := s.infos[beside(name)]; !known {
			s.add(ctx, beside(name))
		}
	}
	for _, name := range lists {
		s.lists[beside(name)] = regularFile(beside(name))
	}
	return s
}

// add leaves it to the zone's reader to say what is wrong with a file.
func (s snapshot) add(ctx context.Context, path string) []byte {
	if s.infos[path] = regularFile(path); s.infos[path] == nil {
		return nil // a pipe can be read only once
	}
	data, err := textfile.ReadFile(ctx, path, tables.MaxFileSize)
	if err == nil {
		s.digests[path] = sha256.Sum256(data)
	}
	return data
}

func regularFile(path string) fs.FileInfo {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		return info
	}
	return nil
}

// touched reports whether the file system shows a change. It misses one that keeps a
// file's size and time.
func (s snapshot) touched() bool { return s.infos == nil || s.infos.touched() }

func (s stats) touched() bool {
	for path, was := range s {
		is := regularFile(path)
		if is == nil && was == nil {
			continue
		}
		if is == nil || was == nil || !os.SameFile(is, was) || is.Size() != was.Size() || is.Mode() != was.Mode() || !is.ModTime().Equal(was.ModTime()) {
			return true
		}
	}
	return false
}

func (s snapshot) sameContent(other snapshot) bool {
	return s.infos != nil && other.infos != nil && maps.Equal(s.digests, other.digests)
}

// fileNames returns all that may be the name of a table's file or of a list's, even in a zone
// file that has mistakes. A built-in table's is that of no file, which does no harm.
func fileNames(zoneFile []byte) (tables, lists []string) {
	root := tomlfile.Parse(zoneFile, func(int, string, string) {})
	if root == nil {
		return nil, nil
	}
	items := slices.Concat(root.Get("tables").List(), root.Get("related").List())
	for _, section := range root.Get("variant_zone").List() {
		items = append(items, section.Table().Get("tables").List()...)
	}
	for _, item := range items {
		if item.IsTable() {
			item = item.Table().Get("file")
		}
		tables = append(tables, item.Token())
	}
	for _, section := range root.Get("list").List() {
		lists = append(lists, section.Table().Get("file").Token())
	}
	return tables, lists
}
