#!/usr/bin/env bash
# Prints the folder of a Python with pandas and the tools that build and check the package. The first call installs them from
# conda-forge into the user's cache.
set -euo pipefail

packages=(python=3.12 pip hatchling=1 pandas=3.0 pandas-stubs=3.0 pytest=9 mypy=1.20 ruff=0.16)
prefix=${XDG_CACHE_HOME:-$HOME/.cache}/netdesign/python-tools

if [[ ! -f $prefix/installed || $(<"$prefix/installed") != "${packages[*]}" ]]; then
  if ! command -v micromamba >/dev/null; then
    echo "python-tools: micromamba is needed to install ${packages[*]}; see https://mamba.readthedocs.io" >&2
    exit 1
  fi
  rm -rf "$prefix"
  micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "${packages[@]}" >&2
  echo "${packages[*]}" >"$prefix/installed"
fi
echo "$prefix/bin"
