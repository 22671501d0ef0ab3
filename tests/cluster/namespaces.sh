#!/usr/bin/env bash
# Runs run-cluster.sh over three network namespaces with real sshd and TLS, cuts one host off with nftables, heals the
# link, and compares the optimum with that of an undisturbed run. A second run reaches its worker through a jump host.
# Needs root, iproute2, nftables and openssh-server.
# Usage: namespaces.sh [BUILD FOLDER]
set -euo pipefail

# shellcheck source=tests/cluster/hosts.sh
. "$(dirname "$0")/hosts.sh"

logged() {
  (($(grep -c -e "$2" "$log") >= $1)) && return
  kill -0 "$launcher" 2>/dev/null || fail "the run ended before '$2' was logged $1 times"
  return 1
}

nothing_left() { [[ -z $(solvers_on 1; solvers_on 2; solvers_on 3; find "$scratch/tmp" -mindepth 1 -maxdepth 1 -name 'tmp.*') ]]; }
has_ended() { ! kill -0 "$launcher" 2>/dev/null; }

make_hosts
mkdir -p /run/sshd "$scratch/tmp"
ssh-keygen -q -t ed25519 -N '' -f "$scratch/host-key"
ssh-keygen -q -t ed25519 -N '' -f "$scratch/user-key"
echo "* $(<"$scratch/host-key.pub")" >"$scratch/known-hosts"
for host in 2 3; do
  on "$host" "$(command -v sshd || echo /usr/sbin/sshd)" -f /dev/null -h "$scratch/host-key" -E "$scratch/sshd.log" -o PidFile=none \
    -o "ListenAddress=10.77.0.$host" -o "AuthorizedKeysFile=$scratch/user-key.pub" -o StrictModes=no -o "SetEnv=TMPDIR=$scratch/tmp"
  echo "10.77.0.$host 1" >>"$scratch/hosts"
done

make_instance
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
check_optimum "$scratch/result.json" "Three hosts, one cut off and healed"

# To host 3 this login comes from host 2, where no coordinator listens.
cat >"$scratch/ssh.conf" <<TEXT
IdentityFile $scratch/user-key
UserKnownHostsFile $scratch/known-hosts
Host 10.77.0.3
  ProxyJump 10.77.0.2
TEXT
echo "10.77.0.3 1" >"$scratch/hosts"
TMPDIR=$scratch/tmp NETDESIGN_SSH="ssh -F $scratch/ssh.conf" on 1 "$root/run-cluster.sh" "$root/instances/tiny.dow" --build "$build" \
  --hosts "$scratch/hosts" --workers 0 --time-limit 120 --output "$scratch/jumped.json" >"$log" 2>&1 || fail "run-cluster.sh returned $?"
await "all processes and folders to go" nothing_left
[[ $(field status "$scratch/jumped.json") == optimal ]] || fail "the worker behind the jump host did not solve the instance"
echo "A worker behind a jump host found the optimum."
