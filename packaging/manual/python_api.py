"""Prints the reference of the Python package: its public signatures and docstrings."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import griffe
from prose import preamble, prose

_WIDTH = 88


def parameters(function: griffe.Function) -> list[str]:
    kinds, words = griffe.ParameterKind, []
    starred = False
    for each in function.parameters:
        if each.name in ("self", "cls") or each.name.startswith("_"):
            continue
        if each.kind is kinds.keyword_only and not starred:
            words.append("*")
        starred |= each.kind in (kinds.keyword_only, kinds.var_positional)
        stars = "*" * (each.kind is kinds.var_positional) + "**" * (each.kind is kinds.var_keyword)
        annotation = f": {each.annotation}" if each.annotation else ""
        default = f" = {each.default}" if each.default is not None and not stars else ""
        words.append(stars + each.name + annotation + default)
    return words


def signature(name: str, function: griffe.Function) -> str:
    words = parameters(function)
    result = f" -> {function.returns}" if function.returns and function.name != "__init__" else ""
    line = f"{name}({', '.join(words)}){result}"
    if len(line) > _WIDTH:
        line = f"{name}(\n" + "".join(f"    {word},\n" for word in words) + f"){result}"
    return f"```python\n{line}\n```"


def description(item: griffe.Object | griffe.Alias) -> Iterator[str]:
    if item.docstring:
        yield prose(item.docstring.value)


def class_blocks(name: str, kind: griffe.Class) -> Iterator[str]:
    # What comes from a private base is shown here, since that has no entry of its own.
    members: dict[str, griffe.Object | griffe.Alias] = {}
    for owner in [*(base for base in reversed(kind.mro()) if base.name.startswith("_")), kind]:
        members.update(owner.members)
    constructor = members.get("__init__")
    if isinstance(constructor, griffe.Function):
        yield signature(name, constructor)
    yield from description(kind)
    if bases := [f"`{base}`" for base in kind.bases if not str(base).startswith("_")]:
        yield f"Derives from {' and '.join(bases)}."
    if constructor:
        yield from description(constructor)
    public = [member for key, member in members.items() if not key.startswith("_")]
    typed = [each for each in public if isinstance(each, griffe.Attribute) and each.annotation]
    if fields := [f"{each.name}: {each.annotation}" for each in typed if not each.docstring]:
        yield "\n".join(["The types of its fields:\n\n```python", *fields, "```"])
    for each in public:
        if isinstance(each, griffe.Function):
            declaration = signature(f"{name}.{each.name}", each)
        elif isinstance(each, griffe.Attribute) and each.docstring:
            declaration = f"```python\n{name}.{each.name}: {each.annotation or 'Any'}\n```"
        else:
            continue
        yield from (f"#### {name}.{each.name}", declaration, *description(each))


def blocks(module: griffe.Object | griffe.Alias) -> Iterator[tuple[str, list[str]]]:
    """Each public name's entry, and the section that it belongs in."""
    for name in sorted(map(str, module.exports or []), key=str.lower):
        member = module.members[name]
        item = member.final_target if isinstance(member, griffe.Alias) else member
        if isinstance(item, griffe.Function):
            yield "Functions", [f"### {name}", signature(name, item), *description(item)]
        elif isinstance(item, griffe.Class):
            section = "Errors and warnings" if name.endswith(("Error", "Warning")) else "Classes"
            yield section, [f"### {name}", *class_blocks(name, item)]
        else:
            raise SystemExit(f"{item.path} is public, but neither a function nor a class")


def main() -> None:
    folder = Path(__file__).parents[2] / "python"
    package = griffe.load("spinglass", search_paths=[folder], allow_inspection=False)
    print(preamble("The Python package", "the docstrings in python/spinglass/", __file__))
    print(*description(package))
    entries = list(blocks(package))
    for title in ("Functions", "Classes", "Errors and warnings"):
        section = [block for place, entry in entries if place == title for block in entry]
        print(f"\n## {title}", *section, sep="\n\n")
    samplers = package["dimod"]
    section = [block for _, entry in blocks(samplers) for block in entry]
    print("\n## spinglass.dimod", *description(samplers), *section, sep="\n\n")


if __name__ == "__main__":
    main()
