package bulk

import (
	"bytes"
	"context"
	"database/sql/driver"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"
)

// A copier, as the first argument of a statement, copies its rows before that
// statement runs. There is no other way to pgx's connection from a *sql.Tx.
type copier struct {
	rows Rows
	ran  bool
}

// RewriteQuery implements [pgx.QueryRewriter].
func (c *copier) RewriteQuery(ctx context.Context, conn *pgx.Conn, query string, args []any) (string, []any, error) {
	c.ran = true
	return query, args, c.rows.Copy(ctx, conn)
}

var escaper = strings.NewReplacer(`\`, `\\`, "\t", `\t`, "\n", `\n`, "\r", `\r`)

// Copy inserts the rows with COPY. It uses the text format, because for the binary
// one pgx prepares a statement, which a pooler may not keep.
func (r Rows) Copy(ctx context.Context, conn *pgx.Conn) error {
	var text []byte
	for _, row := range r.Values {
		for _, column := range row {
			value, err := driver.DefaultParameterConverter.ConvertValue(column)
			if err != nil {
				return err
			}
			switch v := value.(type) {
			case string:
				text = append(text, escaper.Replace(v)...)
			case []byte:
				text = hex.AppendEncode(append(text, `\\x`...), v)
			case int64:
				text = strconv.AppendInt(text, v, 10)
			default:
				return fmt.Errorf("a %T cannot be copied into %s", column, r.Table)
			}
			text = append(text, '\t')
		}
		text[len(text)-1] = '\n'
	}
	_, err := conn.PgConn().CopyFrom(ctx, bytes.NewReader(text), "COPY "+r.target()+" FROM STDIN")
	return err
}
