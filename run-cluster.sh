#!/usr/bin/env bash
# Runs netdesign as a coordinator with worker processes: on this machine, over ssh, or in a Slurm allocation.
set -euo pipefail

usage() {
  cat <<'TEXT'
Usage: run-cluster.sh INSTANCE [launcher options] [solve options]

  --hosts FILE     start workers over ssh; each line is "[USER@]HOST [WORKERS]"
  --processes N    start N worker processes on this machine (default 2, or 1 on one core)
  --batch N        log in to at most N hosts at a time (default 8)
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
hosts_file='' processes='' batch=8 build='' listen='' certificate='' config='' insecure='' own_workers='' quiet=''
solve_options=() worker_options=() hosts=() host_workers=() children=() logging_in=()
coordinator='' stop_requested=''
# The exit code of a login that did not come straight from this host. No worker has it.
indirect_login=75

# A user and password move to the environment, because other users can read command lines.
read_seq() {
  local address=$1 with_login='^([[:alpha:]]+://)([^/?#]*)@([^@]*)$'
  if [[ $address =~ $with_login ]]; then
    export SEQ_LOGIN=${BASH_REMATCH[2]}
    address=${BASH_REMATCH[1]}${BASH_REMATCH[3]}
  fi
  worker_options+=(--seq "$address") solve_options+=(--seq "$address")
}

read_arguments() {
  while (($#)); do
    case $1 in
      --help | -h) usage; exit 0 ;;
      --*=*) set -- "${1%%=*}" "${1#*=}" "${@:2}"; continue ;;
      --hosts | --processes | --batch | --build | --listen | --tls | --config | --seq | --workers)
        if (($# < 2)) || [[ -z $2 ]]; then refuse "$1 needs a value"; fi
        case $1 in
          --hosts) hosts_file=$2 ;;
          --processes) processes=$2 ;;
          --batch) batch=$2 ;;
          --build) build=$2 ;;
          --listen) listen=$2 ;;
          --tls) certificate=$2 ;;
          --config) config=$2 solve_options+=("$1" "$2") ;;
          --seq) read_seq "$2" ;;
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
  is_count "$batch" || refuse "--batch needs a number from 1 to 9999, not '$batch'"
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
  trap '' INT TERM HUP USR1 USR2
  exec 8>&-
  local child tenths=0
  while [[ -n $(jobs -rp) ]] && ((tenths++ < 100)); do sleep 0.1; done
  # What is left is an ssh or srun that is cut off. Its worker gives up by itself.
  for child in ${children[@]+"${children[@]}"}; do
    if jobs -rp | grep -qx "$child"; then kill "$child" 2>/dev/null || true; fi
  done
  rm -rf "$scratch"
}

pass_signal_on() {
  stop_requested=yes
  [[ -z $coordinator ]] || kill -TERM "$coordinator" 2>/dev/null || true
}

# Until the coordinator listens it has nothing to save, and may not yet be ready for the signal.
ask_for_checkpoint() {
  [[ ! -s $scratch/address ]] || kill -USR2 "$coordinator" 2>/dev/null || true
}

is_running() { kill -0 "$1" 2>/dev/null; }
run_goes_on() { [[ -z $stop_requested ]] && is_running "$coordinator"; }

# Starts a command in the background, and reports it by name if it fails. Its output goes to a file with its number.
start_worker() {
  local name=$1
  shift
  (
    trap '' HUP USR1 USR2
    "$@" <&9 >"$scratch/output.${#children[@]}" &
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
    echo "launch_addresses=$(quote "$(own_addresses)")"
    [[ -z ${SEQ_API_KEY:-} ]] || echo "export SEQ_API_KEY=$(quote "$SEQ_API_KEY")"
    [[ -z ${SEQ_LOGIN:-} ]] || echo "export SEQ_LOGIN=$(quote "$SEQ_LOGIN")"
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

# The shell command that reports the login, unpacks the bundle from its input into a private folder, and runs a worker there.
bootstrap() {
  local size
  size=$(($(wc -c <"$scratch/bundle.tgz")))
  # shellcheck disable=SC2016  # expanded at the other end
  printf 'echo in; umask 077; d=$(mktemp -d) || exit; head -c %s | tar -xzf - --no-same-owner --no-same-permissions -C "$d" && exec sh "$d/remote-worker.sh" "$d" %s; rm -rf "$d"; exit 1' \
    "$size" "$1"
}

# shellcheck disable=SC2317,SC2329  # start_worker calls it
with_bundle() { exec "$@" < <(cat "$scratch/bundle.tgz" -); }

# The shell command that ends a login unless it comes straight from this host. SSH_CONNECTION names the last hop, so behind a
# jump host or a NAT it is no way back to the coordinator. A login over loopback may have come through a forwarded port.
require_direct_login() {
  # shellcheck disable=SC2016  # expanded at the other end
  printf 'c=${SSH_CONNECTION%%%% *}; case $c in "") ;; 127.*|::1) [ "$(uname -n)" = %s ] ;; *) case %s in *" $c "*) ;; *) false ;; esac ;; esac || exit %s;' \
    "$(quote "$(uname -n)")" "$(quote " $(own_addresses) ")" "$indirect_login"
}

own_addresses() {
  { hostname -I || ip -o address show scope global | awk '{ sub("/.*", "", $4); print $4 }'; } 2>/dev/null | xargs
}

# Runs a worker over ssh. Where the login turns out to be indirect, a second one brings the coordinator's port along.
# shellcheck disable=SC2317,SC2329  # start_worker calls it
over_ssh() {
  local host=$1 workers=$2 status=0
  with_bundle "${ssh[@]}" -- "$host" "sh -c $(quote "$login_check $(bootstrap "$workers")")" <&9 &
  trap 'kill $! 2>/dev/null; exit' TERM
  wait $! || status=$?
  ((status == indirect_login)) || exit "$status"
  with_bundle "${ssh[@]}" -o ExitOnForwardFailure=no -R "$port:localhost:$port" -- "$host" \
    "sh -c $(quote "$(bootstrap "$workers tunnel")")"
}

# Starts a worker on another host once fewer than a batch are still logging in: sshd drops connections beyond its
# MaxStartups, and a jump host sees those to all hosts. A login is over when its command has printed something, or ended.
start_in_turn() {
  local number waiting
  while run_goes_on; do
    waiting=()
    for number in ${logging_in[@]+"${logging_in[@]}"}; do
      if [[ ! -s $scratch/output.$number ]] && is_running "${children[number]}"; then waiting+=("$number"); fi
    done
    if ((${#waiting[@]} < batch)); then
      logging_in=(${waiting[@]+"${waiting[@]}"} "${#children[@]}")
      start_worker "the worker on $1" "${@:2}"
      return
    fi
    sleep 0.05 || true
  done
}

start_ssh_workers() {
  local ssh index login_check=''
  read -ra ssh <<<"${NETDESIGN_SSH:-ssh}"
  # A worker says nothing for hours, and a firewall forgets a silent connection. Ten minutes without an answer end the login,
  # which is as long as a worker waits for its coordinator.
  ssh+=(-T -o BatchMode=yes -o ConnectTimeout=30 -o ServerAliveInterval=30 -o ServerAliveCountMax=20)
  [[ -n $join_host ]] || login_check=$(require_direct_login)
  for index in "${!hosts[@]}"; do
    start_in_turn "${hosts[index]}" over_ssh "${hosts[index]}" "${host_workers[index]}"
  done
}

# Each node has a step of its own, because a node that cannot launch its task takes the whole step with it.
start_slurm_workers() {
  local nodes=() index place
  [[ -z ${SLURM_JOB_NODELIST:-} ]] || mapfile -t nodes < <(scontrol show hostnames "$SLURM_JOB_NODELIST")
  # What the job asked for each of its tasks would hold a step to a part of its node.
  unset SLURM_CPUS_PER_TASK SRUN_CPUS_PER_TASK SLURM_TRES_PER_TASK SLURM_NTASKS SLURM_NPROCS SLURM_NTASKS_PER_NODE SLURM_EXACT
  for ((index = 0; index < SLURM_JOB_NUM_NODES; index++)); do
    place=--relative=$index
    [[ -z ${nodes[index]:-} ]] || place=--nodelist=${nodes[index]}
    # A job's --export=NONE would pass to its steps, and leave them without a PATH.
    start_in_turn "${nodes[index]:-node $index}" with_bundle srun --nodes=1 --ntasks=1 "$place" --whole --cpu-bind=none \
      --export=ALL --mpi=none /bin/sh -c "$(bootstrap slurm)"
  done
}

has_worker() {
  local child
  for child in ${children[@]+"${children[@]}"}; do
    if is_running "$child"; then return 0; fi
  done
  return 1
}

# For a coordinator that only our workers can serve. They also exit at the end of a run, so it has a while to follow them.
stop_when_deserted() {
  local tenths=0
  while run_goes_on && has_worker; do sleep 0.2 || true; done
  while run_goes_on && ((tenths++ < 50)); do sleep 0.1 || true; done
  run_goes_on || return 0
  say "no worker is left and none can come, so the run stops with a checkpoint"
  ask_for_checkpoint
  sleep 1 || true
  pass_signal_on
}

start_workers() {
  case $mode in
    local) start_local_workers ;;
    ssh) pack_bundle && start_ssh_workers ;;
    slurm) pack_bundle && start_slurm_workers ;;
  esac
}

read_arguments "$@"
# A worker that is started by hand needs the port, and the certificate if there is one.
others_can_join=${listen:+${certificate:-$insecure}}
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
trap ask_for_checkpoint USR2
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
while [[ ! -s $scratch/address ]] && is_running "$coordinator"; do sleep 0.05 || true; done
if [[ -s $scratch/address && -z $stop_requested ]]; then
  address=$(<"$scratch/address")
  port=${address##*:} join_host=${address%:*}
  [[ $join_host != 0.0.0.0 && $join_host != '[::]' ]] || join_host=''
  # A failure or a signal here must not cost the result of a coordinator that is already running.
  start_workers || say "the workers could not be started"
  [[ $own_workers != 0 || -n $others_can_join ]] || stop_when_deserted
fi

# A signal ends the wait early, with the coordinator still writing its result.
status=0
while is_running "$coordinator"; do wait "$coordinator" || true; done
wait "$coordinator" || status=$?
exit "$status"
