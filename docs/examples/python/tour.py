"""The code of docs/python.md. It runs in this folder."""

# [run]
import pandas as pd
import sojourn

shop = sojourn.load("shop.cpp")  # or a bundled model, such as "msq", or a built program
day = shop.run(slowness=2, until="8h", reps=20)
print(day.metrics[["metric", "mean", "low", "high"]])
# [/run]

# [data]
times = pd.Series(pd.to_timedelta(sojourn.draw("gamma(4, 15)", 2000), unit="s"))  # as if from a log
fit = sojourn.fit(times)
plans = pd.DataFrame({"work": [fit.best, times, pd.Timedelta("55s")]}, index=["fitted", "resampled", "robot"])
compared = shop.run(scenarios=plans, compare=True, until="8h", reps=200, metrics="shop.time")
print(compared.metrics[["scenario", "mean", "difference", "significant"]])
# [/data]

# [search]
queue = sojourn.load("msq")
staffing = queue.run(interarrival="exponential(1)", service="exponential(3)",
                     vary={"servers": range(4, 12)}, minimize="servers", subject_to="delay<=0.2")
print(staffing.best)
# [/search]

# [env]
env = shop.env(cost="shop.inside", until=100_000)
(at_fast, at_slow), info = env.reset(seed=1)
area, ended = 0.0, False
while not ended:
    (at_fast, at_slow), reward, terminated, truncated, info = env.step(int(at_fast > 4 * at_slow + 2))
    area, ended = area - reward, terminated or truncated
print(area / info["time"], "jobs in the shop")
# [/env]
