"""Telecommands beyond a plain `send`: time tags, overrides, armings and verification."""
from collections.abc import Iterable, Mapping
from typing import Optional, Union

from ._acting import Acting
from ._durations import Duration, optional_nanoseconds
from ._errors import WaitFailed
from ._results import WaitResult, explained
from ._values import Given, names, to_message
from ._watching import seq_of
from .v1 import bench_service_pb2 as api
from .v1.record_pb2 import Record

Command = Union[api.Receipt, Record, int]


class Commanding(Acting):
    def issue(self, component: str, command: str, arguments: Optional[Mapping[str, Given]] = None, *,
              at: Optional[Duration] = None, after: Optional[Duration] = None, acknowledge: Optional[int] = None,
              wrong_checksum: bool = False, wrong_length: int = 0, unchecked_arguments: bool = False) -> api.Receipt:
        """Sends a command, `at` a bench time or `after` a delay if given, and does not wait for it.

        If it goes wrong and no `verify` has judged that, the run's end raises ActionFailed.
        """
        if after is not None and at is not None:
            raise ValueError("give `after` or `at`, not both")
        options = api.CommandOptions(time_ns=optional_nanoseconds(at), delay_ns=optional_nanoseconds(after),
                                     acknowledge=acknowledge, wrong_checksum=wrong_checksum, wrong_length=wrong_length,
                                     unchecked_arguments=unchecked_arguments)
        values = {name: to_message(value) for name, value in (arguments or {}).items()}
        request = api.SendCommandRequest(component=component, command=command, arguments=values, options=options)
        receipt = self._act(request, api.SendCommandResponse)
        self._session.outcomes.follow(receipt, f"send {component} {command}", lenient=True)
        return receipt

    def verify(self, command: Command, outcome: str = "", *, stage: str = "", code: Union[str, int] = "",
               stages: Optional[Iterable[str]] = None, name: str = "") -> api.VerifyCommandResponse:
        """Waits for the command's end, or with only a `stage` for that. If it is not as expected, the run fails.

        With no expectation, it must not be refused, fail, time out or be cancelled.
        """
        __tracebackhide__ = True
        seq = seq_of(command, self.status().run)
        request = api.VerifyCommandRequest(command_seq=seq, outcome=outcome, stage=stage, code=str(code), name=name,
                                           stages=None if stages is None else names(stages) or ["sent"])
        answer = self._session.command(request, api.VerifyCommandResponse, timeout=None)
        # To have reached a stage says nothing of a failure that follows it.
        if outcome or code != "" or not answer.met:
            self._session.outcomes.account_for(answer.run, seq, answer.outcome)
        self._session.outcomes.check()
        if not answer.met:
            status = self.status()
            causes = list(reversed(answer.stages))
            raise WaitFailed(explained(answer.detail, causes),
                             WaitResult(met=False, run=answer.run, cycle=status.cycle, time_ns=status.time_ns,
                                        detail=answer.detail, values={}, verdict_seq=answer.verdict_seq, causes=causes))
        return answer

    def arm(self, unit: str, command: str) -> api.Receipt:
        """Lets a hazardous command leave once, within the time that the bench file gives."""
        request = api.ArmCommandRequest(component=unit, command=command, await_outcome=True)
        return self._followed(self._act(request, api.ArmCommandResponse), f"arm {unit} {command}")

    def disarm(self, unit: str, command: str) -> api.Receipt:
        request = api.DisarmCommandRequest(component=unit, command=command, await_outcome=True)
        return self._followed(self._act(request, api.DisarmCommandResponse), f"disarm {unit} {command}")

    def cancel(self, command: Optional[Command] = None) -> api.Receipt:
        """Cancels a time-tagged command that has not left; with no argument, all."""
        seq = 0 if command is None else seq_of(command, self.status().run)
        request = api.CancelCommandsRequest(command_seq=seq, await_outcome=True)
        return self._followed(self._act(request, api.CancelCommandsResponse), "cancel")
