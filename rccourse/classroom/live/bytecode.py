"""Compiles the modules in a zip file, from standard input to standard output.

The browser would otherwise compile them at every start. This is a script, because it must be run
by the same version of Python as the browser's, which may not have the course installed.
"""

import importlib.util
import io
import marshal
import sys
import zipfile

_UNCHECKED = (1).to_bytes(4, "little") + bytes(8)  # PEP 552: do not compare with the source


def compile_archive(archive: bytes) -> bytes:
    """Only the course keeps its source as well, for students to read."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(archive)) as old, zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            members = {name: old.read(name)}
            if name.endswith(".py") and ".data/" not in name:
                code = compile(members[name], name, "exec", dont_inherit=True)
                compiled = importlib.util.MAGIC_NUMBER + _UNCHECKED + marshal.dumps(code)
                if name.startswith("rccourse/"):
                    members[importlib.util.cache_from_source(name).replace("\\", "/")] = compiled
                else:
                    members = {f"{name}c": compiled}
            for member, data in members.items():
                new.writestr(zipfile.ZipInfo(member), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


if __name__ == "__main__":
    sys.stdout.buffer.write(compile_archive(sys.stdin.buffer.read()))
