"""The vote's features, and logistic regression over them.

A feature joins up to four traits of a span (see `spans.py`), and is hashed to a place in one table
of weights. A model with several outputs has their weights side by side from that place on. Stored
votes depend on these lists and on the hash.
"""

import math
from zlib import crc32

import numpy as np

from cagc.chart.arrays import Floats, Ints
from cagc.chart.jit import helper, interpretable_kernel, kernel
from cagc.parsing.vote.spans import TRAITS

_FILTER = """
    none posterior,label crossings,belief,length edges,length
    before.word first.word before.terminal,first.terminal before.tag,first.tag,first.marks
    before2.tag,before.tag,first.tag before.tag,first.tag,second.tag
    last.word after.word last.terminal,after.terminal last.tag,after.tag,after.marks
    last2.tag,last.tag,after.tag last.tag,after.tag,after2.tag
    first.tag,last.tag,length first.tag,after.tag,after.marks before.tag,after.tag,crossings
"""
_AT_THE_START = """
    before.tag first.tag first.marks before.feats first.feats before.feats,first.feats
    before.ending first.ending before.word,first.tag before.tag,first.word before.lemma,first.word
    before.tag,length first.tag,length first.marks,first.word first.word,second.tag
"""
_AT_THE_END = """
    last.tag after.tag after.marks last.feats after.feats last.feats,after.feats
    last.ending after.ending last.word,after.tag last.tag,after.word last.lemma,after.word
    last.tag,length after.tag,length after.marks,after.word after.word,after2.tag
"""
_AT_BOTH_ENDS = """
    tags tags,before.tag tags,after.tag tags,before.tag,after.tag edges edges,first.tag
    first.marks,after.marks,inner_marks first.terminal,after.marks,inner_marks
    before.tag,after.tag,after.marks before.tag,first.tag,last.tag,after.tag
    before.tag,first.tag,after.tag first.tag,last.tag,after.tag first.tag,second.tag,length
    first.terminal,after.terminal before.terminal,after.terminal first.word,after.word
    first.lemma,after.word first.word,length first.feats,last.feats first.feats,after.feats
"""
_VOTES = """
    length posterior grammar_label,belief fixed fixed,label label crossings label,crossings,belief
    label,parent,place label,before.tag,first.tag label,after.tag,after.marks
    label,after.word label,first.word label,before.word label,first.marks,after.marks
"""
_DAUGHTERS = """
    daughters daughters,label daughters,next daughters,previous daughters,belief
    daughters,first.marks,after.marks daughters,parent,place daughters,first.word
    daughter_1,daughter_z,crossings daughter_1,daughter_2,count daughter_y,daughter_z,next
    previous,daughter_1,crossings daughter_z,next,crossings parent,place,daughter_1,daughter_z
    before.word,daughter_1,daughter_z after.word,daughter_1,daughter_z
    first.word,daughter_2,daughter_z last.lemma,after.word,daughter_1
    daughter_1,start_of_z.terminal,start_of_z.marks,count daughter_1,start_of_z.word
    end_of_y.lemma,start_of_z.word end_of_y.feats,start_of_z.word end_of_1.lemma,start_of_z.word
    end_of_y.feats,start_of_z.terminal,start_of_z.marks end_of_y.lemma,start_of_z.terminal
    end_of_1.lemma,start_of_z.terminal first.word,start_of_z.terminal,start_of_z.marks
    before.word,start_of_z.word before.terminal,start_of_z.word
"""
_WIDTH = 4
_ROWS_AT_ONCE = 96  # their traits fit in the CPU's fastest cache

# A row for each feature: a seed, four traits, and a factor for each. The feature's hash is the seed
# plus the traits' values times their factors.
FeatureList = np.ndarray


def _feature_list(model: str, text: str) -> FeatureList:
    rows = []
    for name in text.split():
        traits = map(TRAITS.index, [*name.split(","), *["none"] * _WIDTH][:_WIDTH])
        # They are odd, so that they lose no bit, and small enough that the sum fits in 63 bits.
        factors = (crc32(f"{name} {part}".encode()) >> 3 | 1 for part in range(_WIDTH))
        rows.append([crc32(f"{model} {name}".encode()), *traits, *factors])
    return np.array(rows, np.uint32)


_ALL = _FILTER + _AT_THE_START + _AT_THE_END + _AT_BOTH_ENDS + _VOTES + _DAUGHTERS
FILTER = _feature_list("filter", _FILTER)
PHRASE = _feature_list("phrase", _ALL)
LABEL = _feature_list("label", _ALL)


@helper
def _place(features: FeatureList, feature: int, traits: Ints, row: int, mask: int) -> int:
    total = (
        features[feature, 0]
        + traits[row, features[feature, 1]] * features[feature, 5]
        + traits[row, features[feature, 2]] * features[feature, 6]
        + traits[row, features[feature, 3]] * features[feature, 7]
        + traits[row, features[feature, 4]] * features[feature, 8]
    )
    return total & mask & 0x7FFFFFFF  # the compiler then knows that no index is negative


@interpretable_kernel
def add_scores(
    features: FeatureList,
    traits: Ints,
    weights: np.ndarray,
    mask: int,
    unit: float,
    margin: float,
    sums: np.ndarray,
    odds: Floats,
) -> None:
    """Add each span's learned scores to `odds` [span, output]. `sums` is as many zeros.

    Scores within the margin count for nothing, and large ones almost in full (Breiman's
    non-negative garrote).
    """
    outputs = odds.shape[1]
    for first in range(0, len(traits), _ROWS_AT_ONCE):
        last = min(first + _ROWS_AT_ONCE, len(traits))
        for feature in range(len(features)):
            if outputs == 1:  # several times as fast as the general loop
                for row in range(first, last):
                    sums[row, 0] += weights[_place(features, feature, traits, row, mask)]
            else:
                for row in range(first, last):
                    place = _place(features, feature, traits, row, mask)
                    for output in range(outputs):
                        sums[row, output] += weights[place + output]
    for row in range(len(traits)):
        for output in range(outputs):
            score = unit * sums[row, output]
            if abs(score) > margin:
                odds[row, output] += score - margin * margin / score


@helper
def _add(totals: np.ndarray, values: np.ndarray) -> None:
    for index in range(len(totals)):
        totals[index] += values[index]


@kernel
def learn_weights(
    features: FeatureList,
    traits: Ints,
    priors: Floats,
    targets: Floats,
    order: np.ndarray,
    rate: float,
    least_gradient: float,
    mask: int,
    weights: np.ndarray,
    squares: np.ndarray,
) -> np.ndarray:
    """Take a step of AdaGrad on each span in `order`, and return the log odds before each step.

    `priors` [span, output] are the log odds to which the weights add. A target is a probability,
    or negative where it is unknown. `squares` holds the sum of each weight's squared gradients.
    """
    odds, places = priors.astype(np.float32), np.empty(len(features), np.uint32)
    for row in order:
        for feature in range(len(places)):
            places[feature] = _place(features, feature, traits, row, mask)
        if odds.shape[1] == 1:
            total = np.float32(0)
            for place in places:
                total += weights[place]
            odds[row, 0] += total
        else:
            for place in places:
                _add(odds[row], weights[place:])
        for output in range(odds.shape[1]):
            gradient = np.float32(1 / (1 + math.exp(-odds[row, output])) - targets[row, output])
            if targets[row, output] >= 0 and abs(gradient) > least_gradient:
                step, own, sums = np.float32(rate * gradient), weights[output:], squares[output:]
                for place in places:
                    sums[place] += gradient * gradient
                    own[place] -= step / np.sqrt(sums[place])
    return odds
