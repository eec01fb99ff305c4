"""Makes the calls of `allocate` that `rounds.py` sends. It uses only what 0.2.0 has."""

import json
import sys
from time import perf_counter

from allocator import allocate, audit

if __name__ == "__main__":
    for line in sys.stdin:
        call = json.loads(line)
        start = perf_counter()
        owners = allocate(**call).owners
        seconds = perf_counter() - start
        report = audit(call["costs"], owners)
        verdicts = [verdict.holds for verdict in (report.ef, report.ef1, report.mms, report.pareto)]
        print(json.dumps([seconds, verdicts]), flush=True)
