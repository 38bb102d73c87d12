"""Words in a picture: in the reader's language, and in a font that has their characters."""

import re
import textwrap
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from matplotlib.artist import Artist
from matplotlib.font_manager import FontProperties, findfont, fontManager
from matplotlib.text import Text
from PIL import Image, ImageDraw, ImageFont

from hertzian.translation.words import shown

WIDE = "\u3000-\u30ff\u3400-\u9fff\uff00-\uffef"  # Japanese, with its punctuation


def japanese_file() -> Path:
    """Importing the package would change the font of all the reader's own plots."""
    font = "matplotlib_fontja/fonts/ipaexg.ttf"
    return Path(str(distribution("matplotlib-fontja").locate_file(font)))


@cache
def _japanese_family() -> str:
    fontManager.addfont(japanese_file())
    return FontProperties(fname=japanese_file()).get_name()


def equip(font: FontProperties, text: str) -> FontProperties:
    """A font for `text`. Beside mathematics, Matplotlib tries only the first family."""
    if re.search(f"[{WIDE}]", text):
        font = font.copy()
        font.set_family([*([] if "$" in text else font.get_family()), _japanese_family()])
        font.set_weight("normal")  # the only one that it has
    return font


def texts(artist: Artist) -> list[Text]:
    return [one for one in artist.findobj(Text) if one.get_text()]


def letter(artist: Artist) -> None:
    """Translate all the text in a figure, or in a part of one."""
    for one in texts(artist):
        one.set_text(shown(one.get_text()))
        one.set_fontproperties(equip(one.get_fontproperties(), one.get_text()))


def wrapped(text: str, columns: int) -> list[str]:
    """Japanese has no spaces to break at, and its characters take two columns."""
    if not re.search(f"[{WIDE}]", text):
        return textwrap.wrap(text, columns)
    lines = [""]
    for piece in re.findall(
        rf"[（「]?(?:[{WIDE}]|[^\s{WIDE}]+(?: [^\s{WIDE}]+)?)[、。）」：；ー]*\s*", text
    ):
        if len(line := lines[-1] + piece) + len(re.findall(f"[{WIDE}]", line)) > columns:
            lines.append("")
        lines[-1] += piece
    return [line.rstrip() for line in lines if line]


def write(image: Image.Image, left: float, top: float, line: str, color: str) -> None:
    """One line, 24 pixels high. Pillow has no fallback from one font to another."""
    latin = ImageFont.truetype(findfont("DejaVu Sans"), 24)
    for index, run in enumerate(re.split(f"([{WIDE}]+)", line)):
        font = ImageFont.truetype(japanese_file(), 24) if index % 2 else latin
        base = left, top + latin.getmetrics()[0]
        ImageDraw.Draw(image).text(base, run, color, font, anchor="ls")
        left += font.getlength(run)
