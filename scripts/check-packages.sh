#!/usr/bin/env bash
# Tries the packages as a new user would: clones this repository's last commit, packs the tool, the library and the
# wheel, installs them outside the checkout, and solves with them. Takes a few minutes, and leaves only the Python tools behind.
set -euo pipefail

repository=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
scratch=$(mktemp -d)
worker=
# A version of its own keeps packages that NuGet has cached from an earlier run out of this one.
version=0.0.0-check.t$(date +%s)
clean_up() {
  [[ -z $worker ]] || kill "$worker" 2>/dev/null || true
  wait
  rm -rf "$scratch" "${NUGET_PACKAGES:-$HOME/.nuget/packages}/netdesign/$version"
}
trap clean_up EXIT

step() { printf '\n== %s\n' "$1"; }
fail() { echo "check-packages: $1" >&2; exit 1; }
field() { sed -n "s/^ *\"$2\": *\"\{0,1\}\([^\",]*\).*/\1/p" "$1" | head -n 1; }

require_optimum() {
  [[ $(field "$1" status) == optimal ]] || fail "$1 is not optimal"
  awk -v a="$(field "$1" objective)" -v b="$(field alone.json objective)" 'BEGIN { exit !(b > 0 && (a - b) ^ 2 <= (2e-6 * b) ^ 2) }' ||
    fail "$1 and alone.json differ in cost"
  netdesign verify small.dow "$1"
}

step "Pack a fresh clone"
git clone --quiet "file://$repository" "$scratch/clone"
for project in NetDesign.Cli NetDesign.Cluster; do
  dotnet pack "$scratch/clone/src/$project" --output "$scratch/packages" -p:Version="$version" --verbosity quiet
done

# With the same version, the wheel reuses what packing has compiled.
tools=$("$repository/scripts/python-tools.sh")
PATH=$tools:$PATH "$scratch/clone/scripts/build-wheel.sh" "$scratch/packages" -p:Version="$version"
[[ -z $(git -C "$scratch/clone" status --porcelain) ]] || fail "packing changed the checkout"
ls -lh "$scratch/packages"

mkdir "$scratch/work" "$scratch/planner"
cp "$scratch/clone/instances/generated/p230a.dow" "$scratch/work/small.dow"
awk '/^```/ { inside = ($0 == "```csharp" && ++count == 2); next } inside' "$scratch/clone/docs/library.md" >"$scratch/Program.cs"
cp "$scratch/clone/docs/tutorial.md" "$scratch/clone/scripts/follow-page.sh" "$scratch"
rm -rf "$scratch/clone"
cd "$scratch/work"

step "Install the tool and solve"
dotnet tool install NetDesign.Tool --version "$version" --source "$scratch/packages" --tool-path "$scratch/bin"
PATH=$scratch/bin:$PATH
[[ $(netdesign --version) == "$version"* ]] || fail "netdesign --version is not $version"
netdesign solve small.dow --time-limit 120 --output alone.json --report alone.html
require_optimum alone.json
grep -q '<svg viewBox' alone.html || fail "the report has no chart"

step "Follow the tutorial"
"$scratch/follow-page.sh" "$scratch/tutorial.md"

step "Solve a root LP with the installed native libraries"
netdesign solve small.dow --root-only --time-limit 120

step "Solve with a second process as the only worker"
address=127.0.0.1:$((20000 + RANDOM % 10000))
netdesign worker --join "$address" --workers 1 &
worker=$!
netdesign solve small.dow --listen "$address" --workers 0 --time-limit 120 --output pair.json --report pair.html
wait "$worker"
worker=
require_optimum pair.json
[[ -s pair.html ]] || fail "there is no report"

step "Solve from a new project that references the library"
cd "$scratch/planner"
dotnet new console --no-restore --verbosity quiet
cp "$scratch/Program.cs" .
dotnet add package NetDesign --version "$version" --no-restore
dotnet build -p:RestoreAdditionalProjectSources="$scratch/packages" --verbosity quiet
dotnet run --no-build -- ../work/small.dow ../work/library.json
cd "$scratch/work"
require_optimum library.json

step "Install the wheel and test it"
"$repository/scripts/check-python.sh" "$scratch"/packages/*.whl

step "The packages work"
