"""What a saved workflow relies on in a Galaxy tool, read from its XML."""

import re
from copy import deepcopy
from xml.etree import ElementTree


def expanded_tool(path):
    """Galaxy's macros, as far as the wrappers use them."""
    tool = ElementTree.parse(path).getroot()
    own = tool.find("macros")
    files = [ElementTree.parse(path.with_name(each.text)).getroot() for each in own.iter("import")]
    definitions = [each for file in [*files, own] for each in file]
    tool.remove(own)
    _expand(tool, {each.get("name"): each for each in definitions if each.tag == "xml"})
    _fill(tool, {each.get("name"): each.text for each in definitions if each.tag == "token"})
    return tool


def _fill(root, tokens):
    for element in root.iter():
        for key, value in element.items():
            element.set(key, re.sub(r"@\w+@", lambda name: tokens.get(name[0], name[0]), value))


def _replace(parent, child, others):
    place = list(parent).index(child)
    parent[place : place + 1] = deepcopy(list(others))


def _expand(parent, macros):
    while (call := parent.find("expand")) is not None:
        body = deepcopy(macros[call.get("macro")])
        values = {key.removeprefix("token_"): value for key, value in body.items() if key != "name"}
        _fill(body, {f"@{key.upper()}@": value for key, value in (values | call.attrib).items()})
        for holder in list(body.iter()):
            for slot in holder.findall("yield"):
                unnamed = [each for each in call if each.tag != "token"]
                named = call.findall(f"token[@name='{slot.get('name')}']/*")
                _replace(holder, slot, named if slot.get("name") else unnamed)
        _replace(parent, call, body)
    for child in parent:
        _expand(child, macros)


def surface(tool):
    """One line for each parameter, choice, datatype and output."""
    outputs = [f"output {each.get('name')} {each.tag}" for each in tool.find("outputs")]
    return [f"{tool.get('id')} {line}" for line in [*_inputs(tool.find("inputs"), ""), *outputs]]


def _inputs(parent, prefix):
    for each in parent:
        name = prefix + (each.get("name") or each.get("argument").lstrip("-").replace("-", "_"))
        if each.tag == "param":
            yield from _parameter(each, name)
        elif each.tag == "conditional":
            yield from _inputs(each.findall("param"), f"{name}|")
            for case in each.findall("when"):
                yield from _inputs(case, f"{name}({case.get('value')})|")
        else:
            yield from _inputs(each, f"{name}|")


def _parameter(param, name):
    options = param.findall("option")
    chosen = [each for each in options if each.get("selected")] or options or [param]
    # An input that took several datasets would swallow a collection that is now mapped over.
    kind = param.get("collection_type") or ("multiple" if param.get("multiple") else "single")
    yield f"{name} {param.get('type')} {kind} {chosen[0].get('value', param.get('checked'))}"
    yield from (f"{name} choice {each.get('value')}" for each in options)
    yield from (f"{name} takes {each}" for each in param.get("format", "").split(",") if each)
