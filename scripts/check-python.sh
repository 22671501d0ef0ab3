#!/usr/bin/env bash
# Lints the Python package and its tests, and type-checks its source. Then installs WHEEL in a new environment, and runs the
# tests and the manual's Python page there, outside the checkout and with no dotnet on the PATH.
set -euo pipefail

wheel=$(realpath "${1:?usage: check-python.sh WHEEL}")
repository=$(realpath "$(dirname "$0")/..")
tools=$("$repository/scripts/python-tools.sh")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cd "$repository/src/python"
"$tools/ruff" check --no-cache --config pyproject.toml . ../../tests/python
"$tools/ruff" format --no-cache --config pyproject.toml --check . ../../tests/python
"$tools/mypy" --cache-dir "$scratch/mypy" .

# The environment borrows pandas and pytest from the tools, so that nothing is downloaded.
cd "$scratch"
"$tools/python3" -m venv --without-pip --system-site-packages environment
environment/bin/python3 -m pip install --quiet --no-index --root-user-action ignore "$wheel"
for command in bash cat env grep mkdir mktemp realpath rm; do
  ln -s "$(command -v "$command")" environment/bin/
done
cp -r "$repository/tests/python" tests
cp -r "$repository/instances" "$repository/docs/python.md" "$repository/scripts/follow-page.sh" .

isolated() { env -i PATH="$scratch/environment/bin" HOME="$scratch" LANG=C.UTF-8 "$@"; }
isolated python3 -m pytest --quiet tests
isolated ./follow-page.sh python.md
