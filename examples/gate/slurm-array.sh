#!/usr/bin/env bash
# A long campaign as a Slurm job array. From a folder that the nodes share:
#
#   bash slurm-array.sh --task forward --models flrw --runs 100000 -- ./flrw_forward
#
# It submits the shards, and then a job that merges them into gate-results/*/report.txt and report.html.
# That job fails unless every shard is there and holds. SHARDS sets their number, and sbatch's own
# SBATCH_PARTITION and SBATCH_TIMELIMIT apply.
set -euo pipefail

if [ -n "${GATE_FOLDER:-}" ]; then
  if [ "$1" = merge ]; then
    exec npx --no nullcone merge "$GATE_FOLDER"/shard-*.json --out "$GATE_FOLDER/report.txt" --html "$GATE_FOLDER/report.html"
  fi
  shard=$SLURM_ARRAY_TASK_ID
  exec npx --no nullcone gate --shard "$shard/$SHARDS" --format json --out "$GATE_FOLDER/shard-$shard.json" \
    --save "$GATE_FOLDER/case-$shard.json" "$@"
fi

# A new folder, so that no shard of an earlier campaign can stand in for a missing one.
mkdir -p gate-results
GATE_FOLDER=$(mktemp -d "$PWD/gate-results/XXXXXX")
export GATE_FOLDER SHARDS=${SHARDS:-20}
array=$(sbatch --parsable --export=ALL --array="1-$SHARDS" --output="$GATE_FOLDER/%a.log" "$0" "$@")
sbatch --export=ALL --dependency="afterany:${array%%;*}" --output="$GATE_FOLDER/merge.log" "$0" merge
echo "The report will be $GATE_FOLDER/report.txt"
