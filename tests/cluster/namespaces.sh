#!/usr/bin/env bash
# Runs run-cluster.sh over three network namespaces with real sshd and TLS, cuts one host off with nftables, heals the
# link, and compares the optimum with that of an undisturbed run. Needs root, iproute2, nftables and openssh-server.
# Usage: namespaces.sh [BUILD FOLDER]
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
build=$(cd "${1:-$root/src/NetDesign.Cli/bin/Release/net10.0}" && pwd)
netdesign=$build/netdesign
scratch=$(mktemp -d)
prefix=netdesign-$$
log=$scratch/run.log
hosts=(1 2 3)

fail() {
  cat "$log" >&2 || true
  echo "FAILED: $1" >&2
  exit 1
}

on() { ip netns exec "$prefix-$1" "${@:2}"; }

clean_up() {
  for host in "${hosts[@]}"; do
    # Whatever runs in these namespaces was started by this script.
    ip netns pids "$prefix-$host" 2>/dev/null | xargs -r kill -KILL 2>/dev/null || true
    ip netns delete "$prefix-$host" 2>/dev/null || true
  done
  rm -rf "$scratch"
}
trap clean_up EXIT

# Waits until a command succeeds.
await() {
  local what=$1 deadline=$((SECONDS + 180))
  until "${@:2}"; do
    ((SECONDS < deadline)) || fail "timed out waiting for $what"
    sleep 0.05
  done
}

logged() {
  (($(grep -c -e "$2" "$log") >= $1)) && return
  kill -0 "$launcher" 2>/dev/null || fail "the run ended before '$2' was logged $1 times"
  return 1
}

solvers_on() { ip netns pids "$prefix-$1" | xargs -r ps -o pid=,comm= -p | awk '$2 == "netdesign" { print $1 }'; }
nothing_left() { [[ -z $(solvers_on 1; solvers_on 2; solvers_on 3; find "$scratch/tmp" -mindepth 1 -maxdepth 1 -name 'tmp.*') ]]; }
has_solver() { [[ -n $(solvers_on "$1") ]]; }
has_ended() { ! kill -0 "$launcher" 2>/dev/null; }
field() { sed -n "s/^ *\"$1\": \"\{0,1\}\([^\",]*\).*/\1/p" "$2" | head -n 1; }

# Host 1 has the bridge and the coordinator. No namespace has a route to anywhere else.
for host in "${hosts[@]}"; do
  ip netns add "$prefix-$host"
  on "$host" ip link set lo up
done
on 1 ip link add switch type bridge
on 1 ip address add 10.77.0.1/24 dev switch
on 1 ip link set switch up
mkdir -p /run/sshd "$scratch/tmp"
ssh-keygen -q -t ed25519 -N '' -f "$scratch/host-key"
ssh-keygen -q -t ed25519 -N '' -f "$scratch/user-key"
echo "* $(<"$scratch/host-key.pub")" >"$scratch/known-hosts"
for host in 2 3; do
  on 1 ip link add "port$host" type veth peer name wire netns "$prefix-$host"
  on 1 ip link set "port$host" master switch up
  on "$host" ip address add "10.77.0.$host/24" dev wire
  on "$host" ip link set wire up
  on "$host" "$(command -v sshd || echo /usr/sbin/sshd)" -f /dev/null -h "$scratch/host-key" -E "$scratch/sshd.log" -o PidFile=none \
    -o "ListenAddress=10.77.0.$host" -o "AuthorizedKeysFile=$scratch/user-key.pub" -o StrictModes=no -o "SetEnv=TMPDIR=$scratch/tmp"
  echo "10.77.0.$host 1" >>"$scratch/hosts"
done

read -ra recipe <"$root/tests/cluster/instance.args"
"$netdesign" generate "${recipe[@]}" --output "$scratch/network.dow"
"$netdesign" solve "$scratch/network.dow" --quiet --output "$scratch/undisturbed.json"
echo 'netdesign.failure-timeout = 3 s' >"$scratch/quick.conf"

: >"$log"
TMPDIR=$scratch/tmp NETDESIGN_SSH="ssh -F none -i $scratch/user-key -o UserKnownHostsFile=$scratch/known-hosts" \
  on 1 "$root/run-cluster.sh" "$scratch/network.dow" --build "$build" --hosts "$scratch/hosts" --workers 0 \
  --config "$scratch/quick.conf" --output "$scratch/result.json" >"$log" 2>&1 &
launcher=$!

# The worker that is not being watched is frozen, so that on a fast machine the search cannot end before the link heals.
await "the worker on host 3" has_solver 3
cut_off=$(solvers_on 3)
kill -STOP "$cut_off"
await "the worker on host 2" has_solver 2
other=$(solvers_on 2)
await "host 2 to join" logged 1 "-$other joined the run with"
kill -STOP "$other"
kill -CONT "$cut_off"
await "host 3 to join" logged 1 "-$cut_off joined the run with"
on 3 nft 'add table inet cut; add chain inet cut in { type filter hook input priority 0; policy drop; };
  add chain inet cut out { type filter hook output priority 0; policy drop; }'
grep -q 'with TLS' "$log" || fail "the run does not use TLS"
await "the loss of the host that is cut off" logged 1 "Lost .*-$cut_off, because"
sleep 2
on 3 nft delete table inet cut
await "that host to join again" logged 2 "-$cut_off joined the run with"
kill -CONT "$other"

await "the end of the run" has_ended
wait "$launcher" || fail "run-cluster.sh returned $?"
await "all processes and folders to go" nothing_left
[[ $(field status "$scratch/result.json") == optimal ]] || fail "the result is not optimal"
"$netdesign" verify "$scratch/network.dow" "$scratch/result.json" >/dev/null || fail "the design does not verify"
found=$(field objective "$scratch/result.json") expected=$(field objective "$scratch/undisturbed.json")
awk -v a="$found" -v b="$expected" 'BEGIN { exit !(b > 0 && a - b <= 1e-6 * b && b - a <= 1e-6 * b) }' || fail "found $found, expected $expected"
echo "Three hosts, one cut off and healed: optimum $found, as in the undisturbed run."
