"""How the Aozora Bunko texts that were labelled were drawn."""

import random
from collections import defaultdict
from collections.abc import Iterable

from catalog.model import Entity

SEED = 41
BLOCKS = 110
MAX_BLOCK = 6


def draw(texts: Iterable[Entity]) -> list[list[Entity]]:
    """Blocks of texts by one author whose titles' readings begin alike: the pairs that are hard to tell.

    Readings are used because the linker compares titles, so it has no say in what is drawn.
    """
    blocks: dict[tuple[str, str], list[Entity]] = defaultdict(list)
    for text in sorted(texts, key=lambda text: text.id):
        blocks[text.links[0].target.id, text.reading[:5]].append(text)
    chance = random.Random(SEED)
    drawn = chance.sample([block for block in blocks.values() if len(block) > 1], BLOCKS)
    return [chance.sample(block, min(len(block), MAX_BLOCK)) for block in drawn]
