from portal.cache import CAPACITY, Cache


def test_the_answer_unused_longest_makes_room():
    cache = Cache()
    cache.put("first", 1, CAPACITY // 2)
    cache.put("second", 2, CAPACITY // 2)
    cache.get("first")
    cache.put("third", 3)
    cache.put("too large", 4, CAPACITY + 1)
    assert [cache.get(key) for key in ("first", "second", "third", "too large")] == [1, None, 3, None]
