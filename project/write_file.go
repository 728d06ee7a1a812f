package project

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"os"
)

// WriteFile makes a file of what write gives. A file that is already at the path is replaced
// only once the new one is whole and on the disk. Errors name the path.
func WriteFile(path string, write func(io.Writer) error) error {
	return buildBeside(path, true, func(draft string) error {
		file, err := os.OpenFile(draft, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		buffered := bufio.NewWriterSize(file, 1<<16)
		return errors.Join(cmp.Or(write(buffered), buffered.Flush()), file.Close())
	})
}
