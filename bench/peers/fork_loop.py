"""The least that isolates calls: on each core, a loop that forks and reads the child's result."""

import json
import os
import sys
import time

sys.path.insert(0, sys.argv[1])

from bolt import stress


def loop(forces: range) -> None:
    for force in forces:
        reading, writing = os.pipe()
        child = os.fork()
        if child == 0:
            os.write(writing, json.dumps(stress(0.01, 0.0015, force)).encode())
            os._exit(0)
        os.close(writing)
        result = json.loads(os.read(reading, 4096))
        os.close(reading)
        os.waitpid(child, 0)
        if not result["stress"] > 0:
            os._exit(1)


def main(rows: int, cores: int) -> None:
    start = time.perf_counter()
    for core in range(cores):
        if os.fork() == 0:
            loop(range(1 + core, 1 + rows, cores))
            os._exit(0)
    if any(os.wait()[1] for _ in range(cores)):
        sys.exit("A loop failed.")
    print(time.perf_counter() - start)


main(int(sys.argv[2]), int(sys.argv[3]))
