"""Actions. Each is logged at once, takes effect in the next cycle, and gives its receipt."""
from collections.abc import Mapping
from typing import Literal, Optional, Union

from google.protobuf.message import Message

from ._durations import Duration, optional_nanoseconds
from ._values import Given, to_message
from ._watching import Watching, seq_of
from .v1 import bench_service_pb2 as api

Outcome = Literal["passed", "failed", "error", "aborted", "skipped"]


class Acting(Watching):
    """An action that is refused or fails raises ActionFailed.

    While the clock runs, the action itself raises it. In a paused run the next wait, step or stop does, and it also
    fills in the receipt's `outcome` and `reply`.
    """

    def mode(self, component: str, mode: str) -> api.Receipt:
        """Sets the goal of a root manager, or of a unit that has no manager."""
        request = api.RequestModeRequest(component=component, mode=mode, await_outcome=True)
        return self._followed(self._act(request, api.RequestModeResponse), f"mode {component} {mode}")

    def send(self, component: str, command: str, /, **arguments: Given) -> api.Receipt:
        """Sends a command to a machine or a unit. While the clock runs, it waits for what the command asks for."""
        request = api.SendCommandRequest(component=component, command=command, await_outcome=True,
                                         arguments={name: to_message(value) for name, value in arguments.items()})
        return self._followed(self._act(request, api.SendCommandResponse), f"send {component} {command}")

    def set(self, values: Optional[Mapping[str, Given]] = None, /, **more: Given) -> api.Receipt:
        """Sets inputs, all in one cycle. None takes a value away."""
        messages = {name: to_message(value) for name, value in {**(values or {}), **more}.items()}
        request = api.SetInputsRequest(values=messages, await_outcome=True)
        return self._followed(self._act(request, api.SetInputsResponse), f"set {', '.join(messages)}")

    def reset(self, component: str = "") -> api.Receipt:
        """Repairs a unit or an FMS, or ends a root manager's halt; without a name, all of them."""
        request = api.ResetRequest(component=component, await_outcome=True)
        return self._followed(self._act(request, api.ResetResponse), f"reset {component}".strip())

    def inject(self, target: str, fault: str, value: Given = None, *, duration: Optional[Duration] = None,
               after: Optional[Duration] = None, at: Optional[Duration] = None, every: Optional[Duration] = None,
               direction: Optional[Literal["in", "out", "both"]] = None, apid: Optional[int] = None,
               match: Optional[str] = None, probability: Optional[float] = None,
               count: Optional[int] = None) -> api.Receipt:
        """Starts a fault in the next cycle, `after` a delay or `at` a bench time, for `duration` or until cleared.

        `every` repeats a spike. The rest pick the frames that a link fault hits.
        """
        if after is not None and at is not None:
            raise ValueError("give `after` or `at`, not both")
        frames = api.FrameFilter(direction=direction, apid=apid, match=match, probability=probability, count=count)
        request = api.InjectFaultRequest(target=target, fault=fault, value=to_message(value), frames=frames,
                                         start_time_ns=optional_nanoseconds(at), delay_ns=optional_nanoseconds(after),
                                         duration_ns=optional_nanoseconds(duration),
                                         period_ns=optional_nanoseconds(every), await_outcome=True)
        return self._act(request, api.InjectFaultResponse)

    def clear(self, target: Union[str, api.Receipt] = "", fault: str = "") -> api.Receipt:
        """Clears the faults of a target, or the one that a receipt is for; with no argument, all."""
        request = api.ClearFaultsRequest(fault=fault, await_outcome=True)
        if isinstance(target, str):
            request.target = target
        else:
            request.fault_seq = seq_of(target, self.status().run)
        return self._act(request, api.ClearFaultsResponse)

    def verdict(self, name: str, outcome: Outcome, detail: str = "") -> api.Receipt:
        """Logs what the script has concluded by itself. `failed` and `error` fail the run."""
        return self._act(api.RecordVerdictRequest(name=name, outcome=outcome, detail=detail), api.RecordVerdictResponse)

    def note(self, text: str) -> api.Receipt:
        """Adds a note to the log. A watcher may, too."""
        request = api.AddNoteRequest(bench=self.name, text=text)
        return self._session.connection.call(request, api.AddNoteResponse).receipt

    def _act(self, request: Message, response: type[Message]) -> api.Receipt:
        receipt: api.Receipt = getattr(self._session.command(request, response, timeout=None), "receipt")
        self._session.own_run = receipt.run
        if receipt.outcome == "received":
            self._session.acted_after = receipt.run, receipt.cycle
        return receipt

    def _followed(self, receipt: api.Receipt, action: str) -> api.Receipt:
        self._session.outcomes.follow(receipt, action)
        return receipt
