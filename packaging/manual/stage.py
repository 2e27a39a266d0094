"""Lays out the manual for the site's generator, and checks its links, formulas and navigation.

Usage: stage.py ROOT FOLDER

Pages keep their paths from ROOT. A source file, a table or a folder that a page links to becomes a
page as well, and images are copied. The navigation is the lists of docs/README.md.
"""

from __future__ import annotations

import html
import json
import posixpath
import re
import shutil
import sys
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from pages import Page, code_block, katex_folder, literal, raw_block

HOME, CONTENTS = "README.md", "docs/README.md"
_HERE = Path(__file__).parent
_LINK = re.compile(r"""(<(a|img)\s(?:[^>]*?\s)?(?:href|src)=)(["'])(.*?)\3""")
_IMAGES = (".svg", ".png", ".jpg", ".pdf")
_LARGEST_SHOWN = 200_000  # bytes; a larger file is only offered for download


def page_name(path: str) -> str:
    return re.sub(r"(^|/)README\.md$", r"\1index.md", path)


def address(path: str) -> str:
    return page_name(path).removesuffix(".md") + ".html"


def relative(target: str, source: str) -> str:
    return quote(posixpath.relpath(target, posixpath.dirname(source) or "."))


class Site:
    def __init__(self, root: Path, folder: Path) -> None:
        self.root, self.folder = root, folder
        self.errors: list[str] = []
        self.linked: dict[str, str] = {}
        paths = sorted([*root.glob("*.md"), *root.glob("docs/**/*.md")])
        self.pages = {p.relative_to(root).as_posix(): Page(p.read_text("utf-8")) for p in paths}

    def _place(self, name: str) -> Path:
        path = self.folder / "pages" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def _show(self, path: str, body: str) -> str:
        name = f"source/{path}.md"
        heading = f"---\nsearch:\n  exclude: true\n---\n# {literal(html.escape(path))}\n\n"
        self._place(name).write_text(heading + raw_block(body) + "\n", "utf-8")
        return address(name)

    def _add_folder(self, path: str) -> str:
        items = []
        for entry in sorted((self.root / path).iterdir()):
            if not entry.name.startswith((".", "__pycache__")):
                link = relative(self._address(f"{path}/{entry.name}"), f"source/{path}")
                name = html.escape(entry.name) + "/" * entry.is_dir()
                items.append(f'<li><a href="{link}">{name}</a></li>')
        return self._show(path, f"<ul>{''.join(items)}</ul>")

    def _add_file(self, path: str) -> str:
        file = self.root / path
        # The generator would pass over a hidden file, and take Markdown for a page.
        copy = re.sub(r"(^|/)\.", r"\1_", path) + ".txt" * (file.suffix == ".md")
        shutil.copyfile(file, self._place(copy))
        if file.suffix in _IMAGES:
            return copy
        shown = re.sub(r"(^|/)\.", r"\1_", path)
        body = f'<p><a href="{relative(copy, f"source/{shown}")}" download>Download</a></p>'
        content = file.read_bytes()
        if len(content) <= _LARGEST_SHOWN and b"\0" not in content:
            language = {".h": "c", ".gp": "gnuplot"}.get(file.suffix, file.suffix[1:])
            body += code_block(content.decode(errors="replace"), language)
        return self._show(shown, body)

    def _address(self, path: str) -> str:
        """Where the site shows this file or folder of the project."""
        if path in self.pages:
            return address(path)
        if path not in self.linked:
            add = self._add_folder if (self.root / path).is_dir() else self._add_file
            self.linked[path] = add(path)
        return self.linked[path]

    def _is_source(self, file: Path) -> bool:
        return self.root in file.parents and not file.is_relative_to(self.folder.parent)

    def _target(self, source: str, link: str) -> str:
        path = unquote(urlsplit(link).path)
        path = (
            posixpath.normpath(posixpath.join(posixpath.dirname(source), path)) if path else source
        )
        readme = posixpath.normpath(f"{path}/README.md")
        return readme if readme in self.pages else path

    def _site_link(self, source: str, link: str, is_image: bool) -> str:
        parts, path = urlsplit(link), self._target(source, link)
        file = (self.root / path).resolve()
        if parts.scheme or parts.netloc:
            if not is_image:
                return link
            fault = "is on another host, and the site must work offline"
        elif path.startswith(("/", "..")) or not self._is_source(file):
            fault = "is outside the project's sources"
        elif not file.exists():
            fault = "does not exist"
        elif is_image and file.suffix not in _IMAGES:
            fault = "is not an image"
        elif parts.fragment and unquote(parts.fragment) not in self._anchors(path):
            fault = "names no heading"
        else:
            anchor = parts.fragment and f"#{parts.fragment}"
            return relative(self._address(path), source) + anchor
        self.errors.append(f"{source}: {link} {fault}")
        return "#"

    def _anchors(self, path: str) -> set[str]:
        return self.pages[path].anchors if path in self.pages else set()

    def add_page(self, path: str) -> None:
        def replace(found: re.Match[str]) -> str:
            link = self._site_link(path, html.unescape(found[4]), found[2] == "img")
            return f'{found[1]}"{html.escape(link)}"'

        page = self.pages[path]
        self.errors += [f"{path}: {error}" for error in page.typeset()]
        self._place(page_name(path)).write_text(_LINK.sub(replace, page.for_generator()), "utf-8")

    def navigation(self) -> list[dict[str, object]]:
        sections: dict[str, list[dict[str, str]]] = {}
        left = set(self.pages) - {HOME, CONTENTS}
        for section, title, link in self.pages[CONTENTS].listed_links():
            if (path := self._target(CONTENTS, link)) in left:
                left.remove(path)
                sections.setdefault(section, []).append({title: page_name(path)})
        self.errors += [
            f"{path}: no item of {CONTENTS} begins with a link to it" for path in sorted(left)
        ]
        entries = {"Home": page_name(HOME), "Contents": page_name(CONTENTS), **sections}
        return [{title: entry} for title, entry in entries.items()]

    def add_settings(self) -> None:
        header = (self.root / "include/spinglass/core.h").read_text("utf-8")
        version = re.findall(r'#define SG_VERSION "(.*)"', header)[0]
        added = f"site_name: spinglass {version}\nnav: {json.dumps(self.navigation())}\n"
        (self.folder / "mkdocs.yml").write_text((_HERE / "mkdocs.yml").read_text("utf-8") + added)
        shutil.copytree(_HERE / "static", self._place("static"))
        shutil.copytree(katex_folder() / "fonts", self._place("static/katex/fonts"))
        shutil.copy(katex_folder() / "katex.min.css", self._place("static/katex"))


def main() -> None:
    root, folder = (Path(argument).resolve() for argument in sys.argv[1:])
    site = Site(root, folder)
    for path in site.pages:
        site.add_page(path)
    site.add_settings()
    if site.errors:
        sys.exit("\n".join(site.errors))


if __name__ == "__main__":
    main()
