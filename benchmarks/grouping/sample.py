"""How the Aozora Bunko texts that were labelled were drawn."""

import random
from collections import defaultdict
from collections.abc import Iterable

from catalog.model import Entity

SEED = 41
BLOCKS = (110, 160, 160, 160)  # in each sample
MAX_BLOCK = 6

Block = list[Entity]


def draw(texts: Iterable[Entity]) -> list[list[Block]]:
    """Samples that share no block.

    A block is of texts by one author whose titles' readings begin alike: the pairs that are hard to tell.
    Readings are used because the linker compares titles, so it has no say in what is drawn.
    """
    blocks: dict[tuple[str, str], Block] = defaultdict(list)
    for text in sorted(texts, key=lambda text: text.id):
        blocks[text.links[0].target.id, text.reading[:5]].append(text)
    pool = [name for name, block in blocks.items() if len(block) > 1]
    chance = random.Random(SEED)

    def take(count: int) -> list[Block]:
        names = chance.sample(pool, count)
        pool[:] = [name for name in pool if name not in names]
        return [chance.sample(blocks[name], min(len(blocks[name]), MAX_BLOCK)) for name in names]

    return [take(count) for count in BLOCKS]
