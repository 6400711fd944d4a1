"""Random small pair models, and their costs by exhaustive enumeration."""

import math
from itertools import product

import numpy as np

from gairai import _kernel
from gairai._decode.cascade import Cascade
from gairai._model.manifest import Alphabets
from gairai._train.acceptors import Strings
from gairai._train.ngram import Ngram


def strings(alphabet, shortest, longest):
    return ["".join(each) for n in range(shortest, longest + 1) for each in product(alphabet, repeat=n)]


def random_rules(random, count=9):
    every = list(product(strings("ab", 1, 2), strings("xy", 0, 2)))
    return sorted({("a", "x"), ("b", "y"), *random.sample(every, count)})


def random_ngram(random, labels, order):
    words = [[random.choice(labels) for _ in range(random.randint(1, 4))] for _ in range(30)]
    weights = np.array([random.choice([0.3, 1, 1, 4]) for _ in words], float)
    return Ngram(Strings.of_labels(words), weights, np.array(sorted(labels)), order)


def random_pair_model(random, order=3):
    """The rules, the n-gram over them, and the two as the kernel's model."""
    rules = random_rules(random)
    ngram = _kernel.Acceptor(random_ngram(random, range(1, len(rules) + 1), order).arcs().to_bytes())
    return rules, ngram, _kernel.PairModel(ngram, rules)


def rule_sequences(rules, source):
    """Every sequence of indices into `rules` that reads `source`."""
    if not source:
        yield ()
    for index, (read, _) in enumerate(rules):
        if source.startswith(read):
            yield from ((index, *rest) for rest in rule_sequences(rules, source[len(read) :]))


def spellings(rules, ngram, source):
    """The cheapest cost of everything that `source` can be rewritten as."""
    costs = {}
    for sequence in rule_sequences(rules, source):
        target = "".join(rules[index][1] for index in sequence)
        (cost,) = ngram.costs(["".join(chr(index + 1) for index in sequence)])
        costs[target] = min(cost, costs.get(target, math.inf))
    return costs


def cascade_of_files(files, **settings):
    """For parts that are searched with romanized text, and so need no script."""
    return Cascade(files, Alphabets("", "", "", 1), **settings)
