"""Measure what each line costs the workers, the client and the scheduler of a cluster on this machine.

    python benchmarks/cluster.py --data FOLDER

The inputs are those of scale.py. Each rate is the difference between two runs, which leaves out start-up.
"""

import argparse
import logging
import time
from pathlib import Path

from distributed import Client, LocalCluster
from scale import JOBS, measure

MEASURED = "counting", "queries", "decode"
GROWTH = 5


def cpu_seconds(job, size, data, client):
    """Of the workers, the client and the scheduler, which runs in this process."""

    def clocks():
        return sum(client.run(time.process_time).values()), time.process_time()

    before = clocks()
    own = measure(job, size, data, "--scheduler", client.scheduler.address).cpu_seconds
    after = clocks()
    return after[0] - before[0], own, after[1] - before[1]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, required=True)
    data = parser.parse_args().data

    print("| CPU µs for each | workers | client | scheduler |\n|---|---|---|---|")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": logging.ERROR}
    with LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster, Client(cluster) as client:
        cpu_seconds(JOBS["queries"], 512, data, client)  # so that the workers have done their imports
        for name in MEASURED:
            job = JOBS[name]
            small, large = (cpu_seconds(job, size, data, client) for size in (job.size, GROWTH * job.size))
            rates = (1e6 * (b - a) / ((GROWTH - 1) * job.size) for a, b in zip(small, large, strict=True))
            print(f"| {name}, {job.unit} | {' | '.join(f'{rate:,.1f}' for rate in rates)} |", flush=True)


if __name__ == "__main__":
    main()
