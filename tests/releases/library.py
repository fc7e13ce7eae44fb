"""Holds the library's public items against the lists of the releases.

Every line of a release's `library.txt` must still be true. What is public since must be in
`unreleased.txt`, which `--update` rewrites, so that nothing becomes a promise unseen.
"""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]

RELEASES = Path(__file__).parent
UNRELEASED = RELEASES / "unreleased.txt"
STANDARD_CRATES = {"std", "core", "alloc"}
# The compiler implements these, and no stable program can name them.
UNSTABLE_TRAITS = {"Freeze", "UnsafeUnpin", "StructuralPartialEq", "TrivialClone"}


def rustdoc_json() -> Path:
    """JSON needs RUSTC_BOOTSTRAP. Only rustdoc sees that, or cargo would rebuild every macro."""
    root = RELEASES.resolve().parent.parent
    flags = ["-Zunstable-options", "--output-format=json", "--document-hidden-items"]
    target = root / os.environ.get("CARGO_TARGET_DIR", "target")
    target.mkdir(parents=True, exist_ok=True)
    wrapper = target / "unstable-rustdoc"
    wrapper.write_text('#!/bin/sh\nRUSTC_BOOTSTRAP=1 exec rustdoc "$@"\n', encoding="utf-8")
    wrapper.chmod(0o755)
    subprocess.run(
        ["cargo", "rustdoc", "--locked", "--quiet", "--lib", "--", *flags],
        cwd=root,
        env={**os.environ, "RUSTDOC": str(wrapper)},
        check=True,
    )
    return target / "doc" / "rulebook.json"


def enclosed(parts: Iterable[str]) -> str:
    text = ", ".join(parts)
    return f"<{text}>" if text else ""


class Library:
    """A line for each item, without what no caller depends on: argument names and modules."""

    def __init__(self, path: Path) -> None:
        crate = json.loads(path.read_text(encoding="utf-8"))
        self.index: Json = crate["index"]
        self.paths: Json = crate["paths"]
        self.exports = dict(self.exports_of(self.index[str(crate["root"])]))
        self.own_names = {id: name for name, id in self.exports.items() if id in self.index}

    def items(self, ids: Iterable[int | None]) -> list[Json]:
        return [self.index[str(id)] for id in ids if id is not None]

    def exports_of(self, module: Json) -> Iterator[tuple[str, str]]:
        for item in self.items(module["inner"]["module"]["items"]):
            use = item["inner"].get("use")
            if item["visibility"] != "public":
                continue
            if use is None:
                yield item["name"], str(item["id"])
            elif use["is_glob"]:
                yield from self.exports_of(self.index[str(use["id"])])
            else:
                yield use["name"], str(use["id"])

    def lines(self) -> set[str]:
        lines: set[str] = set()
        for name, id in self.exports.items():
            if id in self.index:
                lines.update(self.describe(name, self.index[id]))
            else:
                lines.add(f"{name} = {self.paths[id]['path'][0]}::{self.paths[id]['path'][-1]}")
        return lines

    def describe(self, name: str, item: Json) -> Iterator[str]:
        match item["inner"]:
            case {"function": function}:
                yield name + self.signature(function)
            case {"assoc_const": {"type": type}} | {"constant": {"type": type}}:
                yield f"{name}: const {self.type(type)}"
            case {"assoc_type": {"type": type}} | {"struct_field": type}:
                yield f"{name}: {self.type(type)}"
            case {"variant": {"kind": kind}}:
                yield from self.with_members(name, "variant", item, *self.fields(kind))
            case {"struct": {"kind": kind, "generics": generics, "impls": impls}}:
                head = f"struct{self.parameters(generics)}"
                yield from self.with_members(name, head, item, *self.fields(kind))
                yield from self.implemented(name, impls)
            case {"enum": {"variants": variants, "generics": generics, "impls": impls}}:
                head = f"enum{self.parameters(generics)}"
                yield from self.with_members(name, head, item, self.items(variants), False)
                yield from self.implemented(name, impls)
            case other:
                raise NotImplementedError(f"{name} is a {next(iter(other))}")

    def fields(self, kind: Any) -> tuple[list[Json], bool]:
        """The public fields, and whether there are others."""
        match kind:
            case {"plain": named} | {"struct": named}:
                return self.items(named["fields"]), named["has_stripped_fields"]
            case {"tuple": ids}:
                return self.items(ids), None in ids
        return [], False

    def with_members(
        self, name: str, head: str, item: Json, members: list[Json], has_private: bool
    ) -> Iterator[str]:
        """A program may spell out every member of a closed type, so a new one is a change."""
        is_open = has_private or "non_exhaustive" in item["attrs"]
        listed = ".." if is_open else ", ".join(member["name"] for member in members)
        yield f"{name}: {head} {{{listed}}}" if listed else f"{name}: {head}"
        for member in members:
            separator = "." if "struct_field" in member["inner"] else "::"
            yield from self.describe(f"{name}{separator}{member['name']}", member)

    def implemented(self, name: str, impls: list[int]) -> Iterator[str]:
        for block in (item["inner"]["impl"] for item in self.items(impls)):
            members = self.items(block["items"])
            if block["trait"] is None:
                for member in members:
                    yield from self.describe(f"{name}::{member['name']}", member)
            elif not (block["blanket_impl"] or block["is_negative"]):
                trait = self.path(block["trait"])
                if trait not in UNSTABLE_TRAITS:
                    generics = block["generics"]
                    head = f"impl{self.parameters(generics)} {trait} for {self.type(block['for'])}"
                    yield f"{name}: {head}{self.where(generics)}"
                    for member in members:
                        if "assoc_type" in member["inner"]:
                            yield from self.describe(f"{name}: {trait}::{member['name']}", member)

    def signature(self, function: Json) -> str:
        inputs = (
            self.type(type).replace("Self", "self") if name == "self" else self.type(type)
            for name, type in function["sig"]["inputs"]
        )
        generics = function["generics"]
        qualifiers = [key for key, value in function["header"].items() if value is True]
        return (
            f"{self.parameters(generics)}({', '.join(inputs)})"
            + self.output(function["sig"]["output"])
            + self.where(generics)
            + "".join(f" [{qualifier}]" for qualifier in qualifiers)
        )

    def output(self, type: Json | None) -> str:
        return f" -> {self.type(type)}" if type else ""

    def parameters(self, generics: Json) -> str:
        def parameter(own: Json) -> str:
            kind = own["kind"]
            bounds = (
                self.bounds(kind["type"]["bounds"])
                if "type" in kind
                else " + ".join(kind["lifetime"]["outlives"])
            )
            return f"{own['name']}: {bounds}" if bounds else str(own["name"])

        written = (own for own in generics["params"] if not own["name"].startswith("impl "))
        return enclosed(map(parameter, written))

    def where(self, generics: Json) -> str:
        def predicate(own: Json) -> str:
            if bound := own.get("bound_predicate"):
                return f"{self.type(bound['type'])}: {self.bounds(bound['bounds'])}"
            lifetime = own["lifetime_predicate"]
            return f"{lifetime['lifetime']}: {' + '.join(lifetime['outlives'])}"

        predicates = ", ".join(map(predicate, generics["where_predicates"]))
        return f" where {predicates}" if predicates else ""

    def bounds(self, bounds: list[Json]) -> str:
        def bound(own: Json) -> str:
            match own:
                case {"trait_bound": {"trait": trait, "modifier": modifier}}:
                    return ("?" if modifier == "maybe" else "") + self.path(trait)
                case {"use": captured}:
                    return f"use<{', '.join(next(iter(one.values())) for one in captured)}>"
            return str(own["outlives"])

        return " + ".join(map(bound, bounds))

    def path(self, path: Json) -> str:
        id = str(path["id"])
        name = self.own_names.get(id)
        if name is None:
            crate, *_, name = self.paths[id]["path"] if id in self.paths else ["", path["path"]]
            is_standard = crate in STANDARD_CRATES
            if not is_standard or name in self.exports:
                name = f"{'std' if is_standard else crate}::{name}"
        return name + self.arguments(path["args"])

    def arguments(self, arguments: Json | None) -> str:
        match arguments:
            case {"parenthesized": {"inputs": inputs, "output": output}}:
                return f"({', '.join(map(self.type, inputs))}){self.output(output)}"
            case {"angle_bracketed": {"args": args, "constraints": constraints}}:
                given = [one.get("lifetime") or self.type(one["type"]) for one in args]
                for one in constraints:
                    given.append(f"{one['name']} = {self.type(one['binding']['equality']['type'])}")
                return enclosed(given)
        return ""

    def type(self, type: Json) -> str:
        match type:
            case {"primitive": name} | {"generic": name}:
                return str(name)
            case {"resolved_path": path}:
                return self.path(path)
            case {"borrowed_ref": {"lifetime": lifetime, "is_mutable": is_mutable, "type": inner}}:
                lead = (f"{lifetime} " if lifetime else "") + ("mut " if is_mutable else "")
                return f"&{lead}{self.type(inner)}"
            case {"slice": inner}:
                return f"[{self.type(inner)}]"
            case {"array": {"type": inner, "len": length}}:
                return f"[{self.type(inner)}; {length}]"
            case {"tuple": parts}:
                return f"({', '.join(map(self.type, parts))})"
            case {"function_pointer": {"sig": {"inputs": inputs, "output": output}}}:
                return f"fn({', '.join(self.type(own) for _, own in inputs)}){self.output(output)}"
            case {"impl_trait": bounds}:
                return f"impl {self.bounds(bounds)}"
            case {"dyn_trait": {"traits": traits, "lifetime": lifetime}}:
                names = [self.path(one["trait"]) for one in traits]
                return f"dyn {' + '.join([*names, lifetime] if lifetime else names)}"
        raise NotImplementedError(f"the type {type}")


def read(path: Path) -> set[str]:
    return set(path.read_text(encoding="utf-8").splitlines())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true", help="rewrite unreleased.txt")
    parser.add_argument("--json", type=Path, help="rustdoc's output, if it is at hand")
    arguments = parser.parse_args()

    public = Library(arguments.json or rustdoc_json()).lines()
    promised = {path.parent.name: read(path) for path in sorted(RELEASES.glob("*/library.txt"))}
    added = public.difference(*promised.values())
    if arguments.update:
        UNRELEASED.write_text("".join(f"{line}\n" for line in sorted(added)), encoding="utf-8")

    listed = read(UNRELEASED)
    faults = {f"promised by {name}, and gone": own - public for name, own in promised.items()}
    faults["newly public; hide it, or run with --update"] = added - listed
    faults["listed as unreleased, and gone; run with --update"] = listed - added
    for fault, lines in faults.items():
        for line in sorted(lines):
            print(f"{fault}: {line}", file=sys.stderr)
    return 1 if any(faults.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
