"""pandas' data as traces, tables, samples and lists; fits and variates."""

import datetime
import unittest

import numpy as np
import pandas as pd

import sojourn
from support import Case, mean, probe


def replayed(trace, **settings):
    return sojourn.load("ssq-trace").run(trace=trace, observations=True, **settings).observations


class Data(Case):

    def test_times_are_exact_across_a_change_of_the_clocks(self):
        # In Berlin, 02:30 comes twice on this day.
        start = pd.Timestamp("2024-10-27 00:30:00.000000001", tz="UTC")
        after = [0, 1, 3600 * 10**9, 86400 * 10**9]
        arrivals = (start + pd.to_timedelta(after, unit="ns")).tz_convert("Europe/Berlin")
        services = pd.to_timedelta([1, 123456789, 0, 2 * 86400 * 10**9 + 1000], unit="ns")
        frame = pd.DataFrame({"arrival": arrivals, "service": services})
        before = frame.copy()
        for trace in (frame, frame.set_index("arrival")["service"]):
            jobs = replayed(trace)
            self.assertEqual(jobs["arrival"].tolist(), [0, 1e-9, 3600, 86400])
            self.assertEqual(jobs["service"].tolist(), [1e-9, 0.123456789, 0, 172800.000001])
        pd.testing.assert_frame_equal(frame, before)

    def test_whole_days_and_pythons_own_times_are_read(self):
        days = pd.DataFrame({"arrival": pd.date_range("2024-01-01", periods=2),
                             "service": pd.to_timedelta([1, 2], unit="D")})
        for trace in (days, days.astype(object)):
            self.assertEqual(replayed(trace)[["arrival", "service"]].values.tolist(),
                             [[0, 86400], [86400, 172800]])

    def test_floats_keep_their_bits_and_a_filtered_index_is_no_column(self):
        values = np.random.default_rng(1).lognormal(0, 9, 50)
        for dtype in ("float64", "float32"):
            frame = pd.DataFrame(np.column_stack([np.arange(50), values]).astype(dtype)).iloc[::2]
            self.assertEqual(replayed(frame)["service"].tolist(), frame[1].tolist())

    def test_a_duration_arrives_in_the_models_unit(self):
        for span in (datetime.timedelta(seconds=90), pd.Timedelta("90s"), np.timedelta64(90, "s")):
            results = probe().run(number=span, law=pd.Series([span] * 2))
            self.assertEqual((mean(results, "number"), mean(results, "drawn")), (1.5, 1.5))
        self.assertEqual(mean(probe().run(number=pd.Timedelta(-3, "ns")), "number"), -5e-11)
        with self.refused("time_unit"):
            sojourn.load("ssq").run(until=pd.Timedelta("1h"))

    def test_a_table_or_a_dict_of_them_keeps_every_row(self):
        table = pd.DataFrame({"x": pd.to_timedelta(["30s", None, "1h"])},
                             pd.Index(["#a", 'b, "c"', "é"], name="key"))
        for settings in ({"table": table}, {"folder": {"rows": table, "other": table.head(1)}}):
            rows = probe().run(**settings, observations=True).observations
            self.assertEqual(rows.values.tolist(), [["#a", 0.5], ['b, "c"', -1], ["é", 60]])

    def test_a_series_is_a_list_where_a_list_is_wanted(self):
        results = sojourn.load("call-center").run(rates=pd.Series([1.5, 2]), staff=(3, 4), until="1h")
        params = results.json["scenarios"][0]["params"]
        self.assertEqual((params["rates"], params["staff"]), ("1.5;2", "3;4"))

    def test_a_sample_is_drawn_from_whole(self):
        for sample in ([1, 1, 2, 4, 8], np.array([1, 2, 4, 8]),
                       pd.Series([1, 2, 4, 8], list("abcd"), name="2024")):
            self.assertEqual(set(sojourn.draw(sample, 200)), {1, 2, 4, 8})
        with self.refused("law: 1 of the 3 rows have no value"):
            probe().run(law=pd.Series([1, None, 2]))

    def test_a_journal_goes_on_with_equal_data_and_refuses_other_data(self):
        for _ in range(2):
            self.assertEqual(mean(probe().run(law=pd.Series([2, 2]), journal="kept"), "drawn"), 2)
        with self.refused("kept"):
            probe().run(law=pd.Series([3, 3]), journal="kept")


class Fits(Case):

    def test_variates_are_those_of_the_engine(self):
        drawn = sojourn.draw("uniform(0, 1)", 2, engine="lehmer", seed=1)
        self.assertEqual((drawn * (2**31 - 1)).round().tolist(), [48271, 48271**2 % (2**31 - 1)])

    def test_a_fit_of_durations_suits_a_model_with_a_unit_and_one_without(self):
        times = pd.Series(pd.to_timedelta(np.random.default_rng(1).lognormal(5, 0.5, 3000), unit="s"))
        fit = sojourn.fit(times)
        self.assertEqual(fit.fits["family"][0], "lognormal")
        seconds = np.exp(5 + 0.5**2 / 2)
        minutes = mean(probe().run(law=fit.best, reps=2000), "drawn")
        self.assertAlmostEqual(minutes * 60 / seconds, 1, delta=0.04)
        self.assertAlmostEqual(sojourn.draw(fit.best, 10000).mean() / seconds, 1, delta=0.04)
        self.assertIn("lognormal", fit.html)

    def test_advice_to_resample_can_be_used(self):
        random = np.random.default_rng(1)
        values = random.normal(0, 0.1, 600) + random.choice([5, 9, 30], 600)
        with self.assertWarns(sojourn.ResultWarning):
            best = sojourn.fit(pd.DataFrame({"other": 1, "x": values}), "x").best
        self.assertLessEqual(set(sojourn.draw(best, 50)), set(values))

    def test_arrivals_are_counted_by_the_local_clock(self):
        arrivals = pd.Series(pd.date_range("2024-01-01", periods=48 * 60, freq="min", tz="Asia/Kolkata"))
        arrivals = arrivals[(arrivals.dt.hour < 12) | (arrivals.dt.minute % 2 == 0)]
        with self.assertWarns(sojourn.ResultWarning):
            fit = sojourn.fit(arrivals, every=pd.Timedelta("1h"), cycle="1d")
        self.assertEqual(fit.rates.tolist(), [60] * 12 + [30] * 12)


if __name__ == "__main__":
    unittest.main()
