import pytest

from gearlife.io.loads import read_spectrum


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a load file."""

    def read(content, name="load.csv", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_spectrum(tmp_path / name, **options)

    return read


@pytest.fixture
def rows(read):
    """The same, giving the spectrum as one flat list: torque, speed and share of each row in turn."""

    def rows(content, **options):
        spectrum = read(content, **options).spectrum
        return [value for row in spectrum for value in (row.torque_nm, row.speed_rpm, row.share)]

    return rows
