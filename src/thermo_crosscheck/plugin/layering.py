"""How a class of ours is named in thermo's JSON."""

from thermo import serialize

# Without the plugin, thermo's loader raises a KeyError that shows this text, instead of giving None later.
_JSON_PATH = "call thermo_crosscheck.register() to load this "


def json_path(kind: type) -> str:
    """The name under which a class of ours is saved, made known to thermo's loader."""
    path = _JSON_PATH + kind.__name__
    serialize.object_lookups.setdefault(path, kind)
    return path


def forbid_loading() -> None:
    for path in [path for path in serialize.object_lookups if path.startswith(_JSON_PATH)]:
        del serialize.object_lookups[path]
