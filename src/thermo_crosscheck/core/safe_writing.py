"""Writing a file whole or not at all."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

PathLike: TypeAlias = str | os.PathLike[str]


def check_output(path: PathLike, source: PathLike | None = None) -> Path:
    """Raise now if ``path`` could not be written, or is the input file ``source``."""
    target = Path(path)
    if target.exists() and not target.is_file():
        raise ValueError(f"Cannot write {target}: it is not a plain file.")
    if not target.parent.is_dir():
        raise ValueError(f"Cannot write {target}: there is no folder {target.parent}.")
    if source is not None and target.exists() and Path(source).exists() and target.samefile(source):
        raise ValueError(f"Will not write over the input file {target}. Choose another name.")
    return target


@contextmanager
def whole_file(path: PathLike, source: PathLike | None = None) -> Iterator[Path]:
    """Yield a scratch path, which replaces ``path`` if the block ends without an error."""
    target = check_output(path, source).resolve()
    scratch = target.with_name(f".{uuid.uuid4().hex}{target.suffix}")
    try:
        yield scratch
        scratch.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        scratch.unlink(missing_ok=True)
