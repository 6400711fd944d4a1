"""Each measure's weight: for the default scorer by what a true pair is told from, then for the papers'.

benchmarks/mining_weights.py fits them, on five models of different sizes and languages at once.
"""

WEIGHTS: dict[str, dict[str, float]] = {
    "near_misses": {
        "bias": -0.799,
        "likeness": 0.013,
        "log_likeness": 0.655,
        "log_doubt": -1.423,
        "worst_rule": -0.01,
        "worst_word": -0.096,
        "strain": 0.575,
        "log_length": 1.136,
        "more_words": -0.859,
        "fewer_letters": -2.351,
    },
    "neighbours": {
        "bias": -2.618,
        "likeness": 0.137,
        "log_doubt": -0.73,
        "lag": -0.162,
        "worst_rule": -0.226,
        "sounds": 0.319,
        "strain": -0.3,
        "log_length": 1.642,
        "more_words": 1.541,
        "fewer_letters": -1.491,
    },
    "chance": {
        "bias": 7.178,
        "log_likeness": 1.689,
        "log_doubt": -1.352,
        "sounds": 0.346,
        "strain": -0.759,
        "log_length": -0.166,
        "more_words": 2.901,
        "fewer_letters": -3.24,
    },
    "brill": {"bias": 3.053, "score": 5.027},
    "kuo": {"bias": 0.97, "score": 0.42},
    "richardson": {"bias": 2.182, "score": 0.458},
    "tsuji": {"bias": -15.167, "score": 22.799},
}
