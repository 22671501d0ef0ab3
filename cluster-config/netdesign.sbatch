#!/usr/bin/env bash
# Submit from the root of the checkout:   sbatch cluster-config/netdesign.sbatch INSTANCE [solve options]
# Submit it again, and it goes on from its checkpoint.
#
#SBATCH --job-name=netdesign
#SBATCH --nodes=4
#SBATCH --exclusive
#SBATCH --time=12:00:00
#
# The run survives the loss of any node but the first.
#SBATCH --no-kill
#
# Two minutes before the wall-time limit, this script alone is told to stop; it writes the checkpoint and the result.
#SBATCH --signal=B:TERM@120
set -euo pipefail

name=$(basename "${1:?give the instance}")
options=(--checkpoint "$name.checkpoint" --output "$name.result.json")
[[ ! -e $name.checkpoint ]] || options+=(--resume "$name.checkpoint")

# With exec, the signal reaches the launcher.
exec ./run-cluster.sh "$@" "${options[@]}"
