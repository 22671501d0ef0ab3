#!/usr/bin/env bash
# Runs netdesign as a coordinator with worker processes: on this machine, over ssh, or in a Slurm allocation.
set -euo pipefail

usage() {
  cat <<'TEXT'
Usage: run-cluster.sh INSTANCE [launcher options] [solve options]

  --hosts FILE     start workers over ssh; each line is "[USER@]HOST [WORKERS]"
  --processes N    start N worker processes on this machine (default 2, or 1 on one core)
  --build FOLDER   use this build of netdesign, such as a self-contained one, and build nothing

Inside a Slurm allocation the default is one worker process on each node, through srun.
NETDESIGN_SSH replaces the ssh command, as in NETDESIGN_SSH='ssh -p 2222'.
All other options go to 'netdesign solve', whose exit code is returned.
TEXT
}

say() { printf 'run-cluster.sh: %s\n' "$1" >&2; }
refuse() { say "$1"; exit 2; }
is_count() { [[ $1 =~ ^[1-9][0-9]{0,3}$ ]]; }

# Quotes for any POSIX shell; printf %q would need bash at the other end.
quote() { printf "'%s'" "${1//\'/\'\\\'\'}"; }

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")" && pwd)
hosts_file='' processes='' build='' listen='' certificate='' config='' insecure='' own_workers='' quiet=''
solve_options=() worker_options=() hosts=() host_workers=() children=()
coordinator='' stop_requested=''

read_arguments() {
  while (($#)); do
    case $1 in
      --help | -h) usage; exit 0 ;;
      --*=*) set -- "${1%%=*}" "${1#*=}" "${@:2}"; continue ;;
      --hosts | --processes | --build | --listen | --tls | --config | --seq | --workers)
        if (($# < 2)) || [[ -z $2 ]]; then refuse "$1 needs a value"; fi
        case $1 in
          --hosts) hosts_file=$2 ;;
          --processes) processes=$2 ;;
          --build) build=$2 ;;
          --listen) listen=$2 ;;
          --tls) certificate=$2 ;;
          --config) config=$2 solve_options+=("$1" "$2") ;;
          --seq) worker_options+=("$1" "$2") solve_options+=("$1" "$2") ;;
          --workers) own_workers=$2 ;;
        esac
        shift ;;
      --address-file) refuse "--address-file is used by the launcher itself; choose the port with --listen" ;;
      --insecure) insecure=yes worker_options+=("$1") solve_options+=("$1") ;;
      --quiet) quiet=yes solve_options+=("$1") ;;
      --verbose) worker_options+=("$1") solve_options+=("$1") ;;
      *) solve_options+=("$1") ;;
    esac
    shift
  done
  ((${#solve_options[@]})) || { usage >&2; exit 2; }
  [[ -z $processes ]] || is_count "$processes" || refuse "--processes needs a number from 1 to 9999, not '$processes'"
  [[ -z $processes || -z $hosts_file ]] || refuse "--hosts and --processes exclude each other"
  [[ -z $quiet ]] || worker_options+=(--quiet)
}

read_hosts() {
  [[ -r $hosts_file && ! -d $hosts_file ]] || refuse "cannot read the hosts file $hosts_file"
  local line host workers rest number=0
  while IFS= read -r line || [[ -n $line ]]; do
    number=$((number + 1))
    line=${line#$'\xef\xbb\xbf'}
    line=${line%$'\r'}
    read -r host workers rest <<<"${line%%#*}"
    [[ -n $host ]] || continue
    if [[ ! $host =~ ^[[:alnum:]_][[:alnum:]_.:@-]*$ || -n $rest ]] || ! is_count "${workers:-1}"; then
      refuse "$hosts_file:$number: expected '[USER@]HOST [WORKERS]'"
    fi
    hosts+=("$host") host_workers+=("${workers:-all}")
  done <"$hosts_file"
  ((${#hosts[@]})) || refuse "$hosts_file names no host"
}

build_if_needed() {
  if [[ -z $build ]]; then
    build=$root/src/NetDesign.Cli/bin/Release/net10.0
    local stamp=$root/src/NetDesign.Cli/obj/run-cluster.stamp
    if [[ ! -x $build/netdesign || ! -e $stamp || -n $(find "$root/src" "$root"/Directory.*.props "$root/cluster-config/netdesign.conf" \
      \( -name bin -o -name obj \) -prune -o -type f -newer "$stamp" -print -quit) ]]; then
      command -v dotnet >/dev/null || refuse "building needs the .NET SDK; or name a finished build with --build"
      [[ -n $quiet ]] || say "building"
      (cd "$root" && dotnet build src/NetDesign.Cli -c Release -v quiet --nologo --disable-build-servers >&2) || exit 1
      touch "$stamp"
    fi
  fi
  [[ -x $build/netdesign ]] || refuse "$build holds no netdesign executable"
}

# The lifeline is a pipe that only this script holds open, on descriptor 8. Whichever way the script ends, even by
# SIGKILL, the readers of descriptor 9 see the pipe close, and each stops its process.
open_lifeline() {
  mkfifo "$scratch/lifeline"
  exec 8<>"$scratch/lifeline"
  exec 9<"$scratch/lifeline"
}

# shellcheck disable=SC2317,SC2329  # a trap calls it
clean_up() {
  trap '' INT TERM HUP USR1
  exec 8>&-
  local child tenths=0
  while [[ -n $(jobs -rp) ]] && ((tenths++ < 100)); do sleep 0.1; done
  # What is left is an ssh or srun that is cut off. Its worker gives up by itself.
  for child in ${children[@]+"${children[@]}"}; do
    if jobs -rp | grep -qx "$child"; then kill "$child" 2>/dev/null || true; fi
  done
  rm -rf "$scratch"
}

# shellcheck disable=SC2317,SC2329  # a trap calls it
pass_signal_on() {
  stop_requested=yes
  [[ -z $coordinator ]] || kill -TERM "$coordinator" 2>/dev/null || true
}

# Starts a command in the background, and reports it by name if it fails.
start_worker() {
  local name=$1
  shift
  (
    trap '' HUP USR1
    "$@" <&9 >&2 &
    trap 'kill $! 2>/dev/null; exit' TERM
    status=0
    wait $! || status=$?
    # 143 is our own SIGTERM, reaching a worker that was already on its way out.
    ((status == 0 || status == 143)) || say "$name ended with exit code $status"
  ) 8>&- &
  children+=($!)
}

start_local_workers() {
  local cores index share
  cores=$(env -u OMP_NUM_THREADS nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  processes=${processes:-$((cores > 1 ? 2 : 1))}
  [[ -z $certificate ]] || worker_options+=(--tls "$certificate")
  [[ -z $config ]] || worker_options+=(--config "$config")
  for ((index = 0; index < processes; index++)); do
    share=$(((cores + index) / processes))
    start_worker "worker process $((index + 1))" sh "$root/cluster-config/tether.sh" "$build/netdesign" worker \
      --join "${join_host:-127.0.0.1}:$port" --workers $((share > 0 ? share : 1)) ${worker_options[@]+"${worker_options[@]}"}
  done
}

# Secrets travel in the bundle, because other users can read command lines.
pack_bundle() {
  local folder=$scratch/bundle option
  mkdir "$folder"
  cp "$root/cluster-config/tether.sh" "$root/cluster-config/remote-worker.sh" "$folder"
  [[ -z $certificate ]] || { cp "$certificate" "$folder/run.pem"; worker_options+=(--tls run.pem); }
  [[ -z $config ]] || { cp "$config" "$folder/run.conf"; worker_options+=(--config run.conf); }
  {
    echo "join_host=$(quote "$join_host") join_port=$port launch_host=$(quote "$(hostname)")"
    [[ -z ${SEQ_API_KEY:-} ]] || echo "export SEQ_API_KEY=$(quote "$SEQ_API_KEY")"
    [[ -z ${DOTNET_ROOT:-} ]] || echo "launch_dotnet_root=$(quote "$DOTNET_ROOT")"
    printf 'set --'
    for option in ${worker_options[@]+"${worker_options[@]}"}; do printf ' %s' "$(quote "$option")"; done
    echo
  } >"$folder/settings"
  ln -s "$(cd "$build" && pwd)" "$folder/build"
  # The executable is for this kind of processor, so the LP libraries of other platforms stay behind.
  local other=linux-arm64
  [[ $(uname -m) != aarch64 ]] || other=linux-x64
  tar -chf - -C "$folder" --exclude='build/runtimes/win*' --exclude='build/runtimes/osx*' --exclude="build/runtimes/$other" . |
    gzip -1 >"$scratch/bundle.tgz"
}

# The shell command that unpacks the bundle from its input into a private folder, and runs a worker from there.
bootstrap() {
  local size
  size=$(($(wc -c <"$scratch/bundle.tgz")))
  # shellcheck disable=SC2016  # expanded at the other end
  printf 'umask 077; d=$(mktemp -d) || exit; head -c %s | tar -xzf - --no-same-owner --no-same-permissions -C "$d" && exec sh "$d/remote-worker.sh" "$d" %s; rm -rf "$d"; exit 1' \
    "$size" "$1"
}

# shellcheck disable=SC2317,SC2329  # start_worker calls it
with_bundle() { exec "$@" < <(cat "$scratch/bundle.tgz" -); }

start_ssh_workers() {
  local ssh index
  read -ra ssh <<<"${NETDESIGN_SSH:-ssh}"
  for index in "${!hosts[@]}"; do
    start_worker "the worker on ${hosts[index]}" with_bundle "${ssh[@]}" -T -o BatchMode=yes -o ConnectTimeout=30 -- "${hosts[index]}" \
      "sh -c $(quote "$(bootstrap "${host_workers[index]}")")"
  done
}

start_slurm_workers() {
  start_worker srun with_bundle srun --nodes="$SLURM_JOB_NUM_NODES" --ntasks="$SLURM_JOB_NUM_NODES" --ntasks-per-node=1 --whole \
    --cpu-bind=none --input=all --no-kill --kill-on-bad-exit=0 --wait=0 --mpi=none sh -c "$(bootstrap all)"
}

start_workers() {
  case $mode in
    local) start_local_workers ;;
    ssh) pack_bundle && start_ssh_workers ;;
    slurm) pack_bundle && start_slurm_workers ;;
  esac
}

read_arguments "$@"
if [[ -n $hosts_file ]]; then
  read_hosts
  mode=ssh listen=${listen:-0.0.0.0:0}
elif [[ -n ${SLURM_JOB_NUM_NODES:-} && -z $processes ]]; then
  mode=slurm listen=${listen:-0.0.0.0:0} own_workers=${own_workers:-0}
else
  mode=local listen=${listen:-127.0.0.1:0} own_workers=${own_workers:-0}
fi
build_if_needed

scratch=$(mktemp -d)
trap clean_up EXIT
trap pass_signal_on INT TERM HUP USR1
open_lifeline
if [[ -z $certificate && -z $insecure ]]; then
  certificate=$scratch/run.pem
  "$build/netdesign" certificate "$certificate"
fi
[[ -z $certificate ]] || solve_options+=(--tls "$certificate")
[[ -z $own_workers ]] || solve_options+=(--workers "$own_workers")
[[ -z $stop_requested ]] || exit 4

sh "$root/cluster-config/tether.sh" "$build/netdesign" solve --listen "$listen" --address-file "$scratch/address" "${solve_options[@]}" <&9 8>&- &
coordinator=$!

# Workers start only once the instance and the options have been accepted.
while [[ ! -s $scratch/address ]] && kill -0 "$coordinator" 2>/dev/null; do sleep 0.05 || true; done
if [[ -s $scratch/address && -z $stop_requested ]]; then
  address=$(<"$scratch/address")
  port=${address##*:} join_host=${address%:*}
  [[ $join_host != 0.0.0.0 && $join_host != '[::]' ]] || join_host=''
  # A failure or a signal here must not cost the result of a coordinator that is already running.
  start_workers || say "the workers could not be started"
fi

# A signal ends the wait early, with the coordinator still writing its result.
status=0
while kill -0 "$coordinator" 2>/dev/null; do wait "$coordinator" || true; done
wait "$coordinator" || status=$?
exit "$status"
