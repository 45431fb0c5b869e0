"""Move a module's imports down to the statements that use them.

A board has room only for the modules that a job really runs. The source keeps its imports at the
top, where a reader looks for them, and the MicroPython build moves them.
"""

from __future__ import annotations

import ast
from typing import Any

# These are small, and their functions are called for every pixel.
ALWAYS_LOADED = {"errors", "floats", "inputs", "arith", "_shims", "_shims.language"}
Imports = dict[str, ast.ImportFrom]


def with_late_imports(tree: ast.Module, exported: set[str]) -> ast.Module:
    """Rewrite a module. An `exported` name that it only passes on is loaded when asked for."""
    movable: Imports = {}
    body: list[ast.stmt] = []
    for node in tree.body:
        if isinstance(node, ast.ImportFrom) and node.level and node.module not in ALWAYS_LOADED:
            for alias in node.names:
                movable[alias.asname or alias.name] = ast.ImportFrom(
                    node.module, [alias], node.level
                )
        else:
            body.append(node)
    at_once = {name for node in body for name in _names_at_import(node)} & set(movable)
    late = {name: node for name, node in movable.items() if name not in at_once}
    for node in body:
        for function in node.body if isinstance(node, ast.ClassDef) else [node]:
            if isinstance(function, ast.FunctionDef):
                own = _bound_in(function)
                function.body = _placed(function.body, {n: late[n] for n in late if n not in own})
    lines = [
        f"    if name == {name!r}:\n        {ast.unparse(late[name])}\n        return {name}"
        for name in sorted(exported & set(late))
    ]
    if lines:
        source = ["def __getattr__(name):", *lines, "    raise AttributeError(name)"]
        body += ast.parse("\n".join(source)).body
    return ast.Module([*(movable[name] for name in sorted(at_once)), *body], [])


def _names(*nodes: ast.AST) -> set[str]:
    return {each.id for node in nodes for each in ast.walk(node) if isinstance(each, ast.Name)}


def _names_at_import(node: ast.AST) -> set[str]:
    if isinstance(node, ast.FunctionDef):
        return _names(node.args, *node.decorator_list)
    if isinstance(node, ast.ClassDef):
        return _names(*node.bases).union(*map(_names_at_import, node.body))
    return _names(node)


def _bound_in(function: ast.FunctionDef) -> set[str]:
    nodes = list(ast.walk(function))
    stored = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    return stored | {node.arg for node in nodes if isinstance(node, ast.arg)}


def _placed(statements: list[ast.stmt], missing: Imports) -> list[ast.stmt]:
    """Import before each first use: inside the branches of an `if`, but ahead of a loop."""
    missing = dict(missing)
    result: list[Any] = []
    for statement in statements:
        used = _names(statement.test if isinstance(statement, ast.If) else statement)
        result += [missing.pop(name) for name in sorted(used & set(missing))]
        if isinstance(statement, ast.If):
            statement.body = _placed(statement.body, missing)
            statement.orelse = _placed(statement.orelse, missing)
        result.append(statement)
    return result
