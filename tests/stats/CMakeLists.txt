sojourn_test(stats sojourn_stats)
