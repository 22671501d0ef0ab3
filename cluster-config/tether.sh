#!/bin/sh
# Usage: tether.sh COMMAND...
# Runs a command, sends it SIGTERM when standard input closes or a signal comes, and returns its exit code.
# run-cluster.sh starts every process through this, so that none outlives it.

exec 3<&0
"$@" </dev/null 3<&- &
child=$!
trap 'kill -TERM "$child" 2>/dev/null' INT TERM HUP USR1
(
  trap '' HUP USR1
  while read -r _; do :; done
  kill -TERM "$child"
) <&3 >/dev/null 2>&1 &
watcher=$!

# A signal ends a wait early.
while :; do
  wait "$child"
  status=$?
  kill -0 "$child" 2>/dev/null || break
done
kill "$watcher" 2>/dev/null
exit "$status"
