#!/bin/sh
# Usage: remote-worker.sh FOLDER WORKERS [tunnel]
# What run-cluster.sh runs on another host, in the folder that it has unpacked there. The folder is removed at the end.
# WORKERS is a number, "all" for one a core, or "slurm" for one on each processor that the job has on this node.
# "tunnel" says that the login is indirect, and has asked sshd to forward the coordinator's port from this host.

folder=$1 workers=$2 route=${3:-}
trap 'rm -rf "$folder"' EXIT
# The worker has the same signal from its process group, or the closing of its input; this shell stays to clean up.
trap : INT TERM HUP USR1 USR2 PIPE
cd "$folder" || exit 1

join_host='' join_port='' launch_host='' launch_addresses='' launch_dotnet_root=''
# shellcheck disable=SC1091  # run-cluster.sh writes it: the variables above, and the worker's options as "$@"
. ./settings

if [ "$route" = tunnel ]; then
  # The kernel lists sockets with their ports in hexadecimal, and 0A is the state of one that listens.
  if grep -Eq ":$(printf %04X "$join_port") 0+:0000 0A" /proc/net/tcp; then
    join_host=127.0.0.1
  else
    join_host=$launch_host
    getent hosts "$launch_host" >/dev/null || [ -z "$launch_addresses" ] || join_host=${launch_addresses%% *}
    echo "$(uname -n) is behind a jump host and forwards no port, so its worker tries $join_host;" \
      "--listen HOST:0 names another address of the coordinator" >&2
  fi
fi

# Otherwise a coordinator that listens on every interface is reached at the address from which this worker was started.
if [ -z "$join_host" ]; then
  if [ -n "${SLURM_STEP_ID:-}" ]; then join_host=${SLURM_LAUNCH_NODE_IPADDR:-}; else join_host=${SSH_CONNECTION%% *}; fi
  case $join_host in '' | *:*) join_host=$launch_host ;; esac
fi

# A command through ssh reads no profile, and so may not know of a .NET that is installed in the same place as the launcher's.
if [ -z "${DOTNET_ROOT:-}" ] && [ -d "$launch_dotnet_root" ]; then export DOTNET_ROOT="$launch_dotnet_root"; fi

[ "$workers" != slurm ] || workers=${SLURM_CPUS_ON_NODE:-all}
[ "$workers" = all ] || set -- "$@" --workers "$workers"
sh ./tether.sh ./build/netdesign worker --join "$join_host:$join_port" "$@"
