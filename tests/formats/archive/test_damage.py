"""Failed saves, and archives that were damaged, altered or made to do harm."""

import hashlib
import json
import os
import runpy
import signal
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest

import pynmrlab
from pynmrlab import NmrlabError, NmrlabWarning
from pynmrlab.base.files import atomic_write
from pynmrlab.formats.archive import chunks, layout

TRIALS = runpy.run_path(str(Path(__file__).parents[2] / "fuzz" / "archives.py"))
GROUP = "NMRDAT/1/1"


@pytest.fixture
def original(nl):
    """A session with two small sets, which are in a.h5."""
    session = TRIALS["session"](0, points=40)
    session.browse("save", "a.h5")
    return session


def reseal():
    """Spares a test the child process; the checks on the contents are the same."""
    with open("a.h5", "rb+") as stream:
        layout.add_seal(stream)


def rewrite(file, name, change):
    """Change a document, and its checksums with it."""
    old = bytes(file[name][:])
    new = change(old)
    del file[name]
    file.create_dataset(name, data=np.frombuffer(new, np.uint8), compression="gzip")
    before, after = (hashlib.sha256(text).hexdigest() for text in (old, new))
    file[name].attrs["sha256"] = after
    if name != "contents":
        rewrite(file, "contents", lambda text: text.replace(before.encode(), after.encode()))


def test_killed_saves(tmp_path):
    assert TRIALS["killed_saves"](tmp_path, 2).total() == 2


def test_two_saves_at_once(tmp_path):
    assert TRIALS["simultaneous_saves"](tmp_path, 5).total() == 5


def test_of_two_saves_to_a_new_name_the_first_to_finish_stays(nl):
    path = Path("a.h5")
    with pytest.raises(NmrlabError, match="exists"), atomic_write(path, overwrite=False) as slow:
        slow.write_text("slow")
        with atomic_write(path, overwrite=False) as quick:
            quick.write_text("quick")
    assert os.listdir() == ["a.h5"] and path.read_text() == "quick"


def test_cuts_and_flips(tmp_path):
    assert TRIALS["damaged_loads"](tmp_path, 2)["cut", "error"] == 2


_FAILING_SAVES = """
import os, resource, runpy, signal, sys, pynmrlab
nl = runpy.run_path(sys.argv[1])["session"](1, points=40)
def save():
    try:
        nl.browse("save", "a.h5")
    except pynmrlab.NmrlabError as error:
        print(error)
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
for size in range(0, os.path.getsize("a.h5") - 2000, 5000):
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, -1))
    save()
"""


def test_a_disk_that_fills_at_any_point_leaves_the_old_file(original):
    before = Path("a.h5").read_bytes()
    command = [sys.executable, "-B", "-c", _FAILING_SAVES, TRIALS["__file__"]]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count("Cannot write a.h5: File too large") > 10
    assert os.listdir() == ["a.h5"] and Path("a.h5").read_bytes() == before


def test_a_read_only_folder(original):
    user = os.geteuid()
    os.chmod(".", 0o555)
    os.seteuid(user or 65534)  # root may write anywhere
    try:
        with pytest.raises(NmrlabError, match=r"b\.h5: Permission denied\. Choose a folder"):
            original.browse("save", "b.h5")
    finally:
        os.seteuid(user)
        os.chmod(".", 0o755)


def test_ctrl_c_leaves_the_old_file(original, monkeypatch):
    before, checksum = Path("a.h5").read_bytes(), chunks.fletcher32
    monkeypatch.setattr(
        chunks, "fletcher32", lambda data: signal.raise_signal(signal.SIGINT) or checksum(data)
    )
    with pytest.raises(KeyboardInterrupt):
        original.browse("save", "a.h5")
    assert os.listdir() == ["a.h5"] and Path("a.h5").read_bytes() == before
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_newer_format_is_refused_by_name(original):
    with h5py.File("a.h5", "r+") as file:
        file.attrs["format_version"] = 2
    with pytest.raises(NmrlabError, match=r"format version 2, .* newer pynmrlab"):
        original.browse("load", "a.h5")


def test_a_setting_that_only_a_newer_program_knows_is_not_called_damage(original):
    with h5py.File("a.h5", "r+") as file:
        rewrite(file, f"{GROUP}/fields", lambda text: text.replace(b'"em"', b'"kaiser"'))
        rewrite(file, "contents", lambda text: text.replace(b'm":"pynmrlab ', b'm":"pynmrlab 9'))
    reseal()
    with pytest.raises(NmrlabError, match=r"cannot be read: .*WDWF.* as pynmrlab 9.* newer one"):
        original.browse("load", "a.h5")


def test_a_repacked_and_annotated_archive_loads(original, nl):
    with h5py.File("a.h5") as old, h5py.File("b.h5", "w") as new:

        def copy(name, item):
            if isinstance(item, h5py.Dataset):
                new.create_dataset(name, data=item[...], compression="lzf").attrs.update(item.attrs)

        old.visititems(copy)
        new[GROUP].attrs["checked by"] = "me"
    with pytest.warns(NmrlabWarning, match="all that was loaded is as it was saved"):
        nl.browse("load", "b.h5")
    assert TRIALS["fingerprint"](nl) == TRIALS["fingerprint"](original)


def test_a_mat_altered_with_h5py_is_found_out(original, nl):
    with h5py.File("a.h5", "r+") as file:
        file[f"{GROUP}/MAT"][3, 4] += 1e-9
    with pytest.raises(NmrlabError, match=f"/{GROUP}/MAT .*differs from its checksum"):
        nl.browse("verify", "a.h5")
    reseal()
    with pytest.raises(NmrlabError, match=r"browse load a\.h5 salvage"):
        nl.browse("load", "a.h5")
    assert nl._workspace.places() == []


def test_altered_ppm_axes_are_found_out(saved):
    with h5py.File("a.h5", "r+") as file:
        file[f"{GROUP}/ppm1"][0] = 0
    reseal()
    with pytest.raises(NmrlabError, match="ppm1"):
        saved.browse("verify", "a.h5")


def test_salvage_loses_only_the_damaged_chunk(nl):
    original = TRIALS["session"](0, points=400)
    original.browse("save", "a.h5")
    with h5py.File("a.h5") as file:
        rows = file[f"{GROUP}/MAT"].chunks[0]
        offsets = [
            file[name].id.get_chunk_info(0).byte_offset for name in (f"{GROUP}/MAT", "contents")
        ]
    data = bytearray(Path("a.h5").read_bytes())
    for offset in offsets:
        data[offset + 20] ^= 1
    Path("a.h5").write_bytes(data)
    with pytest.warns(NmrlabWarning) as caught:
        nl.browse("load", "a.h5", "salvage")
    assert f"lost {rows * 400} of its 160000 values" in str(caught[1].message)
    mat = nl.NMRDAT(1, 1).MAT
    assert np.isnan(mat[:rows]).all() and np.array_equal(
        mat[rows:], original.NMRDAT(1, 1).MAT[rows:]
    )
    assert nl.NMRDAT(1, 1).HISTORY[-1].command == "browse load"
    assert np.array_equal(nl.NMRDAT(1, 2).MAT, original.NMRDAT(1, 2).MAT)


@pytest.mark.parametrize("way", ["external link", "soft link", "external storage", "virtual"])
def test_links_are_not_followed(original, way):
    values, name = original.NMRDAT(1, 1).MAT, f"{GROUP}/MAT"
    with h5py.File("other.h5", "w") as other:
        other["MAT"] = values
    values.tofile("other.raw")
    with h5py.File("a.h5", "r+") as file:
        file.move(name, "moved")
        if way.endswith("link"):
            is_soft = way == "soft link"
            file[name] = (
                h5py.SoftLink("/moved") if is_soft else h5py.ExternalLink("other.h5", "MAT")
            )
        elif way == "virtual":
            plan = h5py.VirtualLayout(values.shape, float)
            plan[...] = h5py.VirtualSource("other.h5", "MAT", values.shape)
            file.create_virtual_dataset(name, plan)
        else:
            file.create_dataset(name, values.shape, float, external="other.raw")
    reseal()
    with pytest.raises(NmrlabError, match="links are not followed"):
        original.browse("load", "a.h5")


def _with_field(text):
    return lambda old: old.replace(b'"mine":', b'"more":' + text + b',"mine":')


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (_with_field(b"[" * 100 + b"]" * 100), "nested more than 64"),
        (_with_field(b"[" * 10**6), "nested beyond the limit"),
        (_with_field(b'{"$type":"array","dtype":"<U99999999","values":["",""]}'), "limit of 512"),
        (_with_field(b'{"$type":"array","dtype":"|O","hex":"00","shape":[1]}'), "malformed"),
        (_with_field(b'{"$type":"cells","values":[],"shape":[99999,99999]}'), "malformed"),
        (lambda old: old.replace(b'"LB":0.3', b'"LB":"x"'), "LB must be a number"),
        (lambda old: old.replace(b"[40,40]", b"[4000000,4000000]"), "limit on unpacking"),
    ],
)
def test_limits(original, change, cause):
    with h5py.File("a.h5", "r+") as file:
        rewrite(file, f"{GROUP}/fields", change)
        if "unpacking" in cause:
            del file[f"{GROUP}/MAT"]
            file.create_dataset(f"{GROUP}/MAT", (4_000_000,) * 2, float, chunks=(64, 64))
    reseal()
    with pytest.raises(NmrlabError, match=cause):
        original.browse("load", "a.h5")


def test_known_fields_that_a_file_lacks_take_their_defaults(original):
    def older(text):
        document = json.loads(text)
        del document["fields"]["DISP"], document["fields"]["PROC"][0]["FCOR"]
        return json.dumps(document).encode()

    with h5py.File("a.h5", "r+") as file:
        rewrite(file, f"{GROUP}/fields", older)
    reseal()
    nl = pynmrlab.Session()
    nl.browse("load", "a.h5")
    assert (nl.NMRDAT(1, 1).DISP.ax_typ, nl.NMRDAT(1, 1).PROC(1).FCOR) == ("ppm", 0.5)
