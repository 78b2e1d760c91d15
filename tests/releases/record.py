"""Usage: record.py BUILD FOLDER

Store what the release built in BUILD makes of the cases in FOLDER."""

import ctypes
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROWS_BEFORE_THE_STOP = {"two_fluids": 14, "spines": 11, "contact_line": 16, "continuation": 5,
                        "two_pieces": 3}
QUICK_EXAMPLES = ("bubble", "channel", "channel_dent", "die_swell", "jet_stability", "marangoni",
                  "meniscus", "shear_thinning")
CANCELLED = 130


def unbroken_trace(build, case):
    with tempfile.TemporaryDirectory() as output:
        subprocess.run([build / "menisk", "run", case.name, "-q", "-o", output], cwd=case.parent,
                       check=True)
        return Path(output, "trace.csv").read_text()


def interrupt(build, case, rows, output):
    """What Ctrl-C does to `menisk run`, at a chosen row."""
    library = ctypes.CDLL(str(build / "libmenisk.so"))
    library.menisk_case_create.restype = ctypes.c_void_p
    keys, simulation = ctypes.c_void_p(library.menisk_case_create()), ctypes.c_void_p()
    assert library.menisk_case_parse(keys, case.read_bytes()) == 0
    assert library.menisk_create(keys, ctypes.byref(simulation)) == 0
    assert library.menisk_set_output(simulation, bytes(output), 0) == 0
    for _ in range(rows):
        assert library.menisk_step(simulation) == 0
    library.menisk_cancel(simulation)
    assert library.menisk_step(simulation) == CANCELLED
    library.menisk_destroy(simulation)
    library.menisk_case_destroy(keys)


def record(build, folder):
    for name, rows in ROWS_BEFORE_THE_STOP.items():
        run = folder / "runs" / name
        (run / "unbroken.csv").write_text(unbroken_trace(build, run / "case.yaml"))
        shutil.rmtree(run / "stopped", ignore_errors=True)
        interrupt(build, run / "case.yaml", rows, run / "stopped")
        for unneeded in "checkpoint.previous.bin", "report.html":
            (run / "stopped" / unneeded).unlink(missing_ok=True)
    for name in QUICK_EXAMPLES:
        case = folder / "examples" / f"{name}.yaml"
        lines = unbroken_trace(build, case).splitlines(keepends=True)
        case.with_suffix(".csv").write_text(lines[0] + lines[-1])


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    record(*(Path(argument).resolve() for argument in sys.argv[1:]))
