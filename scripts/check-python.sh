#!/usr/bin/env bash
# Lints and type-checks every Python file, in a small environment without PyTorch or the other oracles.
# Usage: scripts/check-python.sh [FOLDER…]
set -euo pipefail
cd "$(dirname "$0")/.."

config=tooling/pyproject.toml
venv=.cache/python-checks
pins=$(python3 -c 'import sys, tomllib; print(*tomllib.load(open(sys.argv[1], "rb"))["dependency-groups"]["check"])' $config)
if [[ "$(cat $venv/pins 2>/dev/null)" != "$pins" ]]; then
  python3 -m venv --clear $venv
  $venv/bin/pip install --quiet $pins
  echo "$pins" >$venv/pins
fi

mapfile -t files < <(git ls-files --cached --others --exclude-standard -- "$@" | grep '\.py$')
[[ ${#files[@]} -gt 0 ]] || exit 0

status=0
$venv/bin/ruff check --config $config "${files[@]}" || status=1
# One run a folder: the scripts are no package, so two folders may each have a dsp.py.
while read -r folder; do
  $venv/bin/mypy --strict --config-file $config --cache-dir .cache/mypy "$folder"/*.py || status=1
done < <(dirname "${files[@]}" | sort -u)
exit $status
