import pytest

from rccourse import InputError
from rccourse.disk import decode_text, is_reserved, write_whole


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_text_reads_the_same_however_it_was_saved(encoding, end):
    assert decode_text(f"Peña{end}{end}12 in²{end}".encode(encoding)) == "Peña\n\n12 in²\n"


def test_what_is_not_text_is_told_apart():
    assert decode_text(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR") is None


@pytest.mark.parametrize("name", ["con.toml", "NUL", "Aux.tar.gz", "com1.pdf", "lpt9 .html"])
def test_a_name_that_windows_reserves_is_refused(name, tmp_path):
    with pytest.raises(InputError, match="Windows reserves"):
        write_whole(tmp_path / name, b"", overwrite=True)
    assert not list(tmp_path.iterdir())


def test_names_that_only_look_reserved_are_free():
    assert not any(map(is_reserved, ["concrete.toml", "com10.pdf", "my.con", "aux-beam.toml"]))
