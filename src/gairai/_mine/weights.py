"""Each measure's weight: for the default scorer by what a true pair is told from, then for the papers'.

benchmarks/mining_weights.py fits them, on five models of different sizes and languages at once.
"""

WEIGHTS: dict[str, dict[str, float]] = {
    "near_misses": {
        "bias": -3.524,
        "likeness": 0.016,
        "log_likeness": 0.94,
        "log_doubt": -0.02,
        "trust": 0.791,
        "worst_rule": -0.03,
        "worst_word": -0.122,
        "strain": 0.642,
        "log_length": 0.758,
        "more_words": -1.446,
        "fewer_letters": -2.134,
    },
    "neighbours": {
        "bias": -4.529,
        "likeness": 0.138,
        "trust": 0.369,
        "lag": -0.133,
        "worst_rule": -0.199,
        "sounds": 0.21,
        "strain": -0.174,
        "log_length": 1.595,
        "more_words": 1.526,
        "fewer_letters": -1.279,
    },
    "chance": {
        "bias": 4.779,
        "log_likeness": 1.982,
        "log_doubt": -0.179,
        "trust": 1.239,
        "sounds": 0.328,
        "strain": -0.729,
        "log_length": -0.52,
        "more_words": 2.929,
        "fewer_letters": -3.147,
    },
    "brill": {"bias": 3.053, "score": 5.027},
    "kuo": {"bias": 0.97, "score": 0.42},
    "richardson": {"bias": 2.182, "score": 0.458},
    "tsuji": {"bias": -15.167, "score": 22.799},
}
