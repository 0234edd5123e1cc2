"""Follows actions to their outcomes, since in a paused run the call returns before there is one."""
from ._connection import Connection
from ._errors import ActionFailed, Refused
from .v1 import log_service_pb2 as api
from .v1.bench_service_pb2 import Receipt
from .v1.record_pb2 import RECORD_KIND_OUTCOME, RecordFilter

_OPEN = ("received", "issued")
_BAD = ("refused", "failed", "timed_out", "cancelled")
_UNDONE = "the run ended before"
_ON_PURPOSE = "a caller has cancelled it"


class Outcomes:
    """Even a command that is done is followed on, since its unit may yet report a failure."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._open: dict[int, dict[int, tuple[Receipt, str]]] = {}
        self._read_to: dict[int, int] = {}
        # By run and seq: the commands whose failure the script may yet turn out to expect, and what has gone wrong.
        self._lenient: set[tuple[int, int]] = set()
        self._bad: dict[tuple[int, int], tuple[str, str]] = {}

    def follow(self, receipt: Receipt, action: str, lenient: bool = False) -> None:
        if not self._open.get(receipt.run):
            self._read_to[receipt.run] = receipt.seq
        self._open.setdefault(receipt.run, {})[receipt.seq] = receipt, action
        if lenient:
            self._lenient.add((receipt.run, receipt.seq))

    def awaited(self, run: int) -> bool:
        return any(receipt.outcome == "received" and not action.startswith("send ")
                   for receipt, action in self._open.get(run, {}).values())

    def open_commands(self, run: int) -> list[int]:
        return [seq for seq, (receipt, action) in self._open.get(run, {}).items()
                if receipt.outcome in _OPEN and action.startswith("send ")]

    def account_for(self, run: int, seq: int, outcome: str) -> None:
        """A verification has judged this outcome."""
        self._read(run)
        if self._bad.get((run, seq), ("", ""))[0] == outcome:
            del self._bad[run, seq]

    def check(self, at_end: bool = False) -> None:
        """Brings the receipts up to date, and raises once for the actions that have gone wrong."""
        for run in list(self._open):
            self._read(run)
        bad = [self._bad.pop(key) for key in list(self._bad) if at_end or key not in self._lenient]
        if bad:
            message = "; ".join(text for _, text in bad)
            if all(outcome == "refused" for outcome, _ in bad):
                raise Refused("REFUSED", message)
            raise ActionFailed("NOT_CARRIED_OUT", message)

    def forget_before(self, run: int) -> None:
        self._open = {each: actions for each, actions in self._open.items() if each >= run}
        self._lenient = {key for key in self._lenient if key[0] >= run}
        self._bad = {key: each for key, each in self._bad.items() if key[0] >= run}

    def _read(self, run: int) -> None:
        actions = self._open.get(run)
        if not actions:
            return
        request = api.ListRecordsRequest(run=run, after_seq=self._read_to[run],
                                         filter=RecordFilter(kinds=[RECORD_KIND_OUTCOME]))
        # All of them first, so that a page that fails loses no refusal.
        pages = list(self._connection.pages(request, api.ListRecordsResponse))
        for record in (record for page in pages for record in page.records):
            self._read_to[run] = record.seq
            if record.cause_seq not in actions:
                continue
            receipt, action = actions[record.cause_seq]
            receipt.outcome = record.outcome.outcome
            if receipt.outcome == "done":
                receipt.reply = record.outcome.reason
            reason = record.outcome.reason
            is_undone = receipt.outcome == "issued" and reason.startswith(_UNDONE)
            if is_undone or (receipt.outcome in _BAD and reason != _ON_PURPOSE):
                text = f"{action}: {receipt.outcome} (seq {receipt.seq}): {reason}"
                self._bad[run, receipt.seq] = receipt.outcome, text.removesuffix(": ")
            if receipt.outcome in _BAD or (receipt.outcome == "done" and not action.startswith("send ")):
                del actions[receipt.seq]
