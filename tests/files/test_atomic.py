import math

import pytest

from updraft.files.atomic import replacing, write_json, write_text


def test_failed_write_leaves_the_old_file_and_no_scratch(tmp_path):
    path = tmp_path / "new folder" / "result.json"
    write_text(path, "old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    with pytest.raises(ValueError, match="JSON"):
        write_json(path, {"power_w": math.nan})
    assert [(file.name, file.read_text()) for file in path.parent.iterdir()] == [("result.json", "old")]
