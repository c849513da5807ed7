import pytest

from tidalunc.files.atomic import staged_file, staged_folder


def contents(folder):
    files = [path for path in folder.rglob("*") if path.is_file() and path.name[0] != "."]
    return {path.name: path.read_text() for path in files}


@pytest.mark.parametrize("failure", [KeyboardInterrupt, OSError])
def test_a_failed_write_changes_nothing(tmp_path, failure):
    (tmp_path / "a").write_text("old")
    with pytest.raises(failure), staged_folder(tmp_path) as stage:
        (stage / "a").write_text("new")
        raise failure
    with pytest.raises(failure), staged_file(tmp_path / "a") as stage:
        stage.write_text("new")
        raise failure
    assert contents(tmp_path) == {"a": "old"}


def test_stale_files_of_ours_go_and_the_users_stay(tmp_path):
    with staged_folder(tmp_path) as stage:
        (stage / "figures").mkdir()
        (stage / "figures" / "stale").write_text("1")
    (tmp_path / "figures" / "mine").write_text("user")
    with staged_folder(tmp_path) as stage:
        (stage / "fresh").write_text("2")
    assert contents(tmp_path) == {"mine": "user", "fresh": "2"}
