"""Reads a page as GitHub does, and turns it into HTML with typeset formulas.

The site's generator has a dialect of its own, with other rules for lists, tables and anchors. So it
is given finished HTML, and only the headings as Markdown, from which it makes its contents.
"""

from __future__ import annotations

import html
import json
import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import TextLexer, get_lexer_by_name
from pygments.util import ClassNotFound

_FORMULAS = {"math_inline": False, "math_inline_double": True, "math_block": True}  # is displayed
_TYPESET = """
const katex = require(process.argv[1]);
const formulas = JSON.parse(require("fs").readFileSync(0, "utf8"));
console.log(JSON.stringify(formulas.map(([tex, displayMode]) => {
  try { return {html: katex.renderToString(tex, {displayMode, strict: false})}; }
  catch (error) { return {error: error.message}; }
})));
"""

_parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
_parser.use(
    dollarmath_plugin, allow_labels=False, allow_space=False, allow_digits=False, double_inline=True
)


def katex_folder() -> Path:
    command = shutil.which("katex")
    if command is None:
        raise SystemExit("The command katex is missing; Debian and npm have it under that name.")
    return Path(command).resolve().parent / "dist"


def code_block(code: str, language: str) -> str:
    try:
        lexer = get_lexer_by_name(language)
    except ClassNotFound:
        lexer = TextLexer()
    return highlight(code, lexer, HtmlFormatter(wrapcode=True))


def raw_block(markup: str) -> str:
    """On one line, so that the generator finds no Markdown in it."""
    inside = re.sub(r"<[^>]*>", lambda tag: tag[0].replace("\n", " "), markup)
    return "<div>" + inside.replace("\n", "&#10;") + "</div>"


def literal(markup: str) -> str:
    """HTML that may stand within a line of Markdown."""
    return re.sub(r"[][_*`\\{}]", lambda sign: f"&#{ord(sign[0])};", markup)


def plain_text(tokens: Sequence[Token]) -> str:
    kinds = ("text", "code_inline", *_FORMULAS)
    return "".join(" " if t.type == "softbreak" else t.content * (t.type in kinds) for t in tokens)


class Page:
    def __init__(self, text: str) -> None:
        self.tokens = _parser.parse(text)
        self.anchors = set(re.findall(r'<a (?:id|name)="([^"]+)"', text))
        for opening, words in zip(self.tokens, self.tokens[1:]):
            if opening.type == "heading_open":
                opening.attrs["id"] = self._new_anchor(plain_text(words.children or []))

    def _new_anchor(self, heading: str) -> str:
        """GitHub's rule: lower case, no punctuation, a hyphen for each space, repeats numbered."""
        anchor = first = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
        repeats = 0
        while anchor in self.anchors:
            repeats += 1
            anchor = f"{first}-{repeats}"
        self.anchors.add(anchor)
        return anchor

    def _all_tokens(self) -> Iterator[Token]:
        for token in self.tokens:
            yield token
            yield from token.children or []

    def typeset(self) -> list[str]:
        """Replaces formulas and code by their HTML. Returns what KaTeX could not read."""
        formulas = []
        for token in self._all_tokens():
            language = token.info.strip().partition(" ")[0]
            if token.type in _FORMULAS or (token.type, language) == ("fence", "math"):
                formulas.append(token)
            elif token.type in ("fence", "code_block"):
                token.type, token.content = "html_block", code_block(token.content, language)
        if not formulas:
            return []
        # GitHub also takes $`...`$, in which it leaves backslashes alone.
        request = [(t.content.strip("`"), _FORMULAS.get(t.type, True)) for t in formulas]
        command = ["node", "-e", _TYPESET, str(katex_folder() / "katex.js")]
        results = json.loads(subprocess.check_output(command, input=json.dumps(request).encode()))
        for token, result in zip(formulas, results):
            markup = result.get("html", html.escape(token.content))
            token.type, token.content = "html_inline", f"<span data-search-exclude>{markup}</span>"
        return [
            f"{tex.strip()}: {r['error']}" for (tex, _), r in zip(request, results) if "error" in r
        ]

    def for_generator(self) -> str:
        def render(tokens: Sequence[Token]) -> str:
            return str(_parser.renderer.render(tokens, _parser.options, {}))

        parts, start = [], 0
        for k, token in enumerate(self.tokens):
            if token.type == "heading_open" and token.level == 0:
                words = literal(render([self.tokens[k + 1]])).replace("\n", "")
                # The contents beside the page show a heading's text, and would show MathML's too.
                words = re.sub(r'<span class="katex-mathml">.*?</math></span>', "", words)
                heading = f"{'#' * int(token.tag[1])} {words} {{ #{token.attrs['id']} }}"
                parts += [render(self.tokens[start:k]), heading]
                start = k + 3
        parts.append(render(self.tokens[start:]))
        parts[::2] = [part and raw_block(part) for part in parts[::2]]
        return "\n\n".join(parts).lstrip() + "\n"

    def listed_links(self) -> Iterator[tuple[str, str, str]]:
        """The section, text and target of the first link of each item of a list."""
        section = ""
        for k, token in enumerate(self.tokens):
            if token.type == "heading_open" and token.tag == "h2":
                section = plain_text(self.tokens[k + 1].children or [])
            elif token.type == "list_item_open" and section:
                words = self.tokens[k + 2].children or []
                kinds = [word.type for word in words]
                if "link_open" in kinds:
                    link = words[kinds.index("link_open") : kinds.index("link_close")]
                    yield section, plain_text(link), str(link[0].attrs["href"])
