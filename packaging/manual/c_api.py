"""Prints the reference of the C API: the public headers, with their comments as prose."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

from prose import preamble, prose

_HEADERS = Path(__file__).parents[2] / "include/spinglass"
_COMMENT = re.compile(r"^/\*(.*?)\*/\n", re.MULTILINE | re.DOTALL)
_NOT_SHOWN = re.compile(
    r"^#if defined\(__cplusplus\).*?^#endif\n|^#(ifndef|include|endif|define \w+_H$)[^\n]*\n",
    re.MULTILINE | re.DOTALL,
)


def paragraphs(comment: str) -> str:
    return prose(textwrap.dedent(re.sub(r"\n \*", "\n", comment)))


def blocks(header: Path) -> Iterator[str]:
    """A comment at the margin is prose, and the declarations below it follow as code."""
    parts = _COMMENT.split(_NOT_SHOWN.sub("", header.read_text("utf-8")))
    for k, part in enumerate(parts):
        if k % 2:
            yield paragraphs(part)
            continue
        code = re.sub(r"\n{3,}", "\n\n", part.strip())
        # Lines that continue a declaration stay aligned with its bracket.
        code = re.sub(
            r"^SG_API ([^;]*;)", lambda m: m[1].replace("\n       ", "\n"), code, flags=re.MULTILINE
        )
        if code:
            yield f"```c\n{code}\n```"


def main() -> None:
    print(preamble("The C API", "the headers in include/spinglass/", __file__))
    print("Include `<spinglass/spinglass.h>` for all of it, or a single header.\n")
    headers = sorted(_HEADERS.glob("*.h"), key=lambda path: (path.name != "core.h", path.name))
    sections = {path.name: list(blocks(path)) for path in headers if path.name != "spinglass.h"}
    print("| Header | Subject |\n|---|---|")
    for name, (opening, *_) in sections.items():
        subject = re.split(r"[.;:]\s", " ".join(opening.split()) + " ")[0].replace("|", "\\|")
        print(f"| [{name}](#{name.replace('.', '')}) | {subject} |")
    for name, section in sections.items():
        print(f"\n## {name}", *section, sep="\n\n")


if __name__ == "__main__":
    main()
