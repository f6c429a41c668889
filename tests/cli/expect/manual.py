"""The man pages and the README against the programs."""
import io
import re
import shutil
from pathlib import Path

from PIL import Image

from streams import sh


def examples_run(page):
    """In a literal block, "$ " starts a command, an indent goes on with it, and the rest is what
    it prints. A comment before the block names a program without which it is passed over."""
    text = Path(page).read_text()
    blocks = re.findall(r'(?:^\.\\" needs (.*)\n)?^\.Bd -literal.*\n((?:\$ .*\n)(?:.*\n)*?)\.Ed',
                        text, re.M)
    assert blocks or page.endswith(".7"), f"{page} has no example"
    for needs, block in blocks:
        if needs and not shutil.which(needs):
            continue
        lines = block.replace("\\e", "\\").replace("\\&", "").splitlines()
        script = "\n".join(line[2:] for line in lines if line[:2] in ("$ ", "  "))
        shown = [line for line in lines if line[:2] not in ("$ ", "  ")]
        assert sh("set -e\n" + script).decode().splitlines() == shown, script


def last_frame(name):
    if not name.endswith(".mp4"):
        return Image.open(name)
    return Image.open(io.BytesIO(sh(f"ffmpeg -v error -i {name} -vf reverse -frames:v 1 "
                                    "-c:v ppm -f image2pipe -")))


def readme_runs(readme):
    """An indented line is a command. Those that run make are left to the install tests."""
    commands = re.findall(r"^    (?!make )(\S.*)", Path(readme).read_text(), re.M)
    commands = [line for line in commands if ".mp4" not in line or shutil.which("ffmpeg")]
    said = sh("\n".join(["set -e", "exec 2>&1", *commands]))
    assert not said, said

    outputs = re.findall(r"(?:-o|>) (\S+)$", "\n".join(commands), re.M)
    assert outputs, "the README draws nothing"
    for name in outputs:
        shades = sum(count > 0 for count in last_frame(name).convert("L").histogram())
        assert shades > 50, f"{name} is nearly blank: it has {shades} shades"


def documented(page):
    names = set()
    for item in re.findall(r"^\.It Fl (.*)", Path(page).read_text(), re.M):
        names |= {"-" + name for name in re.split(" (?:Ar|Cm) ", item)[0].split(" , ")}
    return names


def options_match(folder, program):
    real = set()
    for line in sh(program + " --help").decode().splitlines():
        if match := re.match(r"  (-[\w-]+(?:, -[\w-]+)*)", line):
            real |= set(match[1].split(", "))
    own = documented(f"{folder}/{program}.1")
    assert own <= real, (program, own - real)

    shared = ["mbtools.7", "mbview.5"]
    shared += ["mbcompute.1", "mbcolor.1", "mbencode.1"] if program == "mbrender" else []
    missing = real.difference(own, *(documented(f"{folder}/{page}") for page in shared))
    assert not missing, (program, missing)
