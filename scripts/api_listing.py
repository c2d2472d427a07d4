"""Turns rustdoc's JSON into lines, each of which states one promise of the public API.

Items go by their public paths, so private modules can move. An addition that would break a user, such
as a variant of an exhaustive enum, changes a line. Any other only adds lines.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any

Json = dict[str, Any]

# The others that rustdoc lists cannot be named on stable Rust.
STABLE_AUTO_TRAITS = {"Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"}


def tagged(value: Json | str) -> tuple[str, Any]:
    """The name and contents of an enum's variant, as serde writes one."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def angled(parts: Iterable[str]) -> str:
    text = ", ".join(parts)
    return f"<{text}>" if text else ""


class Crate:
    def __init__(self, document: Json) -> None:
        self.document = document
        self.exports = list(self.find_exports())
        # The shortest path to each item gives it its name.
        self.names = {item["id"]: path.split("::")[-1] for path, item in reversed(self.exports) if item}

    def item(self, key: int) -> Json:
        return self.document["index"][str(key)]

    def find_exports(self) -> Iterator[tuple[str, Json]]:
        """Each public path, shortest first, with its item. Another crate's item is empty."""
        root = self.item(self.document["root"])
        modules = deque([(root["name"], root)])
        while modules:
            prefix, module = modules.popleft()
            for item in map(self.item, module["inner"]["module"]["items"]):
                name, use = item["name"], item["inner"].get("use")
                if use:
                    name, item = use["name"], self.document["index"].get(str(use["id"]), {})
                    if not item or item["crate_id"] != 0:
                        yield f"{prefix}::{name} = {self.foreign_name(use['id'])}", {}
                        continue
                    if use["is_glob"]:
                        modules.append((prefix, item))
                        continue
                yield f"{prefix}::{name}", item
                if "module" in item["inner"]:
                    modules.append((f"{prefix}::{name}", item))

    def lines(self) -> set[str]:
        return {line for path, item in self.exports for line in self.describe(path, item)}

    def describe(self, path: str, item: Json) -> Iterator[str]:
        if not item:
            yield f"{path}: re-export"
            return
        kind, inner = tagged(item["inner"])
        match kind:
            case "module" | "macro":
                yield f"{path}: {kind}"
            case "function":
                yield f"{path}: {self.function(inner)}"
                if inner["header"]["is_const"]:
                    yield f"{path}: is const"
            case "constant" | "assoc_const" | "static":
                yield f"{path}: {kind} {self.type(inner['type'])}"
            case "type_alias" | "assoc_type":
                bounds = f": {self.bounds(inner['bounds'])}" if inner.get("bounds") else ""
                value = f" = {self.type(inner['type'])}" if inner["type"] else ""
                yield f"{path}: type{self.generics(inner['generics'])}{bounds}{value}"
            case "struct":
                yield from self.describe_fields(path, f"struct{self.generics(inner['generics'])}", item)
                yield from self.describe_impls(path, inner["impls"])
            case "enum":
                yield from self.describe_enum(path, item)
                yield from self.describe_impls(path, inner["impls"])
            case "trait":
                yield from self.describe_trait(path, inner)
            case _:
                raise NotImplementedError(f"{path} is a {kind}")

    def describe_fields(self, path: str, heading: str, item: Json) -> Iterator[str]:
        """Of a struct or a variant."""
        shape, contents = tagged(tagged(item["inner"])[1]["kind"])
        if shape == "tuple":
            keys, has_private = [key for key in contents if key is not None], None in contents
        elif contents:
            keys, has_private = contents["fields"], contents["has_stripped_fields"]
        else:
            keys, has_private = [], False
        fields = [self.item(key) for key in keys]
        if "non_exhaustive" in item["attrs"]:
            yield f"{path}: {heading}, non_exhaustive"
        elif has_private:
            yield f"{path}: {heading} with private fields"
        elif contents is None:
            yield f"{path}: {heading}"
        else:
            yield f"{path}: {heading} of exactly {{{', '.join(sorted(field['name'] for field in fields))}}}"
        for field in fields:
            yield f"{path}.{field['name']}: {self.type(field['inner']['struct_field'])}"

    def describe_enum(self, path: str, item: Json) -> Iterator[str]:
        inner = item["inner"]["enum"]
        variants = [self.item(key) for key in inner["variants"]]
        heading = f"{path}: enum{self.generics(inner['generics'])}"
        if "non_exhaustive" in item["attrs"]:
            yield f"{heading}, non_exhaustive"
        else:
            yield f"{heading} of exactly {{{', '.join(variant['name'] for variant in variants)}}}"
        # `as` shows a user the number of each variant, if none holds data.
        can_cast = all(variant["inner"]["variant"]["kind"] == "plain" for variant in variants)
        number = -1
        for variant in variants:
            explicit = variant["inner"]["variant"]["discriminant"]
            number = int(explicit["value"]) if explicit else number + 1
            label = f"variant {number}" if can_cast else "variant"
            yield from self.describe_fields(f"{path}::{variant['name']}", label, variant)

    def describe_trait(self, path: str, inner: Json) -> Iterator[str]:
        members = [self.item(key) for key in inner["items"]]
        required = ", ".join(sorted(member["name"] for member in members if is_required(member)))
        keyword = "unsafe trait" if inner["is_unsafe"] else "trait"
        generics, bounds = self.generics(inner["generics"]), self.bounds(inner["bounds"])
        yield f"{path}: {keyword}{generics}: {bounds} that requires exactly {{{required}}}"
        if inner["is_dyn_compatible"]:
            yield f"{path}: is dyn compatible"
        for member in members:
            yield from self.describe(f"{path}::{member['name']}", member)
        yield from self.describe_impls(path, inner["implementations"])

    def describe_impls(self, path: str, keys: list[int]) -> Iterator[str]:
        for impl in (self.item(key)["inner"]["impl"] for key in keys):
            # A blanket impl follows from the others.
            if impl["blanket_impl"] or impl["is_negative"]:
                continue
            members = [self.item(key) for key in impl["items"]]
            heading = f"impl{self.generics(impl['generics'])}"
            if impl["trait"] is None:
                for member in members:
                    for line in self.describe(f"{path}::{member['name']}", member):
                        yield line if heading == "impl" else f"{line}, in {heading}"
                continue
            trait = self.path(impl["trait"])
            if impl["is_synthetic"] and trait.split("::")[-1] not in STABLE_AUTO_TRAITS:
                continue
            heading = f"{heading} {trait} for {self.type(impl['for'])}"
            yield f"{path}: {heading}"
            for member in members:
                if associated := member["inner"].get("assoc_type"):
                    yield f"{path}: {heading}, with {member['name']} = {self.type(associated['type'])}"

    def function(self, inner: Json) -> str:
        """Without the names of its arguments, which no caller writes."""
        qualifiers = "".join(f"{word} " for word in ("async", "unsafe") if inner["header"][f"is_{word}"])
        arguments = [
            ("self: " if name == "self" else "") + self.type(argument) for name, argument in inner["sig"]["inputs"]
        ]
        generics = self.generics(inner["generics"]) if "generics" in inner else ""
        return f"{qualifiers}fn{generics}({', '.join(arguments)}){self.output(inner['sig']['output'])}"

    def output(self, output: Json | None) -> str:
        return f" -> {self.type(output)}" if output else ""

    def generics(self, generics: Json) -> str:
        parts = []
        for parameter in generics["params"]:
            kind, inner = tagged(parameter["kind"])
            if inner.get("is_synthetic"):
                continue
            if kind == "const":
                bounds = self.type(inner["type"])
            else:
                bounds = " + ".join(inner["outlives"]) if kind == "lifetime" else self.bounds(inner["bounds"])
            default = f" = {self.type(inner['default'])}" if kind == "type" and inner["default"] else ""
            parts.append(parameter["name"] + (f": {bounds}" if bounds else "") + default)
        for kind, inner in map(tagged, generics["where_predicates"]):
            if kind == "lifetime_predicate":
                parts.append(f"where {inner['lifetime']}: {' + '.join(inner['outlives'])}")
            # Derives put bounds on the types of private fields, which are no promise.
            elif tagged(inner["type"])[0] != "resolved_path":
                parts.append(f"where {self.type(inner['type'])}: {self.bounds(inner['bounds'])}")
        return angled(parts)

    def bounds(self, bounds: list[Json]) -> str:
        parts = []
        for kind, inner in map(tagged, bounds):
            if kind == "trait_bound":
                parts.append(("?" if inner["modifier"] == "maybe" else "") + self.path(inner["trait"]))
            elif kind == "use":
                parts.append(f"use<{', '.join(tagged(captured)[1] for captured in inner)}>")
            else:
                parts.append(inner)
        return " + ".join(sorted(parts))

    def type(self, value: Json) -> str:
        kind, inner = tagged(value)
        match kind:
            case "primitive" | "generic" | "lifetime":
                return inner
            case "resolved_path":
                return self.path(inner)
            case "type":
                return self.type(inner)
            case "const" | "constant":
                return inner["expr"]
            case "tuple":
                return f"({', '.join(map(self.type, inner))}{',' if len(inner) == 1 else ''})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref":
                lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
                return f"&{lifetime}{'mut ' if inner['is_mutable'] else ''}{self.type(inner['type'])}"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                traits = sorted(self.path(bound["trait"]) for bound in inner["traits"])
                return "dyn " + " + ".join(traits + ([inner["lifetime"]] if inner["lifetime"] else []))
            case "function_pointer":
                return self.function(inner)
            case "qualified_path":
                return f"{self.type(inner['self_type'])}::{inner['name']}"
        raise NotImplementedError(f"a type is a {kind}")

    def path(self, path: Json) -> str:
        name = self.names.get(path["id"]) or self.foreign_name(path["id"])
        if not path["args"]:
            return name
        kind, inner = tagged(path["args"])
        if kind == "parenthesized":
            return f"{name}({', '.join(map(self.type, inner['inputs']))}){self.output(inner['output'])}"
        parts = [self.type(argument) for argument in inner["args"]]
        # Bevy's prelude has an alias of this name, so an import would otherwise change the line.
        if name == "bevy_ecs::Result" and len(parts) == 2:
            name = "std::Result"
        for constraint in inner["constraints"]:
            relation, term = tagged(constraint["binding"])
            value = f" = {self.type(term)}" if relation == "equality" else f": {self.bounds(term)}"
            parts.append(constraint["name"] + value)
        return name + angled(parts)

    def foreign_name(self, key: int) -> str:
        """Only its crate and name, as the modules between are private and differ by platform."""
        summary = self.document["paths"].get(str(key))
        if summary is None or summary["crate_id"] == 0:
            return "(private)"
        crate, *rest = summary["path"]
        return "::".join(["std" if crate in ("core", "alloc") else crate, *rest[-1:]])


def is_required(member: Json) -> bool:
    """Whether every impl of a trait must define it."""
    kind, inner = tagged(member["inner"])
    return not inner[{"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]]
