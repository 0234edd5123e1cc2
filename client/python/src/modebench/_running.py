"""A run from its start to its end."""
import contextlib
import warnings
from collections.abc import Iterator
from typing import Optional

from ._acting import Acting, Outcome
from ._doubts import doubts
from ._errors import BenchBroken, Error, Refused, RunFailed, WrongState
from ._results import explained
from .v1 import bench_service_pb2 as api

# A broken invariant may be logged again and again.
_VERDICTS_SHOWN = 5
_DETAIL_BYTES = 4000
# A unit's reply has a timeout of its own. This only ends a hang.
_CYCLES_TO_SETTLE = 10_000


class Running(Acting):
    #: Unless it is set, a run fails if a link was down through no injected fault. `start` clears it.
    allow_link_breaks = False

    def start(self, *, virtual: Optional[bool] = None, seed: int = 0, paused: bool = False,
              cycles: int = 0) -> api.BenchStatus:
        """Starts a run, which ends by itself after `cycles`, if given.

        Unless `virtual` says, time is virtual if the wiring allows. Virtual time moves only with waits and steps.
        """
        request = api.StartRunRequest(virtual_time=virtual is not False, seed=seed, paused=paused, cycles=cycles)
        self._session.outcomes.check(at_end=True)
        try:
            status = self._session.command(request, api.StartRunResponse).status
        except WrongState as error:
            if virtual or error.reason != "NEEDS_REAL_TIME":
                raise
            request.virtual_time = False
            status = self._session.command(request, api.StartRunResponse).status
        self.allow_link_breaks = False
        self._session.own_run = status.run
        self._session.outcomes.forget_before(status.run)
        return status

    @contextlib.contextmanager
    def run(self, *, virtual: Optional[bool] = None, seed: int = 0) -> Iterator[api.BenchStatus]:
        """A run for a `with` block. Whatever happens, its faults are cleared and it is stopped.

        An exception that leaves the block is logged as a verdict. Otherwise, RunFailed is raised if the run failed.
        """
        status = self.start(virtual=virtual, seed=seed)
        try:
            yield status
            self._settle()
        except BaseException as error:
            self._give_up(error)
            raise
        self._wind_up(check=True)

    def pause(self) -> api.BenchStatus:
        return self._session.command(api.PauseRunRequest(), api.PauseRunResponse).status

    def resume(self) -> api.BenchStatus:
        """Lets the clock run free, which in virtual time is as fast as it can."""
        return self._session.command(api.ResumeRunRequest(), api.ResumeRunResponse).status

    def step(self, cycles: int = 1) -> api.BenchStatus:
        """Lets a paused run go on for so many cycles."""
        status = self._session.command(api.StepRunRequest(cycles=cycles), api.StepRunResponse, timeout=None).status
        self._session.outcomes.check()
        return status

    def stop(self, *, check: bool = True) -> api.BenchStatus:
        """Ends the run, if it has not ended, which safes the bench.

        With `check`, it raises RunFailed if the run has failed, as a fault that had no effect makes it, and
        ActionFailed for an action that was left undone.
        """
        try:
            if check:
                self._vouch()
        finally:
            status = self._end(check)
        try:
            if check:
                self._session.outcomes.check(at_end=True)
        finally:
            self._session.outcomes.forget_before(status.run + 1)
        if check and status.outcome not in ("completed", "stopped"):
            lines = [f"run {status.run} has ended as {status.outcome}", status.problem, *self._failures(status.run)]
            raise RunFailed("\n".join(filter(None, lines)), status)
        return status

    def _end(self, check: bool) -> api.BenchStatus:
        try:
            return self._session.command(api.StopRunRequest(), api.StopRunResponse).status
        except (WrongState, BenchBroken) as error:
            status = self.status()
            has_ended = status.run != 0 and status.phase == api.PHASE_IDLE
            if not has_ended or not (error.reason == "NO_RUN" or (check and status.outcome == "error")):
                raise
            return status

    def _vouch(self) -> None:
        """Fails this client's run if it would otherwise pass in doubt."""
        status = self.status()
        is_own = status.run == self._session.own_run and status.phase != api.PHASE_IDLE
        would_pass = is_own and not (status.failures or status.violations)
        if would_pass and (found := doubts(self, status.run, self.allow_link_breaks)):
            self.verdict("script", "error", brief("\n".join(found)))

    def _failures(self, run: int) -> list[str]:
        bad = [each for each in self.records(kinds="verdict", run=run) if each.verdict.outcome in ("failed", "error")]
        return [explained(each.summary, self.why(each)[1:]) for each in bad[:_VERDICTS_SHOWN]]

    def _settle(self) -> None:
        """Lets the last actions reach their outcomes, as they would have in real time."""
        outcomes, status = self._session.outcomes, self.status()
        outcomes.check()
        for _ in range(_CYCLES_TO_SETTLE):
            if not (status.virtual_time and status.phase == api.PHASE_PAUSED and outcomes.awaited(status.run)):
                break
            status = self.step()
        if status.phase == api.PHASE_RUNNING or (status.virtual_time and status.phase == api.PHASE_PAUSED):
            for seq in outcomes.open_commands(status.run):
                request = api.VerifyCommandRequest(command_seq=seq, observe_only=True)
                with contextlib.suppress(WrongState):  # The run may end by itself meanwhile.
                    self._session.command(request, api.VerifyCommandResponse, timeout=None)
        outcomes.check(at_end=True)

    def _clear_faults(self) -> None:
        state = self.state()
        if state.faults:
            self.clear()
            # It takes a cycle. Equipment that someone has paused is not set going for that.
            if state.status.virtual_time and state.status.phase == api.PHASE_PAUSED:
                self.step()

    def _wind_up(self, check: bool) -> None:
        try:
            self._clear_faults()
        finally:
            self.stop(check=check)

    def _give_up(self, error: BaseException) -> None:
        """Ends this client's run after an exception, which no trouble here may hide."""
        try:
            status = self.status()
            if status.run != self._session.own_run or status.phase == api.PHASE_IDLE:
                return
            try:
                if not (isinstance(error, SystemExit) and not error.code):
                    self.verdict("script", outcome_of(error), brief(f"{type(error).__name__}: {error}"))
            finally:
                self._wind_up(check=False)
        except Error as trouble:
            warnings.warn(f"the run of {self.name} did not end cleanly: {trouble}", RuntimeWarning)
            self._session.lease.abandon()


def outcome_of(error: BaseException) -> Outcome:
    """`failed` blames the unit under test, and `error` the bench or the script."""
    if isinstance(error, (AssertionError, Refused)):
        return "failed"
    return "aborted" if isinstance(error, KeyboardInterrupt) else "error"


def brief(text: str) -> str:
    """A verdict must not be lost because its text is too long, or is not UTF-8."""
    return text.encode(errors="replace")[:_DETAIL_BYTES].decode(errors="ignore")
