"""python -m tools.picture: remakes the README's Gantt chart. Needs LibreOffice, pdftoppm and pdftotext."""

import subprocess
import tempfile
from pathlib import Path

import xlsched
from tools.regenerate import ROOT

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        xlsched.solve_workbook(ROOT / "samples/machine-shop.xlsx", folder / "result.xlsx", repeatable="yes")
        subprocess.run(
            ["soffice", "--headless", "--convert-to", "pdf", "result.xlsx"], cwd=folder, check=True
        )
        pages = subprocess.check_output(["pdftotext", "result.pdf", "-"], cwd=folder, text=True).split("\f")
        page = str(next(number for number, text in enumerate(pages, 1) if "One column is" in text))
        crop = ["-x", "60", "-y", "70", "-W", "1640", "-H", "820"]
        command = [
            "pdftoppm",
            "-png",
            "-r",
            "150",
            "-singlefile",
            "-f",
            page,
            "-l",
            page,
            *crop,
            "result.pdf",
        ]
        subprocess.run([*command, str(ROOT / "docs/gantt")], cwd=folder, check=True)
