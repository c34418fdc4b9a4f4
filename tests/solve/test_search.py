from hxdesign.support.integer_search import Search


def test_the_search_finds_a_narrow_summit():
    assert Search(lambda count: 0.001 - (count / 700 - 1) ** 2, 1.0, 100_000).smallest(1, 100) == 678
    assert Search(lambda count: -1.0, 1.0, 100_000).smallest(1, 100) is None
