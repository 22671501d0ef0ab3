#!/usr/bin/env bash
# Writes the Python wheel for this machine's platform into FOLDER. Further arguments go to dotnet publish.
# It needs the .NET SDK, and a python3 with hatchling or else micromamba to install one.
set -euo pipefail

mkdir -p "${1:?usage: build-wheel.sh FOLDER [OPTION...]}"
folder=$(cd "$1" && pwd)
shift
cd "$(dirname "$0")/../src/python"

python=
for candidate in python3 /usr/bin/python3; do
  [[ -n $python ]] || ! "$candidate" -c 'import hatchling' 2>/dev/null || python=$candidate
done
[[ -n $python ]] || python=$(../../scripts/python-tools.sh)/python3

NETDESIGN_PUBLISH_OPTIONS=$("$python" -c 'import shlex, sys; print(shlex.join(sys.argv[1:]))' "$@")
export NETDESIGN_PUBLISH_OPTIONS
"$python" -B -m hatchling build --target wheel --directory "$folder"
