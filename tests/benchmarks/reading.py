"""Time and memory of reading 429 x 200 lanes, and ten times as many, in four layouts.

Each reading runs in a process of its own. Memory is the growth of its peak over that at the start.
"""

import csv
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import xlsxwriter

SOURCES, PLANTS = 429, 200


def sheets(sources, layout):
    random = np.random.default_rng(1)
    origins = [f"Nadleśnictwo {n}" for n in range(sources)]
    targets = [f"Zakład {n}" for n in range(PLANTS)]
    km = random.uniform(5, 700, (sources, PLANTS)).round(1).tolist()
    rows = list(zip(origins, km, strict=True))
    lanes = [["km", *targets], *([origin, *row] for origin, row in rows)]
    if layout == "list":
        lanes = [["skąd", "dokąd", "odległość [km]"]]
        lanes += [[o, *lane] for o, row in rows for lane in zip(targets, row, strict=True)]
    return {
        "dostawcy": [["nazwa", "podaż"], *([name, 100.5] for name in origins)],
        "odbiorcy": [["nazwa", "popyt"], *([name, 200.5] for name in targets)],
        "odległości": lanes,
    }


def write_csv(folder, tables):
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", encoding="cp1250", newline="") as file:
            polish = ([str(cell).replace(".", ",") for cell in row] for row in rows)
            csv.writer(file, delimiter=";").writerows(polish)


def write_xlsx(folder, tables):
    with xlsxwriter.Workbook(folder / "case.xlsx") as workbook:
        for name, rows in tables.items():
            sheet = workbook.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)


def peak_megabytes():
    status = Path("/proc/self/status")
    if status.exists():
        # On Linux, getrusage starts from the parent's peak.
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2


def measure(folder):
    from core.files import load_case

    load_case("timber-5x3")
    before, start = peak_megabytes(), time.process_time()
    lanes = len(load_case(folder).table("lanes"))
    print(lanes, time.process_time() - start, peak_megabytes() - before)


def main():
    print("layout       lanes    file MB  CPU s  memory MB")
    for kind, write in (("csv", write_csv), ("xlsx", write_xlsx)):
        for layout in ("matrix", "list"):
            results = []
            for sources in (SOURCES, 10 * SOURCES):
                with tempfile.TemporaryDirectory() as folder:
                    write(Path(folder), sheets(sources, layout))
                    size = sum(file.stat().st_size for file in Path(folder).iterdir()) / 1024**2
                    command = [sys.executable, "-m", __spec__.name, folder]
                    lanes, seconds, memory = map(float, subprocess.check_output(command).split())
                assert lanes == sources * PLANTS
                results.append((seconds, memory))
                name = f"{kind} {layout}"
                print(f"{name:12} {lanes:7.0f} {size:8.1f} {seconds:6.2f} {memory:10.0f}")
            times, memories = np.divide(*results[::-1])
            print(f"  ten times the lanes: {times:.1f} x the time, {memories:.1f} x the memory")


if __name__ == "__main__":
    measure(sys.argv[1]) if sys.argv[1:] else main()
