"""Remake every figure that the docs state, by running each benchmark in turn. It takes hours.

    pip install phonetisaurus kaldifst matplotlib kanalizer e2k alkana
    python benchmarks/all.py --data FOLDER

A benchmark that fails does not stop the rest. Each script's --help says what it measures and reads.
"""

import argparse
import subprocess
import sys
from pathlib import Path

# Each script, and the page that quotes it.
BENCHMARKS = {
    "decoding.py": "performance.md",
    "phrases.py": "performance.md",
    "training.py": "train.md",
    "mining.py": "mining.md",
    "goto_table.py --names 1500": "papers.md",
    "distilled.py": "export.md",
    "web.py": "web.md",
    "speech.py": "speech.md",
    "scale.py": "cluster.md",
    "cluster.py": "cluster.md",
    "harvest_loop.py": "harvest.md",
    "harvest_labels.py": "harvest.md",
}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, required=True)
    data = parser.parse_args().data
    if not data.is_dir():
        parser.error(f"{data} is not a folder")

    failed = []
    for command, page in BENCHMARKS.items():
        print(f"\n## {command}, for docs/{page}\n", flush=True)
        script, *flags = command.split()
        if subprocess.call([sys.executable, Path(__file__).parent / script, "--data", data, *flags]):
            failed.append(script)
    if failed:
        sys.exit(f"failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
