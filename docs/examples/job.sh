#!/usr/bin/env bash
# Runs a case under Slurm, over as many time limits as it needs. docs/cluster.md explains it.
#
#     sbatch job.sh CASE [OPTION OF slackwater run]...
#
#SBATCH --job-name=slackwater
#SBATCH --ntasks=4
#SBATCH --cpus-per-task=8
#SBATCH --time=04:00:00
#SBATCH --signal=TERM@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

# Load your site's modules here, so that slackwater and its MPI are found.

case_file=${1:?"give the case: sbatch job.sh CASE"}
threads=${SLURM_CPUS_PER_TASK:-1}
requeues=${SLURM_RESTART_COUNT:-0}
most_requeues=20
stopped_by_sigterm=143

export OMP_NUM_THREADS=$threads OMP_PLACES=cores OMP_PROC_BIND=spread

# Slurm's signal goes to the ranks and not to this shell, which lives on to read their exit code.
status=0
srun --cpus-per-task="$threads" --wait=60 slackwater run "$case_file" --restart "${@:2}" || status=$?

if ((status == stopped_by_sigterm)); then
  if ((requeues < most_requeues)); then
    scontrol requeue "$SLURM_JOB_ID"
  else
    echo "The run is unfinished after $requeues requeues. Submit the job again to go on." >&2
  fi
fi
exit "$status"
