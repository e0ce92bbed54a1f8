#!/bin/sh
# The GNU parallel and Slurm examples must give the unsharded sweep, byte for byte, and must not pass
# off old shards as an edited case's. Slurm runs as one node with its own key and configuration, in a
# network namespace that has only loopback.
# packages: parallel slurmctld slurmd slurm-client munge iproute2
. .ci/common.sh

configure_slurm() {
    cat <<END
ClusterName=furrow
SlurmctldHost=localhost
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost CPUs=2
PartitionName=all Nodes=localhost Default=YES
END
}

# within SECONDS COMMAND...: wait until the command succeeds.
within() {
    tries=$1
    shift
    until "$@" 2>/dev/null; do
        tries=$((tries - 1))
        [ $tries -gt 0 ] || { tail "$work"/*.log slurm-*.out >&2; fail "gave up on: $*"; }
        sleep 1
    done
}

node_is_idle() {
    [ "$(sinfo -h -o %t)" = idle ]
}

queue_is_empty() {
    jobs=$(squeue -h) && [ -z "$jobs" ]
}

edit_case() {
    echo 'boundary = neumann' >>examples/blazed.case
}

run_slurm() {
    hostname localhost
    ip link set lo up
    ip address add 127.0.0.2/8 dev lo # the resolver wants one address besides 127.0.0.1
    export SLURM_CONF="$work/slurm.conf"
    configure_slurm >"$SLURM_CONF"
    mkdir "$work/state" "$work/spool"
    chmod 755 "$work"
    mungekey --create --keyfile="$work/munge.key"
    munged --foreground --key-file="$work/munge.key" --socket="$work/munge.socket" \
        --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" >"$work/munge.log" 2>&1 &
    daemons=$!
    trap 'kill $daemons || :; wait; rm -rf "$work"' EXIT
    within 10 test -S "$work/munge.socket"
    slurmctld -D >"$work/slurmctld.log" 2>&1 &
    daemons="$! $daemons"
    slurmd -D >"$work/slurmd.log" 2>&1 &
    daemons="$! $daemons"
    within 30 node_is_idle
    sed -n 's/^#     //p' examples/cluster/slurm.sh | sh -e
    within 120 queue_is_empty
    mv blazed-slurm.csv first-slurm.csv
    edit_case
    sed -n 's/^#     //p' examples/cluster/slurm.sh | sh -e
    within 120 queue_is_empty
    [ ! -e blazed-slurm.csv ] || fail 'Slurm merged the shards of another case'
}

if [ "${1:-}" = --slurm-in ]; then
    cd "$2"
    run_slurm
    exit
fi

script=$PWD/.ci/checks/cluster.sh
PATH=$PWD/build:$PATH:/usr/sbin
cp -R examples "$work"
(
    cd "$work"
    furrow sweep examples/blazed.case --vary wavelength=0.4:2:33 --quiet --out whole.csv
    HOME=$work sh examples/cluster/parallel.sh
    cmp whole.csv blazed-parallel.csv
    edit_case
    rm blazed-parallel.csv
    if HOME=$work sh examples/cluster/parallel.sh 2>parallel.err || [ -e blazed-parallel.csv ]; then
        fail 'GNU parallel merged the shards of another case'
    fi
    grep -q 'another case' parallel.err
)
cp examples/blazed.case "$work/examples"
echo 'GNU parallel: the merged file is the unsharded one'

if ! unshare --net --uts true 2>/dev/null; then
    echo 'Slurm: skipped, since this user cannot make a network namespace'
    exit
fi
unshare --net --uts sh "$script" --slurm-in "$work"
cmp "$work/whole.csv" "$work/first-slurm.csv"
echo 'Slurm: the merged file is the unsharded one'
