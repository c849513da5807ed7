from tests.support.interface import current_names, released_names


def test_every_released_name_still_exists():
    released = released_names()
    assert len(released) > 500
    assert sorted(released - current_names()) == []
