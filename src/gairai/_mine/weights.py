"""Each measure's weight: for the default scorer by what a true pair is told from, then for the papers'.

benchmarks/mining_weights.py fits them, on seven models of different sizes and languages at once.
"""

WEIGHTS: dict[str, dict[str, float]] = {
    "near_misses": {
        "bias": -2.88,
        "log_likeness": 0.772,
        "trust": 0.579,
        "worst_rule": -0.024,
        "worst_word": -0.127,
        "worst_end": -0.051,
        "spare_source": -0.295,
        "spare_target": -0.161,
        "strain": 0.488,
        "log_length": 0.821,
        "more_words": -0.027,
        "fewer_letters": -2.196,
    },
    "neighbours": {
        "bias": -8.773,
        "likeness": 0.072,
        "trust": 0.375,
        "lag": -0.102,
        "worst_rule": -0.086,
        "worst_end": -0.352,
        "spare_source": -0.312,
        "spare_target": -0.125,
        "sounds": 0.223,
        "strain": 0.622,
        "log_length": 3.156,
        "more_words": 2.057,
        "fewer_letters": -1.05,
    },
    "chance": {
        "bias": 2.479,
        "log_likeness": 2.037,
        "trust": 0.503,
        "worst_end": -0.015,
        "spare_source": -0.461,
        "spare_target": -0.184,
        "sounds": 0.085,
        "strain": -0.282,
        "log_length": 0.124,
        "more_words": -0.373,
        "fewer_letters": -3.069,
    },
    "brill": {"bias": 3.426, "score": 5.207},
    "kuo": {"bias": 1.151, "score": 0.432},
    "richardson": {"bias": 2.182, "score": 0.458},  # an earlier fit, kept so that its cut-off stays put
    "tsuji": {"bias": -14.518, "score": 21.738},
}
