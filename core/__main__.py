"""The process of the `haulplan` command."""

import gc


def run() -> int:
    # Looking for garbage during the imports, and again at exit, costs more than a small solve.
    gc.set_threshold(200_000)
    from .cli import main

    code = main()
    gc.freeze()
    return code


if __name__ == "__main__":
    raise SystemExit(run())
