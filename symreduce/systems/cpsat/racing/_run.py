"""One run of CP-SAT in a process of its own. Only so can a search be paused, and go on without losing anything."""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from symreduce.systems.cpsat._files import serialised

_WORKER = Path(__file__).with_name("_worker.py")
CAN_PAUSE = hasattr(signal, "SIGSTOP")


def can_start_runs() -> bool:
    """Say whether there is a Python to start, which a frozen or embedded program lacks."""
    return bool(sys.executable) and not getattr(sys, "frozen", False) and _WORKER.exists()


class SolverProcess:
    """Tells its listener of each "solution", "bound" and "log" line, and last of its "end" or "failure"."""

    def __init__(
        self, model: Any, parameters: Any, changes: dict[str, Any], listener: Callable[[str, Any], None]
    ) -> None:
        written = serialised(model, as_text=not hasattr(model.proto, "SerializeToString"))
        job = pickle.dumps(([str(folder) for folder in sys.path], written, str(parameters), changes))
        self._complaints, self._listener, self._is_paused = tempfile.TemporaryFile(), listener, False  # noqa: SIM115
        # In a group of its own it gets no Ctrl-C, and the system ends it if its parent dies while it is paused.
        self._process: Any = subprocess.Popen(
            [sys.executable, "-P", str(_WORKER)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._complaints,
            bufsize=0,
            process_group=0 if os.name == "posix" else None,
        )
        self._reader = threading.Thread(target=self._converse, args=(job,), daemon=True)
        self._reader.start()

    def pause(self, is_paused: bool = True) -> None:
        if is_paused != self._is_paused:
            self._is_paused = is_paused
            self._process.send_signal(signal.SIGSTOP if is_paused else signal.SIGCONT)

    def close(self, grace: float) -> None:
        """End the run. It has so many seconds to send its last word."""
        try:
            if grace:
                self.pause(False)
                self._process.stdin.close()
                self._reader.join(grace)
        finally:
            self._process.kill()
            self._process.wait()
            self._reader.join()
            for stream in (self._process.stdin, self._process.stdout, self._complaints):
                stream.close()

    def _converse(self, job: bytes) -> None:
        with suppress(OSError, ValueError, EOFError, pickle.UnpicklingError):
            rest = memoryview(job)
            while rest:
                rest = rest[self._process.stdin.write(rest) :]
            with open(self._process.stdout.fileno(), "rb", closefd=False) as events:
                while True:
                    self._listener(*(event := pickle.load(events)))
                    if event[0] == "end":
                        return
        self._complaints.seek(0)
        lines = self._complaints.read().decode(errors="replace").strip().splitlines()
        self._listener("failure", lines[-1] if lines else "its process died, perhaps for lack of memory")
