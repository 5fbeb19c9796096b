"""Which input matters most to the wait at one server? Sobol' indices from a SciPy design."""

from typing import Any

import pandas as pd
import sojourn
from scipy import stats

# [sobol]
queue = sojourn.load("ssq")


def wait(design: Any) -> Any:
    gaps, services = design
    points = pd.DataFrame({"interarrival": [f"exponential({gap})" for gap in gaps], "service": services})
    return queue.run(scenarios=points, jobs=20000, reps=2, metrics="wait").metrics["mean"].tolist()


ranges = [stats.uniform(2, 2), stats.uniform(0.9, 0.2)]  # a mean gap of 2 to 4, and a service of 0.9 to 1.1
indices = stats.sobol_indices(func=wait, n=128, dists=ranges, rng=1)
print(indices.total_order)
# [/sobol]
