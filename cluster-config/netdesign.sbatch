#!/usr/bin/env bash
# Submit from the root of the checkout:   sbatch cluster-config/netdesign.sbatch INSTANCE [solve options]
# Submitted again or requeued, it goes on from its checkpoint. Without --checkpoint and --output, the files are
# NAME.checkpoint and NAME.result.json in the current folder, where NAME is the instance's file name.
#
#SBATCH --job-name=netdesign
#SBATCH --nodes=4
#SBATCH --exclusive
#SBATCH --time=12:00:00
#
# An exclusive job has all of a node's processors, but only the memory that it asks for. 0 is all of it.
#SBATCH --mem=0
#
# The run survives the loss of any node but the first.
#SBATCH --no-kill
#
# When the first is lost, Slurm starts the job again, and its output is added to the same file.
#SBATCH --requeue
#SBATCH --open-mode=append
#
# Two minutes before the wall-time limit, this script alone is told to stop; it writes the checkpoint and the result.
#SBATCH --signal=B:TERM@120
set -euo pipefail

name=$(basename "${1:?give the instance}")
checkpoint=$name.checkpoint output=$name.result.json resume='' options=()
while (($#)); do
  case $1 in
    --checkpoint=* | --output=* | --resume=*) set -- "${1%%=*}" "${1#*=}" "${@:2}"; continue ;;
    --checkpoint) checkpoint=${2:?--checkpoint needs a file}; shift ;;
    --output) output=${2:?--output needs a file}; shift ;;
    --resume) resume=${2:?--resume needs a file}; shift ;;
    *) options+=("$1") ;;
  esac
  shift
done

# A requeued job has come further than the file that it was first told to resume.
if [[ -s $checkpoint && (-z $resume || ${SLURM_RESTART_COUNT:-0} -gt 0) ]]; then resume=$checkpoint; fi
[[ -z $resume ]] || options+=(--resume "$resume")

# With exec, the signal reaches the launcher.
exec ./run-cluster.sh "${options[@]}" --checkpoint "$checkpoint" --output "$output"
