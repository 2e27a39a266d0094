#!/usr/bin/env bash
# The manual's tables are those of results/, and a page that differs is noticed and mended.
# shellcheck source=../harness/cli.sh
source "$SG_SOURCE_DIR/verify/harness/cli.sh"

"$SG_SOURCE_DIR/bench/refresh-docs" --check

mkdir bench verify
cp -r "$SG_SOURCE_DIR"/{docs,results} .
cp -r "$SG_SOURCE_DIR"/bench/{refresh-docs,tables} bench
cp "$SG_SOURCE_DIR/verify/published-values.csv" verify
sed -i 's/^| 3 | 0.7999688 /| 3 | 0.8004000 /' docs/results/thresholds.md
expect_refusal 1 thresholds.md bench/refresh-docs --check
bench/refresh-docs
diff -r docs "$SG_SOURCE_DIR/docs"
